// A class is there, and is not as its caller expects: another copy would fit, or the one copy is of the wrong version.

import { libraryOf } from "../../classfile/class-names.js";
import { locationsOf, type OpenEntry, restsOnOrder } from "../../classpath/entry.js";
import { isCopyOf } from "../../comparison/losses.js";
import { removals, unhiding } from "../../fixes/candidates.js";
import type { Change } from "../../fixes/change.js";
import { linkCallers, type Shows } from "../../fixes/check-fix.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { Blame } from "../../linkage/blame.js";
import { type ClassInfo, type ClasspathClass, isOnClasspath } from "../../linkage/class-info.js";
import type { Linker } from "../../linkage/linker.js";
import type { Failure } from "../../linkage/walk.js";
import type { Mismatch, Symptom } from "../../symptoms/symptom.js";
import { concatenated } from "../../system/collections.js";
import { type Case, callerOf, entriesOf, refersTo, stillRefers, topClass } from "../case.js";
import { type Answer, confirmed, type Diagnosis, undecided } from "../diagnosis.js";
import { examine, findMember, memberOf, memberText } from "../examine.js";
import { type WrongVersionFact, wrongVersion } from "../wrong-version.js";

export type MismatchFact =
  | { kind: "copy-by-order" | "jdk-mismatch" | "hidden-copy" | "reflective-look-up" | "caller-differs" }
  | { kind: "servers-copy"; hidden: string[] };

export interface Misfit {
  symptom: Mismatch;
  clazz: ClassInfo;
  caller: ClasspathClass | undefined;
  callers: OpenEntry[];
  /** Where no order is known, or directory order decides: the copies that may have loaded, and are faulty. */
  faulty: string[];
  /** The entries whose copy is as the code expects. */
  providedBy: string[];
  /** An entry, or a module of the JDK. */
  culprit: string;
  shows: Shows;
  about: Partial<Diagnosis<never>>;
}

const MISMATCHES =
  /^(final|abstract-class|circular|missing-member|unimplemented|final-member|static|interface|subtype|sealed|access|link-error)$/;

export function isMismatch(symptom: Symptom): symptom is Symptom & Mismatch {
  return MISMATCHES.test(symptom.kind);
}

/** Undefined unless a copy that may have loaded is as the symptom says. */
export function mismatchOf(subject: Case): Misfit | undefined {
  const { symptom, space, linker } = subject;
  const clazz = isMismatch(symptom) ? linker.classOf(symptom.owner) : undefined;
  if (!isMismatch(symptom) || clazz?.copy === undefined) return undefined;
  const { owner } = symptom;
  const faulty = possibleWinners(space, owner).filter(
    (holder) => examine(linker.preferring(holder), symptom) === "faulty",
  );
  if (faulty.length === 0 && examine(linker, symptom) !== "faulty") return undefined;
  const member = memberOf(symptom);
  const caller = callerIn(subject, symptom);
  const failure = symptom.failures?.[0] ?? failureOf(linker, clazz, symptom, caller);
  const supertypes = linker.supertypes(clazz).filter(isOnClasspath);
  const rivals = space.inSearchOrder(supertypes.flatMap(({ name }) => space.holdersOf(`${name}.class`)));
  const providedBy = rivals.filter((rival) => examine(linker.preferring(rival), symptom) === "sound");
  const hider = supertypes.find(({ name }) => space.holdersOf(`${name}.class`).indexOf(providedBy[0]) > 0);
  const declarer = symptom.kind === "unimplemented" ? linker.classpathClass(failure.other) : undefined;
  return {
    ...{ symptom, clazz, caller, faulty, providedBy },
    callers: entriesOf([caller, declarer]),
    culprit: hider?.copy.location ?? symptom.culprit ?? new Blame(linker).culpritOf(failure) ?? clazz.copy.location,
    shows: (trial) => examine(trial.linker, symptom) !== "sound" && stillRefers(trial, caller, failure.name, member),
    about: {
      name: `${owner}.class`,
      member: member && memberText(linker, owner, member),
      loadedFrom: clazz.copy.location,
      caller,
      providedBy,
    },
  };
}

function possibleWinners({ index, launch }: ClassSpace, owner: string): string[] {
  const entries = index.copiesOf(`${owner}.class`).map(({ entry }) => entry);
  if (!launch.ordered) return entries.length > 1 ? locationsOf(entries) : [];
  return restsOnOrder(entries)
    ? locationsOf(entries.filter(({ order }) => order?.group === entries[0].order?.group))
    : [];
}

function callerIn(subject: Case, symptom: Symptom & Mismatch): ClasspathClass | undefined {
  const named = "from" in symptom ? subject.linker.classpathClass(symptom.from) : undefined;
  // These are thrown while a class is defined, so the top frame is not the class that is at odds.
  const isOnTop = !/^(final|sealed|interface|circular)/.test(symptom.kind);
  return (
    named ??
    (isOnTop ? topClass(subject) : undefined) ??
    callerOf(subject, symptom.owner) ??
    anyCaller(subject, symptom)
  );
}

