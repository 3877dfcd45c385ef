// The command or the manifest names the main class wrongly, or not at all.

import path from "node:path";
import { mainClassFaults } from "../../checks/launch.js";
import { baseName, binaryName, internalName, isClassLike, packageOf } from "../../classfile/class-names.js";
import { splitFileName } from "../../classpath/artifact.js";
import { declaredName } from "../../classpath/class-folders.js";
import type { OpenEntry } from "../../classpath/entry.js";
import { type Command, type Launch, mainClassName } from "../../classpath/launch.js";
import { readManifest } from "../../classpath/manifest.js";
import { openZip } from "../../classpath/open-entry.js";
import { Folder } from "../../containers/folder.js";
import type { Zip } from "../../containers/zip.js";
import { ifReadable } from "../../errors.js";
import type { Candidates } from "../../fixes/candidates.js";
import type { Change } from "../../fixes/change.js";
import type { Goal } from "../../fixes/fix-search.js";
import { javaFxAsModules } from "../../fixes/module-changes.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { withSimpleName } from "../../indexer/resolve-name.js";
import { CLASS_PATH_FLAGS } from "../../launch/command/java-options.js";
import { type ClassInfo, isOnClasspath } from "../../linkage/class-info.js";
import type { Linker } from "../../linkage/linker.js";
import { FIRST_INSTANCE_MAIN, type MainProblem, mainMethodOf, mainProblemOf } from "../../linkage/main-class.js";
import { definitionProblems } from "../../linkage/problems.js";
import { unique } from "../../system/collections.js";
import { statOf } from "../../system/files.js";
import { fromUrlPath, PLATFORM, shortPath, toUrlPath } from "../../system/platform.js";
import type { Case } from "../case.js";
import { type Answer, confirmed, type Diagnosis, likely, type Referral } from "../diagnosis.js";
import { nearFiles } from "../hints.js";
import { loadableCopies } from "./unloadable.js";

/** `mains` are the classes nearby that have a main method, and `typed` is the main class as it was written. */
export type MainClassFact =
  | { kind: "unopenable-jar"; file: string; exists: boolean }
  | { kind: "no-main-attribute"; file: string; mains: string[] }
  | { kind: "module-without-main"; module: string; typed: string | undefined; mains: string[] }
  | { kind: "no-main-method"; typed: string; problem: MainProblem; mains: string[] }
  | { kind: "under-wrong-name"; declared: string; root: string | undefined }
  | { kind: "expanded-wildcard" | "jar-as-class"; typed: string }
  | { kind: "file-as-class" | "mistyped-main"; typed: string; mains: string[] };

/** Past this many classes in a jar, they are not searched for main methods. */
const MOST_SEARCHED = 3000;

function goalOf(candidates: Goal["candidates"]): Goal {
  return {
    shows: ({ space, linker }) => space.launch.main?.name === undefined || mainClassFaults(linker).length > 0,
    candidates,
  };
}

/** JDK 8's launcher, and a wrapper around any, tell a missing main class as they tell any other. */
export function asMainClass({ symptom, space }: Case<"missing-class">): Referral | undefined {
  const { owner, failures } = symptom;
  const isMain = typedAs(space.launch, owner) !== undefined || /\/(class|java)$/.test(owner);
  return isMain && failures === undefined ? { referTo: { kind: "main-class", owner } } : undefined;
}

/** The launcher's message names no class, and can only be about the main one. */
export function asJavaFxMainClass({ space }: Case<"javafx">): Referral | undefined {
  const owner = mainClassName(space.launch);
  return owner === undefined ? undefined : { referTo: { kind: "no-main", owner } };
}

export function unopenableJar({ symptom: { file }, space, candidates }: Case<"jar-file">): Answer<MainClassFact> {
  const { cwd, command } = space.launch;
  const location = path.resolve(cwd, file);
  if (ifReadable(() => openZip(location, location))) return undefined;
  // Only with the command is it known where a relative path starts.
  const fact = { kind: "unopenable-jar", file, exists: statOf(location) !== undefined } as const;
  return (command ? confirmed : likely)("wrong-entry", fact, { goal: goalOf(jarsLike(candidates, file, cwd)) });
}

