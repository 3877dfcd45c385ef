// Against the documented layout: no Spring Boot loader can be installed from Debian or npm.
import { expect, test } from "vitest";
import { contents, copiesOf, orderOf, rulesOf, USUAL, World } from "../support/world.mjs";
import { zip } from "../support/zip.mjs";

const manifest = (launcher, more = "") =>
  `Main-Class: org.springframework.boot.loader.launch.${launcher}\nStart-Class: p.A\n${more}`;
const library = (name, options = { method: 0 }) => [
  name,
  zip([["META-INF/MANIFEST.MF", "Class-Path: ../../../extra.jar\n"], ...contents(USUAL, name)]),
  options,
];
const classes = (root) => [
  [`${root}/classes/`, ""],
  ...contents(
    USUAL.map((name) => `${root}/classes/${name}`),
    "own",
  ),
];
const INDEX = ["BOOT-INF/classpath.idx", '- "BOOT-INF/lib/z.jar"\n- "BOOT-INF/lib/a.jar"\n'];
const PARTS = [
  library("BOOT-INF/lib/a.jar"),
  ...classes("BOOT-INF"),
  library("BOOT-INF/lib/z.jar"),
  library("BOOT-INF/lib/m.jar"),
  INDEX,
];

test("a packed jar is searched in zip order, after its own root, and ignores the index and nested manifests", () => {
  const world = new World()
    .jars("extra.jar")
    .jar("app.jar", ["p/A.class"], { manifest: manifest("JarLauncher"), more: PARTS, before: "#!/bin/sh\n" });
  const report = world.json("p.A --jar app.jar");
  const nested = ["lib/a.jar", "classes", "lib/z.jar", "lib/m.jar"].map((part) => `shadowed app.jar!/BOOT-INF/${part}`);
  expect(copiesOf(report)).toEqual(["winner app.jar", ...nested]);
  expect(report.launch).toBe("Spring Boot JarLauncher, packed, as java -jar app.jar runs it");
  expect(world.json("--dupes -- java -jar app.jar").findings[0].winner).toBe("app.jar");
});

test("an unpacked jar has its classes first, then unindexed libraries, then the index, and follows manifests", () => {
  const world = new World().jars("extra.jar").write("x/META-INF/MANIFEST.MF", manifest("JarLauncher"));
  for (const [name, content] of PARTS) if (!name.endsWith("/")) world.write(`x/${name}`, content);
  const order = [
    "x",
    "x/BOOT-INF/classes",
    "x/BOOT-INF/lib/m.jar",
    "extra.jar",
    "x/BOOT-INF/lib/z.jar",
    "x/BOOT-INF/lib/a.jar",
  ];
  expect(orderOf(world.json("--entries --jar x"))).toEqual(order);
  expect(orderOf(world.json("--entries -- java -cp x org.springframework.boot.loader.launch.JarLauncher"))).toEqual(
    order,
  );
  expect(world.write("x/BOOT-INF/classpath.idx", "a.jar\n").refusal("--entries --jar x")).toContain(
    "Line 1 of BOOT-INF/classpath.idx",
  );
  expect(world.write("x/BOOT-INF/classpath.idx", `\ufeff${INDEX[1]}`).refusal("--entries --jar x")).toContain(
    "starts with a byte-order mark",
  );
});

test("a Boot war includes lib-provided, and says that a container would not", () => {
  const more = [library("WEB-INF/lib-provided/t.jar"), ...classes("WEB-INF")];
  const report = new World()
    .jar("app.war", [], { manifest: manifest("WarLauncher"), more })
    .json("--entries --jar app.war");
  expect(orderOf(report)).toEqual(["app.war", "app.war!/WEB-INF/lib-provided/t.jar", "app.war!/WEB-INF/classes"]);
  expect(report.launch).toContain("would leave out WEB-INF/lib-provided");
});

test("a compressed library and a classes folder without its directory entry are reported", () => {
  const more = [
    library("BOOT-INF/lib/deflated.jar", {}),
    library("BOOT-INF/lib/unpack.jar", { note: "UNPACK:1" }),
    ...classes("BOOT-INF").slice(1),
  ];
  const report = new World()
    .jar("app.jar", [], { manifest: manifest("JarLauncher"), more })
    .json("--entries --jar app.jar");
  expect(orderOf(report)).toEqual(["app.jar", "app.jar!/BOOT-INF/lib/unpack.jar"]);
  expect(rulesOf(report)).toEqual(["error unreadable-entry", "warning missing-entry"]);
});

test("loader.path comes before the classes, and only under the PropertiesLauncher", () => {
  const world = new World().jars("ext/b.jar", "ext/a.jar", "one.jar");
  world.jar("plain.jar", [], {
    manifest: manifest("JarLauncher", "Loader-Path: one.jar\n"),
    more: classes("BOOT-INF"),
  });
  world.jar("app.jar", [], {
    manifest: manifest("PropertiesLauncher", "Loader-Path: one.jar\n"),
    more: classes("BOOT-INF"),
  });
  const between = (words, env) => orderOf(world.json(`--entries ${words}`, { env })).slice(1, -1);
  expect(between("--jar plain.jar")).toEqual([]);
  expect(between("--jar app.jar")).toEqual(["one.jar"]);
  expect(between("--jar app.jar", { LOADER_PATH: "ext/b.jar" })).toEqual(["ext/b.jar"]);
  expect(between("-- java -Dloader.path=ext,one.jar -jar app.jar")).toEqual([
    "ext",
    "ext/a.jar",
    "ext/b.jar",
    "one.jar",
  ]);
  world.write("loader.properties", "where = ext\nloader.path: ${" + "where}/a.jar\n");
  expect(between("--jar app.jar")).toEqual(["ext/a.jar"]);
});

test.each([
  ["ISO-8859-1", Buffer.from("loader.path=café.jar", "latin1"), ["café.jar"], undefined],
  ["UTF-8 with a mark", Buffer.from("\ufeffloader.path=one.jar"), [], "starts with a byte-order mark"],
  ["UTF-16", Buffer.from("loader.path=one.jar", "utf16le"), [], "is in UTF-16"],
])("loader.properties in %s is read as Java reads it, inside the jar or beside it", (_, bytes, added, warning) => {
  for (const isInside of [true, false]) {
    const more = [...classes("BOOT-INF"), ...(isInside ? [["loader.properties", bytes]] : [])];
    const world = new World()
      .jars("one.jar", "café.jar")
      .jar("app.jar", [], { manifest: manifest("PropertiesLauncher"), more });
    if (!isInside) world.write("loader.properties", bytes);
    const report = world.json("--entries --jar app.jar");
    expect(orderOf(report).slice(1, -1)).toEqual(added);
    expect(report.findings).toMatchObject(
      warning ? [{ rule: "unmodelled", message: expect.stringContaining(warning) }] : [],
    );
  }
});

test("a Boot jar on -cp is read as java reads it, with a hint", () => {
  const report = new World()
    .jar("app.jar", [], { manifest: manifest("JarLauncher"), more: PARTS })
    .json("p.A -cp app.jar");
  expect(report.status).toBe(1);
  expect(report.lookups[0].hints[0].message).toContain("use --jar app.jar");
  expect(report.findings).toMatchObject([{ rule: "unmodelled", advice: expect.stringContaining("--jar app.jar") }]);
});
