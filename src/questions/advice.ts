// The advice of `--explain`, for what a check foresees. Trying a fix takes time, so this also decides which findings get that.

import { rootsOf } from "../callgraph/roots.js";
import type { Survey } from "../callgraph/survey.js";
import type { Fault } from "../checks/fault.js";
import { diagnose } from "../diagnosis/diagnose.js";
import { Candidates } from "../fixes/candidates.js";
import { changedEntries } from "../fixes/changed-entries.js";
import { JarSearch, type SearchOptions } from "../fixes/jar-search.js";
import { type RootsOf, Trial } from "../fixes/trial.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { Linker } from "../linkage/linker.js";
import type { FindingDraft } from "../policy/draft.js";
import { diagnosisWords } from "../reporters/english/diagnoses.js";
import { memoised } from "../system/collections.js";
import { type Adviser, draftOf } from "./drafts.js";

/** Up to this many files, reading every class takes no time to speak of. */
const FEW_FILES = 10_000;
/** Each takes a search and a pass over the program, and the first fix often mends the rest. */
const MOST_TRIED = { small: 8, large: 2 };
/** On a large classpath, the callers of up to this many conflicts are linked. */
const FEW_CONFLICTS = 5;
/** Each trial opens every entry again, so a long classpath gets fewer. */
const MOST_OPENED_ENTRIES = 5000;

/** For these, the finding's own message does not say why. */
const TELLING_CAUSES =
  /^(wrong-entry|wrong-main-class|ignored-class-path|nested-jar|removed-from-jdk|renamed-package)$/;

export interface AdviceOptions extends SearchOptions {
  /** False where the findings are only recorded. */
  triesFixes?: boolean;
}

/** The program that the faults were found in. It is unset for a check that follows none. */
export interface Program {
  linker: Linker;
  rootsOf: RootsOf;
  surveyed: Survey | undefined;
}

export function programOf(space: ClassSpace): Program {
  return { linker: new Linker(space), rootsOf, surveyed: undefined };
}

export function advisedDrafts(
  space: ClassSpace,
  faults: Fault[],
  options: AdviceOptions,
  program?: Program,
): FindingDraft[] {
  const trial = new Trial(
    program?.linker ?? new Linker(space),
    program?.rootsOf ?? (() => undefined),
    [],
    program?.surveyed,
  );
  const searching = memoised(
    (isOn: boolean) => new Candidates(new JarSearch(space, isOn ? options : { search: false })),
  );
  const isWorthTrying =
    options.triesFixes === false || !space.launch.ordered ? () => false : budgetFor(space, faults, program);
  const advise: Adviser = (symptom, fault) => {
    const isThorough = isWorthTrying(fault);
    const candidates = searching(isThorough);
    const outcome = diagnose({
      symptom,
      frames: [],
      space,
      linker: trial.linker,
      trial,
      candidates,
      hasClasspath: true,
      isThorough,
    });
    if (outcome.verdict !== "confirmed" && outcome.verdict !== "likely") return { advice: "" };
    const { message, ...words } = diagnosisWords(space, outcome, true);
    const isTelling =
      TELLING_CAUSES.test(outcome.cause ?? "") || (symptom.kind === "overlap" && outcome.symptom.failures);
    // Of entries that hide each other, none is at fault until a fix picks one.
    const culprits = symptom.kind === "overlap" ? changedEntries(outcome.fix?.changes ?? []) : outcome.culprits;
    return {
      ...words,
      hasRejection: outcome.rejection !== undefined,
      cause: isTelling ? `${message}.` : undefined,
      ...(/^(overlap|logging)$/.test(symptom.kind) && { culprits }),
    };
  };
  return faults.map((fault) => draftOf(space, fault, advise));
}

function budgetFor(space: ClassSpace, faults: Fault[], program: Program | undefined): (fault: Fault) => boolean {
  const isSmall = space.index.totalFiles <= FEW_FILES;
  const isConflict = ({ rule }: Fault): boolean => rule === "incompatible-classes";
  const hasFewConflicts = faults.filter(isConflict).length <= FEW_CONFLICTS;
  const isQuick = program?.surveyed !== undefined || isSmall;
  let left = isSmall ? MOST_TRIED.small : MOST_TRIED.large;
  // By their order and not by which are shown, so that the text and the JSON have the same advice.
  const most = Math.max(FEW_CONFLICTS, MOST_OPENED_ENTRIES / space.entries.length);
  const first = new Set(
    faults
      .filter(({ examine }) => examine)
      .slice(0, most)
      .map(({ entries }) => entries),
  );
  return (fault) => {
    if (program === undefined) return (isSmall && first.has(fault.entries)) || (hasFewConflicts && isConflict(fault));
    return isQuick && (fault.severity ?? "error") === "error" && left-- > 0;
  };
}
