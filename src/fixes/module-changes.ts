// The changes that could let a set of modules start, and see each other.

import { binaryName, isPackageMember, packageOf } from "../classfile/class-names.js";
import { locationsOf, type OpenEntry } from "../classpath/entry.js";
import type { Command, Launch } from "../classpath/launch.js";
import { openZip } from "../classpath/open-entry.js";
import type { Container } from "../containers/container.js";
import { Folder } from "../containers/folder.js";
import type { Zip } from "../containers/zip.js";
import { JAVAFX } from "../ecosystem/frameworks.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { moduleOfClass } from "../linkage/class-info.js";
import type { Failure } from "../linkage/walk.js";
import type { BootLayer } from "../modules/boot-layer.js";
import { moduleNameOf } from "../modules/descriptor.js";
import { isOfJdk, type LayerProblem, type Module } from "../modules/module.js";
import { firstOf, unique } from "../system/collections.js";
import { nearNames } from "../system/near-names.js";
import { PLATFORM, shortPath } from "../system/platform.js";
import { compareVersions } from "../system/version-order.js";
import { type Candidates, removals } from "./candidates.js";
import type { Change } from "./change.js";
import { moduleNameOfCandidate } from "./jar-search.js";
import type { Trial } from "./trial.js";

const MOST_STEPS = 40;
const MOST_FOUND = 3;

/** Each goes on to the problems that it uncovers, such as what a module that it adds requires in turn. */
export function* layerChanges(candidates: Candidates, start: Trial, problem: LayerProblem): Generator<Change[]> {
  for (const first of stepsFor(candidates, start.space, problem)) {
    let trial = start.with(first);
    for (let left = MOST_STEPS; trial !== undefined && left > 0; left--) {
      const [next] = trial.space.layer?.problems ?? [];
      const [step] = next === undefined ? [] : stepsFor(candidates, trial.space, next);
      const further: Trial | undefined = step && trial.with(step);
      if (further === undefined) break;
      trial = further;
    }
    if (trial !== undefined) yield [...trial.changes];
  }
}

/** The options of `java` that resolve the modules which these failures lack, and let their callers see them. */
export function optionsFor({ layer, jdk }: ClassSpace, failures: readonly Failure[]): string[] {
  const options = failures.flatMap(({ name, options = [], referrers, rule, doubt }) => {
    const folder = packageOf(name);
    if (doubt === "internal-api")
      return `--add-exports ${jdk?.modules?.holderOf(folder)}/${binaryName(folder)}=ALL-UNNAMED`;
    const dormant = rule === "missing-class" ? layer?.unresolvedHolderOf(`${name}.class`) : undefined;
    if (dormant === undefined) return options.flatMap((word, at) => (at % 2 === 0 ? `${word} ${options[at + 1]}` : []));
    const blind = [...referrers]
      .flatMap((caller) => layer?.resolved.get(moduleOfClass(caller) ?? "") ?? [])
      .filter(({ isAutomatic, info }) => !isAutomatic && !info.requires.some((each) => each.name === dormant.name));
    return [`--add-modules ${dormant.name}`, ...blind.map((caller) => `--add-reads ${caller.name}=${dormant.name}`)];
  });
  return unique(options).flatMap((option) => option.split(/ (.*)/s, 2));
}

function* stepsFor(candidates: Candidates, space: ClassSpace, problem: LayerProblem): Generator<Change[]> {
  if (problem.kind === "not-found") yield* supplying(candidates, space, problem.name);
  else if (problem.kind === "split") yield* joining(space, problem.modules);
  else if (problem.kind === "twice") {
    const versionOf = ({ info, location }: Module): string => info.version ?? location;
    const newestFirst = locationsOf(problem.modules.toSorted((a, b) => compareVersions(versionOf(b), versionOf(a))));
    for (const kept of newestFirst) yield removals(newestFirst.filter((each) => each !== kept));
  } else if (problem.kind === "unusable" && problem.isTooNew) {
    for (const change of candidates.jdks(space, (space.jdk?.feature ?? 0) + 1)) yield [change];
  } else if (problem.kind === "unusable") {
    if (ifReadable(() => openZip(problem.location, problem.location))) yield toClasspath(space, [problem.location]);
    yield removals([problem.location]);
  }
}

function toClasspath({ launch }: ClassSpace, entries: string[]): Change[] {
  return [...removals(entries), { kind: "read", paths: entries.map((entry) => shortPath(entry, launch.cwd)) }];
}

