// From a log in any wrapping to the symptoms of its errors.
import { describe, expect, test } from "vitest";
import { readLog } from "../../src/symptoms/log/errors.ts";
import { World } from "../support/world.mjs";

const errorsIn = (text) => readLog([Buffer.from(text)], "log").errors;
const symptomsIn = (text) => errorsIn(text).map(({ symptom }) => symptom);
/** Long lines, which take no time to parse. */
const noise = (kilobytes) => `${"INFO all is well ".repeat(600)}\n`.repeat(kilobytes / 10);
const ordinary = (at) =>
  `java.lang.IllegalStateException: order ${at} is closed\n\tat shop.Orders.add(Orders.java:1)\n`;
/** Enough for all else to be passed over: the start of the log, and then the exceptions of no known form. */
const LEAD = Buffer.from(noise(600) + [1, 2, 3, 4].map((at) => ordinary(at) + noise(300)).join("") + noise(500));
const TAIL = Buffer.from(`\n${noise(700)}`);
const errorsAmid = (...texts) => readLog([LEAD, ...texts.flatMap((text) => [Buffer.from(text), TAIL])], "log").errors;
const missing = (owner) => ({ kind: "missing-class", owner });

describe("one error, wrapped", () => {
  const message = "'void org.ink.Pen.curve(java.util.List, org.ink.Nib, org.ink.Colour, org.ink.Pressure)'";
  const frames = "\tat org.draw.Arc.show(Arc.java:4) ~[draw-5.jar:5]\n\tat shop.Main.main(Main.java:2)\n";
  const trace = `java.lang.NoSuchMethodError: ${message}\n${frames}`;
  const type = "java.lang.NoSuchMethodError";
  const folded = (text, width) => text.replace(new RegExp(`(.{${width}})(?=.)`, "g"), "$1\n");

  test.each([
    ["a prefix on every line", trace.replace(/^/gm, "2026-01-01T10:00:00Z [shop-1] ")],
    ["colours", trace.replace(type, `\x1b[1;31m${type}\x1b[m`)],
    ["a terminal's width", folded(trace, 80)],
    ["a wrapper", `java.lang.IllegalStateException: no\n\tat a.B.c(B.java)\nCaused by: ${trace}\t... 3 more\n`],
    ["JSON", JSON.stringify({ level: "ERROR", stack_trace: trace })],
    ["JSON over many lines", JSON.stringify({ error: { stack: trace } }, null, 2)],
    ["JSON inside JSON", JSON.stringify({ log: JSON.stringify({ exception: trace }) })],
    ["JSON that is cut short", JSON.stringify({ stack: trace }).slice(0, -2)],
    ["a record for each line", trace.replace(/.*\n/g, (log) => `${JSON.stringify({ log, stream: "stderr" })}\n`)],
    [
      "separate fields",
      JSON.stringify({ message: "failed", "error.type": type, "error.message": message, "error.stack_trace": frames }),
    ],
    [
      "frames as objects",
      JSON.stringify({
        thrown: {
          name: type,
          message,
          extendedStackTrace: [{ class: "org.draw.Arc", method: "show", location: "draw-5.jar" }],
        },
      }),
    ],
    [
      "a test report",
      `<testcase><error message="${message.replaceAll("'", "&apos;")}" type="${type}"><![CDATA[${trace}]]></error></testcase>`,
    ],
    ["a test report with no message", `<error type="${type}">${trace}</error>`],
    ["syslog's escapes", trace.replaceAll("\n", "#012").replaceAll("\t", "#011")],
  ])("in %s", (_, text) => {
    const descriptor = "(Ljava/util/List;Lorg/ink/Nib;Lorg/ink/Colour;Lorg/ink/Pressure;)V";
    const errors = errorsIn(text);
    expect(errors.map(({ symptom }) => symptom)).toEqual([
      { kind: "missing-member", owner: "org/ink/Pen", member: { name: "curve", descriptor } },
    ]);
    expect(errors[0].frames[0]).toEqual({ owner: "org/draw/Arc", method: "show", jar: "draw-5.jar" });
    expect(errorsAmid(text).map(({ frames: [top] }) => top)).toEqual([errors[0].frames[0]]);
  });
});

