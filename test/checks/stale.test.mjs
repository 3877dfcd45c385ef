import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { describeWith } from "../support/tools.mjs";
import { namesOf, rulesOf, World } from "../support/world.mjs";
import { classFile } from "../support/zip.mjs";

describeWith(["javac"], "--stale", () => {
  const built = new World();
  beforeAll(() => {
    built.compile("classes", {
      "p.Main":
        "public class Main { int n = Limits.MOST; Helper h; class Inner {} Object o = new Object() {}; void m() { class Local {} } } class Second {}",
      "p.Limits": "public class Limits { public static final int MOST = q.Base.ONE + 1; }",
      "p.Helper": 'public class Helper { String s = "Unrelated"; /* Unrelated */ }',
      "p.Unrelated": "public class Unrelated { int n = q.Base.ONE; }",
      "p.package-info": "",
      "q.Base": "public class Base { public static final int ONE = 1; }",
    });
  });
  function fresh() {
    const world = new World();
    fs.cpSync(built.at("classes"), world.at("classes"), { recursive: true });
    fs.cpSync(built.at("classes-src"), world.at("src"), { recursive: true });
    return world.touch("src", "2024-01-01").touch("classes", "2024-01-02");
  }
  const CHECK = "--stale --source-path src -cp classes";
  const due = (world, more = "") => world.run(`${CHECK} --format paths${more}`).stdout.split("\n").filter(Boolean);

  test("a current tree is clean, with its nested, local and secondary classes, other languages, and libraries", () => {
    const world = fresh()
      .jar("lib.jar", ["p/FromJar.class"])
      .folder("unpacked", ["other/Library.class"])
      .write("classes/p/Kt.class", classFile("p/Kt", { tag: "Lkotlin/Metadata;" }));
    expect(world.json(`${CHECK}:lib.jar:unpacked`)).toMatchObject({ status: 0, findings: [] });
  });

  test("paths prints what to compile, and nothing once that is compiled", () => {
    const world = fresh()
      .touch("src/p/Main.java", "2024-01-03")
      .write("src/r/Added.java", "package r; class Added {}", "2024-01-03");
    const report = world.json(CHECK);
    expect([report.status, rulesOf(report), report.findings[0].items[0].detail]).toEqual([
      1,
      ["error outdated-class", "warning uncompiled-source"],
      "source 2024-01-03, class 2024-01-02",
    ]);
    expect(due(world)).toEqual(["src/p/Main.java", "src/r/Added.java"]);
    world.must("javac", ["-d", "classes", "-cp", "classes", ...due(world)]);
    expect(world.run(`${CHECK} --format paths`)).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("--from keeps to what a class needs, and adds what depends on that, through inlined constants too", () => {
    const world = fresh().touch("src/q/Base.java", "2024-01-03").touch("src/p/Unrelated.java", "2024-01-03");
    expect(due(world, " --from p.Main")).toEqual(["src/p/Limits.java", "src/p/Main.java", "src/q/Base.java"]);
    expect(due(world, " --from p.Helper")).toEqual([]);
    world.must("javac", ["-d", "classes", "-cp", "classes", ...due(world, " --from p.Main")]);
    expect(due(world, " --from src/p/Main.java")).toEqual([]);
  });

  test("a deleted source leaves orphans of all its classes", () => {
    const { findings } = fresh().remove("src/p/Main.java").json(CHECK);
    expect(findings.map(namesOf)).toEqual([
      ["Main$1", "Main$1Local", "Main$Inner", "Main", "Second"].map((name) => `p/${name}.class`),
    ]);
  });

  test("several roots are joined as a classpath is, and a wrong root is corrected", () => {
    const world = fresh();
    fs.mkdirSync(world.at("generated"));
    fs.renameSync(world.at("src/q"), world.at("generated/q"));
    expect(world.json("--stale --source-path src:generated -cp classes").findings).toEqual([]);
    expect(world.json("--stale --source-path src/p:generated -cp classes").findings).toMatchObject([
      { rule: "misplaced-source", advice: "Give --source-path src." },
    ]);
  });

  test("a placeholder date is unknown, not stale", () => {
    expect(rulesOf(fresh().touch("classes", 0).json(CHECK))).toEqual(["warning unmodelled"]);
  });

  test("a source path that cannot be checked is refused", () => {
    expect(fresh().refusal("--stale -cp classes")).toContain("Add --source-path");
    expect(fresh().refusal("--stale --source-path typo -cp classes")).toContain(
      "typo in --source-path is not a folder",
    );
    expect(fresh().refusal("--stale --source-path classes -cp classes")).toContain("holds no .java file");
  });
});
