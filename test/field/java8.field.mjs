// The comparison with the JVM, on a real Java 8.
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { CASES, NAMES_A_HOST } from "../support/jvm-cases.mjs";
import { expectAgreement } from "../support/referee.mjs";
import { copiesOf, rulesOf, World } from "../support/world.mjs";
import { java8 } from "./software.mjs";

let home;
beforeAll(() => {
  home = java8();
}, 1_200_000);

test.each(Object.keys(CASES).filter((title) => !NAMES_A_HOST.includes(title)))("%s", (title) => {
  const world = new World();
  const [classpath, names] = [CASES[title](world)].flat();
  expectAgreement(world, home, { words: ["-cp", classpath], names, flags: ["-cp", classpath] });
});

test("a jar whose Class-Path holds a URL keeps its place", () => {
  const world = new World()
    .jar("m.jar", undefined, { manifest: "Class-Path: jar:file:none.jar!/ file:b.jar\n" })
    .jars("b.jar", "y.jar");
  expectAgreement(world, home, { words: ["-cp", "m.jar:y.jar"] });
});

describe("lib/ext", () => {
  /** A copy of the JDK, into which jars can be put. */
  function withJdk() {
    const world = new World();
    fs.cpSync(home, world.at("jdk"), { recursive: true, verbatimSymlinks: true });
    return [world, fs.existsSync(world.at("jdk/jre")) ? "jdk/jre/lib/ext" : "jdk/lib/ext"];
  }

  test("has every file searched, after the boot append path", () => {
    const [world, ext] = withJdk();
    const names = ["p/A.class", "p/B.class", "p/C.class", "com/sun/nio/zipfs/ZipPath.class"];
    world
      .jar(`${ext}/a.jar.bak`, ["p/A.class"])
      .jar(`${ext}/B.JAR`, ["p/B.class", "p/C.class"])
      .write(`${ext}/README`, "");
    world.jar("boot.jar", names.slice(2)).jar("z.jar", names);
    const { findings } = expectAgreement(world, world.at("jdk"), {
      words: ["-Xbootclasspath/a:boot.jar", "-cp", "z.jar"],
      names,
    });
    expect(findings).toEqual([]);
    expect(copiesOf(world.json(["p.A", "--", world.at("jdk/bin/java"), "-cp", "z.jar", "Main"]))[0]).toBe(
      `winner ${ext}/a.jar.bak`,
    );
  });

  test("is blamed for a stray jar that hides another API", () => {
    const [world, ext] = withJdk();
    world
      .compile("old", { "p.A": "public class A {}" }, "--release", "8")
      .compile(
        "new",
        {
          "p.A": "public class A { public static void run() {} }",
          Main: "public class Main { public static void main(String[] a) { p.A.run(); } }",
        },
        "--release",
        "8",
      )
      .pack(`${ext}/stray.jar`, "old")
      .pack("app.jar", "new");
    const command = [world.at("jdk/bin/java"), "-cp", "app.jar", "Main"];
    const { stderr } = world.exec(command[0], command.slice(1));
    const culprits = [`${ext}/stray.jar`];
    expect(world.json(["--explain", "-", "--", ...command], { input: stderr }).explanations).toMatchObject([
      { cause: "shadowed-class", culprits },
    ]);
    expect(world.json(["--dupes", "--", ...command]).findings).toMatchObject([
      { severity: "error", rule: "incompatible-classes", culprits },
    ]);
    expect(rulesOf(world.json(["--", ...command]))[0]).toBe("error missing-member");
  });
});
