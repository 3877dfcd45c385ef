// The changes that could bring a class in, or put the right version in place, from the jars that are at hand.

import { internalName, isClassFile, isPackageMember, packageOf, rootOf } from "../classfile/class-names.js";
import type { Coordinates } from "../classpath/artifact.js";
import { declaredName } from "../classpath/class-folders.js";
import type { OpenEntry } from "../classpath/entry.js";
import { isCopyOf } from "../comparison/losses.js";
import type { Container } from "../containers/container.js";
import type { Zip, ZipEntry } from "../containers/zip.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { callersOf, type Failure } from "../linkage/walk.js";
import { firstOf, groupBy, remembered, unique } from "../system/collections.js";
import type { Change } from "./change.js";
import { jdksBeside } from "./installed-jdks.js";
import { type ArtifactQuery, type Candidate, type JarSearch, moduleNameOfCandidate } from "./jar-search.js";
import { Versions } from "./versions.js";

/** A class that is missing or does not fit. */
export interface Need {
  /** Its file, or a package's folder with its final slash. */
  file: string;
  culprit: OpenEntry | undefined;
  callers: OpenEntry[];
  /** The entries of its supertypes, any of which may have had a member that it lacks. */
  above?: OpenEntry[];
}

export type JarChange = Extract<Change, { kind: "add" | "replace" }>;

export class Candidates {
  private readonly known = new Map<ClassSpace, Versions>();

  constructor(readonly search: JarSearch) {}

  versionsIn(space: ClassSpace): Versions {
    return remembered(this.known, space, () => new Versions(space));
  }

  /** Another release of the culprit first, then other jars, then another release of the caller. */
  *forNeed(space: ClassSpace, { file, culprit, callers, above = [] }: Need): Generator<Change | Change[]> {
    const versions = this.versionsIn(space);
    const isAbsent = space.indexedCopies(file).length === 0;
    const scala = versions.otherScala([...callers, ...(culprit ? [culprit] : [])]);
    if (scala !== undefined) yield* this.replacements(space, scala.entry, scala.coordinates);
    // Once a release of the culprit is seen to have the class, no unrelated artifact is the place to look for it.
    let isNarrow = false;
    for (const each of unique([culprit ?? [], above].flat()).filter(({ kind }) => kind === "archive"))
      for (const change of this.replacements(
        space,
        each,
        versions.wantedFor(each, callers, packageOf(file))?.coordinates,
      )) {
        isNarrow ||= change.found.zip?.find(file) !== undefined;
        yield change;
      }
    // An explicit module does not read the classpath.
    const isForModule = callers.some(({ module }) => module?.kind === "explicit");
    for (const change of isAbsent ? this.additions(space, file, callers, [], isNarrow) : [])
      yield isForModule ? asModule(change) : change;
    if (!isAbsent && culprit !== undefined) yield* this.copiesNear(culprit, file);
    for (const caller of callers.filter((each) => each.kind === "archive" && each !== culprit).slice(0, 2)) {
      const wanted = versions.outOfStep(caller)?.coordinates;
      if (!isAbsent || culprit !== undefined || wanted !== undefined) yield* this.replacements(space, caller, wanted);
    }
  }

  /** For a failure that an earlier change has uncovered. A jar that it `added` may have left the rest of its family behind. */
  following(
    space: ClassSpace,
    failure: Failure,
    blamed: string | undefined,
    added: Set<string>,
  ): Iterable<Change | Change[]> {
    const file = `${failure.name}.class`;
    const callers = callersOf(space, [failure]).flatMap((location) => space.entryAt(location) ?? []);
    const newcomers = space.entries.filter(({ location }) => added.has(location));
    const behind = callers.flatMap((each) =>
      added.has(each.location) ? [] : (this.versionsIn(space).outOfStep(each, newcomers) ?? []),
    );
    const culprit = blamed === undefined || added.has(blamed) ? undefined : blamed;
    if (culprit !== undefined || (space.indexedCopies(file).length === 0 && behind.length === 0))
      return this.forNeed(space, { file, culprit: space.entryAt(culprit ?? ""), callers });
    return behind.flatMap(({ entry, coordinates }) => [...firstOf(this.replacements(space, entry, coordinates), 1)]);
  }

  /** Other builds of an entry, the nearest to `wanted` first. */
  *replacements(space: ClassSpace, entry: OpenEntry, wanted?: Coordinates): Generator<JarChange> {
    const own = space.artifactOf(entry);
    const classes = space.index.classesOf(space.positionOf(entry.location));
    if (own === undefined || classes.length === 0) return;
    const artifacts = [...(wanted ? [wanted] : []), { group: own.group, name: own.name, version: own.version }];
    // A release may have moved every class, but seldom out of its maker's packages.
    const makers = unique(classes.map((name) => `${rootOf(packageOf(name))}/`));
    const holds = (_: Container, zip?: Zip): boolean => makers.some((maker) => zip?.names.hasPrefix(maker));
    for (const found of this.search.find({ name: classes[classes.length >> 1], holds, artifacts, isExact: true }))
      if (!isSameJar(entry, found)) yield { kind: "replace", entry: entry.location, found };
  }

