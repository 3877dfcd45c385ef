// A class that nothing provides: why not, and what would.

import path from "node:path";
import { dependencyFixes } from "../../checks/build-text.js";
import { isOfOtherApi } from "../../checks/server.js";
import { binaryName, isClassFile, libraryOf, packageOf } from "../../classfile/class-names.js";
import { namedClasses } from "../../classfile/references.js";
import { coordinatesOf, splitFileName } from "../../classpath/artifact.js";
import type { ClasspathEntry } from "../../classpath/entry.js";
import { sourcesOf } from "../../comparison/copies.js";
import { ifReadable } from "../../errors.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { Blame } from "../../linkage/blame.js";
import { Declarations } from "../../linkage/declarations.js";
import { Libraries } from "../../linkage/libraries.js";
import type { Shape } from "../../linkage/linker.js";
import { isOnClasspath } from "../../linkage/linker.js";
import { definitionProblems } from "../../linkage/problems.js";
import type { Failure } from "../../linkage/walk.js";
import type { Change } from "../../remedies/changed-launch.js";
import { hintsFor } from "../../remedies/hints.js";
import type { Goal } from "../../remedies/mender.js";
import type { Found } from "../../remedies/search.js";
import { REMOVED_APIS } from "../../remedies/tables/removed-apis.js";
import { twinsOf } from "../../remedies/tables/renamed-packages.js";
import type { Trial } from "../../remedies/trial.js";
import { firstOf } from "../../system/collections.js";
import { nearNames } from "../../system/near-names.js";
import { shortPath } from "../../system/platform.js";
import type { Case, Diagnosis } from "../case.js";
import { loads } from "../case.js";
import { inCommand, insideAnEntry } from "./elements.js";
import { notInThisJdk, otherJdk, removedWords, withRuntime } from "./jdk.js";
import { unresolvedModule } from "./modules.js";
import { otherApi, relocation, underNewName } from "./renamed.js";
import { wrongVersion } from "./wrong-version.js";

export interface Absence {
  /** The class's file, or a package's folder with its final slash. */
  file: string;
  isMet: Goal["isMet"];
  caller: Shape | undefined;
}