/** For modules that share a package. */
function* joining(space: ClassSpace, modules: Module[]): Generator<Change[]> {
  const own = modules.filter(({ entry }) => entry !== undefined);
  const holds = ({ entry }: Module, name: string): unknown =>
    entry ? entry.container.find(name) : space.jdk?.copies(name).length;
  const isCovered = (module: Module): boolean =>
    modules.some((other) => other !== module && classesOf(module).every((name) => holds(other, name)));
  for (const module of own.filter(isCovered)) yield removals([module.location]);
  if (own.every(({ isAutomatic }) => isAutomatic)) yield toClasspath(space, locationsOf(own));
  for (const kept of modules) {
    const others = locationsOf(own.filter((each) => each !== kept));
    const patch = `${kept.name}=${others.map((each) => shortPath(each, space.launch.cwd)).join(PLATFORM.separator)}`;
    if (others.length > 0) yield [...removals(others), { kind: "option", words: ["--patch-module", patch] }];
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

/** Moves JavaFX from the classpath to the module path. Nothing where its jars are no modules, as inside a fat jar. */
export function javaFxAsModules(space: ClassSpace): Change[][] {
  const modules = space.entries
    .filter(({ loader, own }) => loader === undefined && !own)
    .map((entry) => ({ path: entry.location, name: moduleNameOf(entry) ?? "" }))
    .filter(({ name }) => JAVAFX.modules.test(name));
  const moves = modules.flatMap(({ path }): Change[] => [...removals([path]), { kind: "as-module", found: { path } }]);
  const words = ["--add-modules", unique(modules.map(({ name }) => name)).join()];
  return modules.length === 0 ? [] : [[...moves, { kind: "option", words }]];
}

function* supplying({ search }: Candidates, space: ClassSpace, name: string): Generator<Change[]> {
  const { launch, layer } = space;
  for (const written of launch.modules?.path ?? []) {
    const folder = written.replace(/[/\\]?\*(\.jar)?$/, "");
    if (folder !== written) yield [{ kind: "rewrite", written, paths: [folder || "."] }];
  }
  for (const { location } of onClasspathAs(space, name))
    yield [...removals([location]), { kind: "as-module", found: { path: location } }];
  if (launch.command !== undefined && layer !== undefined) {
    for (const meant of modulesMeantBy(launch, layer, name))
      yield [{ kind: "command", command: renamed(launch, name, meant) }];
    if (layer.finder.find(name)) yield [{ kind: "option", words: ["--add-modules", name] }];
  }
  const holds = (container: Container, zip?: Zip): boolean =>
    moduleNameOfCandidate(
      zip ? { path: zip.location, zip } : { path: container instanceof Folder ? container.root : "" },
    ) === name;
  for (const found of firstOf(search.findNear({ name: "module-info.class", holds }), MOST_FOUND))
    yield [{ kind: "as-module", found }];
  if (isOfJdk(name) && layer?.finder.find(name)) return;
  for (const found of firstOf(search.find({ name: `${name.replaceAll(".", "/")}/`, holds }), MOST_FOUND))
    if (found.repository) yield [{ kind: "as-module", found }];
}

/** A class may have been given where its module belongs, or the module's name mistyped. */
function modulesMeantBy(launch: Launch, { modules, problems, finder }: BootLayer, name: string): string[] {
  const holdersOf = (className = ""): string[] =>
    modules.flatMap((each) => (each.entry?.container.find(`${className.replaceAll(".", "/")}.class`) ? each.name : []));
  const isTyped = problems.some((each) => each.kind === "not-found" && each.name === name && !each.requiredBy);
  const known = finder.all().map((each) => each.name);
  return [
    ...(launch.command?.main === name ? holdersOf(name).map((holder) => `${holder}/${name}`) : []),
    ...(launch.modules?.main === name ? holdersOf(launch.main?.name) : []),
    ...(isTyped ? nearNames(name, known, 1) : []),
  ];
}

function renamed({ command, modules }: Launch, name: string, meant: string): Command {
  const { options, main = "" } = command as Command;
  const inList = (word: string): string => word.replace(/[^=,/]+/g, (part) => (part === name ? meant : part));
  return {
    ...(command as Command),
    options: options.map((word, at) => (/--(add|limit)-modules/.test(word + options[at - 1]) ? inList(word) : word)),
    main: modules?.main === name ? inList(main) : command?.main,
  };
}
