import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { ClassFile } from "../../src/classfile/class-file.ts";
import { describeWith } from "../support/tools.mjs";
import { World } from "../support/world.mjs";
import { classFile } from "../support/zip.mjs";

test("the oldest and unknown newer versions parse", () => {
  expect([45, 99].map((major) => new ClassFile(classFile("p/A", { major })).major)).toEqual([45, 99]);
});

describeWith(["javac", "javap"], "compiled classes", () => {
  const world = new World();
  const parse = (name) => new ClassFile(fs.readFileSync(world.at(`a/${name}.class`)));
  const copyOf = (name) => world.json(`--diff ${name} -cp a:b`).lookups[0].copies[1];
  beforeAll(() => {
    world.compile("a", {
      Shape: "public sealed interface Shape { record Dot(int x, String é𝒳) implements Shape {} }",
      Wide: 'public class Wide { static final long L = 1L << 40; static final double D = 0.5; static final String S = "\\0é😀"; protected int[][] m(long a, Wide... b) { return null; } }',
      Same: "public class Same { public int x; private int secret; public void a() { Runnable r = () -> {}; } void b() { assert x > 0; } }",
      Constant: "public class Constant { public static final int MOST = 1; public static final float RATE = 0.1f; }",
      Changed: "public class Changed { public void kept() {} public void opened() {} protected int added; }",
      Kind: "public class Kind {}",
    });
    const later = {
      Same: "public class Same { void b() {} public synchronized void a() {} private void other() {} public int x; }",
      Constant: "public class Constant { public static final int MOST = 2; public static final float RATE = 0.1f; }",
      Changed:
        "public class Changed implements Cloneable { public Changed() {} public Changed(java.util.Map.Entry<?, ?>[] e) {} public void kept() {} static void opened() {} }",
      Kind: "public interface Kind {}",
    };
    world.compile("b", later, "-g:none", "--release", "8");
  });

  test("have the members that javap lists", () => {
    for (const name of ["Wide", "Shape$Dot", "Same"]) {
      const { fields, methods } = parse(name);
      const listed = [...world.must("javap", ["-p", "-s", `a/${name}.class`]).matchAll(/descriptor: (.*)/g)].map(
        ([, descriptor]) => descriptor,
      );
      expect([...fields, ...methods].map(({ descriptor }) => descriptor)).toEqual(listed);
    }
  });

  test("give their constants, records, sealed subclasses, nests and source file", () => {
    const [wide, shape, dot] = ["Wide", "Shape", "Shape$Dot"].map(parse);
    expect(wide.fields.map((field) => wide.constantValue(field))).toEqual([1n << 40n, 0.5, "\0é😀"]);
    expect([shape.permittedSubclasses, dot.nestHost, dot.sourceFile]).toEqual([["Shape$Dot"], "Shape", "Shape.java"]);
    expect(dot.recordComponents.map(({ name }) => name)).toEqual(["x", "é𝒳"]);
  });

  test("keep their API through other order, bodies, private members, lambdas and debug data", () => {
    expect(copyOf("Same")).toMatchObject({ difference: "same-api", lacks: [], adds: [], changes: [] });
    expect(world.run("--diff Same -cp a:b").stdout).toContain(
      "Only method bodies, private members or debug data differ",
    );
  });

  test("show a changed constant", () => {
    expect(copyOf("Constant").changes).toEqual([
      { first: "public static final int MOST = 1", other: "public static final int MOST = 2" },
    ]);
  });

  test("differ in API by kind, supertypes, members and modifiers, in Java syntax", () => {
    expect(copyOf("Kind")).toMatchObject({
      difference: "different-api",
      changes: [{ first: "public class Kind", other: "public interface Kind" }],
    });
    expect(world.run("--diff Changed -cp a:b").stdout).toContain(`  Against b, the copy that loads
    lacks  public Changed(Map.Entry[])
    adds   protected int added
    has    public class Changed
    for    public class Changed implements Cloneable
    has    public void opened()
    for    static void opened()
`);
  });
});
