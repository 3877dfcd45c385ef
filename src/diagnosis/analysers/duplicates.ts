// Entries that hide each other. One is dropped only where the callers of its classes link without it.

import { loggingOf } from "../../checks/logging.js";
import type { Coordinates } from "../../classpath/artifact.js";
import { locationsOf, type OpenEntry } from "../../classpath/entry.js";
import { isCopyOf, type Loss, lossOf, MOST_COMPARED } from "../../comparison/losses.js";
import { SLF4J, STAND_INS } from "../../ecosystem/logging.js";
import { removals } from "../../fixes/candidates.js";
import { linkCallers } from "../../fixes/check-fix.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { isMended } from "../../linkage/blame.js";
import { type Symptom, symptomOf } from "../../symptoms/symptom.js";
import { memoised } from "../../system/collections.js";
import { compareVersions } from "../../system/version-order.js";
import type { Case } from "../case.js";
import { type Answer, confirmed, likely, type Referral } from "../diagnosis.js";

export type DuplicateFact =
  | { kind: "duplicate-in-build"; holders: string }
  /** `reason` is why the one that is kept was preferred. `losses` are what dropping each would cost. */
  | {
      kind: "redundant-copy";
      preferred: Preference | undefined;
      losses: { entry: string; loss: Loss }[];
      callers: number | undefined;
    };

export interface Preference {
  kept: string;
  reason: "holds-all" | "stands-in" | "newer";
}

/** A build tool, such as Android's, has refused two copies. */
export function duplicateInBuild({ symptom, space }: Case<"duplicate">): Answer<DuplicateFact> {
  const name = `${symptom.owner}.class`;
  const copies = space.holdersOf(name);
  const holders = copies.length > 1 ? space.labelList(copies) : symptom.holders;
  if (holders === undefined) return undefined;
  const more = { name, culprits: copies.slice(1), root: holders };
  return (copies.length > 1 ? confirmed : likely)("shadowed-class", { kind: "duplicate-in-build", holders }, more);
}

/** Two providers for SLF4J 1.7 hide each other's class. */
export function twoLoggers({ symptom: { entries, isOneLibrary }, space }: Case<"overlap">): Referral | undefined {
  const areProviders = !isOneLibrary && entries.every(({ container }) => container.find(SLF4J.marks["1.7"]));
  const isOld = areProviders && space.launch.ordered && loggingOf(space)?.generation === "1.7";
  return isOld ? { referTo: { kind: "logging", fault: "several" } } : undefined;
}

/** A caller needs the copy that is hidden. That is a linkage error, and has the same fix as under `--linkage`. */
export function brokenByOverlap(subject: Case<"overlap">): Referral | undefined {
  const { symptom, linker, trial, isThorough } = subject;
  if (!isThorough || !symptom.differs) return undefined;
  const [winner, ...hidden] = locationsOf(symptom.entries);
  const views = hidden.map((entry) => linker.preferring(entry));
  const failures = linkCallers(trial, [winner]).failures.filter((failure) =>
    views.some((view) => isMended(view, failure)),
  );
  return failures.length === 0 ? undefined : { referTo: symptomOf(linker, failures, winner) };
}

export function redundantCopy({ symptom, space, trial, isThorough }: Case<"overlap">): Answer<DuplicateFact> {
  const { entries, hasClasses, differs, isQuick, isOneLibrary } = symptom;
  const locations = locationsOf(entries);
  const isComparable = space.launch.ordered && hasClasses && entries.length <= MOST_COMPARED && !(isQuick && differs);
  const lossesOf = memoised((kept: string) =>
    locations.flatMap((entry) => {
      const loss = entry === kept ? undefined : lossOf(space, space.positionOf(entry), space.positionOf(kept));
      return loss ? { entry, loss } : [];
    }),
  );
  const callers = isComparable && isThorough && differs ? linkCallers(trial, locations).classes.length : undefined;
  // An added abstract method harms only a class that lacks it, and linking the callers finds that.
  const holdsAll = (kept: string): boolean => lossesOf(kept).every(({ loss }) => loss.isAdded && callers !== undefined);
  const preferences = isComparable ? preferencesOf(space, symptom, holdsAll) : [];
  const without = ({ kept }: Preference): string[] => locations.filter((entry) => entry !== kept);
  // An entry that holds more than this library is still needed for the rest.
  const isCopy = (entry: string, { kept }: Preference): boolean =>
    space.entryAt(entry)?.kind === "archive" && isCopyOf(space, space.positionOf(entry), space.positionOf(kept));
  const sound = preferences.filter(
    (each) =>
      each.reason !== "newer" ||
      (callers !== undefined && (isOneLibrary || callers > 0) && without(each).every((entry) => isCopy(entry, each))),
  );
  const [preferred] = sound;
  const losses =
    isComparable && preferred === undefined ? [...lossesOf(locations[1]).slice(0, 1), ...lossesOf(locations[0])] : [];
  return confirmed(
    "shadowed-class",
    { kind: "redundant-copy", preferred, losses, callers },
    {
      goal: {
        shows: (each) => locations.filter((entry) => each.space.entryAt(entry)).length > 1,
        candidates: callers === undefined ? [] : sound.map((each) => removals(without(each))),
        fallback: preferred && removals(without(preferred)),
      },
    },
  );
}

/** Keeping the winner changes no behaviour, so it is the first choice among equals, unless it is the older one. */
function preferencesOf(
  space: ClassSpace,
  { entries, isStale, isOneLibrary }: Symptom<"overlap">,
  holdsAll: (kept: string) => boolean,
): Preference[] {
  const artifactOf = (entry: OpenEntry): Coordinates => space.artifactOf(entry) ?? { name: "" };
  const standsIn = (entry: OpenEntry): boolean =>
    entries.length === 2 &&
    STAND_INS.some(
      ([standIn, library]) =>
        standIn.test(artifactOf(entry).name) && entries.some((other) => artifactOf(other).name === library),
    );
  const byAge = isStale ? [...entries.slice(1), entries[0]] : entries;
  const newest = isOneLibrary
    ? entries.toSorted((a, b) => compareVersions(artifactOf(b).version ?? "", artifactOf(a).version ?? ""))
    : byAge;
  const whole = (isStale ? entries.slice(1) : entries).find(({ location }) => holdsAll(location));
  const all: [OpenEntry | undefined, Preference["reason"]][] = [
    [whole, "holds-all"],
    [entries.find(standsIn), "stands-in"],
    ...newest.map((entry): [OpenEntry, "newer"] => [entry, "newer"]),
  ];
  return all.flatMap(([entry, reason], at) =>
    entry && all.findIndex(([other]) => other === entry) === at ? { kept: entry.location, reason } : [],
  );
}
