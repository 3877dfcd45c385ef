import fc from "fast-check";
import { expect, test } from "vitest";
import { globMatcher, nameMatcher } from "../../src/indexer/pattern.ts";

test("a pattern matches what the equivalent regular expression does", () => {
  const words = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((list) => list.join(""));
  const asRegExp = (pattern) =>
    pattern.replace(/(?<=^|\/)\*{2,}\/|\*+/g, (stars) =>
      stars === "*" ? "[^/]*" : stars.endsWith("/") ? "(.*/)?" : ".*",
    );
  const property = fc.property(words("a", "b", "/", "*", "**"), words("a", "b", "/"), (pattern, name) => {
    expect(globMatcher(pattern)(name)).toBe(new RegExp(`^${asRegExp(pattern)}$`).test(name));
  });
  fc.assert(property, { seed: 7, numRuns: 20_000 });
});

test("a pattern with many stars ends", () => {
  expect(globMatcher(`${"**a*a".repeat(40)}b*a`)("a".repeat(300))).toBe(false);
});

test("a package pattern stops at the dot", () => {
  const names = ["com/acme/A.class", "com/acme/deep/x.xml", "com/acmeco/A.class"];
  expect(names.map(nameMatcher("com.acme.**"))).toEqual([true, true, false]);
});
