// Errors of the module system: each is foreseen without its log, explained with it, and cured by the offered command.
import { beforeAll, expect, test } from "vitest";
import { Clinic, mainClass } from "../support/clinic.mjs";
import { describeWith } from "../support/tools.mjs";
import { rulesOf, World } from "../support/world.mjs";
import { moduleInfo } from "../support/zip.mjs";

describeWith(["javac"], "modules", () => {
  let stock;
  beforeAll(() => {
    const user = (name, body) => mainClass(body).replace("Main", name);
    stock = new World().compile("out", {
      "util.Text": "public class Text implements Runnable { private int secret; public void run() {} }",
      "util.Date": "public class Date {}",
      "app.Main": mainClass("new util.Text();"),
      "app.Both": user("Both", "new util.Text(); new util.Date();"),
      "app.Sql": user("Sql", "new java.sql.Date(0);"),
      "app.Deep": user("Deep", 'util.Text.class.getDeclaredField("secret").setAccessible(true);'),
      "app.Loads": user("Loads", "java.util.ServiceLoader.load(Runnable.class).iterator().hasNext();"),
    });
  });

  /** Each file holds the classes that start with a prefix, as an automatic module unless it has a name. */
  function clinic(files) {
    const world = new Clinic(stock);
    for (const [file, [prefix, name, more]] of Object.entries(files))
      world.archive(file, "out", {
        prefix,
        more: name === undefined ? [] : [["module-info.class", moduleInfo(name, more)]],
      });
    return world;
  }
  const APP = ["app/", "app", { requires: ["util"] }];
  const UTIL = ["util/", "util", { exports: ["util"] }];
  const START = "java -p mods -m app/app.Main";

  test.for([
    [
      "a module on the classpath",
      { "mods/app.jar": APP, "lib/util.jar": UTIL },
      "java -p mods -cp lib/util.jar -m app/app.Main",
      "missing-module",
      "java -p mods:lib/util.jar -m app/app.Main",
    ],
    [
      "a module that lies nearby",
      { "mods/app.jar": APP, "lib/util-1.0.jar": ["util/"] },
      "java --module-path=mods --module=app/app.Main",
      "missing-module",
      "java -p mods:lib/util-1.0.jar -m app/app.Main",
    ],
    [
      "a wildcard on the module path",
      { "mods/app.jar": APP, "mods/util.jar": UTIL },
      "java -p mods/* -m app/app.Main",
      "missing-module",
      START,
    ],
    [
      "a class in place of its module",
      { "mods/app.jar": APP, "mods/util.jar": UTIL },
      "java -p mods -m app.Main",
      "missing-module",
      START,
    ],
    [
      "a mistyped main class",
      { "mods/app.jar": APP, "mods/util.jar": UTIL },
      "java -p mods -m app/Main",
      "wrong-main-class",
      START,
    ],
    [
      "no main class",
      { "mods/app.jar": ["app/Main", ...APP.slice(1)], "mods/util.jar": UTIL },
      "java -p mods -m app",
      "wrong-main-class",
      START,
    ],
    [
      "two versions in one folder",
      { "mods/app.jar": APP, "mods/util-1.jar": ["util/"], "mods/util-2.jar": ["util/"] },
      START,
      "missing-module",
      "java -p mods/app.jar:mods/util-2.jar -m app/app.Main",
    ],
    [
      "a file name that gives no module name",
      { "mods/app.jar": ["app/"], "mods/util_2.13-1.0.jar": ["util/"] },
      START,
      "missing-module",
      "java -p mods/app.jar -cp mods/util_2.13-1.0.jar -m app/app.Main",
    ],
    [
      "a package in two automatic modules",
      { "mods/app.jar": APP, "mods/util.jar": ["util/Text"], "mods/date.jar": ["util/Date"] },
      "java -p mods -m app/app.Both",
      "split-package",
      "java --patch-module util=mods/date.jar -p mods/app.jar:mods/util.jar -m app/app.Both",
    ],
    [
      "a module that nothing asks for",
      { "app.jar": ["app/"], "mods/util.jar": UTIL },
      "java -p mods -cp app.jar app.Main",
      "missing-module",
      "java --add-modules util -p mods -cp app.jar app.Main",
    ],
    [
      "a module of the JDK that is not required",
      { "mods/app.jar": ["app/", "app"] },
      "java -p mods -m app/app.Sql",
      "missing-module",
      "java --add-modules java.sql --add-reads app=java.sql -p mods -m app/app.Sql",
    ],
    [
      "a package that is not exported",
      { "mods/app.jar": APP, "mods/util.jar": ["util/", "util"] },
      START,
      "module-access",
      `java --add-exports util/util=app ${START.slice(5)}`,
    ],
    [
      "a classpath that a module does not read",
      { "mods/app.jar": ["app/", "app"], "util.jar": ["util/"] },
      "java -p mods -cp util.jar -m app/app.Main",
      "module-access",
      "java --add-reads app=ALL-UNNAMED -p mods -cp util.jar -m app/app.Main",
    ],
    [
      "a class in a package that a module owns",
      { "mods/app.jar": APP, "mods/util.jar": ["util/Text", ...UTIL.slice(1)], "date.jar": ["util/Date"] },
      "java -p mods -cp date.jar -m app/app.Both",
      "split-package",
      "java --patch-module util=date.jar -p mods -cp date.jar -m app/app.Both",
    ],
  ])("%s", ([, files, command, cause, cured]) => {
    const world = clinic(files);
    expect(world.cure(command)).toMatchObject({ verdict: "confirmed", cause, command: cured });
    const errors = rulesOf(world.json(`-- ${command}`, world.options)).filter((rule) => rule.startsWith("error"));
    expect(errors).toHaveLength(1);
    expect(world.json(`-- ${cured}`, world.options).status).toBe(0);
  });

  test("a package that is not open", () => {
    const world = clinic({ "mods/app.jar": APP, "mods/util.jar": UTIL });
    expect(world.cure("java -p mods -m app/app.Deep")).toMatchObject({
      cause: "module-access",
      culprits: ["mods/util.jar"],
      details: [expect.stringContaining('"opens util to app;"')],
    });
  });

  test("a service that its user does not declare", () => {
    const world = clinic({ "mods/app.jar": ["app/Loads", "app"] });
    expect(world.explain("java -p mods -m app/app.Loads")).toMatchObject([
      { cause: "module-access", advice: expect.stringContaining('"uses java.lang.Runnable;"') },
    ]);
    expect(rulesOf(world.json("-- java -p mods -m app/app.Loads"))).toEqual(["error module-access"]);
    expect(
      rulesOf(
        clinic({ "mods/app.jar": ["app/Loads", "app", { uses: ["java.lang.Runnable"] }] }).json(
          "-- java -p mods -m app/app.Loads",
        ),
      ),
    ).toEqual([]);
  });

  test("without the command, the names in the error are traced to their jars", () => {
    const world = clinic({ "lib/text-1.0.jar": ["util/Text"], "lib/other.jar": ["util/Date", "date"] });
    const input = "java.lang.module.ResolutionException: Modules text and date export package util to module app";
    expect(world.json("--explain -", { input }).explanations).toMatchObject([
      { cause: "split-package", culprits: ["lib/text-1.0.jar", "lib/other.jar"] },
    ]);
  });

  test("javac's module that is not found", () => {
    const world = clinic({ "lib/util.jar": UTIL }).write("module-info.java", "module app { requires util; }");
    expect(world.cure("javac -cp lib/util.jar -d classes module-info.java")).toMatchObject({ cause: "missing-module" });
  });
});
