import { expect, test } from "vitest";
import { orderOf, World } from "../support/world.mjs";

const JARS = ["a.jar", "my libs/café.jar"];
const LINE = JARS.join(":");
const world = new World().jars(...JARS).folder(".");
const log = (...lines) =>
  `[\x1b[1;34mINFO\x1b[m] Scanning for projects...\n${lines.join("\n")}\n[INFO] BUILD SUCCESS\n`;

test.each([
  ["one line", LINE],
  ["a final newline", `${LINE}\n`],
  ["a byte-order mark and CRLF", `\ufeff${LINE}\r\n\r\n`],
  ["UTF-16 from PowerShell", Buffer.from(`\ufeff${LINE}\r\n`, "utf16le")],
  ["UTF-16 without a mark", Buffer.from(LINE, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${LINE}`, "utf16le").swap16()],
  ["one entry a line", `\n${JARS.join("\n\n")}\n`],
  ["lines that end in the separator", `${JARS.join(":\n")}:\n`],
  ["quotes around the line", `"${LINE}"\n`],
  ["quotes around each entry", `'${JARS.join("':'")}'`],
  ["a Maven log", log("[INFO] Dependencies classpath:", LINE)],
])("a classpath file with %s gives the clean file's result", (_, content) => {
  const report = world.write("cp.txt", content).json("--entries --cp-file cp.txt");
  expect([orderOf(report), report.findings]).toEqual([JARS, []]);
});

test("a classpath is read from standard input", () => {
  expect(orderOf(world.json("--entries --cp-file -", { input: `${LINE}\n` }))).toEqual(JARS);
});

test.each([
  ["line 1 is not UTF-8", Buffer.from(LINE, "latin1")],
  ["holds no classpath", "\n"],
  ["classpaths of 2 modules", log("[INFO] Dependencies classpath:", "a.jar", "[INFO] Dependencies classpath:", LINE)],
  ["no classpath ([ERROR] No POM)", log("[ERROR] No POM")],
])("a file that gives no sure answer is refused: %s", (cause, content) => {
  expect(world.write("bad.txt", content).refusal("--entries --cp-file bad.txt")).toContain(cause);
});
