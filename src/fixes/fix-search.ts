// Tries candidate changes in order, each with what it needs in turn, until one passes its check.

import type { Graded } from "../callgraph/survey.js";
import { libraryOf } from "../classfile/class-names.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { isMended } from "../linkage/blame.js";
import { callersOf } from "../linkage/walk.js";
import { groupBy } from "../system/collections.js";
import { canonicalPath } from "../system/files.js";
import type { Candidates } from "./candidates.js";
import type { Change } from "./change.js";
import { type CheckedFix, checkFix, type Rejection, type Shows } from "./check-fix.js";
import { optionsFor } from "./module-changes.js";
import type { RootsOf, Trial } from "./trial.js";

/** Opening a changed classpath is cheap. Following the program through it is not. */
const MOST_OPENED = 60;
const MOST_CHECKED = 14;
/** In all checks together, so that a very large program gets fewer. */
const MOST_FOLLOWED = 100_000;
const MOST_CANDIDATES = 8;
const MOST_CHANGES = 40;
const MOST_PER_FOLLOW_UP = 4;

export interface Goal {
  /** Unset where the model cannot show the symptom. */
  shows?: Shows;
  /** In the order of preference. A list is made as one change. */
  candidates?: Iterable<Change | Change[]>;
  /** What to advise, unchecked, where no candidate passes. */
  fallback?: Change[];
  /** The packages that it is about. What else is broken there is mended with it, if it can be. */
  library?: string;
  /** The classes that the program would load by name, once they are there. */
  loaded?(space: ClassSpace): string[];
  /** An entry that came without a library. It may have come without others that it requires. */
  caller?: string;
}

export interface SearchResult {
  fix?: CheckedFix;
  /** The first candidate that ended the symptom, and failed its check. */
  rejection?: Rejection;
  isCut: boolean;
}

/** A goal's fallback, with nothing tried. */
export function untried({ fallback = [] }: Goal): SearchResult {
  return {
    fix: fallback.length === 0 ? undefined : { changes: fallback, checked: "no", classes: 0, left: 0 },
    isCut: false,
  };
}

export class FixSearch {
  private opened = 0;
  private checked = 0;
  private followed = 0;
  private isSpent = false;

  /** `settled` is the fix of a graver error. Every other includes it, so that their commands agree. */
  constructor(
    private readonly start: Trial,
    private readonly candidates: Candidates,
    private readonly goal: Goal,
    private readonly settled: readonly Change[] = [],
  ) {}

  run(): SearchResult {
    const { start, goal } = this;
    const rootsOf: RootsOf = (space) => ({ ...start.rootsOf(space), loaded: goal.loaded?.(space) });
    const failed: Change[] = [];
    let fix: CheckedFix | undefined;
    let rejection: Rejection | undefined;
    let tried = 0;
    for (const candidate of distinct(goal.candidates ?? [])) {
      const first = this.open(start, candidate, rootsOf);
      if (this.isSpent) break;
      if (first === undefined) continue;
      const trial = goal.shows?.(first) ? undefined : this.withFollowUps(this.withSettled(first));
      const outcome = trial && checkFix(start, trial, goal.shows);
      if (outcome !== undefined && "checked" in outcome) {
        if (this.isClean(trial as Trial)) return { fix: outcome, rejection, isCut: false };
        fix ??= outcome;
      } else if (!this.isSpent) {
        failed.push(...first.changes);
        rejection ??= outcome;
      }
      if (outcome !== undefined && ++tried >= (fix ? 3 : MOST_CANDIDATES)) break;
    }
    const hasFailed = goal.fallback?.some((advised) => failed.some((change) => isSameChange(advised, change)));
    return {
      fix: fix ?? (hasFailed ? undefined : untried(goal).fix),
      rejection,
      isCut: this.isSpent || this.candidates.search.isCut,
    };
  }

  private open(trial: Trial, change: Change | Change[], rootsOf?: RootsOf): Trial | undefined {
    this.isSpent ||= ++this.opened > MOST_OPENED;
    trial.space.progress?.("Trying a fix", this.opened);
    return this.isSpent ? undefined : trial.with([change].flat(), rootsOf);
  }

