// The graph that the POMs of the entries make: what each requires, and what of that the classpath lacks.

import { guessCoordinates, parseCoordinates } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { mainClassName } from "../classpath/launch.js";
import { isExcluded, isPassedOn, type Pom, type PomDependency } from "../classpath/pom.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { append, groupBy, memoised } from "../system/collections.js";
import { compareVersions } from "../system/version-order.js";
import type { Poms } from "./poms.js";

type Named = Pick<PomDependency, "group" | "name">;

export interface Requirement extends PomDependency {
  /** The entry that is this artifact in any version, or that has bundled it. */
  entry: OpenEntry | undefined;
  isBundled: boolean;
  isDirect: boolean;
}

interface Edge {
  /** As the walk sees it that starts at its POM, and as any other does. */
  direct: Requirement;
  indirect: Requirement;
  next(): Pom | undefined;
}

/** The exclusions that BOMs add to an artifact. */
interface Rules {
  byKey: Map<string, string[]>;
  byEntry: Map<OpenEntry | undefined, string[]>;
}

const keyOf = ({ group, name }: Named): string => `${group}:${name}`;

export class DependencyGraph {
  constructor(
    private readonly space: ClassSpace,
    private readonly poms: Poms,
  ) {}

  /** The entry that is this artifact, in any version. */
  entryFor({ group, name }: Named): OpenEntry | undefined {
    return this.byName()
      .get(name)
      ?.find((entry) => (this.space.artifactOf(entry)?.group ?? group) === group);
  }

  /** Whether an entry is the program itself, and no library that somebody has published. */
  isProgram(entry: OpenEntry): boolean {
    const { launch, index } = this.space;
    return entry.own || index.copiesOf(`${mainClassName(launch)}.class`)[0]?.entry === entry;
  }

  /** All that a build tool would bring in with an entry, the nearest first. */
  readonly requirementsOf = memoised((entry: OpenEntry): Requirement[] => this.walk(entry, () => true));

  /**
   * Whether the libraries themselves do without an artifact: each way to it passes an exclusion in their POMs or BOMs.
   * What the user's own POM excludes does not count, since no author has tested that.
   */
  isLeftOutByLibraries(dependency: Named): boolean {
    return !this.resolved().has(keyOf(dependency));
  }

  /** What the libraries bring in, and the classpath lacks. */
  lacking(): Requirement[] {
    return [...this.resolved().values()].filter(({ entry }) => entry === undefined);
  }

  /** Whether an entry is of an earlier version than the one that a caller requires. */
  isBehind(entry: OpenEntry, caller: OpenEntry): boolean {
    const asked = this.requirementsOf(caller).find((each) => each.entry === entry && !each.isBundled)?.version;
    const present = this.space.artifactOf(entry)?.version;
    return asked !== undefined && present !== undefined && compareVersions(present, asked) < 0;
  }

  /** Whether an entry is of the version that a POM asks for. Two snapshots of one version may differ. */
  isAsAsked({ version }: PomDependency, entry: OpenEntry | undefined): boolean {
    const present = entry && this.space.artifactOf(entry)?.version;
    return version !== undefined && version === present && !version.endsWith("SNAPSHOT");
  }

  /** The entries that are of the very versions that `entry` was released with, and that entry. */
  readonly releasedWith = memoised((entry: OpenEntry): Set<OpenEntry> => {
    const asked: Requirement[] = [];
    const isInStep = (each: Requirement): boolean => {
      if (this.isAsAsked(each, each.entry)) asked.push(each);
      return each.entry === undefined || this.isAsAsked(each, each.entry);
    };
    this.walk(entry, isInStep);
    return new Set([
      entry,
      ...this.inStep(this.poms.of(entry)?.dependencies ?? []),
      ...asked.flatMap((each) => each.entry ?? []),
    ]);
  });

  /** Whether one release of some library, through its POMs or its BOM, asks for all of these entries as they are. */
  isChosenTogether(entries: readonly OpenEntry[]): boolean {
    return [...this.releases()].some(([release, members]) => {
      const isAsked = (entry: OpenEntry): boolean => members.some((member) => this.releasedWith(member).has(entry));
      return entries.every((entry) => this.isManagedBy(release, entry) || isAsked(entry));
    });
  }

  /** The libraries, by their group and version. */
  private readonly releases = memoised((): Map<string, OpenEntry[]> => {
    const libraries = this.space.entries.filter((entry) => !this.isProgram(entry) && this.poms.of(entry) !== undefined);
    return groupBy(libraries, (entry) => `${this.poms.of(entry)?.group}:${this.space.artifactOf(entry)?.version}`);
  });

