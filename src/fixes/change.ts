// A change to a launch, and how it is made. Where there is a command, that is corrected and read again, as `java` would read it.

import path from "node:path";
import { packageOf } from "../classfile/class-names.js";
import type { Coordinates } from "../classpath/artifact.js";
import { type Command, classPathElements, type Element, type Launch } from "../classpath/launch.js";
import { expandWildcard } from "../classpath/wildcard.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { launchFromCommand } from "../launch/command/java-command.js";
import { CLASS_PATH_FLAGS } from "../launch/command/java-options.js";
import { withModuleOptions } from "../launch/command/module-options.js";
import { absolutePath, type FileView, LOCAL_FILES, remembering } from "../system/files.js";
import { PLATFORM, shortPath } from "../system/platform.js";
import type { InstalledJdk } from "./installed-jdks.js";
import type { Candidate } from "./jar-search.js";

export type Change =
  | { kind: "add"; found: Candidate }
  | { kind: "replace"; entry: string; found: Candidate }
  /** An artifact whose jar is not at hand, so that it can only be advised. */
  | { kind: "request"; coordinates: Coordinates; replaces?: string }
  | { kind: "remove"; entry: string }
  | { kind: "ahead"; entry: string; of: string }
  /** An element as it should have been written. */
  | { kind: "rewrite"; written: string; paths: string[] }
  /** Elements that the command names where `java` does not read them. */
  | { kind: "read"; paths: string[] }
  /** A jar or a folder for the end of the module path. */
  | { kind: "as-module"; found: Candidate }
  | { kind: "main"; name: string }
  | { kind: "jar"; file: string }
  | { kind: "jdk"; jdk: InstalledJdk }
  | { kind: "option"; words: string[] }
  | { kind: "command"; command: Command };

const MODULE_PATH_FLAGS = ["-p", "--module-path"];

export function changedLaunch(space: ClassSpace, change: Change): Launch | undefined {
  const { env } = space;
  const launch = { ...space.launch, files: filesOf(space, space.launch.files) };
  const { command } = launch;
  const read = (changed: Command): Launch =>
    launchFromCommand(wordsOf(changed), { cwd: space.cwd, env, files: filesOf(space, LOCAL_FILES) });
  const { layer } = space;
  const withOptions = (edit: (options: string[]) => string[]): Launch | undefined =>
    command
      ? read({ ...command, options: edit(command.options) })
      : launch.modules && withModuleOptions(launch, joined(edit(launch.modules.words)));
  const modulePath = changedModulePath(space, change);
  if (modulePath !== undefined)
    return withOptions((options) =>
      withPathOption(options, MODULE_PATH_FLAGS, modulePath.join(PLATFORM.separator), !!launch.compilation),
    );
  switch (change.kind) {
    case "as-module":
    case "request":
      return undefined;
    case "command":
      return read(change.command);
    case "jdk":
      return command
        ? read({ ...command, tool: path.join(change.jdk.home, "bin", path.basename(command.tool)) })
        : launch;
    case "option":
      return withOptions((options) => [...change.words, ...options]);
    case "jar":
      return (
        command &&
        read({ ...command, options: [...command.options.filter((word) => word !== "-jar"), "-jar"], main: change.file })
      );
    case "main":
      if (launch.modules?.main !== undefined) {
        const module = layer?.ownerOf(packageOf(change.name.replaceAll(".", "/")))?.name ?? launch.modules.main;
        const main = `${module}/${change.name}`;
        return command ? read({ ...command, main }) : withOptions((options) => [...options, "--module", main]);
      }
      if (command === undefined) return { ...launch, main: { name: change.name } };
      return read({
        ...(command.options.includes("-jar") ? withClassPath(launch, command, launch.elements) : command),
        main: change.name,
      });
    default: {
      const elements = changedElements(space, launch, change);
      // A server's libraries are not the application's to change.
      if (elements === undefined || ("entry" in change && space.entryAt(change.entry)?.loader === "server"))
        return undefined;
      // No command reaches into an application's own libraries.
      if (command === undefined || launch.elements.some(({ loader }) => loader === "child"))
        return { ...launch, elements, command: undefined };
      return read(withClassPath(launch, command, elements));
    }
  }
}

const VIEWS = new WeakMap<ClassSpace["opened"], Map<FileView, FileView>>();

/** Each trial resolves the links of every element several times, so the trials of one question share the answers. */
function filesOf({ opened }: ClassSpace, view: FileView): FileView {
  const views = VIEWS.get(opened) ?? new Map<FileView, FileView>();
  const known = views.get(view) ?? remembering(view);
  VIEWS.set(opened, views.set(view, known).set(known, known));
  return known;
}

export function wordsOf({ lead, tool, options, main, args }: Command): string[] {
  return [...lead, tool, ...options, ...(main === undefined ? [] : [main]), ...args];
}

/** The elements that a `-cp` would list. */
export function classPathOfElements(elements: Element[]): string {
  return elements
    .filter(({ loader, origin }) => loader === undefined && origin.kind !== "agent")
    .map((element) => element.path)
    .join(PLATFORM.separator);
}

