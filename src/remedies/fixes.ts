// The words and the text to paste for a change that was tried, or for a version that is only known to be wanted.

import path from "node:path";
import { dependencyFixes, exclusionFixes } from "../checks/build-text.js";
import { usersOf } from "../checks/linkage.js";
import { binaryName } from "../classfile/class-names.js";
import { signature } from "../classfile/java-syntax.js";
import { coordinatesOf } from "../classpath/artifact.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Fix } from "../report.js";
import { PLATFORM } from "../system/platform.js";
import { agreeing, counted, listed } from "../system/wording.js";
import type { Change } from "./changed-launch.js";
import { classPathOfElements, wordsOf } from "./changed-launch.js";
import type { Outcome } from "./mender.js";
import type { Found } from "./search.js";
import type { Trial } from "./trial.js";

export interface Offer {
  advice: string;
  fixes: Fix[];
}

export function offerOf(space: ClassSpace, { cure, left }: Outcome): Offer | undefined {
  if (cure === undefined) return undefined;
  const { changes } = cure;
  const added = changes.flatMap((change) => (change.kind === "add" ? nameOf(space, change.found) : []));
  const steps = [
    ...changes.flatMap((change) => wordsFor(space, change) ?? []),
    ...(added.length === 0 ? [] : [`add ${listed(added, 5)}`]),
  ];
  const found = changes.flatMap((change) => ("found" in change ? change.found : []));
  const [repository] = found.flatMap((each) => each.repository ?? []);
  const it = agreeing(found.length, "it", "them");
  const result =
    left > 0
      ? `this error is gone, and ${counted(left, "other")} ${agreeing(left, "remains", "remain")} (--start shows ${agreeing(left, "it", "them")})`
      : space.launch.compilation
        ? "every import is found"
        : "everything links";
  const evidence =
    repository === undefined || found.some((each) => each.repository !== repository)
      ? `With that, ${result}`
      : `${repository} has ${it}, and with ${it} ${result}`;
  const advice = `${[steps.slice(0, -1).join(", "), steps.at(-1)]
    .filter(Boolean)
    .join(", and ")
    .replace(/^./, (letter) => letter.toUpperCase())}. ${evidence}.`;
  // What only changes places is no matter for the list of dependencies.
  const isMove = space.layer !== undefined && changes.some(({ kind }) => /^(as-module|read|option)$/.test(kind));
  return {
    advice,
    fixes: [...launchFixes(space, cure), ...(isMove ? [] : changes).flatMap((change) => buildFixesFor(space, change))],
  };
}

function nameOf(space: ClassSpace, { path: file, coordinates, repository }: Found): string {
  return repository !== undefined && coordinates !== undefined ? coordinatesOf(coordinates) : space.pathOf(file);
}

function wordsFor(space: ClassSpace, change: Change): string | undefined {
  switch (change.kind) {
    case "add":
      return undefined;
    case "as-module":
      return `put ${nameOf(space, change.found)} on the module path`;
    case "replace": {
      const { found, entry } = change;
      const name =
        found.repository && found.coordinates
          ? `${found.coordinates.name} ${found.coordinates.version}`
          : space.pathOf(found.path);
      return `use ${name} in place of ${space.label(entry)}`;
    }
    case "remove": {
      const { origin } = space.classpath.entries.find(({ location }) => location === change.entry) ?? {};
      const place =
        origin?.kind === "module-path"
          ? "the module path"
          : origin?.kind === "nested"
            ? "the application"
            : "the classpath";
      return `remove ${space.label(change.entry)} from ${origin?.kind === "wildcard" ? path.dirname(origin.from) : place}`;
    }
    case "ahead": {
      const { origin } = space.entryAt(change.of) ?? {};
      return origin?.kind === "wildcard"
        ? `name ${space.label(change.entry)} itself, before ${origin.from}`
        : `put ${space.label(change.entry)} ahead of ${space.label(change.of)}`;
    }
    case "rewrite":
      return `write ${space.quote(change.paths.join(PLATFORM.separator))} in place of ${change.written}`;
    case "read":
      return `put ${listed(change.paths)} ${space.layer ? "on the classpath" : "in a -cp that java reads"}`;
    case "main":
      return `start the class ${change.name}`;
    case "jar":
      return `run ${change.file} with -jar`;
    case "jdk":
      return `run Java ${change.jdk.feature}, which is installed in ${change.jdk.home}`;
    case "option":
      return `give java ${space.quote(...change.words)}`;
    case "command":
      return "correct the command";
  }
}

function launchFixes(space: ClassSpace, { space: { launch }, changes }: Trial): Fix[] {
  if (launch.command !== undefined) {
    const argv = wordsOf(launch.command);
    return [{ kind: "launch", title: "The corrected command", text: space.quote(...argv), argv }];
  }
  const isPlain = launch.build === undefined && launch.elements.every(({ loader }) => loader !== "child");
  const main = changes.flatMap((change) => (change.kind === "main" ? change.name : []));
  if (!isPlain || changes.every(({ kind }) => kind === "jdk")) return [];
  const classPath = classPathOfElements(launch.elements);
  return [
    {
      kind: "command",
      title: "The corrected classpath",
      text: launch.modules
        ? space.quote(...(classPath === "" ? [] : ["-cp", classPath]), ...launch.modules.words)
        : space.quote("-cp", classPath, ...main),
    },
  ];
}

function buildFixesFor(space: ClassSpace, change: Change): Fix[] {
  if (change.kind === "remove") return exclusionFixes(space, space.entryAt(change.entry));
  if (change.kind !== "add" && change.kind !== "replace") return [];
  const old = change.kind === "replace" ? space.entryAt(change.entry) : undefined;
  return dependencyFixes(
    space,
    change.found.coordinates,
    old !== undefined && space.artifactOf(old)?.name === change.found.coordinates?.name,
  );
}

/** For a change that met the goal and broke something else: who needs what. */
export function setbackWords(space: ClassSpace, { setback }: Outcome, callers: string): string | undefined {
  if (setback === undefined) return undefined;
  const { trial, failure, message } = setback;
  const tried =
    wordsFor(space, trial.changes[0]) ??
    `add ${"found" in trial.changes[0] ? nameOf(space, trial.changes[0].found) : "it"}`;
  if (failure === undefined) return `It does not help to ${tried}: ${message}.`;
  const users = trial.space.labelList(usersOf(trial.space, [failure])) || "the program";
  const what =
    failure.member === undefined
      ? binaryName(failure.name)
      : `${signature(failure.name, failure.member)} of ${binaryName(failure.name)}`;
  if (trial.changes[0].kind === "add")
    return `It is not enough to ${tried}: ${users} needs ${what}, and nothing at hand has that.`;
  return `No order or version at hand suits both ${callers} and ${users}: if you ${tried}, ${users} loses ${what}.`;
}
