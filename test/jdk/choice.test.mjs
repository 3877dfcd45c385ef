// Which JDK is taken, and what happens where its classes cannot be read.
import { describe, expect, test } from "vitest";
import { jimage } from "../support/jimage.mjs";
import { describeWith, JAVA_HOME } from "../support/tools.mjs";
import { copiesOf, rulesOf, World } from "../support/world.mjs";
import { classFile, moduleInfo } from "../support/zip.mjs";

const FORMAT_1_1 = 0x10001;

function withJdk(world, home, version, format = FORMAT_1_1) {
  const classes = [
    "java/lang/Object",
    "META-INF/preview/java/lang/Object",
    "java/own/Plain",
    "META-INF/preview/java/next/Early",
  ];
  const files = Object.fromEntries(
    classes.map((path) => [`/java.base/${path}.class`, classFile(path.replace("META-INF/preview/", ""))]),
  );
  files["/java.base/module-info.class"] = moduleInfo("java.base", { exports: ["java.lang"] });
  const packages = { java: 3, "java.lang": 7, "java.own": 6, "java.next": 5, org: 2, "org.empty": 2 };
  return world
    .write(
      `${home}/lib/modules`,
      jimage(
        format,
        files,
        Object.fromEntries(Object.entries(packages).map(([name, flags]) => [name, ["java.base", flags]])),
      ),
    )
    .write(`${home}/release`, `JAVA_VERSION="${version}"\nMODULES="java.base"\n`)
    .write(`${home}/bin/java`, "");
}

const tooNew = (world) => world.write("classes/p/A.class", classFile("p/A", { major: 90 }));

describe("an image of format 1.1", () => {
  const world = withJdk(new World(), "jdk", "27").jar("a.jar", ["org/empty/A.class"]);

  test("is read, and a folder that only leads to a package owns nothing", () => {
    const report = world.json("java.own.Plain org.empty.A java.next.Early -cp a.jar --java-home jdk");
    expect(report).toMatchObject({ jdk: { version: "27" }, findings: [] });
    expect(copiesOf(report)).toEqual(["winner jrt:/java.base", "winner a.jar"]);
  });

  test("gives its preview copies under --enable-preview", () => {
    const { lookups } = world.json(
      "java.lang.Object java.next.Early java.own.Plain -- jdk/bin/java --enable-preview -cp a.jar p.A",
    );
    expect(lookups.map(({ copies }) => copies[0].path)).toEqual([
      "META-INF/preview/java/lang/Object.class",
      "META-INF/preview/java/next/Early.class",
      "java/own/Plain.class",
    ]);
  });
});

describe("an image that cannot be read", () => {
  test.for([0x10002, 0x20000])("of format %i is left out, and its release still counts", (format) => {
    const world = tooNew(withJdk(new World(), "jdk", "31.0.1", format)).jar("a.jar");
    const report = world.json("p.A -cp a.jar --java-home jdk");
    expect(report).toMatchObject({
      status: 0,
      jdk: null,
      release: 31,
      findings: [{ rule: "unmodelled", message: expect.stringContaining("format") }],
    });
    expect(rulesOf(world.json("--linkage -cp classes --java-home jdk"))).toContain("error class-version");
  });

  describeWith(["javac"], "from jlink", () => {
    test("with shared strings stops no answer", () => {
      const world = new World().jar("a.jar");
      world.must(`${JAVA_HOME}/bin/jlink`, ["--add-modules", "java.base", "--compress=1", "--output", "image"]);
      expect(world.json("p.A -cp a.jar --java-home image")).toMatchObject({
        status: 0,
        jdk: null,
        findings: [{ rule: "unmodelled" }],
      });
    });
  });
});

describe("the JDK that is taken", () => {
  const versionIn = (world, env, words = "p.A -cp classes") =>
    world.json(words, { env: { HOME: world.root, ...env } }).jdk?.version;

  test("for a command is the one on the PATH, and for anything else JAVA_HOME", () => {
    const world = tooNew(withJdk(withJdk(new World(), "old", "27"), "new", "46"));
    const env = { JAVA_HOME: world.at("old"), PATH: world.at("new/bin") };
    expect(versionIn(world, env, "p.A -- java -cp classes p.A")).toBe("46");
    expect(versionIn(world, env, `p.A -- PATH=${world.at("old/bin")} java -cp classes p.A`)).toBe("27");
    expect(versionIn(world, env)).toBe("27");
  });

  test("is the real home where JAVA_HOME only links into it", () => {
    const world = tooNew(withJdk(new World(), "keg/libexec/Home", "27")).link(
      "keg/bin/java",
      "../libexec/Home/bin/java",
    );
    expect(versionIn(world, { JAVA_HOME: world.at("keg") })).toBe("27");
  });

  test.for([
    [
      ".asdf",
      "installs/java/temurin-27.0.1",
      { ".tool-versions": "nodejs 20.1.0\r\njava temurin-27.0.1 # pinned\r\n" },
    ],
    [".local/share/mise", "installs/java/27.0.1", { "mise.toml": '[tools]\njava = "27"\n' }],
    [
      ".local/share/mise",
      "installs/java/27.0.1/Contents/Home",
      { ".config/mise/config.toml": "[tools]\njava = ['27.0.1']\n" },
    ],
    [".jenv", "versions/27", { ".java-version": "27\n", ".jenv/version": "other\n" }],
    [".jenv", "versions/27", { ".jenv/version": "27\n" }],
  ])("behind a shim of %s is in %s", ([root, home, files]) => {
    const world = tooNew(withJdk(new World(), `${root}/${home}`, "27.0.1"))
      .write(`${root}/shims/java`, "#!/bin/sh\n")
      .files(files);
    expect(versionIn(world, { PATH: world.at(`${root}/shims`) })).toBe("27.0.1");
  });

  test("behind the stub of macOS is the newest", () => {
    const world = tooNew(new World()).write("usr/bin/java", "");
    for (const version of ["9", "27"])
      withJdk(world, `Library/Java/JavaVirtualMachines/${version}.jdk/Contents/Home`, version);
    expect(versionIn(world, { PATH: world.at("usr/bin") })).toBe("27");
  });

  test("may not be known, and then linkage is not clean", () => {
    const world = tooNew(new World()).write("shims/java", "#!/bin/sh\n");
    const options = { env: { HOME: world.root, PATH: world.at("shims") } };
    expect(world.json("--linkage -cp classes", options)).toMatchObject({
      status: 2,
      findings: [{ rule: "unmodelled" }],
    });
    expect(world.json("--linkage -cp classes --release 17", options).status).toBe(1);
    expect(world.json("p.A -cp classes", options).status).toBe(0);
  });
});
