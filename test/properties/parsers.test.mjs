// Every parser written here takes a mutated input to a result or to our own error. `npm run fuzz` runs far more cases.
import { createHash } from "node:crypto";
import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { survey } from "../../src/callgraph/survey.ts";
import { ClassFile } from "../../src/classfile/class-file.ts";
import { Code, Effort } from "../../src/classfile/code.ts";
import { Frame } from "../../src/classfile/frame.ts";
import { parseModuleInfo } from "../../src/classfile/module-info.ts";
import { namedClasses } from "../../src/classfile/references.ts";
import { StackMap } from "../../src/classfile/stack-map.ts";
import { Symbols } from "../../src/classfile/symbols.ts";
import { expand } from "../../src/classpath/expand.ts";
import { launchOf } from "../../src/classpath/launch.ts";
import { classPathOf, Manifest, readManifest } from "../../src/classpath/manifest.ts";
import { classPathTokens, resolveToken } from "../../src/classpath/manifest-urls.ts";
import { PomReader } from "../../src/classpath/pom.ts";
import { apiOf, compareApis, declareAlike, isSameApi } from "../../src/comparison/api.ts";
import { Archive } from "../../src/containers/archive.ts";
import { reloadable } from "../../src/containers/bytes.ts";
import { Jimage } from "../../src/containers/jimage.ts";
import { Zip } from "../../src/containers/zip.ts";
import { JwhichError, UnreadableError } from "../../src/errors.ts";
import { ClassSpace } from "../../src/indexer/class-space.ts";
import { splitArgumentFile, splitOptions } from "../../src/launch/command/argument-file.ts";
import { parseClasspathFile } from "../../src/launch/cp-file.ts";
import { readPerfStrings } from "../../src/launch/process/perf-data.ts";
import { Linker } from "../../src/linkage/linker.ts";
import { moduleOf } from "../../src/modules/descriptor.ts";
import { parseBaseline } from "../../src/policy/baseline.ts";
import { parseConfig } from "../../src/policy/config.ts";
import { draftOfKnown, FindingDiff } from "../../src/policy/finding-diff.ts";
import { parseSnapshot } from "../../src/policy/snapshot.ts";
import { readJavaSource } from "../../src/sources/java-source.ts";
import { DEPTH } from "../../src/summaries/layout.ts";
import { Summariser } from "../../src/summaries/summariser.ts";
import { readLog } from "../../src/symptoms/log/errors.ts";
import { parseProperties } from "../../src/system/properties.ts";
import { decodeText } from "../../src/system/text-file.ts";
import { SETTINGS } from "../support/properties.mjs";
import { describeWith } from "../support/tools.mjs";
import { contents, ROOT, World } from "../support/world.mjs";
import { fields, zip } from "../support/zip.mjs";

const TELLING = [0, 1, 0x7f, 0x80, 0xff, ...Buffer.from("\n\r \"'\\:#%[{(;.")];
const edit = fc.record({
  kind: fc.constantFrom("set", "set", "set", "fill", "insert", "delete", "cut"),
  at: fc.nat(),
  length: fc.integer({ min: 1, max: 8 }),
  byte: fc.oneof(fc.constantFrom(...TELLING), fc.nat(255)),
});

function mutated(sample, edits) {
  return edits.reduce((bytes, { kind, at, length, byte }) => {
    const start = at % (bytes.length + 1);
    const [removed, added] = {
      set: [1, 1],
      fill: [length, length],
      insert: [0, length],
      delete: [length, 0],
      cut: [bytes.length, 0],
    }[kind];
    return Buffer.concat([bytes.subarray(0, start), Buffer.alloc(added, byte), bytes.subarray(start + removed)]);
  }, Buffer.from(sample));
}

function orOurError(parse) {
  try {
    parse();
  } catch (error) {
    if (!(error instanceof UnreadableError || error instanceof JwhichError)) throw error;
  }
}

/** The samples must parse as they are, or the mutations would never get past the first check. */
function survives(samples, parse) {
  for (const sample of samples) parse(Buffer.from(sample));
  fc.assert(
    fc.property(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }), (sample, edits) =>
      orOurError(() => parse(mutated(sample, edits))),
    ),
    SETTINGS,
  );
}