function withClassPath(launch: Launch, command: Command, elements: Element[]): Command {
  const isJar = command.options.includes("-jar");
  // Without -jar, the manifest's headers no longer count.
  const granted = isJar
    ? (launch.exported ?? []).filter((each) => !command.options.some((word) => word.includes(each)))
    : [];
  const options = [...granted.map((each) => `--add-opens=${each}=ALL-UNNAMED`), ...command.options];
  const isModule = launch.modules?.main !== undefined;
  const value = classPathOfElements(elements);
  const flags = [...CLASS_PATH_FLAGS, "-Djava.class.path", "-jar"];
  const kept = withPathOption(options, flags, value || (isModule ? "" : "."), !!launch.compilation);
  return { ...command, options: kept, main: isJar ? launch.main?.name : command.main };
}

/** Puts one option in the place of all that have one of `flags`. An empty value takes it out. */
function withPathOption(options: string[], flags: string[], value: string, goesFirst: boolean): string[] {
  const kept: string[] = [];
  let place = -1;
  let flag = flags[0];
  for (let at = 0; at < options.length; at++) {
    const word = options[at];
    if (flags.includes(word.split("=")[0])) place = kept.length;
    else kept.push(word);
    // A file that is read later may set it again.
    if (word.startsWith("@")) place = kept.length;
    if (flags.includes(word) && word !== "-jar") [flag, at] = [word, at + 1];
  }
  const last = kept.length - Number(/^(-m|--module|-jar)$/.test(kept.at(-1) ?? ""));
  return value === ""
    ? kept
    : kept.toSpliced(place >= 0 ? Math.min(place, last) : goesFirst ? 0 : last, 0, flag, value);
}

/** Each flag joined to its value by `=`. */
function joined(words: string[]): string[] {
  const isBare = (word = ""): boolean => /^-[\w-]+$/.test(word);
  return words.flatMap((word, at) => (isBare(word) ? `${word}=${words[at + 1]}` : isBare(words[at - 1]) ? [] : word));
}

/** Undefined where the change is not one of the module path. */
function changedModulePath({ launch, layer }: ClassSpace, change: Change): string[] | undefined {
  const written = launch.modules?.path ?? [];
  const added = "found" in change ? [writtenAs(change.found, launch.cwd)] : [];
  if (change.kind === "as-module") return [...written, ...added];
  if (change.kind === "rewrite" && written.includes(change.written))
    return written.flatMap((each) => (each === change.written ? change.paths : each));
  if (change.kind !== "remove" && change.kind !== "replace") return undefined;
  const members = (layer?.members ?? []).flatMap((member) => {
    const { origin, location } = "info" in member ? (member.entry ?? {}) : member;
    return origin?.kind === "module-path" && location ? { from: origin.from, location } : [];
  });
  const holder = members.find(({ location }) => location === change.entry)?.from;
  if (holder === undefined) return undefined;
  const rest = members
    .filter(({ from }) => from === holder)
    .flatMap(({ location }) => (location === change.entry ? added : writtenAs({ path: location }, launch.cwd)));
  return written.flatMap((each) => (each === holder ? rest : each));
}

/** A repository stays where it is when the project moves. */
function writtenAs({ path: file, repository }: Candidate, cwd: string): string {
  return repository ? file : shortPath(file, cwd).replace(/^[-@]/, `.${path.sep}$&`);
}

function changedElements(
  space: ClassSpace,
  launch: Launch,
  change: Extract<Change, { kind: "add" | "replace" | "remove" | "ahead" | "rewrite" | "read" }>,
): Element[] | undefined {
  const loader = launch.elements.some((element) => element.loader === "child") ? "child" : undefined;
  const elementsFor = (paths: string[]): Element[] =>
    classPathElements(paths).map((element) => ({ ...element, loader }));
  const placed = (location: string): Element[] => elementsFor([writtenAs({ path: location }, launch.cwd)]);
  const added = "found" in change ? elementsFor([writtenAs(change.found, launch.cwd)]) : [];
  if (change.kind === "add") return [...launch.elements, ...added];
  if (change.kind === "read") return [...launch.elements, ...elementsFor(change.paths)];
  if (change.kind === "rewrite")
    return launch.elements.flatMap((element) =>
      element.path === change.written ? elementsFor(change.paths) : element,
    );

  const subject = change.kind === "ahead" ? change.of : change.entry;
  const locationOf = ({ path: written, nested }: Element): string =>
    nested ? written : launch.files.canonical(absolutePath(written, launch.cwd));
  const holds = (element: Element, location: string): boolean =>
    expandWildcard(element, launch).some((each) => locationOf(each) === location);
  // What a manifest brings in cannot be taken out, but another jar can stand ahead of it.
  let listed = subject;
  for (let entry = space.entryAt(listed); entry?.origin.kind === "manifest"; entry = space.entryAt(listed))
    listed = entry.origin.from;
  const at = launch.elements.findIndex((element) => holds(element, listed));
  if (at < 0 || (change.kind === "remove" && listed !== subject)) return undefined;
  if (change.kind === "ahead") {
    const moved = launch.elements.find((element) => locationOf(element) === change.entry);
    return launch.elements
      .toSpliced(at, 0, ...(moved ? [{ ...moved }] : placed(change.entry)))
      .filter((element) => element !== moved);
  }
  return launch.elements.flatMap((element, position) => {
    const parts = holds(element, subject) ? expandWildcard(element, launch) : [element];
    const left = parts.filter((each) => locationOf(each) !== subject);
    const before = listed === subject ? parts.findIndex((each) => locationOf(each) === subject) : 0;
    return position === at ? left.toSpliced(before, 0, ...added) : left;
  });
}
