// Times whole processes against JVM baselines: `npm run bench -- [--runs N] [--only TEXT] [--repository DIR] [--tenfold]`.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { classpathsIn, generateRepository, ninefold } from "./classpaths.mjs";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "21" },
    tenfold: { type: "boolean" },
    only: { type: "string", default: "" },
    repository: { type: "string", default: path.join(os.homedir(), ".m2/repository") },
  },
});
const here = path.dirname(fileURLToPath(import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "jwhich-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));
// Variables such as NODE_EXTRA_CA_CERTS and JAVA_TOOL_OPTIONS change how long a process takes to start.
const env = {
  PATH: process.env.PATH,
  LANG: "C.UTF-8",
  HOME: scratch,
  MAVEN_OPTS: `-Dmaven.repo.local=${options.repository}`,
};
const GNU_TIME = "/usr/bin/time";

const isReal = fs.existsSync(options.repository) && classpathsIn(options.repository).all.length >= 100;
const name = isReal ? "org/slf4j/Logger.class" : generateRepository(scratch);
const classpaths = classpathsIn(isReal ? options.repository : scratch);
execFileSync("javac", ["-d", scratch, path.join(here, "LookUp.java"), path.join(here, "Loop.java")]);

const program = path.join(scratch, "program");
if (isReal)
  execFileSync("javac", [
    "-proc:none",
    "-nowarn",
    "-d",
    program,
    "-cp",
    classpaths.app.join(path.delimiter),
    ...["Small", "Large"].map((name) => path.join(here, `${name}.java`)),
  ]);

const commands = new Map([["node -e 0", [process.execPath, "-e", "0"]]]);
const rows = [];
const joined = (...elements) => elements.flat().join(path.delimiter);
const jwhich = (...words) => [process.execPath, path.join(here, "../bin/jwhich.js"), "--no-config", ...words];
const more = options.tenfold ? await ninefold(classpaths.app, path.join(scratch, "copies")) : [];

/** `wordsFor` is given the further entries of a larger classpath. */
function add(work, size, wordsFor, baseline = "JVM loop") {
  const label = `${work}, ${size}`;
  if (!label.includes(options.only) || (options.tenfold && size !== "app")) return;
  const classpath = joined(classpaths[size]);
  const java = baseline === "JVM loop" ? [scratch, "Loop", classpath] : [joined(scratch, classpath), "LookUp", name];
  if (!options.tenfold) commands.set(`${baseline}, ${size}`, ["java", "-cp", ...java]);
  commands.set(label, jwhich(...wordsFor([])));
  if (options.tenfold) commands.set(`${label} × 10`, jwhich(...wordsFor(more)));
  rows.push(options.tenfold ? [`${label} × 10`, label] : [label, `${baseline}, ${size}`]);
}

for (const [work, flags, sizes, baseline] of [
  ["Look-up", [name], ["app", "all"], "JVM look-up"],
  ["`--dupes --quick`", ["--dupes", "--quick"], ["app", "all"]],
  ["`--dupes`", ["--dupes"], ["app", "all"]],
  ["`--linkage`", ["--linkage"], ["app"]],
]) {
  for (const size of sizes) add(work, size, (extra) => [...flags, "-cp", joined(classpaths[size], extra)], baseline);
}

if (isReal) {
  const versionsOf = (start) => classpaths.all.filter((jar) => path.basename(jar).startsWith(start));
  const replacing = (start, others) =>
    classpaths.app.flatMap((jar) => (versionsOf(start).includes(jar) ? others : jar));
  const java = (main, ...jars) => ["java", "-cp", joined(program, ...jars), main];
  add("Start check, small program", "app", (extra) => ["--", ...java("Small", classpaths.app, extra)]);
  add("Start check, large reach", "app", (extra) => ["--", ...java("Large", classpaths.app, extra)]);

  /** Lets the program fail on these jars. The fix lies in the repository. */
  const explaining = (main, jars) => (extra) => {
    const [command, ...words] = java(main, jars, extra);
    const log = path.join(scratch, `${main}-${extra.length}.log`);
    // SLF4J's complaints about this classpath would be a second error.
    fs.writeFileSync(log, String(spawnSync(command, words, { env }).stderr).replace(/^SLF4J.*\n/gm, ""));
    const asked = ["--explain", log, "--", command, ...words];
    if (!run(jwhich(...asked)).stdout.includes("java -cp"))
      throw new Error(`${main}: no command is offered, so nothing is timed.`);
    return asked;
  };
  add("`--explain`, a missing jar", "app", explaining("Small", replacing("guava-", [])));
  add(
    "`--explain`, an old jar and large reach",
    "app",
    explaining("Large", replacing("jackson-core-2", versionsOf("jackson-core-2")[0])),
  );

  // Five artifacts, spread evenly over those that have several versions, go back to their first.
  const firstOf = (jar) => classpaths.all.find((each) => path.resolve(each, "../..") === path.resolve(jar, "../.."));
  const upgraded = classpaths.app.filter((jar) => firstOf(jar) !== jar);
  const five = [1, 3, 5, 7, 9].map((tenth) => upgraded[Math.floor((upgraded.length * tenth) / 10)]);
  const before = classpaths.app.map((jar) => (five.includes(jar) ? firstOf(jar) : jar));
  const recording = (extra) => ["--snapshot", `old-${extra.length}.json`, "-cp", joined(before, extra)];
  add("`--compare`, five jars differ", "app", (extra) => [
    "--compare",
    joined(before, extra),
    joined(classpaths.app, extra),
  ]);
  add("`--snapshot`", "app", recording);
  add("`--compare` with that snapshot", "app", (extra) => {
    run(jwhich(...recording(extra)));
    return ["--compare", recording(extra)[1], joined(classpaths.app, extra)];
  });
}

function run([command, ...words]) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, words, {
    env,
    cwd: scratch,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0 && !(status === 1 && stdout !== "")) throw new Error(`${command} exited ${status}: ${stderr}`);
  return { milliseconds: performance.now() - start, stdout, stderr };
}

// The first round warms the file cache, and measures memory.
const megabytes = new Map();
for (const [label, command] of commands) {
  const canMeasure = process.platform === "linux" && fs.existsSync(GNU_TIME);
  const { stderr } = run(canMeasure ? [GNU_TIME, "-f", "%M", ...command] : command);
  if (canMeasure) megabytes.set(label, Math.round((Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6));
}
const times = new Map([...commands.keys()].map((label) => [label, []]));
for (let round = 0; round < Number(options.runs); round++) {
  for (const [label, command] of commands) times.get(label).push(run(command).milliseconds);
}
const median = (label) => times.get(label).toSorted((a, b) => a - b)[times.get(label).length >> 1];

console.log(
  `${os.cpus().length} × ${os.cpus()[0].model}, Node ${process.version}, ${run(["java", "-version"]).stderr.split("\n")[0]}`,
);
for (const [size, jars] of Object.entries(classpaths))
  console.log(`${size}: ${jars.length} ${isReal ? "real" : "generated"} jars`);
console.log(`Medians of ${options.runs} interleaved runs. node -e 0: ${median("node -e 0").toFixed(0)} ms.\n`);
const snapshot = fs.statSync(path.join(scratch, "old-0.json"), { throwIfNoEntry: false });
if (snapshot) console.log(`The snapshot takes ${(snapshot.size / 1e6).toFixed(2)} MB.\n`);
console.log(
  `| Work | jwhich | ${options.tenfold ? "At the usual size" : "JVM baseline"} | Ratio | Peak memory |\n|---|--:|--:|--:|--:|`,
);
for (const [label, baseline] of rows) {
  const [own, other] = [median(label), median(baseline)];
  const memory = [label, ...(options.tenfold ? [baseline] : [])]
    .map((each) => `${megabytes.get(each)} MB`)
    .join(", from ");
  console.log(
    `| ${label} | ${own.toFixed(0)} ms | ${other.toFixed(0)} ms | ${(own / other).toFixed(2)} | ${megabytes.size > 0 ? memory : "needs GNU time"} |`,
  );
}