const inMemory = (bytes) => reloadable(bytes.length, () => bytes);
const MANIFEST =
  "Manifest-Version: 1.0\r\nClass-Path: a%20b.jar file://host/x/ ../c\r\n .jar\r\nMulti-Release: true\r\n\r\nName: p/\r\nSealed: true\r\n";

test("archive directory", () => {
  const times = fields(
    [2, 0x5455],
    [2, 5],
    [1, 1],
    [4, 1e9],
    [2, 0x000a],
    [2, 32],
    [4, 0],
    [2, 1],
    [2, 24],
    [8, 133n * 10n ** 15n],
    [8, 0],
    [8, 0],
  );
  const entries = [
    ["META-INF/MANIFEST.MF", MANIFEST],
    ["é", "x", { method: 0, extra: times, note: "n" }],
    ...contents(["p/A.class", "META-INF/versions/9/p/A.class"], ""),
  ];
  const wide = [["wide", "x", { size: 0xffffffff, extra: fields([2, 1], [2, 8], [8, 1]) }]];
  survives([zip(entries), zip(wide, { zip64: true, comment: "c" })], (bytes) => {
    const opened = new Zip(inMemory(bytes), "a.jar");
    const { names, resource } = new Archive(opened, { release: 17 }).list();
    orOurError(() => readManifest(opened));
    for (let at = 0; at < names.count; at++) orOurError(() => [resource(at).modified(), resource(at).read(1 << 20)]);
  });
});

test("manifest, whose quick check agrees with its parse", () => {
  survives(
    [
      MANIFEST,
      "A: b\nC: d\n\nName: x\nE: f\n",
      `A: b\r\nC: ${"d".repeat(494)}\r\n ${"e".repeat(505)}\r\nF: g\r\n`,
      `A: b\nC: ${"d".repeat(490)}\nE: ${"f".repeat(30)}\n`,
    ],
    (bytes) => {
      const parsed = new Manifest(bytes);
      expect(parsed.main).toBeInstanceOf(Map);
      expect(new Manifest(bytes).fault).toEqual(parsed.fault);
      for (const token of classPathTokens(classPathOf(parsed))) resolveToken(token, "/app/a.jar");
    },
  );
});

describeWith(["javac"], "class file", () => {
  const world = new World();
  beforeAll(() => {
    const body = `@Deprecated(since = "é") public sealed interface S<T extends Comparable<T>> { long L = 1; float F = 0.5f; char C = 'c'; record R(@Deprecated int x) implements S<String> {}
      default Object m(int n) { switch (n) { case 1: case 2: case 3: n += 999; } switch (n) { case 1: case 900: n++; } try { return (Runnable) () -> new R(1); } catch (LinkageError e) { return "a" + n; } } }`;
    world.compile("out", {
      "p.S": body,
      "module-info": "module m { requires java.sql; exports p; opens p to java.sql; uses p.S; }",
    });
  });
  const bytesOf = (name) => fs.readFileSync(world.at(`out/${name}.class`));

  test("with its API and its references", () => {
    const model = new ClassFile(bytesOf("p/S"));
    const sound = apiOf(model);
    const summariser = new Summariser(Symbols.forFiles(1));
    survives(["p/S", "p/S$R"].map(bytesOf), (bytes) => {
      const file = new ClassFile(bytes);
      for (const use of [
        () => compareApis(apiOf(file), sound, [() => undefined, () => undefined]),
        () =>
          expect(declareAlike(file, model) && !isSameApi(apiOf(file), sound, [() => undefined, () => undefined])).toBe(
            false,
          ),
        () => summariser.summarise(bytes, DEPTH.code),
        () => namedClasses(file),
        () => [file.sourceFile, file.nestHost, file.permittedSubclasses],
      ])
        orOurError(use);
    });
  });

  test("with its methods followed and verified", () => {
    const env = {};
    survives(["p/S", "p/S$R"].map(bytesOf), (bytes) => {
      const open = () => new Zip(inMemory(zip({ "p/S.class": bytes, "p/S$R.class": bytes }, { method: 0 })), "a.jar");
      const launch = launchOf([{ path: "a.jar", origin: {}, nested: { open } }], { cwd: "/" });
      const space = new ClassSpace(launch, expand(launch, { jarVersion: 17 }), undefined, 17, "/", env);
      survey(new Linker(space), { classes: ["p/S", "p/S$R"], scanned: [] });
    });
  });

  test("with its stack maps, where the mutations fall", () => {
    const sample = bytesOf("p/S");
    const mapsIn = (file) =>
      file.memberStarts
        .flatMap((_, at) => Code.of(file, at) ?? [])
        .map((code) => [code, file.attribute("StackMapTable", code)?.at])
        .filter(([, start]) => start);
    const symbols = Symbols.forFiles(1);
    const map = new StackMap(symbols);
    const [[, start]] = mapsIn(new ClassFile(sample));
    const end = start + sample.readUInt32BE(start - 4);
    survives([sample.subarray(start, end)], (table) => {
      const bytes = Buffer.from(sample);
      table.copy(bytes, start, 0, end - start);
      const file = new ClassFile(bytes);
      const [[code]] = mapsIn(file);
      const entry = new Frame();
      entry.setLocal(0, symbols.of("p/S"));
      entry.setLocal(1, 0);
      map.read(file, code, entry, new Effort());
      expect(map.count).toBe(bytes.readUInt16BE(start));
    });
  });

  test("of a module, alone and in its jar", () => {
    survives([bytesOf("module-info")], (bytes) => {
      const open = () =>
        new Zip(inMemory(zip({ "module-info.class": bytes, "p/S.class": bytesOf("p/S") }, { method: 0 })), "m.jar");
      const launch = launchOf([{ path: "m.jar", origin: {}, nested: { open } }], { cwd: "/" });
      expect(moduleOf(expand(launch, { jarVersion: 17 }).searched[0], undefined).name).toBe(
        parseModuleInfo(bytes).name,
      );
    });
  });
});

