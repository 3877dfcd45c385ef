// Look-ups and checks on a module path. A real JVM confirms what is expected.
import { describe, expect, test } from "vitest";
import { compareRandomModulePaths } from "../support/module-paths.mjs";
import { describeWith, JAVA_HOME, JDKS } from "../support/tools.mjs";
import { copiesOf, rulesOf, World } from "../support/world.mjs";
import { moduleInfo } from "../support/zip.mjs";

const modular = (name, more) => ({ more: [["module-info.class", moduleInfo(name, more)]] });
const statesOf = ({ entries }) =>
  entries.map(({ location, status, module }) => [status, location, module?.name].join(" ").trim());

describeWith(["javac"], "a module path", () => {
  test.for(JDKS)("seeded random ones agree with Java $feature", async ({ home }) => {
    expect(await compareRandomModulePaths(home, 20_261_220, 8)).toBeGreaterThan(0);
  });

  test("a resolved module owns its packages, and an unresolved one is pointed out", () => {
    const world = new World().jar("m.jar", ["p/A.class"], modular("m")).jar("c.jar", ["p/A.class", "p/B.class"]);
    const unresolved = world.json("p.A -p m.jar -cp c.jar");
    expect(copiesOf(unresolved)).toEqual(["winner c.jar"]);
    expect(unresolved.lookups[0].hints[0].message).toContain("--add-modules m resolves it");
    const resolved = world.json("p.A p.B -p m.jar -cp c.jar --add-modules m");
    expect(copiesOf(resolved)).toEqual(["winner m.jar", "shadowed c.jar", "unloadable c.jar"]);
    expect(resolved.lookups[1].copies[0].reason).toBe("the module m in m.jar owns the whole package p");
    expect(rulesOf(world.json("--dupes -p m.jar -cp c.jar --add-modules m"))).toEqual([
      "error different-classes",
      "warning split-package",
    ]);
  });

  test("a resource in a package that is not open is no class loader's to find", () => {
    const world = new World().jar("m.jar", ["p/A.class", "p/a.txt", "q/a.txt"], modular("m", { opens: ["q"] }));
    const { status, lookups } = world.json("p/a.txt q/a.txt -p m.jar");
    expect({ status, found: lookups.map(({ copies }) => copies.length) }).toEqual({ status: 1, found: [0, 1] });
    expect(lookups[0].hints[0].message).toContain("Class.getResource");
  });

  test("--entries shows each module, and whether it is resolved", () => {
    const world = new World()
      .jar("one/app.jar", ["app/A.class"], modular("app", { requires: ["foo.bar"], version: "2.0" }))
      .jar("one/foo-bar-1.2.3-SNAPSHOT.jar", ["foo/A.class"])
      .jar("one/idle.jar", ["idle/A.class"], modular("idle"))
      .jar("two/foo_bar.jar", ["foo/A.class"]);
    const report = world.json(["--entries", "--", "java", "-p", "one:two:lib/*", "-m", "app/app.A"]);
    expect(statesOf(report)).toEqual([
      "ok one/app.jar app",
      "ok one/foo-bar-1.2.3-SNAPSHOT.jar foo.bar",
      "unresolved one/idle.jar idle",
      "hidden two/foo_bar.jar foo.bar",
      "unexpanded lib/*",
    ]);
    expect(world.run("--entries -p one --module app").stdout).toMatch(/resolved +one\/app.jar +module app@2.0\n/);
    expect(world.json("--dupes -p one:two").findings).toMatchObject([
      { rule: "hidden-module", severity: "error", winner: "one/foo-bar-1.2.3-SNAPSHOT.jar" },
    ]);
  });

  test("a split package fails once both modules are resolved, and then a look-up has no answer", () => {
    const world = new World()
      .jar("mods/a.jar", ["p/A.class"], modular("a"))
      .jar("mods/b.jar", ["p/B.class"], modular("b"));
    expect(rulesOf(world.json("--dupes -p mods --add-modules a"))).toEqual(["warning split-package"]);
    expect(world.json("--dupes -p mods")).toMatchObject({
      status: 1,
      findings: [{ rule: "split-package", culprits: ["mods/a.jar", "mods/b.jar"] }],
    });
    expect(world.json("p.A -p mods")).toMatchObject({ status: 2, findings: [{ rule: "split-package" }] });
  });

  test("a patch comes before its module, be it the JDK's, and is no conflict", () => {
    const world = new World().folder("patch", ["org/w3c/dom/Node.class"]).jar("c.jar");
    expect(copiesOf(world.json("org.w3c.dom.Node --patch-module java.xml=patch -cp c.jar"))).toEqual([
      "winner patch",
      "shadowed jrt:/java.xml",
    ]);
    expect(rulesOf(world.json("--dupes --patch-module java.xml=patch -cp c.jar"))).toEqual([]);
  });

  test("all that keeps the modules from starting is told at once", () => {
    const world = new World()
      .jar("mods/foo-1x.jar", ["foo/A.class"])
      .jar("mods/top.jar", ["Top.class"])
      .jar("mods/new.jar", ["n/A.class"], modular("n", { major: 99 }))
      .jar("mods/app.jar", ["app/A.class"], modular("app", { requires: ["gone"] }))
      .write("z.zip", "");
    expect(world.json("--entries -p mods:z.zip -m app").findings.map(({ message }) => message)).toEqual([
      'java rejects mods/foo-1x.jar as a module: its file name gives the module name "foo.1x", where "1x" is no Java identifier',
      expect.stringContaining("mods/new.jar as a module: it was compiled for Java 55"),
      expect.stringContaining("Top.class outside any package"),
      expect.stringContaining("z.zip as a module"),
      "The module gone, which app (mods/app.jar) requires, is not on the module path",
    ]);
  });

  describe("in a jlink image", () => {
    test("the application's modules are looked up and checked", () => {
      const world = new World()
        .compile("lib", {
          "module-info": "module lib { exports lib; }",
          "lib.Text": "public class Text { public static void trim() {} }",
        })
        .compile(
          "app",
          {
            "module-info": "module app { requires lib; }",
            "app.Main": "public class Main { public static void main(String[] a) { lib.Text.trim(); } }",
          },
          "-p",
          "lib",
        )
        .compile("old", { "module-info": "module lib { exports lib; }", "lib.Text": "public class Text {}" });
      world.must(`${JAVA_HOME}/bin/jlink`, ["-p", "app:old", "--add-modules", "app", "--output", "image"]);
      const command = ["image/bin/java", "-m", "app/app.Main"];
      expect(world.exec(world.at(command[0]), command.slice(1)).stderr).toContain("NoSuchMethodError");
      expect(copiesOf(world.json(["lib.Text", "java.sql.Date", "--", ...command]))).toEqual(["winner jrt:/lib"]);
      expect(rulesOf(world.json(["--", ...command]))).toEqual(["error missing-member"]);
      expect(rulesOf(world.json(["--", command[0], "--patch-module", "lib=lib", ...command.slice(1)]))).toEqual([]);
    });
  });
});
