// Times whole processes against JVM baselines: `npm run bench -- [--runs N] [--only PATTERN] [--repository DIR] [--tenfold]`.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { define } from "../scripts/definitions.mjs";
import { classpathsIn, generateRepository, ninefold, tenfoldProgram } from "./classpaths.mjs";
import { writeLog } from "./log.mjs";
import { median, Timing } from "./timing.mjs";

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
const timing = new Timing({ env, cwd: scratch });
const run = (command) => timing.run(command);

const isReal = fs.existsSync(options.repository) && classpathsIn(options.repository).all.length >= 100;
const name = isReal ? "org/slf4j/Logger.class" : generateRepository(scratch);
const classpaths = classpathsIn(isReal ? options.repository : scratch);
execFileSync("javac", ["-d", scratch, path.join(here, "LookUp.java"), path.join(here, "Loop.java")]);

const program = path.join(scratch, "program");
const compile = (classpath, ...files) =>
  execFileSync("javac", ["-proc:none", "-nowarn", "-d", program, "-cp", classpath.join(path.delimiter), ...files]);
const versionsOf = (start) => classpaths.all.filter((jar) => path.basename(jar).startsWith(start));
const [oldGuava] = versionsOf("guava-16.");
if (isReal) compile(classpaths.app, path.join(here, "Small.java"), path.join(here, "Large.java"));
if (oldGuava) compile([oldGuava, ...classpaths.app], path.join(here, "Guava.java"));

timing.add("node -e 0", [process.execPath, "-e", "0"]);
const isWanted = (label) => new RegExp(options.only).test(label);
/** What is said below the table. */
const notes = [];
const rows = [];
const joined = (...elements) => elements.flat().join(path.delimiter);
const jwhich = (...words) => [process.execPath, path.join(here, "../bin/jwhich.js"), "--no-config", ...words];
const more = options.tenfold ? await ninefold(classpaths.app, path.join(scratch, "copies")) : [];