export function moduleMainClass({ space, linker }: Case): Answer<MainClassFact> {
  const module = space.layer?.resolved.get(space.launch.modules?.main ?? "");
  const name = mainClassName(space.launch);
  const isThere = name !== undefined && linker.classOf(name) !== undefined;
  if (module === undefined || (isThere && module.packages.has(packageOf(name)))) return undefined;
  const meant = isThere ? [binaryName(name)] : namesLike(linker, name ?? "");
  const entries = space.entries.filter((entry) => entry.module?.name === module.name);
  const mains = meant.length > 0 ? meant : entries.flatMap((entry) => mainClassesIn(linker, entry));
  const fact = { kind: "module-without-main", module: module.name, typed: name && binaryName(name), mains } as const;
  return confirmed("wrong-main-class", fact, { goal: goalOf(starting(mains)) });
}

export function noMainAttribute({
  symptom: { file },
  space,
  linker,
  candidates,
}: Case<"main-attribute">): Answer<MainClassFact> {
  const { cwd, files, main, modules } = space.launch;
  const location = files.canonical(path.resolve(cwd, file));
  const jar = space.entryAt(location);
  const zip = jar?.zip ?? ifReadable(() => openZip(location, location));
  const isNamed = main?.header ? main.name !== undefined : modules?.main !== undefined || (zip && hasMainClass(zip));
  if (isNamed) return undefined;
  const mains = jar === undefined ? [] : mainClassesIn(linker, jar);
  return (zip ? confirmed : likely)(
    "wrong-main-class",
    { kind: "no-main-attribute", file: space.pathOf(location), mains },
    {
      culprits: zip && [location],
      goal: goalOf([...jarsLike(candidates, file, cwd), ...starting(mains)]),
    },
  );
}

export function noMainMethod({
  symptom: { owner },
  space,
  linker,
  candidates,
}: Case<"no-main">): Answer<MainClassFact> {
  const clazz = linker.classpathClass(owner);
  const problem = clazz && mainProblemOf(linker, clazz);
  if (clazz === undefined || problem === undefined) return undefined;
  const { location, entry } = clazz.copy;
  const starts = (view: Linker): boolean => mainProblemOf(view, view.classOf(owner) ?? clazz) === undefined;
  const hidden = space.holdersOf(`${owner}.class`).filter((holder) => starts(linker.preferring(holder)));
  const mains = mainClassesIn(linker, entry).filter((name) => name !== binaryName(owner));
  const others = problem === "needs-newer-java" ? candidates.jdks(space, FIRST_INSTANCE_MAIN) : starting(mains);
  const fact = { kind: "no-main-method", typed: binaryName(owner), problem, mains } as const;
  if (problem === "javafx-on-classpath")
    return confirmed("missing-module", fact, { ...about(space, owner, clazz), goal: goalOf(javaFxAsModules(space)) });
  return confirmed(hidden.length > 0 ? "shadowed-class" : "wrong-main-class", fact, {
    ...about(space, owner, clazz),
    ...(hidden.length > 0 && { culprits: [location], providedBy: hidden }),
    goal: goalOf([...hidden.map((each): Change => ({ kind: "ahead", entry: each, of: location })), ...others]),
  });
}

/** The Java at hand accepts the method, so the one that ran was older. */
export function mainMethodOfNewerJava({ symptom: { owner }, space, linker }: Case<"no-main">): Answer<MainClassFact> {
  const clazz = linker.classpathClass(owner);
  if (clazz === undefined || !mainMethodOf(linker, clazz, true) || mainMethodOf(linker, clazz, false)) return undefined;
  const fact: MainClassFact = {
    kind: "no-main-method",
    typed: binaryName(owner),
    problem: "needs-newer-java",
    mains: [],
  };
  return likely("wrong-main-class", fact, about(space, owner, clazz));
}

