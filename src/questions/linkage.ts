// `--linkage`, and that part of `--start`: from the roots to what will fail.

import { rootsOf } from "../callgraph/roots.js";
import { type Graded, survey } from "../callgraph/survey.js";
import { unreadableFaults } from "../checks/entries.js";
import { mainClassFaults, reachedFaults, webXmlFaults } from "../checks/launch.js";
import { itemOf, linkageFaults } from "../checks/linkage.js";
import { optionFaults } from "../checks/options.js";
import { providedFaults, withProvided } from "../checks/provided.js";
import { isOfOtherApi, otherApiFault } from "../checks/server.js";
import { binaryName } from "../classfile/class-names.js";
import { mainClassName } from "../classpath/launch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Matcher } from "../indexer/pattern.js";
import { Unreadables } from "../indexer/unreadables.js";
import { Blame } from "../linkage/blame.js";
import type { ClassInfo } from "../linkage/class-info.js";
import { Linker } from "../linkage/linker.js";
import { hasMainMethod } from "../linkage/main-class.js";
import { keyOf } from "../linkage/problems.js";
import { checkedAmong, type Failure, filesOf, findFailures } from "../linkage/walk.js";
import { type AdviceOptions, advisedDrafts } from "./advice.js";
import type { Work } from "./command.js";

/** `--start` reads the classes that nothing reaches only on a classpath where that takes no time to speak of. */
const MOST_FILES_FOR_WHOLE = 3000;

export interface LinkageScope extends AdviceOptions {
  /** The class files of `--from`. */
  chosen?: string[];
  matches?: Matcher;
  isStart?: boolean;
  listsAll?: boolean;
  /** Internal names. Of what the roots do not reach, only these are read. */
  among?: string[];
}

export function linkageWork(
  runtime: ClassSpace,
  scope: LinkageScope,
  unreadables: Unreadables,
): Required<Pick<Work, "drafts" | "reach">> & Pick<Work, "mainClass"> {
  const space = withProvided(runtime);
  const { chosen, isStart, listsAll, among } = scope;
  const linker = new Linker(space);
  const roots = rootsOf(space, chosen);
  const surveyed = roots && survey(linker, roots);
  const isSmall = space.index.totalFiles <= MOST_FILES_FOR_WHOLE;
  const isWhole =
    among === undefined && (surveyed === undefined || listsAll || (chosen === undefined && (!isStart || isSmall)));
  const reached = surveyed?.reach.usedClasses().map(({ clazz }) => clazz.name) ?? [];
  const known = new Set(surveyed?.failures.map(keyOf));
  const files =
    isWhole || among
      ? checkedAmong(space, among ? filesOf(space, among) : space.index.firsts())
      : filesOf(space, reached);
  const rest = findFailures(linker, files, isWhole).filter((failure) => !known.has(keyOf(failure)));

  const ofMain = chosen === undefined ? mainClassFaults(linker) : [];
  const ofApi = otherApiFault(linker);
  const failures = [
    ...(surveyed?.failures ?? []),
    ...rest.map((failure): Graded => ({ ...failure, reach: surveyed && "unreached" })),
  ].filter(
    (failure) =>
      isWanted(runtime, failure, scope.matches) &&
      !(ofApi !== undefined && isOfOtherApi(space, failure.name)) &&
      !(ofMain.length > 0 && failure.name === mainClassName(space.launch)),
  );
  // A damaged class that the program needs stops it. Any other is only something that could not be checked.
  const needed = isStart ? new Unreadables(space) : unreadables;
  for (const { name, detail = "", reach } of failures.filter(({ isDamage }) => isDamage))
    (reach === "reached" ? needed : unreadables).add(
      linker.classOf(name)?.copy?.location ?? "",
      `${name}.class`,
      detail,
    );
  const counted = failures.filter(({ isDamage, reach }) => !isDamage && reach !== "guarded");
  const faults = [
    ...(chosen === undefined ? optionFaults(space) : []),
    ...ofMain,
    ...(ofApi ? [ofApi] : []),
    ...webXmlFaults(space),
    ...(surveyed
      ? [...reachedFaults(surveyed), ...providedFaults(runtime, surveyed, chosen ? [] : roots.classes)]
      : []),
    ...(isStart ? unreadableFaults(needed).map((fault) => ({ ...fault, stops: true })) : []),
    ...linkageFaults(surveyed?.blame ?? new Blame(linker), surveyed?.reach, counted),
  ];
  const drafts = advisedDrafts(space, faults, scope, { linker, rootsOf: (each) => rootsOf(each, chosen), surveyed });
  if (roots === undefined) return { drafts, reach: null };
  const guarded = failures
    .filter(({ reach, thrown }) => reach === "guarded" && thrown !== "ClassNotFoundException")
    .map(itemOf);
  const start = roots.main === undefined ? "the class folders" : binaryName(roots.main);
  // A build names no main class. All of its code was followed, and so was that of its main method.
  const mains =
    isStart && space.launch.build && !chosen ? roots.classes.filter((name) => hasMainMethod(linker, name)) : [];
  const started = mains.length === 0 ? {} : { mainClass: binaryName(mains[0]) };
  return { drafts, reach: { roots: chosen ? "--from" : start, classes: reached.length, guarded, isWhole }, ...started };
}

function isWanted(runtime: ClassSpace, failure: Failure, matches: Matcher | undefined): boolean {
  const { layer } = runtime;
  const callers = [...failure.referrers];
  // The code of a server, and what is provided, link against that server's libraries alone.
  const isServers = ({ copy }: ClassInfo): boolean =>
    copy?.entry !== undefined && (copy.entry.loader === "server" || runtime.entryAt(copy.location) === undefined);
  if (callers.length > 0 && callers.every(isServers)) return false;
  // Modules that do not start are told once, and not class by class.
  if (layer?.problems.length && (failure.rule === "missing-class" || failure.rule === "module-access")) return false;
  return (
    matches === undefined || failure.isDamage || [failure, ...callers].some(({ name }) => matches(`${name}.class`))
  );
}
