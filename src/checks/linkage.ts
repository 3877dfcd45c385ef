// The linkage rules. Failures are grouped by their cause: the entry that has the wrong version, or the absent library.

import { type Doubt, isOptional, isWarning } from "../callgraph/doubt.js";
import type { Reach } from "../callgraph/reach.js";
import type { Graded } from "../callgraph/survey.js";
import { libraryOf } from "../classfile/class-names.js";
import { signature } from "../classfile/java-syntax.js";
import type { Blame } from "../linkage/blame.js";
import type { Linker } from "../linkage/linker.js";
import type { Problem } from "../linkage/problems.js";
import { callersOf, type Failure } from "../linkage/walk.js";
import type { Item, Severity } from "../report.js";
import { symptomOf } from "../symptoms/symptom.js";
import { compareText, groupBy } from "../system/collections.js";
import type { Assessment, Fault } from "./fault.js";

/** The worst first, since it names the finding. */
const LINKAGE_RULES: readonly Problem["rule"][] = [
  "class-version",
  "missing-member",
  "incompatible-change",
  "module-access",
  "missing-class",
];

/** A severity is unset for an error. */
interface Weight {
  severity?: Severity;
  doubt?: Doubt;
}

/** `reach` is undefined where there is no root. */
export function linkageFaults(blame: Blame, reach: Reach | undefined, failures: Graded[]): Fault[] {
  const { linker } = blame;
  const culprits = blame.culpritsOf(failures);
  const subjectOf = (failure: Graded): string =>
    `${/^(class-version|module-access)$/.test(failure.rule) && failure.rule} ${culprits.get(failure) ?? libraryOf(failure.name)}`;
  const stopping = new Set(failures.filter(({ reach }) => reach === "reached").map(subjectOf));
  const weights = weightsOf(linker, culprits, (failure) => stopping.has(subjectOf(failure)));
  const keyOf = (failure: Graded): string =>
    `${weights.get(failure)?.severity} ${failure.reach === "unreached"} ${subjectOf(failure)}`;
  return Array.from(groupBy(failures, keyOf).values(), (group) =>
    faultOf(linker, reach, group, culprits.get(group[0]), weights),
  );
}

function faultOf(
  linker: Linker,
  reach: Reach | undefined,
  group: Graded[],
  culprit: string | undefined,
  weights: Map<Graded, Weight>,
): Fault {
  const { space } = linker;
  const ordered = group.sort((a, b) => compareText(`${a.name}${a.member?.name}`, `${b.name}${b.member?.name}`));
  const byItem = new Map(ordered.map((failure) => [itemOf(failure), failure]));
  const entriesOf = (failures: Graded[], more: string | undefined): string[] =>
    space.inSearchOrder([...(more === undefined ? [] : [more]), ...callersOf(space, failures)]);
  const partOf: Fault["partOf"] = (item) => {
    const failure = byItem.get(item) as Graded;
    const provider = linker.classOf(failure.name)?.copy?.location;
    const key = `${failure.doubt} ${provider ?? libraryOf(failure.name)}`;
    return { key, rule: failure.rule, entries: entriesOf([failure], provider) };
  };
  const reassess = (items: Item[]): Assessment => {
    const failures = items.flatMap((item) => byItem.get(item) ?? []);
    const reached = failures.filter((failure) => failure.reach === "reached");
    const { severity, doubt } = weights.get(reached[0] ?? failures[0]) ?? {};
    // What an ignore leaves of an error may be no more than its doubtful part.
    const isLeftover = severity === undefined && failures.every((failure) => failure.reach === "doubtful");
    return {
      rule: LINKAGE_RULES.find((rule) => failures.some((failure) => failure.rule === rule)) ?? "missing-class",
      severity: isLeftover ? "warning" : severity,
      culprits: culprit === undefined || space.entryAt(culprit) === undefined ? [] : [culprit],
      fact: { kind: "link-errors", failures, culprit, doubt },
      examine() {
        for (const [at, { way }] of failures.entries())
          if (way?.isUnguarded) items[at].chain = reach?.chainTo(way.node);
        return { symptom: symptomOf(linker, reached.length > 0 ? reached : failures, culprit) };
      },
    };
  };
  const items = [...byItem.keys()];
  return { ...reassess(items), entries: entriesOf(group, culprit), items, stops: true, partOf, reassess };
}

function weightsOf(
  linker: Linker,
  culprits: Map<Graded, string | undefined>,
  hasError: (failure: Graded) => boolean,
): Map<Graded, Weight> {
  const weights = new Map<Graded, Weight>();
  const ofOneKind = groupBy(culprits.keys(), (failure) =>
    [failure.rule, failure.doubt, linker.classOf(failure.name)?.copy?.location ?? libraryOf(failure.name)].join("\0"),
  );
  for (const group of ofOneKind.values()) {
    const unrooted = group[0].reach === undefined ? doubtWithoutRoot(linker, group) : undefined;
    for (const failure of group) {
      const { reach, reason: doubt = unrooted } = failure;
      if (reach === "unreached") weights.set(failure, { severity: "note", doubt: { kind: "unreached" } });
      else if (doubt === undefined || (hasError(failure) && !isOptional(doubt))) weights.set(failure, {});
      else weights.set(failure, { severity: reach === undefined || isWarning(doubt) ? "warning" : "note", doubt });
    }
  }
  return weights;
}

/** With nothing to say which code runs: why a program with these failures may well work. */
function doubtWithoutRoot(linker: Linker, group: Failure[]): Doubt | undefined {
  const [{ rule, doubt, name }] = group;
  if (doubt !== undefined) return { kind: doubt };
  const referrers = group.flatMap((failure) => [...failure.referrers]);
  if (rule === "missing-class" && !referrers.some(({ copy }) => copy?.entry?.own)) return { kind: "only-libraries" };
  if (rule !== "class-version" || referrers.length > 0) return undefined;
  const { entry } = linker.classOf(name)?.copy ?? {};
  const loading = linker.loaded().filter(({ copy }) => copy?.entry === entry);
  return !entry?.own && group.length < loading.length ? { kind: "chosen-at-run-time" } : undefined;
}

export function itemOf({ rule, name, member, detail, referrers, reach }: Graded): Item {
  const referencedBy = Array.from(referrers, (clazz) => `${clazz.name}.class`).sort();
  return { name: `${name}.class`, member: member && signature(name, member), detail, referencedBy, rule, reach };
}
