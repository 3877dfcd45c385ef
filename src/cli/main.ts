// The command: reads the arguments, asks the question, prints the report and sets the exit status.

import path from "node:path";
import { JwhichError } from "../errors.js";
import { ask } from "../questions/ask.js";
import { policyLines, whatWasFound } from "../reporters/digest.js";
import { FORMATS } from "../reporters/formats.js";
import { folded } from "../reporters/loose-ends.js";
import { writeAtomically } from "../system/atomic-file.js";
import { canonicalPath } from "../system/files.js";
import { shellOf } from "../system/shell.js";
import { findAnchor } from "./anchor.js";
import { parseArguments } from "./arguments.js";
import { tuneEngine } from "./engine.js";
import { requestOf } from "./request.js";
import { complain, consents, holdingSignals, progressLine, STDERR, STDOUT, usesColour, write } from "./terminal.js";

/** The build takes it from package.json. */
declare const VERSION: string;

const STATUS = { passed: 0, failed: 1, incomplete: 2 };

async function run(words: string[]): Promise<number> {
  if (words.length === 0) {
    write(STDERR, (await import("./help.js")).SHORT_HELP);
    return 2;
  }
  const { env } = process;
  const cwd = canonicalPath(process.cwd());
  const given = await parseArguments(words, cwd);
  const { flags } = given;
  const last = (name: string): string | undefined => flags.get(name)?.at(-1);
  const leaflet = await leafletFor(flags);
  if (leaflet !== undefined) {
    write(STDOUT, leaflet);
    return 0;
  }

  const { command, settings, format } = await requestOf(given, { cwd, env, onProgress: progressLine() });
  const output = last("--output") === "-" ? undefined : last("--output");
  if (output !== undefined) (await import("./output-file.js")).requireReplaceable(output, given, cwd);
  tuneEngine();
  let answer = await ask(command, settings, flags.has("--project") ? holdingSignals : undefined);
  const tool = answer.unaskedBuild;
  if (tool !== undefined && (await consents(`This folder holds a ${tool} build. Use --project ., which runs it?`))) {
    answer = await ask(command, { ...settings, project: "." }, holdingSignals);
  }
  const { report, stored, buildFile, isImplied } = answer;
  const text = await (await FORMATS[format].load())(
    format === "json" ? report : folded(report, flags.has("--all"), flags.has("--verbose")),
    {
      cwd,
      shell: shellOf(env),
      colour: format === "text" && usesColour(output !== undefined),
      verbose: flags.has("--verbose"),
      first: flags.has("--first"),
      version: VERSION,
      listsItems: flags.has("--diff"),
      listsSources: flags.has("--stale") && flags.has("--all"),
      make: {
        variable: last("--make-variable"),
        hasRecipes: !flags.has("--no-recipes"),
        headers: last("--headers"),
        isImplied,
      },
      anchor: () => ({ ...findAnchor(cwd, last("--anchor") ?? buildFile), isChosen: flags.has("--anchor") }),
    },
  );
  const save = (file: string, content: string): Promise<void> =>
    holdingSignals(() => writeAtomically(path.resolve(cwd, file), content));
  if (stored !== undefined) await save(stored.file, stored.text);
  if (output === undefined) write(STDOUT, text);
  else await save(output, text);

  // These formats have no place for findings, which must not go unsaid.
  if (format === "paths" || format === "make" || format === "dot") {
    const isAnswer = (rule: string): boolean => rule === "outdated-class" || rule === "uncompiled-source";
    for (const { severity, rule, message } of report.findings) {
      if (severity !== "note" && !isAnswer(rule)) complain(`${severity}: ${message.replaceAll("\n", "\\n")}`);
    }
    if (report.question === "check" || report.suppressed.length > 0)
      for (const line of policyLines(report, cwd)) complain(line);
    // Nor can a list of paths say where a name that is not found does lie.
    const help = report.lookups
      .flatMap(({ hints }) => hints)
      .filter(({ kind }) => kind === "nearby" || kind === "project");
    for (const { message } of help) complain(message.replaceAll("\n", "\\n"));
  }
  if (stored !== undefined) complain(stored.summary);
  if (output !== undefined && report.outcome === "failed")
    complain(`${whatWasFound(report)} The report is in ${output}.`);
  if (report.errors.length > 0) complain(report.errors.map((error) => error.replaceAll("\n", "\\n")).join("\n"));
  return STATUS[report.outcome];
}

/** The text for a flag that asks about jwhich itself. */
async function leafletFor(flags: Map<string, string[]>): Promise<string | undefined> {
  const shell = flags.get("--completion")?.at(-1);
  if (flags.has("--help")) return (await import("./help.js")).fullHelp();
  if (flags.has("--version")) return `${VERSION}\n`;
  return shell && (await import("./completion.js")).completionScript(shell);
}

function fail(error: unknown): number {
  if (error instanceof JwhichError) complain(error.message);
  else
    complain(
      `This is a bug in jwhich. Please report it, with the command that you ran.\n${error instanceof Error ? error.stack : error}`,
    );
  return 2;
}

run(process.argv.slice(2))
  .catch(fail)
  .then((status) => process.exit(status));
