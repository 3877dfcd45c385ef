// Data flows one way, and so do the imports. Those of types count too.
import fs from "node:fs";
import path from "node:path";
import stronglyConnected from "strongly-connected-components";
import { expect, test } from "vitest";
import { ROOT } from "./support/world.mjs";

/** From the top down. The command and the library stand side by side, and the public types lie below everything. */
const LAYERS = [
  ["cli", "index.ts"],
  ...[
    "questions",
    "reporters",
    "policy",
    "diagnosis",
    "fixes",
    "checks",
    "symptoms",
    "callgraph",
    "linkage",
    "summaries",
  ],
  ...["comparison", "dependencies", "sources", "indexer", "launch", "modules", "ecosystem", "classpath", "jdk"],
  ...["classfile", "containers", "system"],
  ...["options.ts", "report.ts", "errors.ts"],
].map((layer) => [layer].flat());

const files = fs.readdirSync(`${ROOT}/src`, { recursive: true }).filter((file) => file.endsWith(".ts"));
const textOf = (file) => fs.readFileSync(`${ROOT}/src/${file}`, "utf8");
const importsOf = (file) =>
  Array.from(textOf(file).matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g), ([, name]) =>
    path.join(path.dirname(file), `${name}.ts`),
  );
const topOf = (file) => file.split(path.sep)[0];
const depthOf = (file) => LAYERS.findIndex((layer) => layer.includes(topOf(file)));

test("every file lies in a layer", () => {
  expect([...new Set(files.map(topOf))].sort()).toEqual(LAYERS.flat().sort());
});

test("a folder imports only from those below it", () => {
  const arrows = files.flatMap((file) => importsOf(file).map((target) => [file, target]));
  expect(arrows.length).toBeGreaterThan(files.length);
  expect(arrows.filter(([from, to]) => topOf(from) !== topOf(to) && depthOf(to) <= depthOf(from))).toEqual([]);
});

test("no files import each other in a circle", () => {
  const { components } = stronglyConnected(files.map((file) => importsOf(file).map((each) => files.indexOf(each))));
  expect(components.filter((group) => group.length > 1).map((group) => group.map((at) => files[at]))).toEqual([]);
});

test("outside the command, only the library's default environment comes from the process", () => {
  const uses = files
    .filter((file) => topOf(file) !== "cli")
    .flatMap((file) =>
      (textOf(file).match(/\b(process|console)\.\w+|"node:process"/g) ?? []).map((use) => [file, use]),
    );
  expect(uses).toEqual([["index.ts", "process.env"]]);
});
