// A class is there and cannot load: it was built for a newer Java, or is damaged, misnamed or in another's package.

import { javaVersionOf } from "../../classfile/class-file.js";
import type { OpenEntry } from "../../classpath/entry.js";
import { unhiding } from "../../fixes/candidates.js";
import type { Change } from "../../fixes/change.js";
import type { Shows } from "../../fixes/check-fix.js";
import { isOnClasspath } from "../../linkage/class-info.js";
import type { Linker } from "../../linkage/linker.js";
import { concatenated } from "../../system/collections.js";
import { type Case, topClass } from "../case.js";
import { type Answer, confirmed, likely } from "../diagnosis.js";

/** `needed` and `ran` are releases of Java, where the error or the class tells them. */
export type UnloadableFact =
  { kind: "too-new"; needed?: string; ran?: string } | { kind: "unloadable"; reason: string };

/** A class file's major version is its Java release plus this. */
const MAJOR_OFFSET = 44;
const PREVIEW_MINOR = 0xffff;

export function classTooNew(subject: Case<"version">): Answer<UnloadableFact> {
  const { symptom, space, linker, candidates, hasClasspath } = subject;
  const { owner, major: logged } = symptom;
  const file = `${owner}.class`;
  const copy = linker.classOf(owner)?.copy;
  const major = copy ? majorOf(linker, owner) : logged;
  // The JDK that ran may be older than the one here, so the error's own figures decide.
  const supported = symptom.supported ?? (logged || major) - 1;
  const fact = {
    kind: "too-new",
    needed: major ? javaVersionOf(major) : undefined,
    ran: symptom.supported ? javaVersionOf(supported) : undefined,
  } as const;
  if (copy?.entry === undefined) return hasClasspath ? undefined : likely("class-version", fact, { name: file });
  if (major <= supported) return undefined;
  const providedBy = space.holdersOf(file).filter((holder) => majorOf(linker.preferring(holder), owner) <= supported);
  const shows: Shows = (trial) =>
    !trial.linker.loads(owner) || (trial.space.jdk === space.jdk && majorOf(trial.linker, owner) > supported);
  const others = replacing(subject, copy.entry, file, providedBy);
  return (logged > 0 || !linker.loads(owner) ? confirmed : likely)("class-version", fact, {
    name: file,
    loadedFrom: copy.location,
    caller: topClass(subject),
    culprits: [copy.location],
    providedBy,
    root: copy.location,
    goal: { shows, candidates: concatenated(others, candidates.jdks(space, major - MAJOR_OFFSET)) },
  });
}

export function unloadableClass(
  subject: Case<"missing-class" | "main-class" | "wrong-name" | "version" | "preview">,
): Answer<UnloadableFact> {
  const { symptom, space, linker } = subject;
  const { owner } = symptom;
  const clazz = linker.classOf(owner);
  const isAboutVersion = symptom.kind === "version" || symptom.kind === "preview";
  if (!isOnClasspath(clazz) || !clazz.failure || (isAboutVersion && clazz.failure.kind !== "version")) return undefined;
  const { copy, failure, packageName } = clazz;
  const file = `${owner}.class`;
  const providedBy = loadableCopies(linker, owner);
  const isOwned = space.whyBlocked(packageName, copy.entry) !== undefined;
  const module = isOwned ? space.layer?.ownerOf(packageName) : undefined;
  const options = [
    ...(space.load(file, copy).file?.minor === PREVIEW_MINOR ? ["--enable-preview"] : []),
    ...(module?.entry ? ["--patch-module", `${module.name}=${space.pathOf(copy.location)}`] : []),
  ];
  const otherCause = isOwned ? "split-package" : "wrong-entry";
  const cause = failure.kind === "version" ? "class-version" : otherCause;
  return confirmed(
    providedBy.length > 0 ? "shadowed-class" : cause,
    { kind: "unloadable", reason: failure.reason },
    {
      name: file,
      loadedFrom: copy.location,
      culprits: [copy.location],
      providedBy,
      rule: isAboutVersion ? "class-version" : "missing-class",
      goal: {
        shows: (trial) => !trial.linker.loads(owner),
        candidates:
          options.length > 0 ? [{ kind: "option", words: options }] : replacing(subject, copy.entry, file, providedBy),
      },
    },
  );
}

/** The entries whose copy of a class would load, if it came first. */
export function loadableCopies(linker: Linker, name: string): string[] {
  return linker.space.holdersOf(`${name}.class`).filter((holder) => linker.preferring(holder).loads(name));
}

function majorOf(linker: Linker, name: string): number {
  const copy = linker.classOf(name)?.copy;
  return (copy && linker.space.load(`${name}.class`, copy).file?.major) ?? 0;
}

function replacing(
  { space, candidates }: Case,
  culprit: OpenEntry,
  file: string,
  hidden: string[],
): Iterable<Change | Change[]> {
  const unhidden = hidden.flatMap((entry) => unhiding(space, culprit.location, entry));
  return concatenated(unhidden, candidates.forNeed(space, { file, culprit, callers: [] }));
}
