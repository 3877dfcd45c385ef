import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { describeWith } from "../support/tools.mjs";
import { BIN, ROOT, World } from "../support/world.mjs";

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
    expect(
      make("help")
        .match(/^[a-z]+/gm)
        .join(" "),
    ).toBe("all jar srcjar doc run tags depend bundle install uninstall clean");
  });
});

describeWith(
  ["make", "javac", "cpp", "xmllint"],
  "the example Makefile on a program with resources and libraries",
  () => {
    const world = new World().write("Makefile", fs.readFileSync(`${ROOT}/examples/Makefile`));
    const make = (...words) =>
      world.must("make", [
        `JWHICH=${process.execPath} ${BIN}`,
        "NAME=app",
        "JAVACFLAGS=-J-XX:TieredStopAtLevel=1",
        ...words,
      ]);
    let written;
    beforeAll(() => {
      const library = new World().compile("out", {
        "lib.Greeter": 'public class Greeter { public static String word() { return "hi"; } }',
      });
      world.write("lib/greeter-1.jar", library.pack("greeter.jar", "out").bytes("greeter.jar")).files({
        "src/main/java/app/Main.java": `package app;
public class Main {
  static String read(String name) throws Exception {
    return new String(Main.class.getResourceAsStream(name).readAllBytes());
  }
  public static void main(String[] a) throws Exception {
    System.out.print(String.join(" ", lib.Greeter.word(), Version.TEXT, read("beside.txt"), read("/top file.txt"), String.join("+", a)));
  }
}
`,
        "src/main/java/app/Version.xjava":
          "package app;\nclass Version { static final String TEXT = VERSION_STRING; double number = VERSION; }\n",
        "src/main/java/app/beside.txt": "beside",
        "src/main/resources/top file.txt": "top",
        "app.sh": "#!/bin/sh\n",
        "build/notes.txt": "not generated",
      });
      written = world.touch(".", "2024-01-01").list(".");
    });

    test("depend writes the rules and compiles nothing", () => {
      make("depend");
      expect([world.read("build/rules.mk").includes("app/Main.class"), world.list("build/classes")]).toEqual([
        true,
        [],
      ]);
    });

    test("run passes ARGS, and a new VERSION rebuilds its source and those that inline it", () => {
      expect(make("-s", "run", "MAIN=app.Main", "ARGS=a b")).toBe("hi 1.0 beside top a+b");
      expect(make()).toContain("Nothing to be done");
      expect(make("-s", "run", "VERSION=2.5")).toBe("hi 2.5 beside top ");
    });

    test("the jar and the bundle run from any folder, and follow the resources", () => {
      world.write("src/main/resources/top file.txt", "changed").write("src/main/resources/gone.txt", "");
      make("jar", "VERSION=2.5");
      world.remove("src/main/resources/gone.txt");
      make("bundle", "VERSION=2.5");
      expect(world.must("java", ["-jar", world.at("build/app.jar")], { cwd: "src" })).toBe("hi 2.5 beside changed ");
      expect(world.run("gone.txt -cp build/app.jar").status).toBe(1);
      const elsewhere = new World().link("start", world.at("build/app.app/Contents/MacOS/app"));
      expect(elsewhere.must("./start", ["x y"])).toBe("hi 2.5 beside changed x y");
      const value = '//key[.="CFBundleExecutable"]/following-sibling::string[1]/text()';
      expect(world.must("xmllint", ["--nonet", "--xpath", value, "build/app.app/Contents/Info.plist"]).trim()).toBe(
        "app",
      );
    });

    test("tags gives each type and method with its line and offset", () => {
      make("tags", "VERSION=2.5");
      const tags = [...world.read("TAGS").matchAll(/^(.*)\p{Cc}(\w+)\p{Cc}(\d+),(\d+)$/gmu)];
      expect(tags.map(([, , name]) => name)).toEqual(["Main", "read", "main", "Version"]);
      const source = world.read("src/main/java/app/Main.java");
      for (const [, text, , line, offset] of tags.slice(0, 3)) {
        expect(source.slice(Number(offset)).startsWith(text)).toBe(true);
        expect(source.split("\n")[line - 1].startsWith(text)).toBe(true);
      }
    });

    test("install places everything, and uninstall removes just that", () => {
      const target = new World().write("bin/other", "");
      const places = [`PREFIX=${target.root}`, `CLASS_DIR=${target.at("classes")}`, "VERSION=2.5"];
      make("doc", "install", ...places);
      expect(target.list(".")).toEqual(
        expect.arrayContaining([
          "Applications/app.app/Contents/Info.plist",
          "bin/app.sh",
          "classes/app/Main.class",
          "share/doc/app/app/Main.html",
        ]),
      );
      expect(target.must("java", ["-jar", "share/java/app.jar"])).toBe("hi 2.5 beside changed ");
      expect(target.exec("bin/app.sh", []).status).toBe(0);
      make("uninstall", ...places);
      expect(target.list(".")).toEqual(["bin/other"]);
    });

    test("clean removes what was generated, and nothing else", () => {
      make("clean");
      expect(world.list(".")).toEqual(written);
    });
  },
);

describeWith(["make", "javac"], "rules for a Makefile of one's own", () => {
  const tree = () =>
    new World().files({
      "src/p/Main.java": "package p; class Main { Native n; }",
      "src/p/Native.java": "package p; class Native { native void call(); }",
      "src/p/Unused.java": "package p; class Unused {}",
      "list.txt": "# sources\nsrc/p/Main.java \\\n  src/p/Native.java\n",
    });

  test("come from a list, put classes beside their sources, and make C headers", () => {
    const world = tree();
    world.run("--deps @list.txt --format make --make-variable APP --headers include -o rules.mk");
    world.write("Makefile", "all: jwhich-classes\ninclude rules.mk\nshow: ; @echo $(APP) $(APP_HEADERS)\n");
    world.must("make", []);
    expect(world.list("src/p").filter((name) => name.endsWith(".class"))).toEqual(["Main.class", "Native.class"]);
    expect(world.read("include/p_Native.h")).toContain("Java_p_Native_call");
    expect(world.must("make", ["show"])).toBe("src/p/Native.class src/p/Main.class include/p_Native.h\n");
    expect(world.must("make", [])).toContain("Nothing to be done");
  });

  test("leave the recipes to a pattern rule", () => {
    const world = tree();
    world.run("--deps @list.txt --format make --no-recipes -o rules.mk");
    world.write("Makefile", "all: jwhich-classes\ninclude rules.mk\n%.class: %.java ; @echo $<\n");
    expect(world.must("make", [])).toBe("src/p/Native.java\nsrc/p/Main.java\n");
  });

  test("--stale --all lists every source that a root needs, even when all are compiled", () => {
    const world = tree().touch("src", "2024-01-01");
    world.must("javac", ["-d", "out", ...world.list("src").map((name) => `src/${name}`)]);
    const listed = (...more) =>
      world.run(["--stale", "--from", "p.Main", "-cp", "out", "--source-path", "src", "--format", "paths", ...more])
        .stdout;
    expect([listed(), listed("--all")]).toEqual(["", "src/p/Main.java\nsrc/p/Native.java\n"]);
  });

  test("are refused for a list that is missing or empty", () => {
    expect(tree().refusal("--deps @none.txt")).toContain("none.txt");
    expect(tree().write("empty.txt", "").refusal("--deps @empty.txt")).toContain("empty.txt lists no target");
  });
});