export function absentClass(subject: Case, owner: string, known?: Shape): Diagnosis {
  const { space, linker } = subject;
  const file = `${owner}.class`;
  const name = binaryName(owner);
  const shape = linker.shape(owner);
  if (shape === undefined && linker.isUnchecked(owner) && !REMOVED_APIS.some(({ pattern }) => pattern.test(owner))) {
    const [whose, advice] = space.launch.server
      ? ["the server", "Name the server with --server DIR."]
      : ["the JDK", "Name the JDK with --java-home."];
    return {
      name: file,
      verdict: "undecided",
      cause: null,
      message: `${name} may be a class of ${whose}, which was not checked`,
      advice,
    };
  }
  if (shape?.copy === undefined)
    return { name: file, ...absence(subject, { file, isMet: loads(owner), caller: known ?? subject.callerOf(owner) }) };

  const about = { name: file, loadedFrom: shape.copy.location };
  const label = space.pathOf(shape.copy.location);
  if (!isOnClasspath(shape)) return { ...about, ...otherJdk(subject, owner, name) };
  if (shape.failure === undefined) {
    // JDK 8's launcher names only the class that it was given.
    const missing = definitionProblems(linker, shape).find(({ problem }) => linker.shape(problem.name) === undefined)
      ?.problem.name;
    if (missing !== undefined && subject.error.claim.kind === "main-class") {
      const diagnosis = absentClass(subject, missing);
      return {
        ...diagnosis,
        ...about,
        details: [
          `${name} is in ${label}, and needs ${binaryName(missing)} as a supertype.`,
          ...(diagnosis.details ?? []),
        ],
      };
    }
    if (subject.hasClasspath)
      return {
        ...about,
        ...subject.cannotReproduce(`${name} loads from ${label}, and nothing is wrong with it`, null),
      };
    const providedBy = space.index.copiesOf(file).map(({ location }) => location);
    const message = `${name} was not on the classpath that ran. It is in ${space.labelList(providedBy)}`;
    return {
      name: file,
      providedBy,
      verdict: "undecided",
      cause: "missing-library",
      caller: subject.caller(undefined),
      message,
      details: subject.loggedJars(),
      advice: "Put that on the classpath. Give the java command after --, and jwhich corrects it.",
    };
  }
  const providedBy = space.index
    .copiesOf(file)
    .map(({ location }) => location)
    .filter((location) => loads(owner)({ linker: linker.preferring(location) }));
  const need = { name: owner, culprit: shape.copy.location, callers: [] };
  const module = shape.failure.kind === "blocked" ? space.layer?.ownerOf(shape.packageName) : undefined;
  const { words, notes } = subject.remedy(
    {
      isMet: loads(owner),
      changes: shape.failure.reason.includes("--enable-preview")
        ? [{ kind: "option", words: ["--enable-preview"] }]
        : module?.entry
          ? [{ kind: "option", words: ["--patch-module", `${module.name}=${label}`] }]
          : subject.mender.changesFor(space, need, providedBy),
    },
    { advice: "Correct that, since the JVM tries no other copy." },
  );
  const cause =
    providedBy.length > 0
      ? "shadowed-class"
      : shape.failure.kind === "version"
        ? "class-version"
        : /JDK|module/.test(shape.failure.reason)
          ? "split-package"
          : "wrong-entry";
  const message = `${name} is in ${label}, but cannot load: ${shape.failure.reason}`;
  return {
    ...about,
    verdict: "confirmed",
    cause,
    rule: "missing-class",
    culprits: [shape.copy.location],
    providedBy,
    message,
    details: notes,
    ...words,
  };
}