  /** Jars and folders that hold a file. Another version of a jar that is there takes its place. */
  additions(
    space: ClassSpace,
    file: string,
    callers: OpenEntry[],
    known: Coordinates[] = [],
    isNarrow = false,
  ): Generator<JarChange> {
    const declared = this.versionsIn(space).declaredFor(callers, packageOf(file))?.coordinates;
    const artifacts = [...(declared ? [declared] : []), ...known];
    return this.matching(
      space,
      { name: file, holds: (container) => holdsFile(container, file), artifacts, isNarrow },
      callers,
    );
  }

  *matching(space: ClassSpace, query: ArtifactQuery, callers: OpenEntry[]): Generator<JarChange> {
    const versions = this.versionsIn(space);
    const settled = new Set(query.artifacts?.flatMap(({ name, version }) => (version ? name : [])));
    for (const found of this.search.find(query)) {
      const rival = rivalOf(space, found);
      const { group, name = "" } = found.coordinates ?? {};
      // A family's new member is wanted in the family's version, wherever that lies.
      const wanted = rival && versions.wantedFor(rival, callers, packageOf(query.name))?.coordinates.version;
      const version =
        name === "" || settled.has(name) ? undefined : (wanted ?? versions.siblingVersionOf({ group, name }, callers));
      settled.add(name);
      const isOther = version !== undefined && version !== found.coordinates?.version;
      const [inStep] = isOther
        ? this.search.find({ ...query, artifacts: [{ group, name, version }], isExact: true })
        : [];
      for (const each of inStep?.coordinates?.version === version && inStep ? [inStep, found] : [found])
        yield rival === undefined
          ? { kind: "add", found: each }
          : { kind: "replace", entry: rival.location, found: each };
    }
  }

  /** The JDKs beside the one in use, from a release on. */
  jdks({ jdk: own }: ClassSpace, least = 0): Extract<Change, { kind: "jdk" }>[] {
    const installed = own === undefined || !this.search.isOn ? [] : jdksBeside(own.home);
    return installed
      .filter(({ feature, home }) => feature >= least && home !== own?.home)
      .map((jdk) => ({ kind: "jdk", jdk }));
  }

  /** Copies of a file that lie near under any name. A folder holds more than one library, so it stays, behind them. */
  private *copiesNear({ kind, location }: OpenEntry, file: string): Generator<Change> {
    for (const found of this.search.nearWith(file))
      yield kind === "folder"
        ? { kind: "ahead", entry: found.path, of: location }
        : { kind: "replace", entry: location, found };
  }
}

/** What lets a hidden copy load. An entry is removed only if it is mostly a copy, since the rest may be loaded by name. */
export function unhiding(space: ClassSpace, hider: string, hidden: string): Change[] {
  const ahead: Change = { kind: "ahead", entry: hidden, of: hider };
  return isCopyOf(space, space.positionOf(hider), space.positionOf(hidden)) ? [...removals([hider]), ahead] : [ahead];
}

export function removals(entries: string[]): Change[] {
  return entries.map((entry) => ({ kind: "remove", entry }));
}

function asModule(change: JarChange): Change | Change[] {
  const name = change.kind === "add" ? moduleNameOfCandidate(change.found) : undefined;
  if (name === undefined) return change;
  return [
    { kind: "as-module", found: change.found },
    { kind: "option", words: ["--add-modules", name] },
  ];
}

function holdsFile(container: Container, file: string): boolean {
  if (file.endsWith("/")) {
    const { names } = container.list();
    return names.containing(file).some((at) => isClassFile(names.name(at)) && `${packageOf(names.name(at))}/` === file);
  }
  const resource = container.find(file);
  return resource !== undefined && (!isClassFile(file) || declaredName(resource) === internalName(file));
}

/** A build copies its jars into folders such as target/lib. Such a copy is no other version. */
function isSameJar({ zip: own }: OpenEntry, { zip }: Candidate): boolean {
  const isAlike = ({ path, crc }: ZipEntry): boolean => own?.find(path)?.crc === crc;
  return zip !== undefined && zip.names.count === own?.names.count && zip.entries().every(isAlike);
}

/** The entry that a jar is another version of: by its name, or by holding most of its classes. */
function rivalOf(space: ClassSpace, { zip, coordinates }: Candidate): OpenEntry | undefined {
  const names = (zip?.names.containing(".class").map((position) => zip.names.name(position)) ?? []).filter(
    isPackageMember,
  );
  const sample = names.filter((_, at) => at % Math.ceil(names.length / 60) === 0);
  const holders = groupBy(
    sample.flatMap((name) => space.index.copiesOf(name).slice(0, 1)),
    ({ entry }) => entry,
  );
  return [...holders].find(([entry, copies]) => {
    const isSameSize = space.index.fileCounts[space.positionOf(entry.location)] < names.length * 3;
    const isSameArtifact = space.artifactOf(entry)?.name === coordinates?.name;
    return entry.kind === "archive" && (isSameArtifact || (copies.length * 2 > sample.length && isSameSize));
  })?.[0];
}