  private withSettled(first: Trial): Trial {
    return this.settled
      .filter((change) => !first.changes.some((own) => subjectOf(own) === subjectOf(change)))
      .reduce((trial, change) => trial.with([change]) ?? trial, first);
  }

  /** Mends what a change uncovers, for as long as that goes. Undefined once the budget is spent. */
  private withFollowUps(trial: Trial): Trial | undefined {
    this.isSpent ||= ++this.checked > MOST_CHECKED || this.followed > MOST_FOLLOWED;
    if (this.isSpent) return undefined;
    const { failures, culprits, classes } = trial.obstacles;
    this.followed += classes.length;
    const added = addedBy(trial);
    const isOfAdded = ({ referrers }: Graded): boolean =>
      [...referrers].some(({ copy }) => copy && (added.has(copy.location) || copy.location === this.goal.caller));
    const open = failures.filter((failure) => failure.reach === "reached" || isOfAdded(failure));
    let next = trial;
    for (const group of groupBy(open, (failure) => culprits.get(failure) ?? libraryOf(failure.name)).values())
      next = this.followUp(next, group, culprits.get(group[0]), added) ?? next;
    return next === trial || trial.changes.length >= MOST_CHANGES ? trial : this.withFollowUps(next);
  }

  private followUp(
    trial: Trial,
    failures: Graded[],
    culprit: string | undefined,
    added: Set<string>,
  ): Trial | undefined {
    const failure = failures.find((each) => !isMended(trial.linker, each));
    if (failure === undefined) return undefined;
    const callers = callersOf(trial.space, [failure]);
    const options = optionsFor(trial.space, failures);
    const candidates: Iterable<Change | Change[]> =
      options.length > 0
        ? [{ kind: "option", words: options }]
        : this.candidates.following(trial.space, failure, culprit, added);
    let left = MOST_PER_FOLLOW_UP;
    for (const candidate of candidates) {
      const entries = [candidate].flat().flatMap((step) => ("entry" in step ? step.entry : []));
      // What was put in stays. Taking it out again would only go round in a circle.
      if (entries.some((entry) => added.has(entry))) continue;
      const next = this.open(trial, candidate);
      const helps = next && (entries.some((entry) => callers.includes(entry)) || isMended(next.linker, failure));
      if (helps && !this.goal.shows?.(next)) return next;
      if (--left === 0 || this.isSpent) break;
    }
    return undefined;
  }

  /** Whether nothing is still broken in the goal's library, or in what was put in. */
  private isClean(trial: Trial): boolean {
    const { failures, culprits } = trial.obstacles;
    const added = addedBy(trial);
    return !failures.some(
      (each) =>
        each.reach === "reached" && (libraryOf(each.name) === this.goal.library || added.has(culprits.get(each) ?? "")),
    );
  }
}

/** Several searches may come upon one jar. */
function* distinct(candidates: Iterable<Change | Change[]>): Generator<Change | Change[]> {
  const seen = new Set<string>();
  for (const candidate of candidates) {
    const key = "found" in candidate ? `${candidate.kind} ${subjectOf(candidate)} ${candidate.found.path}` : undefined;
    if (key === undefined || !seen.has(key)) yield candidate;
    if (key !== undefined) seen.add(key);
  }
}

function addedBy({ changes }: Trial): Set<string> {
  return new Set(changes.flatMap((change) => ("found" in change ? canonicalPath(change.found.path) : [])));
}

function subjectOf(change: Change): string | undefined {
  if ("entry" in change) return change.entry;
  return "found" in change ? (change.found.coordinates?.name ?? change.found.path) : change.kind;
}

/** Asking for a version is the same change as putting its jar in. */
function isSameChange(advised: Change, tried: Change): boolean {
  if (advised.kind !== "request") return advised.kind === tried.kind && subjectOf(advised) === subjectOf(tried);
  const { name, version } = ("found" in tried && tried.found.coordinates) || {};
  return name === advised.coordinates.name && version === advised.coordinates.version;
}