describe("in the middle of a long log", () => {
  const lost = (name) => `java.lang.NoClassDefFoundError: ${name}\n\tat shop.Main.main(Main.java:2)\n`;
  const ownersIn = (errors) => errors.map(({ symptom }) => symptom.owner ?? symptom.type);

  test("errors that differ only in a digit, or on their next lines, are all found", () => {
    const symbol = (name) => `Shop.java:3: error: cannot find symbol\n  symbol:   class ${name}\n`;
    expect(ownersIn(errorsAmid(lost("a/B1"), lost("a/B1"), lost("a/B2")))).toEqual(["a/B1", "a/B2"]);
    expect(ownersIn(errorsAmid(symbol("Pen"), symbol("Nib")))).toEqual(["Pen", "Nib"]);
  });

  test("an error that was only warned of counts as graver once it recurs as such", () => {
    const errors = errorsAmid(`WARN ${lost("a/B")}`, `WARN ${lost("a/C")}`, `ERROR ${lost("a/C")}`);
    expect(errors.map(({ symptom, rank }) => [symptom.owner, rank])).toEqual([
      ["a/C", 1],
      ["a/B", 2],
    ]);
  });

  test("an exception of no known form is found where it ended the program", () => {
    expect(errorsAmid(`Exception in thread "main" ${ordinary(99)}`)[0].text).toContain("order 99");
  });

  test("an error is read whole wherever it lies in a block, with the error that it causes", () => {
    const chain = `Exception in thread "main" ${ordinary(7)}Caused by: ${lost("a/B")}`;
    for (let kilobytes = 0; kilobytes < 130; kilobytes += 10) {
      const [{ symptom, rank, frames }] = errorsAmid(noise(kilobytes) + chain.replace("Caused", `${noise(20)}Caused`));
      expect([symptom.owner, rank, frames.length]).toEqual(["a/B", 0, 2]);
    }
  });

  test("a cause is not joined to an error from before a part that was passed over", () => {
    const errors = errorsAmid(`Exception in thread "main" ${ordinary(7)}`, `Caused by: ${lost("a/B")}`);
    expect(errors.map(({ symptom, rank }) => [symptom.owner, rank])).toEqual([["a/B", 1]]);
  });
});

test.each([
  [
    "java.lang.NoSuchMethodError: a.b.C: method 'void <init>()' not found",
    { kind: "missing-member", owner: "a/b/C", member: { name: "<init>", descriptor: "()V" } },
  ],
  [
    "java.lang.NoSuchMethodError: No static method m(I)V in class La/B; or its super classes (declaration of 'a.B' appears in base.apk)",
    { kind: "missing-member", owner: "a/B", member: { name: "m", descriptor: "(I)V" } },
  ],
  ["java.lang.NoClassDefFoundError: Failed resolution of: La/b/C;", missing("a/b/C")],
  [
    'java.lang.ClassNotFoundException: Didn\'t find class "a.b.C" on path: DexPathList[[zip file "/data/x.apk"]]',
    missing("a/b/C"),
  ],
  ["java.lang.ClassNotFoundException: Class a.b.C not found", missing("a/b/C")],
  ["java.lang.ClassNotFoundException: Could not load requested class : a.b.C", missing("a/b/C")],
  ["java.lang.NoClassDefFoundError: Fatal execution error, caused by a/b/C", missing("a/b/C")],
  ["[ERROR]   ShopTest.sells:12 » NoClassDefFound a/b/C", missing("a/b/C")],
  ["Fehler: Hauptklasse a.B konnte nicht gefunden oder geladen werden", { kind: "main-class", owner: "a/B" }],
  ["错误: 找不到或无法加载主类 a.B", { kind: "main-class", owner: "a/B" }],
  ["エラー: メイン・クラスa.Bを検出およびロードできませんでした", { kind: "main-class", owner: "a/B" }],
  ["kein Hauptmanifestattribut, in a.jar", { kind: "main-attribute", file: "a.jar" }],
  ["[ERROR] /src/A.java:[3,15] package a.b does not exist", { kind: "package", folder: "a/b", source: "/src/A.java" }],
  [
    "javax.xml.bind.JAXBException: Implementation of JAXB-API has not been found on module path or classpath.\n - with linked exception:\n[java.lang.ClassNotFoundException: a.b.Factory]",
    { kind: "no-provider", service: "javax/xml/bind/JAXBContext" },
  ],
  [
    "threw exception [Handler dispatch failed: java.lang.NoSuchFieldError: POJO] with root cause",
    { kind: "unowned-field", field: "POJO" },
  ],
  [
    "java.util.ServiceConfigurationError: a.S: a.P Unable to get public no-arg constructor\nCaused by: java.lang.NoSuchMethodException: a.P.<init>()",
    { kind: "bad-provider", service: "a/S", provider: "a/P", isForeign: false },
  ],
  ["SLF4J(W): No SLF4J providers were found.", { kind: "logging", fault: "none" }],
  [
    "java.sql.SQLException: No suitable driver found for jdbc:h2:mem:a",
    { kind: "no-provider", service: "java/sql/Driver", scheme: "h2" },
  ],
  [
    "java.lang.ClassCastException: class a.B cannot be cast to class a.B (a.B is in unnamed module of loader 'app'; a.B is in unnamed module of loader x.Plugins @1f)",
    { kind: "two-loaders", owner: "a/B", loaders: ["'app'", "x.Plugins @1f"] },
  ],
])("%s", (text, symptom) => {
  expect(symptomsIn(text)).toEqual([symptom]);
  expect(errorsAmid(text)[0].symptom).toEqual(symptom);
});

