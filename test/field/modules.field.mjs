import { expect, test } from "vitest";
import { compareRandomModulePaths } from "../support/module-paths.mjs";
import { JDKS } from "../support/tools.mjs";

const RUNS = Math.ceil(1000 / JDKS.length);

test.for(JDKS)(`${RUNS} seeded random module paths agree with Java $feature`, async ({ home, feature }) => {
  const started = await compareRandomModulePaths(home, 261_000 + feature, RUNS);
  console.log(`Java ${feature}: ${started} of ${RUNS} started, and the rest were rejected by both.`);
  expect(started).toBeGreaterThan(RUNS / 2);
  expect(started).toBeLessThan(RUNS);
});
