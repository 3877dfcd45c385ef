// What an analyser says of a symptom. It is data: `reporters/english` words it.

import type { JarChange, Need } from "../fixes/candidates.js";
import type { Shows } from "../fixes/check-fix.js";
import type { Goal } from "../fixes/fix-search.js";
import type { VersionEvidence } from "../fixes/versions.js";
import type { ClasspathClass } from "../linkage/class-info.js";
import type { ErrorCause, Explanation, Rule } from "../report.js";
import type { LoggedError } from "../symptoms/log/errors.js";
import type { Symptom } from "../symptoms/symptom.js";
import type { HintFact } from "./hints.js";

export interface Diagnosis<Fact>
  extends Pick<Explanation, "verdict" | "cause">,
    Partial<Pick<Explanation, "name" | "member" | "loadedFrom" | "providedBy" | "culprits">> {
  fact: Fact;
  notes?: Note[];
  caller?: ClasspathClass;
  /** Where the caller is a module's descriptor. */
  callerEntry?: string;
  /** The fixes to try. `checkFix` decides which of them is offered. */
  goal?: Goal;
  /** Whether the entries that the fix replaces or removes are the culprits, where a fix is found. */
  blamesFix?: boolean;
  /** The rule of its finding, where that is not the usual one of the symptom. */
  rule?: Rule;
  /** The same for errors that have one root. */
  root?: string;
  /** For `undecided`: what would find out. */
  next?: NextStep;
}

/** Evidence that goes with more than one kind of diagnosis. */
export type Note =
  | VersionEvidence
  | { kind: "hint"; hint: HintFact }
  | { kind: "failed-initialiser"; owner: string | undefined; thrown?: string }
  | { kind: "supertype"; owner: string; supertype: string }
  | { kind: "inferred"; from: "provider" | "method"; owner: string }
  | { kind: "logged-jars"; jars: string[] }
  | { kind: "logged-family"; family: string; jars: string[] };

export type NextStep =
  | { kind: "classpath" | "running-jvm" | "linkage" | "java-home" | "server" }
  | { kind: "scope"; scope: string }
  | { kind: "look-up" | "diff"; name: string };

/** An analyser's answer that the symptom follows from another one, which is then analysed in its place. */
export interface Referral {
  referTo: Symptom;
  /** The error in whose place it stands, where that is another. */
  error?: LoggedError;
  note?: Note;
  /** Whether the files only suggest that the one follows from the other. The verdict is then `likely` at most. */
  isInferred?: boolean;
  about?: Pick<Diagnosis<never>, "name" | "loadedFrom">;
}

/** What the analysers of a missing class share. */
export interface MissingClass extends Need {
  /** Its internal name. For a package, that of its folder with the final slash. */
  owner: string;
  caller: ClasspathClass | undefined;
  shows: Shows;
  hints: HintFact[];
  /** What every diagnosis of it says. */
  about: Partial<Diagnosis<never>>;
  /** The likeliest jar at hand that has it. */
  nearest(): JarChange | undefined;
}

/** Undefined where the analyser cannot tell. */
export type Answer<Fact> = Diagnosis<Fact> | Referral | undefined;

type More<Fact> = Omit<Diagnosis<Fact>, "verdict" | "cause" | "fact">;

/** The files reproduce this very symptom. */
export function confirmed<const Fact>(cause: ErrorCause | null, fact: Fact, more?: More<Fact>): Diagnosis<Fact> {
  return { verdict: "confirmed", cause, fact, ...more };
}

/** Evidence points at a culprit, but the files cannot reproduce the symptom. */
export function likely<const Fact>(cause: ErrorCause, fact: Fact, more?: More<Fact>): Diagnosis<Fact> {
  return { verdict: "likely", cause, fact, ...more };
}

/** There is positive evidence of another cause. */
export function notClasspath<const Fact>(fact: Fact, more?: More<Fact>): Diagnosis<Fact> {
  return { verdict: "not-classpath", cause: "not-classpath", fact, ...more };
}

export function undecided<const Fact>(fact: Fact, next: NextStep, more?: Partial<Diagnosis<Fact>>): Diagnosis<Fact> {
  return { verdict: "undecided", cause: null, fact, next, ...more };
}
