import fs from "node:fs";
import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ReadAhead } from "../src/containers/ahead/read-ahead.ts";
import { FileBytes } from "../src/containers/bytes.ts";
import { Zip } from "../src/containers/zip.ts";
import { withLargeJars } from "./support/large.mjs";
import { describeWith } from "./support/tools.mjs";
import { BIN, ROOT, World } from "./support/world.mjs";

const world = withLargeJars(new World());

describeWith(["taskset"], "on one core and on all", () => {
  test.each(["--dupes large-1.jar large-2.jar", "--linkage large-1.jar", "--compare large-2.jar large-1.jar"])(
    "%s gives the same report",
    (words) => {
      const [core] = /\d+(?=[-,\n])/.exec(world.must("taskset", ["-cp", String(process.pid)]).split(": ")[1]);
      const all = world.run(`--json ${words}`);
      expect(all.stdout).toMatch(/p\/C5555\.class/);
      expect(world.exec("taskset", ["-c", core, process.execPath, BIN, "--json", ...words.split(" ")])).toEqual(all);
    },
  );
});

test("the two threads together stay below 128 open files", () => {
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
    const entryPoints = [`${ROOT}/src/containers/ahead/inflater.ts`];
    globalThis.INFLATER = buildSync({ entryPoints, bundle: true, platform: "node", write: false }).outputFiles[0].text;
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
