// Collects what would fail to link in some classes and in all that they refer to, whether or not that code runs.

import { ACC } from "../classfile/class-file.js";
import { isLoadableName, outerName } from "../classfile/class-names.js";
import { TAG } from "../classfile/constant-pool.js";
import { type Reference, USE } from "../classfile/references.js";
import { causeOf } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { OBJECT } from "../jdk/object.js";
import { DEPTH, HEAD } from "../summaries/layout.js";
import type { Declared } from "../summaries/members.js";
import type { Summary } from "../summaries/summary.js";
import { remembered } from "../system/collections.js";
import { type ClassInfo, isOnClasspath } from "./class-info.js";
import { forEachClass } from "./class-order.js";
import type { Linker, Resolved } from "./linker.js";
import type { Problem } from "./problems.js";
import { damageProblem, dispatchProblem, keyOf, loadProblem, referenceProblem, supertypeProblems } from "./problems.js";
import { SoundReferences } from "./sound-references.js";

export interface Failure extends Problem {
  /** The classes whose code or declaration runs into it. */
  referrers: Set<ClassInfo>;
  /** The first reference that does, where one does. */
  reference?: Reference;
}

/** `files` are numbers in the index. With `follows` off, it keeps to their classes. */
export function findFailures(linker: Linker, files: readonly number[], follows: boolean): Failure[] {
  const failures = new Map<string, Failure>();
  const report = (problem: Problem, from: ClassInfo | undefined, reference?: Reference): void => {
    const failure = remembered(failures, keyOf(problem), () => ({
      ...problem,
      referrers: new Set<ClassInfo>(),
      reference,
    }));
    if (from !== undefined) failure.referrers.add(from);
  };

  const concrete: ClassInfo[] = [];
  /** For each class, the methods that are called on it, with the first caller of each. */
  const calls = new Map<ClassInfo, Map<number, [Declared, ClassInfo]>>();
  const sound = new SoundReferences();
  let from: ClassInfo;
  let isOpenToAll = false;
  const onLink = ({ holder, member }: Resolved, owner: ClassInfo): void => {
    isOpenToAll = (owner.access & member.access & ACC.public) !== 0 && linker.space.layer === undefined;
    if (!(member.access & ACC.abstract || holder.access & ACC.interface) || member.access & (ACC.static | ACC.private))
      return;
    const called = remembered(calls, holder, () => new Map());
    if (!called.has(member.position)) called.set(member.position, [member, from]);
  };
  const isSoundForAll = (reference: Reference): boolean => {
    isOpenToAll = false;
    const problem = referenceProblem(linker, from, reference, onLink);
    if (problem !== undefined) report(problem, from, reference);
    else if (reference.tag === TAG.class)
      return isPublic(linker.classOf(reference.owner)) && linker.space.layer === undefined;
    return isOpenToAll && !(reference.uses & USE.write);
  };

  forEachClass(linker, files, follows, (clazz) => {
    const summary = soundSummaryOf(linker, clazz, report);
    if (summary === undefined) return;
    from = clazz;
    for (const problem of supertypeProblems(linker, clazz)) report(problem, clazz);
    sound.check(summary, isSoundForAll);
    if (!(clazz.access & (ACC.interface | ACC.abstract))) concrete.push(clazz);
  });

  // A method that is not implemented fails only where it is called, as old JDBC drivers prove every day.
  for (const clazz of concrete) {
    const ancestry = linker.ancestry(clazz) ?? [];
    if (ancestry.every(({ copy, name }) => copy?.location === clazz.copy?.location || name === OBJECT)) continue;
    // A class of the JDK that can be instantiated leaves nothing to implement.
    if (clazz.interfaces.length === 0 && !isOnClasspath(ancestry[1]) && !(ancestry[1].access & ACC.abstract)) continue;
    for (const holder of ancestry) {
      calls.get(holder)?.forEach(([member, caller]) => {
        const problem = dispatchProblem(linker, clazz, { holder, member });
        if (problem !== undefined) report(problem, caller);
      });
    }
  }
  return [...failures.values()];
}

function isPublic(clazz: ClassInfo | undefined): boolean {
  return clazz !== undefined && (clazz.access & ACC.public) !== 0;
}

/** Undefined for a class that does not load, or whose code is damaged. */
function soundSummaryOf(
  linker: Linker,
  clazz: ClassInfo,
  report: (problem: Problem, from: undefined) => void,
): Summary | undefined {
  // A file under the wrong name, or in a package of the JDK, matters only where code asks for it.
  if (clazz.failure?.kind === "version" || clazz.failure?.kind === "damaged")
    report(loadProblem(linker, clazz.name) as Problem, undefined);
  if (!isOnClasspath(clazz) || clazz.failure !== undefined) return undefined;
  try {
    const summary = linker.summaryOf(clazz, DEPTH.references);
    summary.requireSound(summary.head(HEAD.referenceDamage));
    return summary;
  } catch (error) {
    report(damageProblem(clazz.name, causeOf(error)), undefined);
    return undefined;
  }
}

/**
 * The classes among some first copies. Not a server's, nor a nested one whose outer class loads from elsewhere: from
 * another entry, or from another version in a multi-release jar. That is dead code unless something refers to it, and
 * then the walk reaches it anyway.
 */
export function checkedAmong({ index, entries, launch }: ClassSpace, files: number[]): number[] {
  const versionOf = (file: number, name: string): string => index.resourceOf(file).path.slice(0, -name.length);
  let [outer, outerFile] = ["", -1];
  return files.filter((file) => {
    const name = index.nameOf(file);
    const { loader, manifest } = entries[index.ownerOf(file)];
    if (!isLoadableName(name) || (loader === "server" && launch.server?.name !== undefined)) return false;
    if (!name.includes("$")) return true;
    // Neighbours mostly share their outer class.
    if (outerName(name) !== outer) [outer, outerFile] = [outerName(name), index.firstOf(`${outerName(name)}.class`)];
    if (outerFile < 0) return true;
    const isVersioned = manifest?.main.has("multi-release") === true;
    return (
      index.ownerOf(file) === index.ownerOf(outerFile) &&
      (!isVersioned || versionOf(file, name) === versionOf(outerFile, `${outer}.class`))
    );
  });
}

/** The entries whose code runs into some failures. */
export function callersOf(space: ClassSpace, failures: readonly Failure[]): string[] {
  return space.inSearchOrder(
    failures.flatMap(({ referrers }) => [...referrers].flatMap(({ copy }) => copy?.location ?? [])),
  );
}

/** The first copies of some classes, which are given by their internal names. */
export function filesOf({ index }: ClassSpace, classes: string[]): number[] {
  return classes.map((name) => index.firstOf(`${name}.class`)).filter((file) => file >= 0);
}