  private readonly rulesOf = memoised((release: string): PomDependency[] => {
    const [group, version] = release.split(":");
    return this.poms
      .releases()
      .bomsOf({ group, version })
      .flatMap((bom) => bom.managed());
  });

  private isManagedBy(release: string, entry: OpenEntry): boolean {
    const version = this.space.artifactOf(entry)?.version;
    return this.inStep(this.rulesOf(release).filter((rule) => rule.version === version)).includes(entry);
  }

  private inStep(dependencies: PomDependency[]): OpenEntry[] {
    return dependencies.flatMap((each) => (this.isAsAsked(each, this.entryFor(each)) && this.entryFor(each)) || []);
  }

  /** `follows` hears of every way to an artifact, and says whether to go on from it. */
  private walk(from: OpenEntry, follows: (requirement: Requirement) => boolean, rules?: Rules): Requirement[] {
    const root = this.poms.of(from);
    const found = new Map<string, Requirement>();
    const queue = root ? [{ pom: root, exclusions: rules?.byEntry.get(from) ?? [] }] : [];
    for (const { pom, exclusions } of queue)
      for (const { direct, indirect, next } of this.edgesOf(pom)) {
        const requirement = pom === root ? direct : indirect;
        if (isExcluded(requirement, exclusions) || !follows(requirement) || found.has(requirement.key)) continue;
        found.set(requirement.key, requirement);
        const added = [...requirement.exclusions, ...(rules?.byKey.get(requirement.key) ?? [])];
        const following = next();
        if (following !== undefined)
          queue.push({ pom: following, exclusions: added.length === 0 ? exclusions : [...exclusions, ...added] });
      }
    return [...found.values()];
  }

  /** What a POM passes on. Every walk that comes to it finds the same. */
  private readonly edgesOf = memoised((pom: Pom): Edge[] =>
    pom.dependencies.filter(isPassedOn).map((dependency) => {
      const { group, name, key, version, scope, isOptional, exclusions } = dependency;
      const own = this.entryFor(dependency);
      const entry = own ?? this.bundlers().get(key);
      const [direct, indirect] = [true, false].map(
        (isDirect): Requirement => ({
          group,
          name,
          key,
          version,
          scope,
          isOptional,
          exclusions,
          entry,
          isBundled: entry !== own,
          isDirect,
        }),
      );
      return { direct, indirect, next: () => (own ? this.poms.of(own) : this.poms.releases().pomOf(dependency)) };
    }),
  );

  /** What the entries that nothing else requires bring in. */
  private readonly resolved = memoised((): Map<string, Requirement> => {
    const requires = (from: OpenEntry, to: OpenEntry): boolean =>
      this.requirementsOf(from).some(({ entry }) => entry === to);
    const required = new Set<OpenEntry>();
    for (const library of this.space.entries.filter((entry) => !this.isProgram(entry)))
      for (const { entry } of this.requirementsOf(library)) if (entry && !requires(entry, library)) required.add(entry);
    const tops = this.space.entries.filter((entry) => !required.has(entry));
    const rules: Rules = { byKey: new Map(), byEntry: new Map() };
    for (const release of this.releases().keys())
      for (const rule of this.rulesOf(release))
        for (const exclusion of rule.exclusions) {
          append(rules.byKey, rule.key, exclusion);
          append(rules.byEntry, this.entryFor(rule), exclusion);
        }
    return new Map(tops.flatMap((entry) => this.walk(entry, () => true, rules)).map((each) => [each.key, each]));
  });

  private readonly byName = memoised((): Map<string, OpenEntry[]> => {
    const { entries, launch } = this.space;
    const byName = new Map<string, OpenEntry[]>();
    for (const entry of entries) {
      const key = launch.build?.keys.get(entry.location);
      const names = [
        guessCoordinates(entry.location),
        this.space.artifactOf(entry),
        key ? parseCoordinates(key) : undefined,
      ];
      for (const name of new Set(names.flatMap((each) => each?.name ?? []))) append(byName, name, entry);
    }
    return byName;
  });

  private readonly bundlers = memoised((): Map<string, OpenEntry> => {
    const embedsOf = (entry: OpenEntry): string[] => this.space.artifactOf(entry)?.embeds ?? [];
    return new Map(
      this.space.entries.flatMap((entry) => embedsOf(entry).map((each) => [each.split(":", 2).join(":"), entry])),
    );
  });
}
