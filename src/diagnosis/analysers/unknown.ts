// An exception of no known form. Its words and the code that threw it can still point at the classpath, or away from it.

import { nestedSpellings, packageOf } from "../../classfile/class-names.js";
import { type Coordinates, guessCoordinates } from "../../classpath/artifact.js";
import type { OpenEntry } from "../../classpath/entry.js";
import { mainClassName } from "../../classpath/launch.js";
import { areAlike } from "../../comparison/contents.js";
import { BAD_INPUT, CALLERS_MISTAKES } from "../../ecosystem/exceptions.js";
import { LAUNCHERS, TEST_RUNNERS } from "../../ecosystem/frameworks.js";
import { exemptionOf } from "../../ecosystem/repeated-files.js";
import type { Change } from "../../fixes/change.js";
import { type OutOfStep, requestFor } from "../../fixes/versions.js";
import type { ClassInfo, ClasspathClass } from "../../linkage/class-info.js";
import { Indexes } from "../../linkage/indexes.js";
import type { Failure } from "../../linkage/walk.js";
import { classesIn } from "../../symptoms/log/forms.js";
import { filesIn, missingIn, saysMissing, speaksOfClasspath } from "../../symptoms/log/phrases.js";
import { firstOf, unique } from "../../system/collections.js";
import { type Case, classesOnStack, entriesOf, failuresIn, topClass } from "../case.js";
import { type Answer, likely, notClasspath, type Referral, undecided } from "../diagnosis.js";
import { lookUpsIn } from "../look-ups.js";
import { referralFor } from "./indirect.js";

export type UnknownFact =
  | { kind: "bad-input" | "hidden-copy-involved" }
  | { kind: "family-out-of-step"; stray: OutOfStep }
  /** `copies` counts the entries that hold the class, all with the same bytes. */
  | { kind: "own-exception"; method: string; copies: number };

/** The frames whose code is looked into. */
const DEPTH = 4;

function thrownOf({ error }: Case): { type: string; message: string } {
  const [, type = "", message = ""] = /^(?:([\w$]+(?:Exception|Error))\b:? ?)?(.*)/s.exec(error?.text ?? "") ?? [];
  return { type, message };
}

