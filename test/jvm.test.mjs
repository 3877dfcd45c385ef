// jwhich against every installed JDK: fixed corner cases, and seeded random classpaths.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CASES, MULTI, SCRIPT, VERSIONED } from "./support/jvm-cases.mjs";
import { expectAgreement } from "./support/referee.mjs";
import { describeWith, JDKS } from "./support/tools.mjs";
import { USUAL, World } from "./support/world.mjs";

describeWith(["javac"], "the answer is the JVM's", () => {
  describe.each(JDKS)("JDK $feature", ({ home }) => {
    test.each(Object.keys(CASES))("%s", (title) => {
      const world = new World();
      const [classpath, names] = [CASES[title](world)].flat();
      expectAgreement(world, home, { words: ["-cp", classpath], names, flags: ["-cp", classpath] });
    });

    test.each([[{ CLASSPATH: "lib/*" }], [{ CLASSPATH: "" }], [{}]])("without -cp, in the environment %j", (env) => {
      expectAgreement(new World().folder(".").jars("lib/a.jar"), home, { words: [], env, flags: [] });
    });

    test.each([8, 9, 11])("--release %i picks the version that jdk.util.jar.version does", (release) => {
      const world = new World().jar("m.jar", VERSIONED, { manifest: MULTI });
      expectAgreement(world, home, {
        words: ["-cp", "m.jar", `-Djdk.util.jar.version=${release}`],
        flags: ["-cp", "m.jar", "--release", `${release}`],
      });
    });

    test("a class that was changed after its jar was signed cannot load", () => {
      const world = new World().jar("s.jar", ["p/A.class", "q/B.class"], { manifest: "Manifest-Version: 1.0\n" });
      const store = ["-keystore", "keys", "-storepass", "secret"];
      world.must("keytool", ["-genkeypair", "-alias", "k", "-keyalg", "EC", "-dname", "CN=test", ...store]);
      world.must("jarsigner", [...store, "-digestalg", "SHA-256", "s.jar", "k"]);
      world.folder("changed", ["p/A.class"]).must("jar", ["uf", "s.jar", "-C", "changed", "p/A.class"]);
      const { lookups } = expectAgreement(world, home, { words: ["-cp", "s.jar"], names: ["p/A.class", "q/B.class"] });
      expect(lookups.map(({ copies }) => copies[0].status)).toEqual(["unloadable", "winner"]);
      const { findings } = world.jar("plain.jar", ["q/C.class"]).json("--dupes -cp s.jar:plain.jar");
      expect(findings).toMatchObject([{ rule: "split-package", items: [{ name: "q/" }] }]);
    });

    test("seeded random classpaths", () => {
      const places = ["a.jar", "b.jar", "lib/c.jar", "lib/d.jar", "lib/e.JAR", "f.zip"];
      const references = [...places, "../a.jar", "c.jar", "one/", "two", "gone.jar", "link.jar", "./"];
      const names = [...USUAL, "p/B.class", "Top.class"];
      const jar = fc.record({
        names: fc.subarray([...names, "META-INF/versions/11/p/A.class", "META-INF/versions/21/p/B.class"]),
        references: fc.shuffledSubarray(references, { maxLength: 3 }),
        header: fc.constantFrom("", "", MULTI, MULTI, "garbage\n"),
        shape: fc.constantFrom(
          {},
          {},
          { before: SCRIPT },
          { zip64: true },
          { after: "junk" },
          { method: 0 },
          { flags: 1 },
        ),
      });
      const elements = fc.array(fc.constantFrom(...places, "lib/*", "*", "one", "two/", "", "link.jar", "gone"), {
        minLength: 2,
        maxLength: 7,
      });
      const property = fc.property(fc.tuple(...places.map(() => jar)), elements, (jars, chosen) => {
        const world = new World().folder("one").folder("two", ["p/B.class"]).link("link.jar", "lib/c.jar");
        jars.forEach(({ names: held, references: listed, header, shape }, at) => {
          world.jar(places[at], held, {
            manifest: header + (listed.length === 0 ? "" : `Class-Path: ${listed.join(" ")}\n`),
            ...shape,
          });
        });
        const classpath = chosen.join(":");
        expectAgreement(world, home, { words: ["-cp", classpath], names, flags: ["-cp", classpath] });
      });
      fc.assert(property, { seed: 20_240_302, numRuns: 20, endOnFailure: true });
    });
  });
});
