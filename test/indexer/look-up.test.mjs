import { describe, expect, test } from "vitest";
import { describeWith } from "../support/tools.mjs";
import { copiesOf, rulesOf, USUAL, World } from "../support/world.mjs";
import { classFile } from "../support/zip.mjs";

const NAMES = [
  "foo/bar/Some.class",
  "foo/bar/Outer.class",
  "foo/bar/Outer$Inner.class",
  "foo/baz/Some.class",
  "foo/barn/Other.class",
  "log4j2.xml",
  "conf/logback-test.xml",
  "jakarta/inject/Named.class",
];
const world = new World().jar("a.jar", NAMES).jar("b.jar", NAMES.slice(0, 1));
const namesFor = (query) => world.json([query, "-cp", "a.jar:b.jar"]).lookups.map(({ name }) => name);

describe("a NAME", () => {
  test("is understood in every form, several in one run", () => {
    const some = [
      "foo/bar/Some.class",
      "foo.bar.Some",
      "foo/bar/Some",
      "foo.bar.Some.class",
      "foo\\bar\\Some.class",
      "Lfoo/bar/Some;",
      "[[Lfoo.bar.Some;",
    ];
    const others = {
      "foo.bar.Outer.Inner": NAMES[2],
      "foo.bar.Outer$Inner": NAMES[2],
      "Outer.Inner": NAMES[2],
      Inner: NAMES[2],
      "log4j2.xml": NAMES[5],
      "/log4j2.xml": NAMES[5],
    };
    const expected = [...some.map((query) => [query, NAMES[0]]), ...Object.entries(others)];
    const report = world.json([...expected.map(([query]) => query), "--no-jdk", "-cp", "a.jar:b.jar"]);
    expect([report.status, report.lookups.map(({ query, name }) => [query, name])]).toEqual([0, expected]);
  });

  test.each([
    ["Some", ["foo/bar/Some.class", "foo/baz/Some.class"]],
    ["foo.bar.*", ["foo/bar/Outer$Inner.class", "foo/bar/Outer.class", "foo/bar/Some.class"]],
    ["foo.bar.**", ["foo/bar/Outer$Inner.class", "foo/bar/Outer.class", "foo/bar/Some.class"]],
    ["foo.*.So*", ["foo/bar/Some.class", "foo/baz/Some.class"]],
    ["**/log*.xml", ["conf/logback-test.xml", "log4j2.xml"]],
    ["*ther", ["foo/barn/Other.class"]],
  ])("%s gives a look-up for each match", (query, names) => {
    expect(namesFor(query)).toEqual(names);
  });

  test("that is a package lists the entries that hold it", () => {
    expect(world.json("foo.bar -cp b.jar:a.jar").lookups).toMatchObject([
      { kind: "package", copies: [{ entry: "b.jar" }, { entry: "a.jar" }] },
    ]);
  });

  test("is a literal resource before it is a class", () => {
    expect(new World().jar("a.jar", ["p.A", "p/A.class"]).json("p.A -cp a.jar").lookups[0].name).toBe("p.A");
  });
});

describe("a miss exits 1 and helps", () => {
  const misses = new World()
    .jar("a.jar", NAMES)
    .write("src/q/Only.java", "")
    .write("top/classes/r/Deep.class", classFile("r/Deep"))
    .write("low/Low.class", classFile("s/Low"));
  misses
    .jar("zip64.jar", ["t/Lost.class"], { before: "#!/bin/sh\n", zip64: true })
    .jar("mr.jar", ["META-INF/versions/21/u/New.class"], { manifest: "Multi-Release: true\n" });

  test.each([
    ["foo.bar.Smoe", "near-name", "foo.bar.Some, in a.jar"],
    ["log4j.xml", "near-name", "log4j2.xml"],
    ["org.elsewhere.Outer", "other-package", "foo.bar.Outer"],
    ["javax.inject.Named", "twin", "jakarta.inject.Named"],
    ["r.Deep", "wrong-root", "Put top/classes on the classpath"],
    ["s.Low", "wrong-root", "Put . on the classpath"],
    ["q.Only", "source-only", "run javac first"],
    [
      "t.Lost",
      "skipped-archive",
      "It is in zip64.jar, but the JVM cannot open that, because it is a zip64 archive behind a prefix",
    ],
    ["u.New", "other-release", "needs Java 21"],
  ])("%s: %s", (query, kind, words) => {
    const { status, lookups } = misses.json(`${query} --release 17 -cp a.jar:src:top:low:zip64.jar:mr.jar`);
    expect([status, lookups[0].copies, lookups[0].hints[0]]).toMatchObject([
      1,
      [],
      { kind, message: expect.stringContaining(words) },
    ]);
  });
});

