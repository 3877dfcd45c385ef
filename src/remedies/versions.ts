// Which version of a library its users were built against, and which jars are out of step with their family.

import path from "node:path";
import { binaryName } from "../classfile/class-names.js";
import type { Coordinates } from "../classpath/artifact.js";
import { coordinatesOf, splitFileName } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { isPassedOn } from "../classpath/pom.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Declarations } from "../linkage/declarations.js";
import { compareVersions, groupBy } from "../system/collections.js";
import { agreeing } from "../system/wording.js";
import { FAMILIES, scalaOf } from "./tables/families.js";

export interface Wanted {
  coordinates: Coordinates;
  /** The evidence, as a sentence. */
  why: string;
  /** For an `Import-Package` range, which names no one version. */
  isRange?: boolean;
}

export interface OutOfStep extends Wanted {
  entry: OpenEntry;
  /** Those that it is out of step with, where they could move to its version instead. */
  siblings?: OpenEntry[];
}

export class Versions {
  constructor(
    private readonly space: ClassSpace,
    private readonly declarations: Declarations,
  ) {}

  /** What the callers want in place of an entry. */
  wantedFor(entry: OpenEntry, callers: OpenEntry[], packageName: string): Wanted | undefined {
    const { space, declarations } = this;
    const present = space.artifactOf(entry);
    if (present === undefined) return undefined;
    const declaredBy = (caller: OpenEntry): Wanted | undefined => {
      const dependency = declarations
        .pomOf(caller)
        ?.dependencies.find(({ name, group }) => name === present.name && group === (present.group ?? group));
      if (dependency?.version === undefined || dependency.version === present.version) return undefined;
      const { group, name, version } = dependency;
      return {
        coordinates: { group, name, version },
        why: `${space.label(caller.location)} was built against ${name} ${version}`,
      };
    };
    const importedBy = (caller: OpenEntry): Wanted | undefined => {
      const [, range, least] =
        /version="?([[(]?([\d.]+)[^";]*)/.exec(declarations.importOf(caller, packageName) ?? "") ?? [];
      if (least === undefined || (present.version !== undefined && isInRange(present.version, range))) return undefined;
      const why = `${space.label(caller.location)} imports ${binaryName(packageName)} in the version ${range}`;
      return { coordinates: { group: present.group, name: present.name, version: least }, why, isRange: true };
    };
    const others = callers.filter((caller) => caller !== entry);
    const inStep = this.outOfStep(entry, others);
    const imported = others.map(importedBy).find(Boolean);
    return (
      others.map(declaredBy).find(Boolean) ??
      // A sibling names a whole version within the range.
      (imported && !inStep?.coordinates.version?.startsWith(imported.coordinates.version?.replace(/\.0$/, "") ?? "")
        ? imported
        : inStep)
    );
  }

  /** The dependency of a caller that would hold a package, where the classpath has none of that name. */
  declaredFor(callers: OpenEntry[], packageName: string): Wanted | undefined {
    const { space, declarations } = this;
    for (const caller of callers) {
      const dependency = declarations
        .dependenciesFor(caller, packageName)
        .find((each) => each.scope !== "test" && !declarations.entryFor(each));
      if (dependency === undefined) continue;
      const { group, name, version } = dependency;
      const how = isPassedOn(dependency)
        ? ""
        : `, as ${dependency.isOptional ? "optional" : dependency.scope}, which Maven does not pass on`;
      return {
        coordinates: { group, name, version },
        why: `The POM of ${space.label(caller.location)} asks for ${coordinatesOf({ group, name, version })}${how}`,
      };
    }
    return undefined;
  }

  /** The version in which a new jar would be in step with those that are there, or that its callers ask for. */
  siblingVersionOf(coordinates: Coordinates, callers: OpenEntry[]): string | undefined {
    const declared = callers
      .flatMap((caller) => this.declarations.pomOf(caller)?.dependencies ?? [])
      .filter(({ group, scope }) => group === coordinates.group && scope !== "test");
    return (
      declared.find(({ name }) => name === coordinates.name)?.version ??
      this.lineOf(coordinates, undefined, [])?.version ??
      declared[0]?.version
    );
  }

  /** Where an entry's siblings agree on another version. `preferred` settle a tie. */
  outOfStep(entry: OpenEntry, preferred: OpenEntry[] = []): OutOfStep | undefined {
    const own = this.space.artifactOf(entry);
    const line = own?.version === undefined ? undefined : this.lineOf(own, entry, preferred);
    if (own === undefined || line === undefined) return undefined;
    const why = `${line.family} moves in step, and ${this.space.labelList(line.siblings.map(({ location }) => location))} ${agreeing(line.siblings.length, "goes", "go")} with ${own.name} ${line.version}`;
    return {
      entry,
      coordinates: { group: own.group, name: own.name, version: line.version },
      why,
      siblings: line.siblings,
    };
  }

  /** Of some entries, one that was built for another Scala than the rest of the classpath. */
  otherScala(involved: OpenEntry[]): OutOfStep | undefined {
    const { space } = this;
    const guessOf = ({ location }: OpenEntry): Coordinates => splitFileName(path.parse(location).name);
    const scala = (entry: OpenEntry): string | undefined => scalaOf(guessOf(entry).name, guessOf(entry).version);
    const lines = [...groupBy(space.entries.filter(scala), scala).values()];
    const isLibrary = (entry: OpenEntry): boolean => guessOf(entry).name === "scala-library";
    const [main] = lines.sort((a, b) => b.length - a.length || Number(b.some(isLibrary)) - Number(a.some(isLibrary)));
    const entry = involved.find((each) => scala(each) !== undefined && !main.includes(each));
    if (entry === undefined) return undefined;
    const { group, name, version } = { ...space.artifactOf(entry), ...guessOf(entry) };
    const wanted = scala(main[0]);
    const coordinates =
      name.startsWith("scala-") && !name.includes("_")
        ? { group: "org.scala-lang", name, version: wanted }
        : { group, name: name.replace(/_[\d.]+$/, `_${wanted}`), version };
    const why = `${space.label(entry.location)} is for Scala ${scala(entry)}, and ${space.labelList(main.map(({ location }) => location))} for ${wanted}. The two do not link`;
    return { entry, coordinates, why, isRange: coordinates.version === wanted };
  }

  private lineOf(
    own: Coordinates,
    entry: OpenEntry | undefined,
    preferred: OpenEntry[],
  ): { family: string; version: string; siblings: OpenEntry[] } | undefined {
    const { space } = this;
    const family = FAMILIES.find(({ members }) => members.test(own.name));
    const stem = (name: string): string => name.split(/[-_.]/)[0];
    // Reading every jar's coordinates takes time, so file names narrow them first.
    const relatives = space.entries.flatMap((each) => {
      const { name } = splitFileName(path.parse(each.location).name);
      const isNamedSo = family ? family.members.test(name) : stem(name) === stem(own.name) || preferred.includes(each);
      const artifact = each === entry || !isNamedSo ? undefined : space.artifactOf(each);
      if (artifact?.version === undefined || artifact.name === own.name) return [];
      const isOfGroup =
        own.group && artifact.group
          ? own.group === artifact.group ||
            (stem(name) === stem(own.name) && projectOf(own.group) === projectOf(artifact.group))
          : stem(name) === stem(own.name) && !/^(commons|jakarta|javax|spring|plexus)$/.test(stem(name));
      return family || isOfGroup
        ? { each, version: family?.translate?.(artifact.version, own.name) ?? artifact.version }
        : [];
    });
    const lineOf = (version: string): string => family?.line.exec(version)?.[0] ?? version;
    const weight = (group: typeof relatives): number =>
      group.length + (group.some(({ each }) => preferred.includes(each)) ? 1000 : 0);
    const lines = [...groupBy(relatives, ({ version }) => lineOf(version)).values()].sort(
      (a, b) => weight(b) - weight(a) || compareVersions(b[0].version, a[0].version),
    );
    const [best] = lines;
    const mine = lines.find(([{ version }]) => lineOf(version) === lineOf(own.version ?? ""))?.length ?? 0;
    // Jars of one group that no table knows were released together only if several show it.
    if (
      best === undefined ||
      lineOf(best[0].version) === lineOf(own.version ?? "") ||
      (family === undefined && best.length < 2)
    )
      return undefined;
    const isOutvoted =
      weight(best) > mine + 1 || (weight(best) === mine + 1 && compareVersions(best[0].version, own.version ?? "") > 0);
    return isOutvoted
      ? {
          family: family?.name ?? own.group ?? stem(own.name),
          // One member may have had a patch release of its own.
          version: [...groupBy(best, ({ version }) => version)].sort((a, b) => b[1].length - a[1].length)[0][0],
          siblings: best.map(({ each }) => each),
        }
      : undefined;
  }
}

/** A large project has a group for each of its parts. */
function projectOf(group: string): string {
  return group.split(".", 3).join(".");
}

/** An OSGi range, such as `[2.18,3)`. One version alone is a least one. */
function isInRange(version: string, range: string): boolean {
  const [least, most] = range.replace(/[[\]()]/g, "").split(",");
  const padded = `${version.replace(/[^\d.].*/, "")}.0.0`;
  return (
    compareVersions(padded, least) >= 0 &&
    (most === undefined || compareVersions(version, most) < Number(range.endsWith("]")))
  );
}