export function classUnderWrongName({
  symptom,
  space,
  linker,
}: Case<"main-class" | "wrong-name">): Answer<MainClassFact> {
  // JDKs disagree on which of the two names comes first.
  const names = symptom.kind === "wrong-name" ? [symptom.owner, symptom.other] : [symptom.owner];
  const clazz = names.map((name) => linker.classOf(name)).find((each) => each?.failure?.kind === "wrong-name");
  // On a disk that ignores case, a class of nearly the same name hides the one that is meant.
  if (!isOnClasspath(clazz) || loadableCopies(linker, clazz.name).length > 0) return undefined;
  const { name: owner, copy } = clazz;
  const declared = declaredName(copy.resource) ?? owner;
  const [file, suffix] = [toUrlPath(path.join(copy.location, `${owner}.class`)), `/${declared}.class`];
  const root = file.endsWith(suffix) ? space.pathOf(fromUrlPath(file.slice(0, -suffix.length))) : undefined;
  const rename = starting([binaryName(declared)]);
  const moved: Change[] =
    root === undefined ? [] : [{ kind: "rewrite", written: copy.entry.origin.from, paths: [root] }];
  const isMain = space.launch.main === undefined || mainClassName(space.launch) === owner;
  return confirmed(
    isMain ? "wrong-main-class" : "wrong-entry",
    { kind: "under-wrong-name", declared, root },
    {
      ...about(space, owner, clazz),
      ...(!isMain && { culprits: [copy.location] }),
      rule: "missing-class",
      goal: goalOf(isMain ? [rename, [...moved, ...rename]] : []),
    },
  );
}

export function jarAsMainClass({ symptom: { owner }, space, linker }: Case<"main-class">): Answer<MainClassFact> {
  if (baseName(owner) !== "jar" || linker.classOf(owner) !== undefined) return undefined;
  const typed = typedAs(space.launch, owner) ?? binaryName(owner);
  const command = space.launch.command && withStrayJars(space.launch.command);
  return command
    ? confirmed("wrong-entry", { kind: "expanded-wildcard", typed }, { goal: goalOf([{ kind: "command", command }]) })
    : confirmed("wrong-main-class", { kind: "jar-as-class", typed }, { goal: goalOf([{ kind: "jar", file: typed }]) });
}

export function mistypedMainClass({ symptom: { owner }, space, linker }: Case<"main-class">): Answer<MainClassFact> {
  if (linker.classOf(owner) !== undefined) return undefined;
  const typed = typedAs(space.launch, owner) ?? binaryName(owner);
  const stem = owner.replace(/\/(class|java)$/, "").replace(/^\/+/, "");
  const mains = namesLike(linker, stem);
  const candidates = mains.length > 0 ? starting(mains) : classFileAt(space, stem);
  const goal = goalOf(candidates);
  if (/\/(class|java)$/.test(owner))
    return confirmed("wrong-main-class", { kind: "file-as-class", typed, mains }, { goal });
  if (mains.length + candidates.length === 0) return undefined;
  return confirmed("wrong-main-class", { kind: "mistyped-main", typed, mains }, { ...about(space, owner), goal });
}

/** JDK 8's launcher names only the class that it was given. */
export function missingSupertype({ symptom: { owner }, linker }: Case<"main-class">): Referral | undefined {
  const clazz = linker.classpathClass(owner);
  const supertype =
    clazz && definitionProblems(linker, clazz).find(({ problem }) => !linker.classOf(problem.name))?.problem.name;
  if (clazz === undefined || supertype === undefined) return undefined;
  const about = { name: `${owner}.class`, loadedFrom: clazz.copy.location };
  return { referTo: { kind: "missing-class", owner: supertype }, note: { kind: "supertype", owner, supertype }, about };
}

function about({ launch }: ClassSpace, owner: string, clazz?: ClassInfo): Partial<Diagnosis<never>> {
  const header = launch.main?.header;
  return { name: `${owner}.class`, loadedFrom: clazz?.copy?.location, culprits: header && [header.entry] };
}