test("the text gives each copy with its date and Java version, and says when directory order picks the winner", () => {
  const two = new World().jar("lib/a.jar", USUAL, { tag: "same" }).jar("lib/b.jar", USUAL, { tag: "same" });
  const [first, second] = two
    .run("p.A -cp lib/* --format paths")
    .stdout.trim()
    .split("\n")
    .map((file) => file.slice(-9));
  expect(two.run("p.A -cp lib/* --no-jdk")).toEqual({
    status: 0,
    stderr: "",
    stdout: `p/A.class
  loads     ${first}  2024-05-01  Java 8
  shadowed  ${second}  2024-05-01  Java 8  identical

  The winner rests on directory order, so another machine may load another copy.

JDK classes were not checked. Set JAVA_HOME or give --java-home to include them.
`,
  });
  expect(two.json("p.A -cp lib/a.jar:lib/*").lookups[0].traits).toEqual([]);
  expect(two.run("p.A -cp lib/b.jar:lib/a.jar --first").stdout).toBe(`${two.at("lib/b.jar")}\n`);
});

test("a first copy that cannot load leaves no winner, and says why", () => {
  const broken = new World().write("d/p/A.class", classFile("p/A", { major: 65 })).jars("z.jar");
  expect(copiesOf(broken.json("p.A -cp d:z.jar --release 17"))).toEqual(["unloadable d", "shadowed z.jar"]);
  expect(broken.run("p.A -cp d:z.jar --release 17")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("compiled for Java 21, and this is Java 17"),
  });
  expect(broken.run("p.A -cp d:z.jar --release 17 --first").stdout).toBe("");
});

test("every copy of a service file is merged", () => {
  const name = "META-INF/services/p.Service";
  expect(copiesOf(new World().jar("a.jar", [name]).jar("b.jar", [name]).json(`${name} -cp a.jar:b.jar`))).toEqual([
    "merged a.jar",
    "merged b.jar",
  ]);
});

test("--diff prints a unified diff for text, and says so for what is not text", () => {
  const texts = new World().files({
    "a/x.xml": "one\ntwo\n",
    "b/x.xml": "one\r\n2\r\n",
    "c/x.xml": "one\r\ntwo\r\n",
    "d/x.xml": "\0\0\0",
  });
  const { stdout } = texts.run("--diff x.xml -cp a:b:c:d");
  expect(stdout).toContain("--- a\n+++ b\n@@ -1,2 +1,2 @@\n one\n-two\n+2\n");
  expect(stdout).toContain("Against c: only the line ends or the encoding differ.");
  expect(stdout).toContain("Against d: the bytes differ. It is not text");
});

describe("the JDK", () => {
  test("is left out, and said to be, where there is none", () => {
    const { stdout, status } = world.run("foo.bar.Some -cp a.jar", { env: { PATH: "" } });
    expect([status, stdout]).toEqual([0, expect.stringContaining("JDK classes were not checked")]);
  });

  test("must be one where JAVA_HOME names it", () => {
    expect(world.refusal("Some -cp a.jar", { env: { JAVA_HOME: world.root } })).toMatch(
      /JAVA_HOME .* is not a JDK.*--no-jdk/,
    );
  });

  test("8 hides class by class, from its boot jars, and knows no multi-release jars", () => {
    const old = new World()
      .jar("jdk/jre/lib/rt.jar", ["org/w3c/dom/Node.class"])
      .write("jdk/release", 'JAVA_VERSION="1.8.0_402"\n');
    old.jar("x.jar", ["org/w3c/dom/Node.class", "org/w3c/dom/New.class", "META-INF/versions/9/org/w3c/dom/New.class"], {
      manifest: "Multi-Release: true\n",
    });
    const report = old.json("org.w3c.dom.Node org.w3c.dom.New -cp x.jar --java-home jdk");
    expect(copiesOf(report)).toEqual(["winner jdk/jre/lib/rt.jar", "shadowed x.jar", "winner x.jar"]);
    expect([report.release, report.lookups[1].copies[0].path]).toEqual([8, "org/w3c/dom/New.class"]);
  });
});

describeWith(["jlink"], "a trimmed and compressed JDK image", () => {
  test("is read, and frees the packages that it lacks", () => {
    const trimmed = new World().jar("x.jar", ["org/w3c/dom/Node.class"]);
    trimmed.must("jlink", ["--add-modules", "java.base", "--compress=2", "--output", "jre"]);
    const report = trimmed.json("java.lang.String org.w3c.dom.Node -cp x.jar --java-home jre");
    expect([copiesOf(report), rulesOf(report)]).toEqual([["winner jrt:/java.base", "winner x.jar"], []]);
  });
});
