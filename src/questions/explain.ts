// `--explain`.

import { isClassRoot } from "../classpath/class-folders.js";
import { classPathElements, launchOf } from "../classpath/launch.js";
import { TEST_RUNNERS } from "../ecosystem/frameworks.js";
import { wordsOf } from "../fixes/change.js";
import { Nearby } from "../fixes/nearby.js";
import { ClassSpace } from "../indexer/class-space.js";
import { plainDraft } from "../policy/draft.js";
import { MOST_ERRORS, noKnownErrorIn, readLog } from "../symptoms/log/errors.js";
import { piecesOfFile } from "../symptoms/log/lines.js";
import { absolutePath } from "../system/files.js";
import { PLATFORM } from "../system/platform.js";
import { listed, numeral } from "../system/wording.js";
import type { Command, Settings } from "./command.js";
import { explainErrors } from "./explanations.js";
import { unaskedBuildWork } from "./suggestions.js";

const UNDECIDED = "The cause of this error could not be told from the files.";
const TOO_MANY = plainDraft(
  "unmodelled",
  `The log holds more than ${numeral(MOST_ERRORS)} distinct errors, and only those are explained`,
  "Mend these first, or run --linkage.",
);

/** The log is read first: one without an error needs no classpath. */
export function explaining(log: { text: string } | { files: string[] }, settings: Settings): Command {
  const label = "text" in log ? "The text" : listed(log.files.map((file) => (file === "-" ? "Standard input" : file)));
  const { errors, isCut } = readLog(
    "text" in log ? [Buffer.from(log.text)] : piecesOfFiles(log.files, settings),
    label,
  );
  const isTestRun = errors[0].frames.some(({ owner }) => TEST_RUNNERS.test(owner) || /(Tests?|IT)(\$|$)/.test(owner));
  const [scope, otherScope] = isTestRun ? (["test", "runtime"] as const) : (["runtime", "test"] as const);
  return {
    question: "explain",
    takesFailure: true,
    scope,
    glances: ({ isImplied }) => isImplied === true,
    work(given, _, retype) {
      const { isImplied, ordered, command, build } = given.launch;
      const hasClasspath = ordered && !(isImplied && !isClassRoot(given.cwd));
      const space = hasClasspath || !ordered || settings.search === false ? given : jarsBelow(given);
      const unasked = unaskedBuildWork(given, retype);
      const explain = ["--explain", ...("files" in log ? log.files : ["LOG"])];
      const { explanations, drafts } = explainErrors(space, errors, {
        hasClasspath,
        untriedScope: build && settings.scope === undefined ? otherScope : undefined,
        owners: settings.names,
        search: settings.search,
        asked: { explain, source: sourceWords(given, settings), hasBuild: unasked.unaskedBuild !== undefined },
      });
      const isOpen = drafts.length === 0 && explanations.some(({ verdict }) => verdict === "undecided");
      const isUnknown = errors.every(({ symptom }) => symptom.kind === "unknown");
      const refusal = hasClasspath ? UNDECIDED : isUnknown && noKnownErrorIn(label);
      return {
        explanations,
        ...unasked,
        drafts: [...drafts, ...(isCut ? [TOO_MANY] : []), ...(unasked.drafts ?? [])],
        // A classpath that is all wrong is just what there is to explain.
        needsNoEntries: (command ?? build) !== undefined || explanations.some(({ cause }) => cause === "wrong-entry"),
        refusal: isOpen && refusal ? [refusal] : undefined,
      };
    },
  };
}

/** The words that name the same classpath again. A command's properties and arguments may be secret, and are left out. */
function sourceWords({ launch: { command } }: ClassSpace, settings: Settings): string[] {
  if (settings.command !== undefined && command !== undefined) {
    const options = command.options.filter((word) => !/^-(D(?!java\.class\.path|loader\.path)|XX|\w*agent)/.test(word));
    return ["--", ...wordsOf({ ...command, lead: [], options, args: [] })];
  }
  const { classPath, cpFile, jar, pid, project, module, scan, server, modulePath, mainModule, paths = [] } = settings;
  const flags = {
    "-cp": classPath,
    "--cp-file": cpFile,
    "--jar": jar,
    "--pid": pid,
    "--project": project,
    "--module": module,
    "--scan": scan,
    "--server": server,
    "-p": modulePath,
    "-m": mainModule,
  };
  return [
    ...Object.entries(flags).flatMap(([flag, value]) =>
      value === undefined ? [] : [flag, [value].flat().join(PLATFORM.separator)],
    ),
    ...paths,
  ];
}

function* piecesOfFiles(files: string[], { cwd, onProgress }: Settings): Generator<Buffer> {
  for (const file of files) {
    yield* piecesOfFile(file === "-" ? file : absolutePath(file, cwd), onProgress);
    // A log may end in the middle of a line.
    yield Buffer.from("\n");
  }
}

/** With no classpath, the jars below the working folder stand in for one, in no order. */
function jarsBelow(space: ClassSpace): ClassSpace {
  const files = new Nearby(space)
    .filesBelow(space.cwd)
    .filter((file) => file.endsWith(".jar"))
    .slice(0, 600);
  return ClassSpace.open(launchOf(classPathElements(files, false), space, { ordered: false }), space);
}