test("JDK image", () => {
  const strings = Buffer.from("\0m\0p\0A\0class\0zip\0");
  const location = Buffer.of(1 << 3, 1, 2 << 3, 3, 3 << 3, 5, 4 << 3, 7, 7 << 3, 4, 0);
  const header = fields(
    [4, 0xcafedada],
    [4, 0x10000],
    [4, 0],
    [4, 1],
    [4, 1],
    [4, location.length],
    [4, strings.length],
    [4, 0xffffffff],
    [4, 0],
  );
  const sample = Buffer.concat([header, location, strings, Buffer.from("data")]);
  expect(String(new Jimage(inMemory(sample)).find("m", "p/A.class").read())).toBe("data");
  survives([sample], (bytes) => {
    const image = new Jimage(inMemory(bytes));
    return [image.find("m", "p/A.class")?.read(), image.modulesWith("p"), image.list()];
  });
});

test("argument file and option variable", () => {
  survives(["# c\n-cp \"a b:\\\n  c\\t\"'d'#e\n-Dx=y"], splitArgumentFile);
  survives([`-Da="b c" 'd'e`], (bytes) => splitOptions(String(bytes), "X"));
});

test("error text", () => {
  const lines = [
    "NoSuchMethodError: 'java.util.List p.L.m(int, java.lang.String[])'\n\tat p.M.main(M.java:1)",
    "NoSuchMethodError: p.L.m(I[J)V\nNoSuchFieldError: f\n\tat p.M.m(M.java)\nNoSuchFieldError: Class p.L does not have member field 'int[] f'",
    "AbstractMethodError: Receiver class p.I does not define or inherit an implementation of the resolved method 'abstract void n(int)' of interface p.J.",
    "IllegalAccessError: class p.M tried to access private method 'void p.L.p()' (x)\nNoClassDefFoundError: L (wrong name: p/L)",
    "NoSuchMethodException: p.L.z(int,[Ljava.lang.String;)\nThe following method did not exist:\n\n  p.L.m()V",
  ];
  const wrapped = [
    JSON.stringify({ level: "ERROR", stack_trace: `java.lang.${lines[0]}` }),
    `<testcase><error type="java.lang.NoClassDefFoundError" message="p/L">java.lang.NoClassDefFoundError: p/L&#10;\tat p.M.&lt;init&gt;(M.java:1)</error></testcase>`,
    "java.lang.module.ResolutionException: Modules a and b export package p to module c\njava.lang.module.FindException: Module x not found, required by y",
    "java : java.lang.ClassNotFoundException: p.L\nAt line:1 char:1\n    + FullyQualifiedErrorId : NativeCommandError\n",
  ];
  for (const text of wrapped) expect(readLog([Buffer.from(text)], "log").errors, text).not.toEqual([]);
  survives([...lines, ...wrapped], (bytes) => readLog([bytes], "log"));
});