test.each([
  "java.lang.ClassNotFoundException: Class not found",
  "java.lang.ClassNotFoundException: Unable to load the driver, e.g. by name",
  "java.lang.NoClassDefFoundError: null",
])("no English word is a class in %s", (text) => {
  expect(
    symptomsIn(`${text}\n`.concat(text.endsWith("null") ? "" : "\tat a.B.c(B.java)")).filter(({ owner }) => owner),
  ).toEqual([]);
});

test.for([
  ["at a space", "'void p.A.run(java.lang.String, \r\nint)'"],
  ["within a word", "'void p.A.run(java.lang.Str\r\ning, int)'"],
])("a line that PowerShell has broken %s is read whole", ([, rest]) => {
  const input = `java : Exception in thread "main" java.lang.NoSuchMethodError: ${rest}\r
At line:1 char:1\r
+ java -cp a.jar p.Main 2>&1 > log.txt\r
+ ~~~~~~~~~~~~~~~~~~~~~~~~~~\r
    + CategoryInfo          : NotSpecified: (Exception in th...String, int)':String) [], RemoteException\r
    + FullyQualifiedErrorId : NativeCommandError\r
 \r
\tat p.Main.main(Main.java:3)\r
`;
  const { explanations } = new World()
    .jar("a.jar", ["p/A.class", "p/Main.class"])
    .json("--explain - -cp a.jar", { input });
  expect(explanations).toMatchObject([{ member: "void run(String, int)", caller: { name: "p/Main.class" } }]);
});

test("what stopped the program comes first, and what only follows from it is left out", () => {
  const log = `WARN java.lang.ClassNotFoundException: a.Optional
Exception in thread "main" java.lang.NoClassDefFoundError: a/Needed
\tat a.Settings.<clinit>(Settings.java)
java.lang.NoClassDefFoundError: Could not initialize class a.Settings`;
  expect(symptomsIn(log)).toEqual([missing("a/Needed"), missing("a/Optional")]);
});

test("Spring Boot's report names the caller ahead of the error", () => {
  const report =
    "from the following location:\n\n    a.B.start(B.java:7)\n\nThe following method did not exist:\n\n    'void c.D.m()'\n";
  expect(errorsIn(report)).toMatchObject([{ symptom: { owner: "c/D" }, frames: [{ owner: "a/B", method: "start" }] }]);
});

test("a closed package is found where a library retells the JVM's words", () => {
  const words =
    'Unable to make field public int app.Main.x accessible: module app does not "opens app" to module mapper';
  expect(
    symptomsIn(
      `org.mapper.BadDefinitionException: Failed to call setAccess() on x, problem: ${words}\n\tat app.Main.main(Main.java:1)\n`,
    ),
  ).toEqual([{ kind: "closed", module: "app", reader: "mapper", folder: "app", flag: "--add-opens" }]);
});
