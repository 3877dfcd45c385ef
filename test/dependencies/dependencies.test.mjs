import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { describeWith } from "../support/tools.mjs";
import { BIN, ROOT, World } from "../support/world.mjs";

const MAIN = `import java.util.*; import lib.Used; import static lib.Statics.go;
  @Deprecated public class Main<T extends Comparable<T>> extends HashMap<String, Optional<Used>> implements java.io.Closeable {
    // lib.InComment
    String text = "lib.InString" + """
      lib.InBlock \\""" """ + '"';
    Entry<T, Helper.Nested> entry; java.time.Duration[][] times;
    public void close() throws java.io.IOException { go(); Runnable r = () -> new StringJoiner(""); }
  }`;

describeWith(["javac", "jdeps", "dot"], "--deps", () => {
  const world = new World();
  const providers = (words) =>
    Object.fromEntries(world.json(`--deps ${words}`).dependencies.map(({ name, entry }) => [name.slice(0, -6), entry]));
  beforeAll(() => {
    world.compile("lib", {
      "lib.Used": "public class Used { Deep deep; }",
      "lib.Deep": "public class Deep {}",
      "lib.Statics": "public class Statics { public static void go() {} }",
      "lib.InComment": "class InComment {}",
    });
    world.pack("lib.jar", "lib").jar("idle.jar", ["idle/A.class"]);
    world
      .compile(
        "out",
        { "app.Main": MAIN, "app.Helper": "public class Helper { public static class Nested {} }" },
        "-cp",
        "lib.jar",
      )
      .pack("app.jar", "out");
  });

  test("finds in compiled code all that jdeps does", () => {
    const listed = [
      ...world
        .must("jdeps", ["-verbose:class", "-filter:none", "-cp", "lib.jar", "app.jar"])
        .matchAll(/^ +app\.\S+ +-> (\S+)/gm),
    ];
    expect(listed.length).toBeGreaterThan(15);
    expect(Object.keys(providers("app.jar -cp lib.jar"))).toEqual(
      expect.arrayContaining(listed.map(([, name]) => name.replaceAll(".", "/"))),
    );
  });

  test("groups by entry, keeps missing classes apart, and names the entries that nothing uses", () => {
    expect(world.run("--deps app.Main --ignore java -cp out:idle.jar").stdout).toBe(`missing (2 classes)
  lib.Statics  used by app.Main
  lib.Used     used by app.Main

out (2 classes)
  app.Helper
  app.Helper$Nested

Uses 2 classes from 1 entry; 2 missing.
Nothing here uses these entries, unless by reflection or as services:
  idle.jar
`);
  });

  test("follows what is used under --transitive", () => {
    expect(providers("out -cp lib.jar")).not.toHaveProperty("lib/Deep");
    expect(providers("out --transitive -cp lib.jar")).toHaveProperty("lib/Deep", "lib.jar");
    expect(world.run("--deps lib.Used --format paths -cp lib.jar").stdout).toBe("java.lang.Object\nlib.Deep\n");
  });

  test("reads a source before anything is compiled, without its comments and literals", () => {
    const inJdk = [
      "io/Closeable",
      "io/IOException",
      "lang/Comparable",
      "lang/Deprecated",
      "lang/Runnable",
      "lang/String",
      "time/Duration",
      "util/HashMap",
      "util/Map$Entry",
      "util/Optional",
      "util/StringJoiner",
    ];
    expect(providers("out-src/app/Main.java --source-path out-src -cp unbuilt:lib.jar")).toEqual({
      ...{ "app/Helper": "out-src", "app/Helper$Nested": "out-src", "lib/Statics": "lib.jar", "lib/Used": "lib.jar" },
      ...Object.fromEntries(inJdk.map((name) => [`java/${name}`, "jrt:/java.base"])),
    });
    expect(providers("out-src/app/Main.java -cp idle.jar")).toMatchObject({ "lib/Used": null, "app/Helper": null });
  });

  test("draws a graph that Graphviz reads", () => {
    const plain = world.must("dot", ["-Tplain"], {
      input: world.run("--deps app.Main --format dot -cp out:lib.jar").stdout,
    });
    expect(plain).toContain('edge "app.Main" "lib.Used"');
  });

  test.each(["Upper.JAVA", "Upper.CLASS"])("refuses %s for its suffix, which Java would not know", (file) => {
    expect(world.write(file, "class Upper {}").refusal(`--deps ${file} -cp out`)).toContain("suffix in lower case");
  });

  test("refuses a target that is nothing", () => {
    expect(world.refusal("--deps app.Mian -cp out")).toMatch(/neither a file nor a class[\s\S]*app\.Main/);
  });
});

describeWith(["make", "javac"], "the example Makefile", () => {
  const world = new World().write("Makefile", fs.readFileSync(`${ROOT}/examples/Makefile`));
  world.files(
    {
      "Main.java":
        "package app; public class Main { public static void main(String[] a) { System.out.print(Limits.MOST + new Ping().toString()); } }",
      "Limits.java": "package app; class Limits { static final int MOST = 1; }",
      "Ping.java":
        'package app; class Ping { Pong p; class Inner {} Object o = new Object() {}; public String toString() { return "!"; } }',
      "Pong.java": "package app; class Pong { Ping p; Odd$Name n; }",
      "Odd$Name.java": "package app; class Odd$Name {}",
      "package-info.java": "package app;",
    },
    "src/app/",
  );
  world.touch("src", "2024-01-01");
  const make = (...words) =>
    world.must("make", [
      `JWHICH=${process.execPath} ${BIN}`,
      "NAME=app",
      "JAVACFLAGS=-J-XX:TieredStopAtLevel=1",
      ...words,
    ]);
  const compiled = (output) =>
    output
      .split("\n")
      .filter((line) => line.startsWith("javac"))
      .map((line) => line.match(/[\w$]+(?=\.java)/g).join("+"));

  test("builds in dependency order, with cycles together, and a second make does nothing", () => {
    const order = compiled(make("-j2"));
    expect(order.toSorted()).toEqual(["Limits", "Main", "Odd$Name", "Ping+Pong"]);
    expect(order.at(-1)).toBe("Main");
    expect(make()).toContain("Nothing to be done");
  });

  test("rebuilds what depends on an edit and no more, and picks up a new package", () => {
    world
      .write("src/app/Limits.java", "package app; class Limits { static final int MOST = 2; }")
      .write("src/more/Added.java", "package more; class Added {}");
    expect(compiled(make()).sort()).toEqual(["Added", "Limits", "Main"]);
  });

  test("packs, documents, installs, uninstalls and cleans", () => {
    make("srcjar", "doc", "install", "MAIN=app.Main", "PREFIX=prefix");
    expect(world.must("java", ["-jar", "prefix/share/java/app.jar"])).toBe("2!");
    expect(world.run("app/Main.java -cp build/app-sources.jar").status).toBe(0);
    expect(world.list("build/doc")).toContain("app/Main.html");
    make("uninstall", "clean", "PREFIX=prefix");
    expect([world.list("prefix"), fs.existsSync(world.at("build"))]).toEqual([[], false]);
    expect(make("help")).toMatch(/all.*\njar.*\nsrcjar.*\ndoc.*\ninstall.*\nuninstall.*\nclean/);
  });
});
