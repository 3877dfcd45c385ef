// The one road from a symptom to a fix: the analysers say what is wrong, and the search checks their candidates.

import type { Change } from "../fixes/change.js";
import { changedEntries } from "../fixes/changed-entries.js";
import { FixSearch, type Goal, type SearchResult, untried } from "../fixes/fix-search.js";
import type { Trial } from "../fixes/trial.js";
import { isMended } from "../linkage/blame.js";
import type { Failure } from "../linkage/walk.js";
import type { Rule } from "../report.js";
import type { Symptom } from "../symptoms/symptom.js";
import { inconclusive } from "./analysers/inconclusive.js";
import { ANALYSERS, type Fact, firstAnswer } from "./analysers.js";
import { type Case, framesOf, stillRefers } from "./case.js";
import type { Diagnosis } from "./diagnosis.js";

export interface Outcome extends Diagnosis<Fact>, SearchResult {
  /** The one that was diagnosed in the end, which a referral makes another than the one that was given. */
  symptom: Symptom;
  rule: Rule;
  culprits: string[];
}

const RULE_OF_SYMPTOM: Partial<Record<Symptom["kind"], Rule>> = {
  "missing-class": "missing-class",
  package: "missing-class",
  "wrong-name": "missing-class",
  "other-api": "missing-class",
  "main-class": "cannot-start",
  "jar-file": "cannot-start",
  "main-attribute": "cannot-start",
  "no-main": "missing-member",
  "missing-member": "missing-member",
  version: "class-version",
  preview: "class-version",
  signature: "broken-signature",
  split: "split-package",
  duplicate: "different-classes",
  resource: "missing-resource",
  "no-provider": "missing-provider",
  logging: "missing-provider",
  "bad-provider": "broken-provider",
  closed: "module-access",
  "undeclared-use": "module-access",
};

/** Only a guess can lead from one symptom to another and back. */
const MOST_REFERRALS = 5;

/** `settled` is the fix of a graver error in the same log. */
export function diagnose(given: Case, settled?: readonly Change[]): Outcome {
  const [subject, diagnosis] = analyse(given, MOST_REFERRALS);
  const { symptom, space, trial, candidates, hasClasspath, isThorough } = subject;
  const goal = withAllFailures(diagnosis.goal ?? {}, symptom.failures ?? []);
  const result = isThorough && hasClasspath ? new FixSearch(trial, candidates, goal, settled).run() : untried(goal);
  const changed = diagnosis.blamesFix ? changedEntries(result.fix?.changes ?? []) : [];
  const culprits = changed.length > 0 ? changed : (diagnosis.culprits ?? []);
  // Files that may not be those that ran reproduce nothing, unless one of them is at fault.
  const isUnproven =
    diagnosis.verdict === "confirmed" && !hasClasspath && !culprits.some((each) => space.entryAt(each));
  const rule = diagnosis.rule ?? RULE_OF_SYMPTOM[symptom.kind] ?? "incompatible-change";
  return { ...diagnosis, ...result, verdict: isUnproven ? "likely" : diagnosis.verdict, symptom, rule, culprits };
}

function analyse(subject: Case, referralsLeft: number): [Case, Diagnosis<Fact>] {
  const answer = referralsLeft === 0 ? undefined : firstAnswer(ANALYSERS, (analyser) => analyser(subject));
  if (answer === undefined || "verdict" in answer) return [subject, answer ?? inconclusive(subject)];
  const { referTo: symptom, error, note, isInferred, about } = answer;
  const [last, diagnosis] = analyse(
    { ...subject, symptom, ...(error && { error, frames: framesOf(error) }) },
    referralsLeft - 1,
  );
  const weaker = { confirmed: "likely", "not-reproduced": "undecided" } as const;
  const verdict = (isInferred && weaker[diagnosis.verdict as keyof typeof weaker]) || diagnosis.verdict;
  return [
    last,
    { ...diagnosis, ...(about?.name && about), verdict, notes: [...(note ? [note] : []), ...(diagnosis.notes ?? [])] },
  ];
}

/** A fix for a finding must mend every failure in it. */
function withAllFailures(goal: Goal, failures: Failure[]): Goal {
  const { shows } = goal;
  const remains = (trial: Trial, failure: Failure): boolean =>
    !isMended(trial.linker, failure) &&
    [...failure.referrers].some((caller) => stillRefers(trial, caller, failure.name, failure.member));
  return { ...goal, shows: shows && ((trial) => shows(trial) || failures.some((failure) => remains(trial, failure))) };
}
