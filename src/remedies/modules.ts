// The changes that could let a set of modules start.

import { isPackageMember } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { mainClassName } from "../classpath/launch.js";
import { openZip } from "../classpath/open-entry.js";
import type { Container } from "../containers/container.js";
import { Folder } from "../containers/folder.js";
import type { Zip } from "../containers/zip.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { moduleNameOf } from "../modules/descriptor.js";
import type { LayerProblem, Module } from "../modules/module.js";
import { isOfJdk } from "../modules/module.js";
import { compareVersions, firstOf } from "../system/collections.js";
import { nearNames } from "../system/near-names.js";
import { PLATFORM, shortPath } from "../system/platform.js";
import type { Change } from "./changed-launch.js";
import type { Mender } from "./mender.js";
import { jdksBeside } from "./repositories.js";
import type { Found } from "./search.js";
import { moduleNameOfFound } from "./search.js";
import type { Trial } from "./trial.js";

const MOST_STEPS = 40;
const MOST_FOUND = 3;

/** Each goes on to the problems that it uncovers, such as what a module that it adds requires in turn. */
export function* layerChanges(mender: Mender, problem: LayerProblem): Generator<Change[]> {
  for (const first of stepsFor(mender, mender.start.space, problem)) {
    let trial = applied(mender.start, first);
    for (let left = MOST_STEPS; trial !== undefined && left > 0; left--) {
      const { space } = trial;
      const [next] = space.layer?.problems ?? [];
      const [step] = next === undefined ? [] : stepsFor(mender, space, next);
      const further = step && applied(trial, step);
      if (further === undefined) break;
      trial = further;
    }
    if (trial !== undefined) yield [...trial.changes];
  }
}

function applied(trial: Trial, changes: Change[]): Trial | undefined {
  return changes.reduce<Trial | undefined>((each, change) => each?.with(change), trial);
}

function* stepsFor(mender: Mender, space: ClassSpace, problem: LayerProblem): Generator<Change[]> {
  const remove = (entry: string): Change => ({ kind: "remove", entry });
  const toClasspath = (...entries: string[]): Change[] => [
    ...entries.map(remove),
    { kind: "read", paths: entries.map((entry) => shortPath(entry, space.launch.cwd)) },
  ];
  switch (problem.kind) {
    case "not-found":
      return yield* supplying(mender, space, problem.name);
    case "unusable":
      if (problem.isTooNew) {
        const installed = space.jdk && mender.search.isOn ? jdksBeside(space.jdk.home) : [];
        for (const jdk of installed) if (jdk.feature > (space.jdk?.feature ?? 0)) yield [{ kind: "jdk", jdk }];
        return;
      }
      if (ifReadable(() => openZip(problem.location, problem.location))) yield toClasspath(problem.location);
      return yield [remove(problem.location)];
    case "twice": {
      const newestFirst = problem.modules.toSorted((a, b) =>
        compareVersions(b.info.version ?? b.location, a.info.version ?? a.location),
      );
      for (const kept of newestFirst) yield newestFirst.flatMap((each) => (each === kept ? [] : remove(each.location)));
      return;
    }
    case "split": {
      const own = problem.modules.filter(({ entry }) => entry !== undefined);
      const isCovered = (module: Module): boolean =>
        problem.modules.some(
          (other) =>
            other !== module &&
            classesOf(module).every((name) =>
              other.entry ? other.entry.container.find(name) : space.jdk?.copies(name).length,
            ),
        );
      for (const module of own.filter(isCovered)) yield [remove(module.location)];
      if (own.every(({ isAutomatic }) => isAutomatic)) yield toClasspath(...own.map(({ location }) => location));
      for (const kept of problem.modules) {
        const others = own.filter((each) => each !== kept).map(({ location }) => location);
        const patch = `${kept.name}=${others.map((each) => shortPath(each, space.launch.cwd)).join(PLATFORM.separator)}`;
        if (others.length > 0) yield [...others.map(remove), { kind: "option", words: ["--patch-module", patch] }];
      }
      return;
    }
    case "cycle":
  }
}

function classesOf({ entry }: Module): string[] {
  const names = entry?.container.list().names;
  return (names?.containing(".class").map((position) => names.name(position)) ?? []).filter(isPackageMember);
}

/** The entries of the classpath that would be this module. */
export function onClasspathAs(space: ClassSpace, name: string): OpenEntry[] {
  return space.entries.filter((entry) => entry.loader === undefined && moduleNameOf(entry) === name);
}

function* supplying(mender: Mender, space: ClassSpace, name: string): Generator<Change[]> {
  const { launch, layer } = space;
  const { command, modules } = launch;
  for (const written of modules?.path ?? []) {
    const folder = written.replace(/[/\\]?\*(\.jar)?$/, "");
    if (folder !== written) yield [{ kind: "rewrite", written, paths: [folder || "."] }];
  }
  for (const { location } of onClasspathAs(space, name))
    yield [
      { kind: "remove", entry: location },
      { kind: "as-module", found: { path: location } },
    ];
  if (command !== undefined && layer !== undefined) {
    const renamed = (meant: string): Change[] => {
      const inList = (word: string): string => word.replace(/[^=,/]+/g, (part) => (part === name ? meant : part));
      const options = command.options.map((word, at) =>
        /--(add|limit)-modules/.test(word + command.options[at - 1]) ? inList(word) : word,
      );
      return [
        {
          kind: "command",
          command: { ...command, options, main: modules?.main === name ? inList(command.main ?? "") : command.main },
        },
      ];
    };
    const isTyped = layer.problems.some((each) => each.kind === "not-found" && each.name === name && !each.requiredBy);
    // A class was given where its module belongs.
    const holder = layer.modules.find(({ entry }) => entry?.container.find(`${name.replaceAll(".", "/")}.class`));
    if (holder !== undefined && command.main === name) yield renamed(`${holder.name}/${name}`);
    const started = layer.modules.find(
      ({ entry }) => modules?.main === name && entry?.container.find(`${mainClassName(launch)}.class`),
    );
    if (started !== undefined) yield renamed(started.name);
    for (const meant of isTyped
      ? nearNames(
          name,
          layer.finder.all().map((each) => each.name),
          1,
        )
      : [])
      yield renamed(meant);
    if (layer.finder.find(name)) yield [{ kind: "option", words: ["--add-modules", name] }];
  }
  const isIt = (found: Found): boolean => moduleNameOfFound(found) === name;
  const holds = (container: Container, zip?: Zip): boolean =>
    isIt(zip ? { path: zip.location, zip } : { path: container instanceof Folder ? container.root : "" });
  for (const found of firstOf(mender.search.findNear({ name: "module-info.class", holds }), MOST_FOUND))
    yield [{ kind: "as-module", found }];
  for (const found of isOfJdk(name) && space.layer?.finder.find(name)
    ? []
    : firstOf(mender.search.find({ name: `${name.replaceAll(".", "/")}/`, holds }), MOST_FOUND))
    if (found.repository) yield [{ kind: "as-module", found }];
}