function typedAs({ main, command }: Launch, owner: string): string | undefined {
  return [main?.name, command?.main].find((name) => name?.replace(/[.\\]/g, "/") === owner);
}

/** Of several main classes, none can be chosen for the user. */
function starting(mains: string[]): Change[] {
  return mains.length === 1 ? [{ kind: "main", name: mains[0] }] : [];
}

function mainClassesIn(linker: Linker, { location }: OpenEntry): string[] {
  const names = linker.space.index.classesOf(linker.space.positionOf(location));
  return names.length > MOST_SEARCHED ? [] : withMain(linker, names);
}

/** By their binary names. */
function withMain(linker: Linker, files: string[]): string[] {
  const classes = unique(files).flatMap((file) => linker.classpathClass(internalName(file)) ?? []);
  return classes.filter((clazz) => mainMethodOf(linker, clazz)?.holder === clazz).map(({ name }) => binaryName(name));
}

/** What a name may have been meant for: itself without a folder in front, the same in another package, or a near one. */
function namesLike(linker: Linker, stem: string): string[] {
  const { space } = linker;
  const parts = stem.split("/");
  const tails = parts.slice(0, -1).map((_, cut) => `${parts.slice(cut).join("/")}.class`);
  // Kotlin puts a top-level function in a class that is named for its file.
  const namesakes =
    stem === "" ? [] : ["", "Kt"].flatMap((suffix) => withSimpleName(space, `${baseName(stem)}${suffix}.class`));
  const own = namesakes.filter((name) => space.index.copiesOf(name).some(({ entry }) => entry.own));
  // A library's main class is no stand-in for one that is missing with its whole package.
  const tiers = [tails, own, parts.length === 1 ? namesakes : [], stem === "" ? [] : nearFiles(space, `${stem}.class`)];
  return tiers.map((files) => withMain(linker, files)).find((names) => names.length > 0) ?? [];
}

/** `java out/app/Main`: the file is there, under a folder that the classpath lacks. */
function classFileAt(space: ClassSpace, stem: string): Change[][] {
  const declared = declaredName(new Folder(space.launch.cwd).find(`${stem}.class`));
  if (declared === undefined || !stem.endsWith(`/${declared}`)) return [];
  return [[{ kind: "read", paths: [stem.slice(0, -declared.length - 1)] }, ...starting([binaryName(declared)])]];
}

/** The command as it was meant, where the shell has made several words of the wildcard after -cp. */
function withStrayJars(command: Command): Command | undefined {
  const { options, main = "", args } = command;
  if (!CLASS_PATH_FLAGS.includes(options.at(-2) ?? "")) return undefined;
  const words = [options[options.length - 1], main, ...args];
  const isSibling = (word: string): boolean =>
    path.dirname(word) === path.dirname(main) && /\.\w+$/.test(word) && !isClassLike(word);
  const end = words.findIndex((word, at) => at > 0 && !isSibling(word));
  if (end < 0) return undefined;
  const jars = words.slice(0, end).filter((word, at) => at === 0 || /\.jar$/i.test(word));
  const at = words.findIndex((word, position) => position >= end && !word.startsWith("-"));
  const corrected = [...options.slice(0, -1), jars.join(PLATFORM.separator), ...words.slice(end, at)];
  return { ...command, options: corrected, main: words[at], args: words.slice(at + 1) };
}

function hasMainClass(zip: Zip | undefined): boolean {
  return zip !== undefined && ifReadable(() => readManifest(zip))?.main.has("main-class") === true;
}

/** Runnable jars with about the same name: another version, another folder, or the build's other archive. */
function* jarsLike({ search }: Candidates, file: string, cwd: string): Generator<Change> {
  const { name } = splitFileName(path.parse(file).name.replace(/^original-|-plain$/, ""));
  for (const found of search.findNear({
    name: "",
    holds: (_, zip) => hasMainClass(zip),
    artifacts: [{ name }],
    isExact: true,
  }))
    yield { kind: "jar", file: shortPath(found.path, cwd) };
}
