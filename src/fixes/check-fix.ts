// The one judge of a change, whichever question proposes it.

import type { Fault } from "../checks/fault.js";
import { internalName } from "../classfile/class-names.js";
import type { Launch } from "../classpath/launch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { isMended } from "../linkage/blame.js";
import { keyOf } from "../linkage/problems.js";
import { Users } from "../linkage/users.js";
import { checkedAmong, type Failure, filesOf, findFailures } from "../linkage/walk.js";
import type { Checked } from "../report.js";
import { unique } from "../system/collections.js";
import type { Change } from "./change.js";
import type { Trial } from "./trial.js";

/** Whether a launch has the symptom. */
export type Shows = (trial: Trial) => boolean;

export interface CheckedFix {
  changes: readonly Change[];
  checked: Checked;
  /** How many classes the check covers. */
  classes: number;
  /** How many other errors were there before, and still are. */
  left: number;
  /** Unset for advice that could not be tried. */
  launch?: Launch;
}

/** A change that failed its check. */
export interface Rejection {
  trial: Trial;
  /** What would be wrong after it. */
  problem: Failure | Fault;
  /** Whether that is a reference which linked before, as opposed to one that the program did not get to. */
  isRegression: boolean;
}

/**
 * A change is `linked` where the model shows the symptom before it and not after, and some classes were linked.
 * Where the model cannot show the symptom, a change that breaks nothing is only advice.
 * Undefined where the symptom stays.
 */
export function checkFix(before: Trial, after: Trial, shows: Shows | undefined): CheckedFix | Rejection | undefined {
  if (shows?.(after)) return undefined;
  const { stoppers, classes: reached, all } = after.obstacles;
  const callers = linkCallers(before, displacedEntries(before, after), after);
  const guarded = new Set(all.filter(({ reach }) => reach === "guarded").map(keyOf));
  const broken = [...stoppers.values(), ...callers.failures.filter((failure) => !guarded.has(keyOf(failure)))];
  const isNew = (failure: Failure): boolean =>
    // A reference that resolved before is new for certain, which saves following the program as it was.
    isSameCaller(before, failure) || !stoppers.has(keyOf(failure)) || !before.obstacles.stoppers.has(keyOf(failure));
  const regression = broken.find((each) => "referrers" in each && isMended(before.linker, each) && isNew(each));
  const problem = regression ?? [...stoppers].find(([key]) => !before.obstacles.stoppers.has(key))?.[1];
  if (problem !== undefined) return { trial: after, problem, isRegression: regression !== undefined };
  const classes = new Set([...reached, ...callers.classes]).size;
  const checked = classes > 0 && shows?.(before) ? "linked" : "no";
  return { changes: after.changes, checked, classes, left: stoppers.size, launch: after.space.launch };
}

/** Whether a failure is of a reference, and the classes that make it are those that were there before. */
function isSameCaller({ linker }: Trial, { reference, referrers }: Failure): boolean {
  return (
    reference !== undefined && [...referrers].every(({ name, summary }) => linker.classOf(name)?.summary === summary)
  );
}

/** The entries whose callers are all linked, reached or not: one that is removed, and with no program to follow, any that gives way. */
function displacedEntries(before: Trial, { changes, space }: Trial): string[] {
  const displaced = changes.flatMap((change) => {
    // An entry that only moves, as from the module path to the classpath, is removed first.
    if (change.kind === "remove") return space.entryAt(change.entry) ? [] : change.entry;
    if ((change.kind !== "replace" && change.kind !== "ahead") || before.isWholeProgram) return [];
    return change.kind === "ahead" ? change.of : change.entry;
  });
  return displaced.filter((entry) => before.space.entryAt(entry) !== undefined);
}

const USERS = new WeakMap<ClassSpace, Users>();

/**
 * Links, in `trial`, the classes of some entries of `base` and every class that uses one.
 * `classes` are those that lie in other entries than the copies do.
 */
export function linkCallers(base: Trial, entries: string[], trial = base): { classes: string[]; failures: Failure[] } {
  if (entries.length === 0) return { classes: [], failures: [] };
  const { space } = base;
  const users = USERS.get(space) ?? new Users(space);
  USERS.set(space, users);
  const own = entries.flatMap((entry) => space.index.classesOf(space.positionOf(entry)));
  const holders = new Set(own.flatMap((name) => space.holdersOf(name)));
  const callers = users.affectedBy(own.map(internalName));
  const files = checkedAmong(trial.space, filesOf(trial.space, unique([...own.map(internalName), ...callers])));
  return {
    classes: callers.filter((name) => !holders.has(space.holdersOf(`${name}.class`)[0])),
    failures: findFailures(trial.linker, files, false).filter(({ doubt, isDamage }) => !doubt && !isDamage),
  };
}