export function namedAsMissing(subject: Case): Referral | undefined {
  const { space, linker } = subject;
  const { classes, resources } = missingIn(thrownOf(subject).message);
  // `a.B.CONSTANT` is written as a nested class is.
  const isMissing = (name: string): boolean =>
    !linker.isUnchecked(name) &&
    !linker.classOf(packageOf(name)) &&
    nestedSpellings(name).every((file) => space.indexedCopies(file).length === 0);
  const owner = classes.find(isMissing);
  if (owner !== undefined) return { referTo: { kind: "missing-class", owner, isRetold: true } };
  const name = resources.find((each) => space.copies(each.replace(/^\//, "")).length === 0);
  return name === undefined || !subject.hasClasspath
    ? undefined
    : { referTo: { kind: "resource", name, isBundle: false } };
}

/** A look-up that finds nothing gives null or an empty list, and the exception comes a little later. */
export function failedLookUp(subject: Case): Referral | undefined {
  const { space, linker, frames, hasClasspath } = subject;
  const { type, message } = thrownOf(subject);
  if (!hasClasspath || frames.length === 0) return undefined;
  const { resources, services } = lookUpsIn(linker, frames.slice(0, DEPTH));
  const inferred = { isInferred: true, note: { kind: "inferred", from: "method", owner: frames[0].owner } } as const;
  const name = resources.find((each) => space.copies(each).length === 0);
  if (name !== undefined && (saysMissing(message) || /^(NullPointer|IllegalState|IllegalArgument)/.test(type)))
    return { referTo: { kind: "resource", name, isBundle: false }, ...inferred };
  const service = services.find((each) => new Indexes(space).providersOf(each).length === 0);
  const foundNone = saysMissing(message) || type.startsWith("NoSuchElement") || /\b[Nn]ot?\b/.test(message);
  return service !== undefined && foundNone ? { referTo: { kind: "no-provider", service }, ...inferred } : undefined;
}

export function badInput(subject: Case): Answer<UnknownFact> {
  const { type, message } = thrownOf(subject);
  const isEvidence =
    BAD_INPUT.test(type) && !speaksOfClasspath(message.replace(/\[Source: .*/s, "")) && !subject.hasCompany;
  return isEvidence && subject.hasClasspath
    ? notClasspath({ kind: "bad-input" }, { caller: topClass(subject) })
    : undefined;
}

/** Many programs run with versions that differ, so it takes a message that speaks of versions or names the jar. */
export function familyOutOfStep(subject: Case): Answer<UnknownFact> {
  const { space, linker, candidates } = subject;
  const { message } = thrownOf(subject);
  const versions = candidates.versionsIn(space);
  const isNamed = (name: string): boolean => name.includes("-") && message.includes(name);
  const named = space.entries.filter(
    ({ kind, location }) => kind === "archive" && isNamed(guessCoordinates(location).name),
  );
  const classes = [...classesOnStack(subject, DEPTH), ...classesIn(message).map((name) => linker.classpathClass(name))];
  const involved = unique([...named, ...(named.length > 0 || speaksOfClasspath(message) ? entriesOf(classes) : [])]);
  const stray = versions.otherScala(involved) ?? involved.map((entry) => versions.outOfStep(entry)).find(Boolean);
  if (stray === undefined || topClass(subject)?.copy.entry.kind === "folder") return undefined;
  const { entry, evidence } = stray;
  return likely(
    "wrong-version",
    { kind: "family-out-of-step", stray },
    {
      caller: topClass(subject),
      culprits: [entry.location],
      notes: [evidence],
      root: entry.location,
      goal: { candidates: aligning(subject, stray), fallback: requestFor(stray, entry) },
    },
  );
}

/** The stray jar moves to the family's version, or else the family moves to the stray one's. */
function* aligning({ space, candidates }: Case, { entry, coordinates, evidence }: OutOfStep): Generator<Change[]> {
  const minorOf = (version = ""): string | undefined => /^\d+(\.\d+)?/.exec(version)?.[0];
  const moved = (each: OpenEntry, wanted: Coordinates): Change[] =>
    [...firstOf(candidates.replacements(space, each, wanted), 1)].filter(
      ({ found }) => minorOf(found.coordinates?.version) === minorOf(wanted.version),
    );
  const own = moved(entry, coordinates);
  if (own.length > 0) yield own;
  const siblings = evidence.kind === "siblings" ? evidence.siblings : [];
  const all = siblings.flatMap((each) =>
    moved(each, { name: "", ...space.artifactOf(each), version: space.artifactOf(entry)?.version }),
  );
  if (all.length > 0 && all.length === siblings.length) yield all;
}

/** A library may have caught a linkage error, and thrown this one without it. */
export function swallowedLinkError(subject: Case): Referral | undefined {
  const top = topClass(subject);
  const failure = top?.copy.entry.kind === "archive" ? failureOnTop(subject, top) : undefined;
  return (
    failure &&
    referralFor(subject, failure, {
      isInferred: true,
      note: { kind: "inferred", from: "method", owner: top?.name ?? "" },
    })
  );
}

function failureOnTop(subject: Case, top: ClassInfo): Failure | undefined {
  return failuresIn(subject, subject.frames.slice(0, 1)).find(({ referrers }) => referrers.has(top));
}

export function hiddenCopyInvolved(subject: Case): Answer<UnknownFact> {
  const { space, linker, frames } = subject;
  const { message } = thrownOf(subject);
  const classes = [...classesOnStack(subject, DEPTH).map(({ name }) => name), ...classesIn(message)];
  const involved = [
    ...classes.map((name) => `${name}.class`),
    ...filesIn(message),
    ...lookUpsIn(linker, frames.slice(0, DEPTH)).resources,
  ];
  const name = involved.find((each) => {
    const [first, ...others] = space.index.copiesOf(each);
    return exemptionOf(each) === undefined && others.some(({ resource }) => !areAlike(first.resource, resource));
  });
  if (name === undefined) return undefined;
  const [loadedFrom, ...providedBy] = space.holdersOf(name);
  return undecided(
    { kind: "hidden-copy-involved" },
    { kind: "diff", name },
    { cause: "shadowed-class", name, loadedFrom, providedBy, culprits: [loadedFrom] },
  );
}

/** An ordinary exception from the user's own packages, in a method that links and asks the classpath for nothing. */
export function ownException(subject: Case): Answer<UnknownFact> {
  const { space, linker, frames, error, hasClasspath, hasCompany } = subject;
  const { type, message } = thrownOf(subject);
  const top = topClass(subject);
  if (top === undefined || !hasClasspath || hasCompany || !isOwn(subject, top)) return undefined;
  const isThrownThere = error?.frames[0] === frames[0];
  const isOrdinary = isThrownThere ? /(?<!ClassCast)Exception$/.test(type) : CALLERS_MISTAKES.test(type);
  if (
    !isOrdinary ||
    speaksOfClasspath(message) ||
    lookUpsIn(linker, frames.slice(0, 1)).hasAny ||
    failureOnTop(subject, top)
  )
    return undefined;
  const copies = space.holdersOf(`${top.name}.class`).length;
  return notClasspath({ kind: "own-exception", method: frames[0].method, copies }, { caller: top });
}

/** The user's own code is in a class folder, or in the packages of the main class. A fat jar holds libraries too. */
function isOwn({ space, linker, frames }: Case, { name, copy }: ClasspathClass): boolean {
  if (copy.entry.own && copy.entry.kind === "folder") return true;
  const mains = [mainClassName(space.launch), frames.findLast(({ method }) => method === "main")?.owner];
  const main = linker.classpathClass(mains.find((each) => each && !LAUNCHERS.test(each) && !TEST_RUNNERS.test(each)));
  if (main?.copy.entry !== copy.entry || /\/(shade|shaded|shadow|relocated|repackaged)\//.test(name)) return false;
  return main.packageName === "" ? !name.includes("/") : name.startsWith(`${main.packageName}/`);
}
