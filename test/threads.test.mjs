import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { define } from "../scripts/definitions.mjs";
import { Symbols } from "../src/classfile/symbols.ts";
import { expand } from "../src/classpath/expand.ts";
import { classPathElements, launchOf } from "../src/classpath/launch.ts";
import { ReadAhead } from "../src/containers/ahead/read-ahead.ts";
import { FileBytes } from "../src/containers/bytes.ts";
import { Zip } from "../src/containers/zip.ts";
import { NameIndex } from "../src/indexer/name-index.ts";
import { DEPTH } from "../src/summaries/layout.ts";
import { Summaries } from "../src/summaries/summaries.ts";
import { PROGRAM_SIZE, withLargeJars, withLargeProgram } from "./support/large.mjs";
import { describeWith } from "./support/tools.mjs";
import { BIN, ROOT, World } from "./support/world.mjs";

const world = withLargeProgram(withLargeJars(new World()));
const START = "-- java -cp app.jar:ink-1.jar app.C0";
for (const code of ["INFLATER", "SUMMARISER"]) globalThis[code] = JSON.parse(define[code]);

describe("on any number of cores", () => {
  const onCores = (cores, words) => {
    world.write(`${cores}.js`, `require("node:os").availableParallelism = () => ${cores};`);
    return world.exec(process.execPath, ["-r", `./${cores}.js`, BIN, "--json", ...words.split(" ")]);
  };

  test.each([
    ["--dupes large-1.jar large-2.jar", "p/C5555.class"],
    ["--linkage large-1.jar", "p/C5555.class"],
    ["--compare large-2.jar large-1.jar", "p/C5555.class"],
    [START, `app/C${PROGRAM_SIZE - 1}.class`],
  ])("%s gives the same report", (words, named) => {
    const alone = onCores(1, words);
    expect(alone.stdout).toContain(named);
    for (const cores of [2, 8]) expect(onCores(cores, words)).toEqual(alone);
  });
});

describeWith(["java"], "a program of more than 15,000 classes", () => {
  test("gets a fix that was tried, and that works", () => {
    expect(world.exec("java", START.split(" ").slice(2)).stderr).toContain("NoSuchMethodError");
    const { reach, findings } = world.json(START);
    const [command, ...words] = findings[0].fixes.find(({ argv }) => argv).argv;
    expect([reach.classes, findings[0].checked]).toEqual([PROGRAM_SIZE, "linked"]);
    world.must(command, words);
  });
});

test("threads that meet the same names at once give each one symbol", async () => {
  const entryPoints = [`${ROOT}/src/classfile/symbols.ts`];
  const [{ text }] = buildSync({ entryPoints, bundle: true, platform: "node", write: false }).outputFiles;
  const code = `${text}
    const { workerData: [memory, gate], parentPort } = require("node:worker_threads");
    const symbols = new Symbols(memory);
    for (Atomics.add(gate, 0, 1); Atomics.load(gate, 0) < 2; );
    parentPort.postMessage(Int32Array.from({ length: 200000 }, (_, at) => symbols.of("p/C" + at)));`;
  const symbols = Symbols.forFiles(1);
  const workerData = [symbols.memory, new Int32Array(new SharedArrayBuffer(4))];
  const answers = await Promise.all([1, 2].map(() => once(new Worker(code, { eval: true, workerData }), "message")));
  const [[first], [second]] = answers;
  expect(first.findIndex((symbol, at) => symbol !== second[at] || symbols.text(symbol) !== `p/C${at}`)).toBe(-1);
});

test.runIf(os.availableParallelism() > 1)(
  "another thread summarises what a waiting method calls, as this one would",
  async () => {
    const launch = launchOf(classPathElements([world.at("app.jar")]), { cwd: "/" });
    const index = new NameIndex(expand(launch, { jarVersion: 17, listsAll: true }).searched);
    const summaries = new Summaries(index);
    const summaryOf = (name) => summaries.of(name, index.resourceOf(index.firstOf(`${name}.class`)), DEPTH.code);
    const pool = summaries.threads();
    pool.hint(summaryOf("app/C0").start, 0);
    pool.flush();
    while (summaries.isDue(index, index.firstOf("app/C4.class"))) await setTimeout(1);
    const { words, start, resource } = summaryOf("app/C4");
    const own = summaries.summariser.summarise(resource.read(1000), DEPTH.code);
    expect([summaries.made, [...words.subarray(start, start + own.length)]]).toEqual([1, [...own]]);
  },
);

test("the threads together stay below 128 open files", () => {
  const many = new World();
  for (let jar = 0; jar < 300; jar++)
    many.jar(
      `lib/${jar}.jar`,
      Array.from({ length: 70 }, (_, at) => `p${jar}/C${at}.class`),
    );
  const { status, stdout } = many.exec("sh", [
    "-c",
    'ulimit -n 128; exec "$@"',
    "sh",
    process.execPath,
    BIN,
    "--linkage",
    "lib",
  ]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("No problems in 300 entries")]);
});

test.runIf(os.availableParallelism() > 1)(
  "the second thread hands over each entry's own bytes, round and round its ring",
  async () => {
    const open = () =>
      new Zip(new FileBytes(world.at("large-2.jar"), fs.statSync(world.at("large-2.jar"))), "large-2.jar").entries();
    const [plain, announced] = [open(), open()];
    const ahead = ReadAhead.of(announced, (entry) => [entry]);
    const { states } = ahead.plan;
    for (const [job, entry] of plain.entries()) {
      ahead.moveTo(job);
      // The reader would take over a batch that the thread has not begun.
      while (Atomics.load(states, Math.min(ahead.plan.reached[0] + 1, states.length - 1)) === 0) await setTimeout(1);
      expect(ahead.take(job)?.equals(entry.read(entry.size))).toBe(true);
    }
    expect(states.length).toBeGreaterThan(16);
  },
);