/** `wordsFor` is given the further entries of a larger classpath. */
function add(work, size, wordsFor, baseline = "JVM loop") {
  const label = `${work}, ${size}`;
  if (!isWanted(label) || (options.tenfold && size !== "app")) return;
  const classpath = joined(classpaths[size]);
  const java = baseline === "JVM loop" ? [scratch, "Loop", classpath] : [joined(scratch, classpath), "LookUp", name];
  if (!options.tenfold) timing.add(`${baseline}, ${size}`, ["java", "-cp", ...java]);
  timing.add(label, jwhich(...wordsFor([])));
  if (options.tenfold) timing.add(`${label} × 10`, jwhich(...wordsFor(more)));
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
  const replacing = (start, others) =>
    classpaths.app.flatMap((jar) => (versionsOf(start).includes(jar) ? others : jar));
  const java = (main, ...jars) => ["java", "-cp", joined(program, ...jars), main];
  add("Start check, small program", "app", (extra) => ["--", ...java("Small", classpaths.app, extra)]);
  add("Start check, large reach", "app", (extra) => ["--", ...java("Large", classpaths.app, extra)]);

  if (options.tenfold)
    add("Start check, a reach that grows too", "app", (extra) => {
      const main = extra.length === 0 ? "Large" : tenfoldProgram(program, (file) => compile([program], file));
      const asked = ["--", ...java(main, classpaths.app, extra)];
      notes.push(`${main} reaches ${JSON.parse(run(jwhich("--json", ...asked)).stdout).reach.classes} classes.`);
      return asked;
    });

  /** Lets the program fail on these jars. The search for a fix must come to `sign`. */
  const explaining =
    (main, jars, sign = "java -cp") =>
    (extra) => {
      const [command, ...words] = java(main, jars, extra);
      const log = path.join(scratch, `${main}-${extra.length}.log`);
      // SLF4J's complaints about this classpath would be a second error.
      fs.writeFileSync(log, String(spawnSync(command, words, { env }).stderr).replace(/^SLF4J.*\n/gm, ""));
      const asked = ["--explain", log, "--", command, ...words];
      if (!run(jwhich(...asked)).stdout.includes(sign))
        throw new Error(`${main}: no fix is tried, so nothing is timed.`);
      return asked;
    };
  add("`--explain`, a missing jar", "app", explaining("Small", replacing("guava-", [])));
  add(
    "`--explain`, an old jar and large reach",
    "app",
    explaining("Large", replacing("jackson-core-2", versionsOf("jackson-core-2")[0])),
  );

  if (oldGuava === undefined) notes.push("The repository has no Guava 16, so the Guava program was not timed.");
  else {
    add("Start check, Guava program", "app", (extra) => ["--", ...java("Guava", classpaths.app, extra)]);
    add("`--explain`, Guava program", "app", explaining("Guava", classpaths.app, "16.0"));
  }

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

if (!options.tenfold && isWanted("Start check, Boot application")) await addBootApplication();
if (!options.tenfold && isWanted("`--explain`, a log of 500 MB")) addLog();

/** It is one of the field suite's, and the first run downloads it. The baseline is its own run. */
async function addBootApplication() {
  const { Program } = await import("../test/field/program.mjs");
  const { default: batch } = await import("../test/field/programs/batch-3.mjs");
  const boot = new Program(batch.find(({ name }) => name === "boot-4.0-data-jpa-validation"));
  await boot.build();
  const command = boot.command({ jars: boot.jars() }).filter((word) => !word.startsWith("-XX:"));
  timing.add("its own run", command, { cwd: boot.root });
  timing.add("Start check, Boot application", jwhich("--", ...command), { cwd: boot.root });
  rows.push(["Start check, Boot application", "its own run"]);
}

/** The baseline is Node reading it as text. */
function addLog() {
  const label = "`--explain`, a log of 500 MB";
  const asked = jwhich("--explain", "long.log", "--no-search");
  writeLog(path.join(scratch, "long.log"), 500);
  if (!timing.run(asked, { statuses: [2] }).stdout.includes("Pen.curve"))
    throw new Error("The error in the log is not found.");
  timing.add("reading it", [process.execPath, "-e", 'fs.createReadStream("long.log", "utf8").resume()']);
  timing.add(label, asked, { statuses: [2] });
  rows.push([label, "reading it"]);
}

/** The times of a first check, and of one trial after it, each as a median. */
function timeTrial() {
  const outfile = path.join(scratch, "trial.js");
  const supported = { "dynamic-import": false };
  buildSync({
    entryPoints: [path.join(here, "trial.mjs")],
    bundle: true,
    platform: "node",
    supported,
    define,
    outfile,
  });
  const guava = fs.realpathSync(classpaths.app.find((jar) => versionsOf("guava-").includes(jar)));
  const command = [process.execPath, outfile, guava, oldGuava, "java", "-cp", joined(program, classpaths.app), "Guava"];
  const pairs = Array.from({ length: Number(options.runs) }, () => JSON.parse(run(command).stdout));
  return [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
}

timing.measure(Number(options.runs));

console.log(
  `${os.cpus().length} × ${os.cpus()[0].model}, Node ${process.version}, ${run(["java", "-version"]).stderr.split("\n")[0]}`,
);
for (const [size, jars] of Object.entries(classpaths))
  console.log(`${size}: ${jars.length} ${isReal ? "real" : "generated"} jars`);
console.log(`Medians of ${options.runs} interleaved runs. node -e 0: ${timing.medianOf("node -e 0").toFixed(0)} ms.\n`);
const snapshot = fs.statSync(path.join(scratch, "old-0.json"), { throwIfNoEntry: false });
if (snapshot) notes.push(`The snapshot takes ${(snapshot.size / 1e6).toFixed(2)} MB.`);
console.log(
  `| Work | jwhich | ${options.tenfold ? "At the usual size" : "Baseline"} | Ratio | Peak memory |\n|---|--:|--:|--:|--:|`,
);
for (const [label, baseline] of rows) {
  const [own, other] = [timing.medianOf(label), timing.medianOf(baseline)];
  const memory = [label, ...(options.tenfold ? [baseline] : [])]
    .map((each) => `${timing.megabytes.get(each)} MB`)
    .join(", from ");
  console.log(
    `| ${label} | ${own.toFixed(0)} ms | ${other.toFixed(0)} ms | ${(own / other).toFixed(2)} | ${timing.megabytes.size > 0 ? memory : "needs GNU time"} |`,
  );
}
if (oldGuava && !options.tenfold && isWanted("One more trial of a fix")) {
  const [first, trial] = timeTrial();
  console.log(
    `| One more trial of a fix | ${trial.toFixed(0)} ms | ${first.toFixed(0)} ms | ${(trial / first).toFixed(2)} | |`,
  );
}
for (const note of notes) console.log(`\n${note}`);