export function absence(subject: Case, { file, isMet, caller }: Absence): Diagnosis {
  const { space, mender, linker } = subject;
  const owner = file.replace(/\.class$/, "");
  const name = file.endsWith("/") ? `the package ${binaryName(file.slice(0, -1))}` : binaryName(file);
  const callers = isOnClasspath(caller) ? [caller.copy.entry] : [];
  const user = callers.length === 0 ? "the program" : space.label(callers[0].location);
  const common = { verdict: "confirmed", rule: "missing-class", caller: subject.caller(caller) } as const;
  const needs = callers.length === 0 ? [] : [`${user} needs it, in ${binaryName(caller?.name ?? "")}.`];

  const elsewhere =
    unresolvedModule(subject, { file, isMet, caller }) ??
    (isOfOtherApi(space, owner) ? otherApi(subject, caller?.name) : undefined);
  if (elsewhere !== undefined) return { ...common, ...elsewhere };
  const removed = REMOVED_APIS.find(({ pattern }) => pattern.test(owner));
  if (removed === undefined && owner.startsWith("java/") && space.jdk !== undefined)
    return { ...common, ...notInThisJdk(subject, name, isMet, callers[0]) };
  const mistake = inCommand(subject, isMet);
  if (mistake !== undefined)
    return { ...mistake, ...common, details: [`That is where ${name} is.`, ...(mistake.details ?? [])] };
  const hints = hintsFor(space, {
    name: file,
    sources: isClassFile(file) ? sourcesOf(file, (each) => space.indexedCopies(each)) : [],
  });
  const inside = insideAnEntry(subject, file, hints, isMet);
  if (inside !== undefined) return { ...common, ...inside };

  const libraries = new Libraries(space);
  const failure: Failure = { rule: "missing-class", name: owner, referrers: new Set(caller ? [caller] : []) };
  const culprit = space.entryAt(
    new Blame(linker, libraries, new Declarations(space)).culpritsOf([failure]).get(failure) ?? "",
  );
  const twin = twinsOf(owner).find((each) => space.index.copiesOf(`${each.twin}.class`).length > 0);
  const versions = mender.versionsIn();
  const isStuck = twin !== undefined && !twin.renaming.coexist && removed === undefined;
  const twinEntry = twin && space.index.copiesOf(`${twin.twin}.class`)[0].entry;
  function* changes(): Generator<Change | Change[]> {
    if (isStuck) {
      // The one that is behind is replaced: the caller of the old name, or the jar that still has it.
      const behind = owner.startsWith(twin?.renaming.from ?? "") ? callers[0] : twinEntry;
      if (behind?.kind === "archive")
        yield* mender.replacements(space, behind, versions.wantedFor(behind, callers, packageOf(owner))?.coordinates);
      if (behind === twinEntry) yield* mender.additions(space, file, callers);
    } else if (removed !== undefined) yield* withRuntime(subject, file, callers, removed);
    else yield* mender.changesFor(space, { name: owner, culprit: culprit?.location, callers });
  }
  // Another release of the caller may do without the class.
  const isEnded: Goal["isMet"] = (trial) =>
    isMet(trial) || (caller !== undefined && noLongerNeeds(trial, caller, owner));
  const wanted = culprit
    ? versions.wantedFor(culprit, callers, packageOf(owner))
    : versions.declaredFor(callers, packageOf(owner));
  const scala = versions.otherScala([...callers, ...(culprit ? [culprit] : [])]);
  const scan = space.quote("jwhich", file.endsWith("/") ? binaryName(file.slice(0, -1)) : name, "--scan", "DIR");
  const fallback = wanted
    ? {
        advice: `Add ${coordinatesOf(wanted.coordinates)}. No copy of it is at hand.`,
        fixes: dependencyFixes(space, wanted.coordinates, false),
      }
    : { advice: `Add the jar that has it. None is at hand; to look in another folder: ${scan}` };
  // Where no code links to the class, nothing else would lead a trial into it.
  const loaded = caller === undefined && isClassFile(file) ? (): string[] => [owner] : undefined;
  const goal = {
    isMet: isEnded,
    changes: changes(),
    library: libraryOf(owner),
    loaded,
    user: culprit ? undefined : callers[0]?.location,
  };
  const remedy = subject.remedy(goal, fallback, user);
  const [first] = remedy.changes;

  if (twin !== undefined && twinEntry !== undefined && (!twin.renaming.coexist || first === undefined)) {
    const renamed = underNewName(space, owner, twin, twinEntry, callers[0]);
    const gone = removed === undefined ? [] : [`${removedWords(subject, owner, removed).message}.`];
    const details = [...needs, `${twin.renaming.reason}.`, ...gone, ...remedy.notes];
    return { ...common, ...renamed, details, ...(first === undefined ? {} : remedy.words) };
  }
  if (removed !== undefined) {
    const words = removedWords(subject, owner, removed);
    return {
      ...common,
      cause: "removed-from-jdk",
      details: [...needs, ...remedy.notes],
      root: removed.what,
      ...words,
      ...(first === undefined ? {} : remedy.words),
    };
  }
  const replaced = first?.kind === "replace" ? space.entryAt(first.entry) : undefined;
  const stray = callers.find((each) => libraryOf(caller?.name ?? "") === libraryOf(owner) && versions.outOfStep(each));
  // A name that is only asked for may be mistyped, and then no version has it.
  const isMistyped =
    !subject.error.text.startsWith("NoClassDef") &&
    first === undefined &&
    hints.some(({ kind }) => kind === "near-name");
  // A jar that only shares the package with the missing one is not at fault.
  const atFault = first?.kind === "add" || isMistyped ? undefined : (scala?.entry ?? replaced ?? culprit ?? stray);
  if (atFault !== undefined) {
    const lacker = culprit ?? replaced;
    const fact = `${lacker === undefined || callers.includes(lacker) ? "The classpath" : space.label(lacker.location)} lacks ${name}`;
    return { ...common, ...wrongVersion(subject, { atFault, callers, owner, fact, remedy, verb: "needs" }) };
  }
  const relocated =
    isClassFile(file) && first === undefined && wanted === undefined ? relocation(space, file, callers[0]) : undefined;
  if (relocated !== undefined) return { ...common, ...relocated, details: [...needs, ...remedy.notes] };

  const found = first?.kind === "add" ? first.found : undefined;
  const stale = found && staleEntryFor(space, found);
  if (found !== undefined && stale !== undefined) {
    const rewrite: Change = {
      kind: "rewrite",
      written: stale.origin.from,
      paths: [shortPath(found.path, space.launch.cwd)],
    };
    const { words } =
      stale.origin.kind === "element" ? subject.remedy({ isMet, changes: [rewrite] }, remedy.words) : remedy;
    const naming =
      stale.origin.kind === "element" ? "The classpath" : `The manifest of ${space.label(stale.origin.from)}`;
    const message = `${naming} names ${space.pathOf(stale.location)}, ${stale.location.includes("*") && stale.origin.kind === "manifest" ? "and a Class-Path takes no wildcard" : "which does not exist"}. ${name} is in ${space.pathOf(found.path)}`;
    return {
      ...common,
      cause: "wrong-entry",
      message,
      details: needs,
      culprits: [stale.origin.kind === "element" ? stale.location : stale.origin.from],
      root: stale.location,
      ...words,
    };
  }
  const isWorkingFolder = found?.path === space.launch.cwd;
  const places = subject.hasClasspath
    ? []
    : [...firstOf(mender.additions(space, file, callers), 3)].flatMap((change) =>
        "found" in change ? change.found : [],
      );
  return {
    ...common,
    cause: isWorkingFolder ? "wrong-entry" : "missing-library",
    message: isWorkingFolder
      ? `${name} is in the working folder, which a classpath leaves out unless it lists "."`
      : `Nothing on ${subject.hasClasspath ? "this classpath provides" : "the classpath that ran provided"} ${name}`,
    details: [
      ...needs,
      ...(wanted === undefined || culprit ? [] : [`${wanted.why}.`]),
      ...places.map(({ path: place }) => `It is in ${space.pathOf(place)}.`),
      ...(first === undefined ? hints.map(({ message }) => message) : []),
      ...(subject.hasClasspath ? [] : subject.loggedJars()),
      ...remedy.notes,
    ],
    root: found?.path ?? libraries.of(owner),
    ...remedy.words,
    ...(places.length === 0
      ? {}
      : {
          advice: "Put that on the classpath. Give the java command after --, and jwhich corrects it.",
          fixes: dependencyFixes(space, places[0].coordinates, false),
        }),
  };
}

function noLongerNeeds({ linker, changes }: Trial, caller: Shape, owner: string): boolean {
  const now = linker.shape(caller.name);
  const isReplaced = changes.some((change) => change.kind === "replace" && change.entry === caller.copy?.location);
  return (
    isReplaced &&
    now?.failure === undefined &&
    (now === undefined || ifReadable(() => namedClasses(linker.fileOf(now)).has(owner)) === false)
  );
}

/** An element that names this jar in another version or another folder, and gives nothing. */
function staleEntryFor({ classpath }: ClassSpace, found: Found): ClasspathEntry | undefined {
  const nameOf = (file: string): string => splitFileName(path.parse(file).name).name.toLowerCase();
  return classpath.entries.find(
    ({ status, location, origin }) =>
      status === "missing" &&
      /^(element|manifest)$/.test(origin.kind) &&
      found.repository === undefined &&
      (nearNames(nameOf(location), [nameOf(found.path)], 1).length > 0 ||
        (location.includes("*") && path.dirname(location) === path.dirname(found.path))),
  );
}
