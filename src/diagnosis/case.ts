// One symptom, with all that an analyser may ask about it.

import { type Graded, survey } from "../callgraph/survey.js";
import { namedClasses } from "../classfile/references.js";
import type { OpenEntry } from "../classpath/entry.js";
import { ifReadable } from "../errors.js";
import type { Candidates } from "../fixes/candidates.js";
import type { Trial } from "../fixes/trial.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { type ClassInfo, type ClasspathClass, isOnClasspath } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { isOfJdk } from "../modules/module.js";
import { DEPTH } from "../summaries/layout.js";
import type { LoggedError } from "../symptoms/log/errors.js";
import type { StackFrame } from "../symptoms/log/traces.js";
import type { MemberRef, Symptom } from "../symptoms/symptom.js";
import { unique } from "../system/collections.js";

export interface Case<Kind = Symptom["kind"]> {
  symptom: Symptom<Kind>;
  /** Unset for a symptom that a check foresees. */
  error?: LoggedError;
  /** The error's stack, without the JDK's frames and those of generated classes. */
  frames: StackFrame[];
  space: ClassSpace;
  linker: Linker;
  /** The launch as it stands. */
  trial: Trial;
  candidates: Candidates;
  /** False under `--scan`, and where nothing named a classpath: the files may or may not be those that ran. */
  hasClasspath: boolean;
  /** Whether fixes are tried, and the whole classpath searched for clues. That is done for the gravest few. */
  isThorough: boolean;
  /** Whether the log has an error of a known form beside this one. */
  hasCompany?: boolean;
  /** A scope of the build that the arguments can mean too, and that was not tried. */
  untriedScope?: string;
  /** NAMEs that the user gives for an error that names no class. */
  owners?: readonly string[];
}

const JDK_FRAME = /^(java|jdk|sun|com\/sun\/proxy|dalvik)\//;
export const GENERATED_CLASS = /\$\$|\$Proxy\d/;

export function framesOf({ frames }: LoggedError): StackFrame[] {
  const isJdks = ({ owner, module }: StackFrame): boolean =>
    module === undefined ? JDK_FRAME.test(owner) : isOfJdk(module);
  return frames.filter((frame) => !isJdks(frame) && !GENERATED_CLASS.test(frame.owner));
}

/** The classes of the classpath among the top frames. */
export function classesOnStack({ linker, frames }: Case, depth = frames.length): ClasspathClass[] {
  return frames.slice(0, depth).flatMap(({ owner }) => linker.classpathClass(owner) ?? []);
}

/** The class whose code threw the error, or called the JDK's code that did. */
export function topClass({ symptom, linker, frames }: Case): ClasspathClass | undefined {
  const [referrer] = symptom.failures?.[0].referrers ?? [];
  return linker.classpathClass(referrer?.name ?? frames[0]?.owner);
}

/** The class whose code names another: the nearest on the stack that does, or else one that the stack leads to. */
export function callerOf(subject: Case, name: string): ClasspathClass | undefined {
  const { symptom, error, space, linker, trial } = subject;
  if (symptom.failures !== undefined) return topClass(subject);
  const onStack = classesOnStack(subject);
  const namesIt = (clazz: ClassInfo): boolean => refersTo(linker, clazz, name);
  // While a class is being defined, the frames are those of the code that wanted it, and not its own.
  const isDefining = error?.frames.slice(0, 6).some(({ method }) => method.startsWith("defineClass"));
  const nearest = isDefining ? undefined : onStack.slice(0, 3).find(namesIt);
  if (nearest !== undefined || !space.launch.ordered || space.entries.length === 0) return nearest;
  const failure = trial.obstacles.all.find((each) => each.name === name || each.reference?.owner === name);
  return [...(failure?.referrers ?? [])].find(isOnClasspath) ?? onStack.find(namesIt);
}

/** Whether a class's code uses a member of any class, or with no member, names `owner`. */
export function refersTo(linker: Linker, clazz: ClassInfo, owner: string, member?: MemberRef): boolean {
  if (member === undefined) return ifReadable(() => namedClasses(linker.fileOf(clazz)).has(owner)) === true;
  const references = ifReadable(() => linker.summaryOf(clazz, DEPTH.code).references()) ?? [];
  return references
    .filter(({ name }) => name === linker.symbols.of(member.name))
    .some((reference) => linker.named(reference).descriptor.startsWith(member.descriptor));
}

/** False where a change has put in another release of the caller, which does without the class or the member. */
export function stillRefers(trial: Trial, caller: ClassInfo | undefined, owner: string, member?: MemberRef): boolean {
  const now = caller && trial.linker.classOf(caller.name);
  if (caller === undefined || now?.copy?.location === caller.copy?.location || now?.failure !== undefined) return true;
  if (now !== undefined && refersTo(trial.linker, now, owner, member)) return true;
  return trial.obstacles.failures.some((each) => each.name === owner && each.member?.name === member?.name);
}

/** What fails in some methods and in what they reach, the nearest first. */
export function failuresIn({ linker, space }: Case, methods: StackFrame[]): Graded[] {
  if (!space.launch.ordered || methods.length === 0) return [];
  const isInFirst = ({ referrers }: Graded): number =>
    Number([...referrers].some(({ name }) => name === methods[0].owner));
  return survey(linker, { classes: [], scanned: [], methods })
    .failures.filter(({ reach }) => reach === "reached")
    .sort((a, b) => isInFirst(b) - isInFirst(a) || (a.way?.level ?? 0) - (b.way?.level ?? 0));
}

export function entriesOf(classes: (ClasspathClass | undefined)[]): OpenEntry[] {
  return unique(classes.flatMap((clazz) => clazz?.copy.entry ?? []));
}
