// The built command on Windows Node, against a Windows JVM, both under Wine.
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CASES, NAMES_A_HOST } from "../support/jvm-cases.mjs";
import { probeFolder } from "../support/referee.mjs";
import { describeWith } from "../support/tools.mjs";
import { BIN, USUAL, World } from "../support/world.mjs";
import { classFile } from "../support/zip.mjs";
import { CACHE, windowsJava, windowsNode } from "./software.mjs";

const windows = (file) => `Z:${file.replaceAll("/", "\\")}`;
const WINE = { WINEPREFIX: `${CACHE}/wine`, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
/** These need links, or file names that Windows has not. */
const ONLY_ON_UNIX = /link|nothing in an element|wildcards keep|are URLs|first copy decides/;

describeWith(["wine", "javac"], "on Windows", () => {
  let [node, java] = ["", ""];
  beforeAll(() => {
    [node, java] = [windowsNode(), `${windowsJava()}/bin/java.exe`];
    // Without a server that stays, each command would start Windows anew.
    fs.mkdirSync(WINE.WINEPREFIX, { recursive: true });
    const quiet = { env: WINE, stdio: "ignore", timeout: 600_000 };
    new World().exec("wineserver", ["-p"], quiet);
    new World().must("wine", ["winecfg", "-v", "win10"], quiet);
  }, 1_200_000);
  afterAll(() => void new World().exec("wineserver", ["-k"], { env: WINE }));

  // Wine cannot give Node the sockets that Node itself makes for a child, so the streams are real pipes.
  const wine = (world, words, { env, input = "" } = {}) =>
    world.exec("bash", ["-c", 'set -o pipefail; cat | wine "$@" 2>&1 | cat', "bash", ...words], {
      input,
      env: { ...WINE, JAVA_HOME: windows(windowsJava()), ...env },
    });
  const jwhich = (world, words, options) => wine(world, [node, windows(BIN), ...words], options);
  const json = (world, words, options) => {
    const { status, stdout } = jwhich(world, ["--json", ...words], options);
    expect(stdout).toMatch(/^\{/);
    return { status, ...JSON.parse(stdout.slice(0, stdout.lastIndexOf("}") + 1)) };
  };
  /** A line as it is typed in cmd.exe. */
  const typed = (world, line, options) => {
    world.write("line.cmd", `@echo off\r\n${line.replace(/\bjwhich /g, `"${windows(node)}" "${windows(BIN)}" `)}\r\n`);
    return wine(world, ["cmd", "/c", "line.cmd"], options);
  };

  function expectAgreement(world, classpath, names = USUAL) {
    const { stdout } = wine(world, [
      java,
      "-Dfile.encoding=UTF-8",
      `-Xbootclasspath/a:${windows(probeFolder())}`,
      "-cp",
      classpath,
      "Referee",
      ...names,
    ]);
    const lines = stdout.split(/\r?\n/).map((line) => line.split("\t"));
    const within = (location) =>
      location
        .replaceAll("\\", "/")
        .replace(new RegExp(`^.*${world.root}/?`), "")
        .replace(/\/$/, "");
    const expected = names.map((name) => {
      const own = lines.filter(([subject]) => subject === name);
      const urls = own.filter(([, kind]) => kind === "copy").map(([, , url]) => decodeURIComponent(url));
      const copies = urls.map((url) =>
        url.startsWith("jrt:")
          ? /jrt:\/[^/]+/.exec(url)[0]
          : within(url.includes("!/") ? url.split("!/")[0] : url.slice(0, -name.length)),
      );
      return {
        name,
        copies: [...new Set(copies)],
        loads: urls.length > 0 && !own.some(([, kind]) => kind === "fails"),
      };
    });
    const actual = json(world, [...names, "-cp", classpath]).lookups.map(({ query, copies }) => ({
      name: query,
      copies: copies.map(({ entry }) => within(entry)),
      loads: ["winner", "merged"].includes(copies[0]?.status),
    }));
    expect(actual, stdout).toEqual(expected);
    return expected;
  }

  test.each(Object.keys(CASES).filter((title) => !NAMES_A_HOST.includes(title) && !ONLY_ON_UNIX.test(title)))(
    "%s",
    (title) => {
      const world = new World();
      const [classpath, names] = [CASES[title](world)].flat();
      expectAgreement(
        world,
        classpath.replaceAll(":", ";"),
        names?.filter((name) => /^[ -~]+$/.test(name)),
      );
    },
  );

  test("wildcards, backslashes in a Class-Path, and a dot or a space at the end of an element", () => {
    const world = new World().jars("lib/a.jar", "b.jar", "c.jar", "dir/d.jar").folder("classes");
    world.jar("app/m.jar", USUAL, {
      manifest: `Class-Path: ..\\classes\\ ${world.at("dir/d.jar").replaceAll("/", "\\")}\n`,
    });
    expect(expectAgreement(world, "app\\m.jar;b.jar ;c.jar.;lib\\*")[0].copies).toHaveLength(6);
  });

  describe.each([
    ["com/acme/Greeter.CLASS", "com/acme/Greeter"],
    ["COM/Acme/Greeter.class", "com/acme/Greeter"],
    ["com/acme/greeter.class", "com/acme/greeter"],
  ])("a folder with %s", (file, declared) => {
    const name = "com/acme/Greeter.class";
    const world = new World().write(`old/${file}`, classFile(declared)).jar("new.jar", [name]);

    test("hides the class in a jar", () => {
      expect(expectAgreement(world, "old;new.jar", [name])[0].copies).toHaveLength(2);
      const { status, findings } = json(world, ["--dupes", "-cp", "old;new.jar"]);
      expect({ status, names: findings[0]?.items.map((item) => item.name) }).toEqual({ status: 1, names: [name] });
    });

    test.runIf(declared.endsWith("greeter"))("gives the JVM's error of a wrong name", () => {
      const command = [java, "-cp", "old;new.jar", "com.acme.Greeter"];
      const { explanations } = json(world, ["--explain", "-", "--", windows(java), ...command.slice(1)], {
        input: wine(world, command).stdout,
      });
      expect(explanations).toMatchObject([
        { verdict: "confirmed", cause: "shadowed-class", culprits: [windows(world.at("old"))] },
      ]);
    });
  });

  test("each example of the help works in cmd.exe, and so do single quotes", () => {
    const world = new World()
      .compile(
        "classes",
        {
          "com.acme.Greeter": "public class Greeter {}",
          "app.Main": "public class Main { public static void main(String[] a) {} }",
          "g.Optional": "public class Optional { public void toJavaUtil() {} }",
        },
        "--release",
        "8",
      )
      .write("classes/logback.xml", "<a/>")
      .write("error.log", "java.lang.ClassNotFoundException: com.acme.Greeter");
    fs.renameSync(world.at("classes-src"), world.at("src"));
    for (const jar of ["app.jar", "old.jar", "lib/a.jar", "home/.m2/a.jar"])
      world.pack(jar, "classes", { manifest: "Main-Class: app.Main\n" });
    const examples = jwhich(world, ["--help"])
      .stdout.match(/^ {2}jwhich .*?(?= {2})/gm)
      .filter((line) => !/--pid|--project/.test(line));
    expect(examples.length).toBeGreaterThan(8);
    for (const line of [...examples, "jwhich 'com.acme.**' -cp 'lib/*'", "jwhich java -cp lib\\* app.Main"]) {
      const { status, stdout } = typed(
        world,
        line.replace("jwhich", `set USERPROFILE=${windows(world.at("home"))}\r\njwhich`),
      );
      expect(status, `${line}\n${stdout}`).toBe(0);
    }
    expect(typed(world, 'jwhich --entries -cp "lib;lib/*.jar;~/a.jar"').stdout).not.toMatch(/'lib|\$HOME/);
  });

  test("the corrected command works when it is pasted into cmd.exe", () => {
    const main = 'public class Main { public static void main(String[] a) { new p.A(); System.out.println("done"); } }';
    const world = new World().compile("all", { "p.A": "public class A {}", "app.Main": main }, "--release", "8");
    world.pack("app.jar", "all", { prefix: "app/" }).pack("my lib & more/a.jar", "all", { prefix: "p/" }).remove("all");
    const command = [windows(java), "-cp", "app.jar", "app.Main"];
    const [{ fixes }] = json(world, ["--explain", "-", "--", ...command], {
      input: wine(world, command).stdout,
      env: { PROMPT: "$P$G" },
    }).explanations;
    expect(typed(world, fixes[0].text).stdout).toContain("done");
  });

  test("quotes inside CLASSPATH or JAVA_HOME are named, and a saved set command is read", () => {
    const world = new World().jars("a.jar", "b.jar").write("cp.cmd", 'set "CLASSPATH=a.jar;b.jar"\r\n');
    expect(
      jwhich(world, ["--entries"], { env: { CLASSPATH: `b.jar;"${windows(world.at("a.jar"))}"` } }).stdout,
    ).toContain("Remove the quotes");
    expect(jwhich(world, ["p.A", "a.jar"], { env: { JAVA_HOME: `"${windows(windowsJava())}"` } }).stdout).toContain(
      "has quotes in its value",
    );
    expect(json(world, ["p.A", "--cp-file", "cp.cmd"]).lookups[0].copies).toHaveLength(2);
  });

  test("a path of over 260 characters is read or named, and NUL is no file", () => {
    const deep = `${"folder-with-a-long-name/".repeat(12)}a.jar`;
    const world = new World().jars(deep, "b.jar");
    expect(jwhich(world, ["p.A", "-cp", `${deep};b.jar`]).stdout).toMatch(/loads .*a\.jar|260 characters/);
    expect(jwhich(world, ["p.A", "b.jar", "-o", "NUL"])).toMatchObject({ status: 0, stdout: "" });
    expect(fs.readdirSync(world.root).sort()).toEqual(["b.jar", "folder-with-a-long-name"]);
  });

  test("a build tool gets an argument that ends in a backslash whole", () => {
    const world = new World()
      .write("pom.xml", "<project/>")
      .write("say.js", 'console.log("[ERROR] " + JSON.stringify(process.argv.slice(-2))); process.exit(1);');
    world.write("mvnw.cmd", `@"${windows(node)}" say.js %*\r\n`);
    const { stdout } = jwhich(world, [
      "--entries",
      "--project",
      ".",
      "--build-arg=-Ddir=C:\\a b\\",
      "--build-arg=next",
    ]);
    expect(stdout).toContain(JSON.stringify(["-Ddir=C:\\a b\\", "next"]));
  });
});