test("POM", () => {
  const dependency = `<dependency><groupId>\${g}</groupId><artifactId>a</artifactId><scope>import</scope><version>1</version></dependency>`;
  const parent = "<parent><groupId>g</groupId><artifactId>p</artifactId><version>1</version></parent>";
  const text = `<!DOCTYPE p [<!ENTITY x SYSTEM "file:///etc/passwd">]><project>${parent}<properties><g>g</g><r>\${r}\${r}&x;</r></properties>
    <dependencyManagement><dependencies>${dependency}</dependencies></dependencyManagement>
    <dependencies><dependency><groupId>g</groupId><artifactId>b</artifactId><version>\${r}</version></dependency></dependencies></project>`;
  // It is its own parent and its own bill of materials.
  expect(new PomReader(() => Buffer.from(text)).parse(Buffer.from(text)).dependencies[0]).toMatchObject({
    name: "b",
    version: undefined,
  });
  survives([text], (bytes) => new PomReader(() => bytes).parse(bytes));
});

test("snapshot, which opens as it was written or not at all", () => {
  const sample = fs.readFileSync(`${ROOT}/fixtures/snapshot-1.json`);
  const whole = parseSnapshot(String(sample), "old.json");
  survives([sample], (bytes) => expect(parseSnapshot(String(bytes), "old.json")).toEqual(whole));

  // With its checksum made good again, the damage reaches what is unpacked.
  const { sha256: _, ...content } = JSON.parse(sample);
  const keys = String(sample)
    .match(/\w+(?=":)/g)
    .sort();
  survives([zlib.inflateSync(Buffer.from(content.findings, "base64"))], (bytes) => {
    const changed = { ...content, findings: zlib.deflateSync(bytes).toString("base64") };
    const sha256 = createHash("sha256").update(JSON.stringify(changed, keys)).digest("hex");
    const { findings, guarded } = parseSnapshot(JSON.stringify({ ...changed, sha256 }), "old.json");
    const novelty = new FindingDiff(findings, guarded);
    for (const known of findings) expect(novelty.newPartOf(draftOfKnown(known))).toBeUndefined();
  });
});

test("configuration and baseline", () => {
  const config = {
    rules: { unmodelled: "off" },
    failOn: "note",
    ignore: [{ entries: ["a"], rules: ["jdk-shadowed"], reason: "r" }],
  };
  survives([JSON.stringify(config), Buffer.from(`\ufeff${JSON.stringify(config)}`, "utf16le")], (bytes) =>
    parseConfig(decodeText(bytes), "jwhich.json"),
  );
  const baseline = {
    formatVersion: 1,
    findings: [{ rule: "unmodelled", entries: ["a"], winners: ["a"], items: { a: "b" } }],
  };
  survives([JSON.stringify(baseline)], (bytes) => parseBaseline(decodeText(bytes), "baseline"));
});

test("classpath file, properties, performance data and Java source", () => {
  survives(['"a.jar":b\n', "[INFO] Dependencies classpath:\na.jar\n"], (bytes) =>
    parseClasspathFile(decodeText(bytes), "cp.txt"),
  );
  survives(["a\\ b = c\\\n  \\u00e9\n#x"], (bytes) => parseProperties(String(bytes)));
  const entry = Buffer.concat([fields([4, 28], [4, 20], [4, 4], [4, 0x42], [4, 24]), Buffer.from("key\0cp\0\0")]);
  survives(
    [Buffer.concat([Buffer.of(0xca, 0xfe, 0xc0, 0xc0, 1), Buffer.alloc(19), fields([4, 32], [4, 1]), entry])],
    (bytes) => readPerfStrings(bytes, ["key"]),
  );
  survives(
    ['package a.b; import static c.D.*; /* x */ record R<T>(int a) { class I { String s = """\n\\"""" + \'"\'; } }'],
    (bytes) => readJavaSource(String(bytes)),
  );
});