/** With no frames and no program to follow, any class that fails in this way stands for the caller. */
function anyCaller({ space, trial, frames, isThorough }: Case, symptom: Mismatch): ClasspathClass | undefined {
  const isWanted = frames.length === 0 && isThorough && space.launch.ordered && !trial.isWholeProgram;
  const { failures } = linkCallers(trial, isWanted ? space.holdersOf(`${symptom.owner}.class`).slice(0, 1) : []);
  const failure = failures.find(
    ({ name, member }) => name === symptom.owner && member?.name === memberOf(symptom)?.name,
  );
  return [...(failure?.referrers ?? [])].find(isOnClasspath);
}

/** The symptom as linkage would have found it, for blame. */
function failureOf(linker: Linker, clazz: ClassInfo, symptom: Mismatch, caller: ClassInfo | undefined): Failure {
  const member = memberOf(symptom);
  const holder = member && findMember(linker, clazz, member)?.holder.name;
  const common = {
    rule: "incompatible-change",
    name: clazz.name,
    member,
    referrers: new Set(caller && [caller]),
  } as const;
  if (symptom.kind === "missing-member") return { ...common, rule: "missing-member" };
  if (symptom.kind === "unimplemented") return { ...common, other: symptom.other ?? holder };
  return { ...common, name: holder ?? clazz.name, other: symptom.kind === "subtype" ? symptom.other : undefined };
}

/** Another copy than the one that loads here may have loaded where the error happened. */
export function copyByOrder(
  { space, linker }: Case,
  { symptom, faulty, providedBy, about }: Misfit,
): Answer<MismatchFact> {
  if (faulty.length === 0 || (space.launch.ordered && examine(linker, symptom) === "faulty")) return undefined;
  const shows: Shows = (trial) =>
    faulty.some((entry) => trial.space.entryAt(entry)) || examine(trial.linker, symptom) !== "sound";
  const areCopies =
    providedBy.length > 0 &&
    faulty.every((each) => isCopyOf(space, space.positionOf(each), space.positionOf(providedBy[0])));
  const ahead = providedBy.slice(0, 1).map((entry): Change => ({ kind: "ahead", entry, of: faulty[0] }));
  return confirmed(
    providedBy.length > 0 ? "shadowed-class" : "wrong-version",
    { kind: "copy-by-order" },
    {
      ...about,
      loadedFrom: faulty[0],
      culprits: faulty,
      root: faulty.join(),
      goal: areCopies ? { shows, candidates: [removals(faulty)], fallback: removals(faulty) } : { candidates: ahead },
    },
  );
}

export function jdkMismatch(
  { space, candidates }: Case,
  { culprit, callers, shows, about }: Misfit,
): Answer<MismatchFact> {
  if (space.entryAt(culprit) !== undefined) return undefined;
  const goal = { shows, candidates: candidates.jdks(space) };
  return confirmed("wrong-version", { kind: "jdk-mismatch" }, { ...about, culprits: locationsOf(callers), goal });
}

export function serversCopy(
  { space }: Case,
  { clazz: { name, copy }, providedBy, about }: Misfit,
): Answer<MismatchFact> {
  if (copy?.entry?.loader !== "server") return undefined;
  const hidden = space.holdersOf(`${name}.class`).filter((holder) => space.entryAt(holder)?.loader !== "server");
  const cause = providedBy.length > 0 ? "shadowed-class" : "wrong-version";
  return confirmed(cause, { kind: "servers-copy", hidden }, { ...about, culprits: [copy.location, ...hidden] });
}

export function hiddenCopy(
  { space, candidates }: Case,
  { clazz, culprit, callers, providedBy, shows, about }: Misfit,
): Answer<MismatchFact> {
  if (providedBy.length === 0) return undefined;
  const unhidden = providedBy.flatMap((hidden) => unhiding(space, culprit, hidden));
  const others = candidates.forNeed(space, { file: `${clazz.name}.class`, culprit: space.entryAt(culprit), callers });
  return confirmed(
    "shadowed-class",
    { kind: "hidden-copy" },
    {
      ...about,
      culprits: [culprit],
      root: `${culprit} ${providedBy[0]}`,
      goal: {
        shows,
        candidates: concatenated(unhidden, others),
        fallback: unhidden.slice(0, 1),
        library: libraryOf(clazz.name),
      },
    },
  );
}

/** Reflection on the user's own class says nothing of versions: the class may never have had the member. */
export function reflectiveLookUp({ error }: Case, { clazz, about }: Misfit): Answer<MismatchFact> {
  const isOwn = clazz.copy?.entry?.own === true;
  return isOwn && error?.text.startsWith("NoSuchMethodException")
    ? confirmed(null, { kind: "reflective-look-up" }, about)
    : undefined;
}

export function changedClass(
  subject: Case,
  { symptom, clazz, culprit, caller, callers, shows, about }: Misfit,
): Answer<MismatchFact | WrongVersionFact> {
  const { space, linker, error } = subject;
  // The JVM throws these in the very class that makes the reference.
  const isDirect =
    caller !== undefined && /^NoSuch\w+Error/.test(error?.text ?? "") && error?.frames[0]?.owner === caller.name;
  if (isDirect && !refersTo(linker, caller, clazz.name, memberOf(symptom)))
    return undecided({ kind: "caller-differs" }, { kind: "look-up", name: `${caller.name}.class` }, about);
  const above = symptom.kind === "missing-member" ? entriesOf(linker.supertypes(clazz).filter(isOnClasspath)) : [];
  const need = { file: `${clazz.name}.class`, culprit: space.entryAt(culprit), callers, above };
  return wrongVersion(subject, need, { shows }, about);
}
