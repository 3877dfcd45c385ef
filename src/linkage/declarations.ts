// What an entry says of a class that it uses and the classpath lacks: in its POM, its module descriptor or its manifest.

import { binaryName, libraryOf, packageOf } from "../classfile/class-names.js";
import { parseModuleInfo } from "../classfile/module-info.js";
import { guessCoordinates, parseCoordinates } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { isPassedOn, type Pom, type PomDependency } from "../classpath/pom.js";
import type { Zip } from "../containers/zip.js";
import { STARTERS } from "../ecosystem/families.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { moduleNameOf } from "../modules/descriptor.js";
import { memoised, remembered } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import { DependencyGraph, type Requirement } from "./dependency-graph.js";
import { likeness, likenessTo } from "./likeness.js";
import { Poms } from "./poms.js";

/**
 * `excluded`: the entry requires it, and the libraries that bring that entry in leave it out.
 * `provided`: the entry leaves it to whatever runs it.
 * `undeclared`: the entry has all that it requires, and names nothing that could hold the class.
 */
export type Need = "required" | "excluded" | "optional" | "provided" | "undeclared";

export class Declarations {
  readonly poms: Poms;
  readonly graph: DependencyGraph;
  private readonly needs = new Map<string, Need | undefined>();

  constructor(private readonly space: ClassSpace) {
    this.poms = new Poms(space);
    this.graph = new DependencyGraph(space, this.poms);
  }

  /** The dependencies of an entry that could hold a package, going by their coordinates, the likeliest first. */
  dependenciesFor(entry: OpenEntry, packageName: string): PomDependency[] {
    return fitting(this.poms.of(entry)?.dependencies ?? [], packageName);
  }

  /** The parameters of a package's clause in `Import-Package`, if it has one. */
  importOf(entry: OpenEntry, packageName: string): string | undefined {
    return this.importsOf(entry).get(binaryName(packageName));
  }

  /** How the class `caller` of an entry needs the class `name`. Undefined where the entry does not tell. */
  needOf(entry: OpenEntry, caller: string, name: string): Need | undefined {
    return remembered(this.needs, [entry.location, packageOf(caller), name].join("\0"), () => {
      const packageName = packageOf(name);
      const need =
        this.byPom(entry, caller, name) ?? this.byModule(entry, packageName) ?? this.byManifest(entry, packageName);
      return (need === "excluded" || need === "undeclared") && this.lacksReplacement(entry, name) ? "required" : need;
    });
  }

  /** Whoever excludes a dependency of an entry may bring its classes in another jar, which must then be there. */
  private lacksReplacement(entry: OpenEntry, name: string): boolean {
    const { withJars, unseen } = this.gapsOf(entry);
    const hasExclusion = [...withJars, ...unseen].some((gap) => gap.isDirect && this.graph.isLeftOutByLibraries(gap));
    return hasExclusion && this.graph.lacking().some((gap) => this.jarOf(gap)?.find(`${name}.class`));
  }

  /** The requirement of an entry that is not on the classpath, and whose jar in a repository has a class. */
  absentHolderOf(entry: OpenEntry, name: string): Requirement | undefined {
    return this.gapsOf(entry).withJars.find((gap) => this.jarOf(gap)?.find(`${name}.class`));
  }

  private byPom(entry: OpenEntry, caller: string, name: string): Need | undefined {
    const { graph, poms } = this;
    const [pom, packageName] = [poms.of(entry), packageOf(name)];
    const needed = (gap: Requirement): Need => (graph.isLeftOutByLibraries(gap) ? "excluded" : "required");
    const { unseen } = this.gapsOf(entry);
    const holder = this.absentHolderOf(entry, name);
    if (holder !== undefined) return needed(holder);
    const isBundled = this.isBundledCode(entry, caller);
    const declared = (isBundled ? this.bundledPoms(entry, caller) : pom ? [pom] : []).flatMap(
      (each) => each.dependencies,
    );
    const isAbsentOption = (each: PomDependency): boolean =>
      !isPassedOn(each) && each.scope !== "test" && graph.entryFor(each) === undefined;
    // What the libraries in a fat jar require has been packed into it, or was left out on purpose.
    const gaps = isBundled ? [] : unseen.filter((gap) => !this.isThereByAnotherName(gap, packageName));
    const [best] = fitting<PomDependency>([...gaps, ...declared.filter(isAbsentOption)], packageName);
    if (best !== undefined) {
      const isOptional = best.isOptional || isOptionalImport(this.importOf(entry, packageName) ?? "");
      return isPassedOn(best) ? needed(best as Requirement) : isOptional ? "optional" : "provided";
    }
    const isOpen = unseen.some((gap) => (gap.isDirect || isBundled) && needed(gap) === "required");
    return pom?.isWhole && !isOpen ? "undeclared" : undefined;
  }

  /** The artifacts with classes that an entry requires and the classpath lacks, by whether a repository has their jars. */
  private readonly gapsOf = memoised((entry: OpenEntry): Record<"withJars" | "unseen", Requirement[]> => {
    const gaps = this.graph
      .requirementsOf(entry)
      .filter((each) => each.entry === undefined && this.poms.releases().hasClasses(each));
    return {
      withJars: gaps.filter((gap) => this.jarOf(gap) !== undefined),
      unseen: gaps.filter((gap) => this.jarOf(gap) === undefined && !STARTERS.test(gap.name)),
    };
  });

  private jarOf(gap: PomDependency): Zip | undefined {
    return this.poms.releases().jarOf(gap) ?? this.poms.releases().jarOf({ ...gap, version: undefined });
  }

  /** A jar may have been renamed, or replaced by a fork. It then shows as a package that fits its coordinates better. */
  private isThereByAnotherName(gap: PomDependency, packageName: string): boolean {
    const score = likeness(gap, packageName);
    return score > 0 && this.bestLikenessOf(gap) > score;
  }

  private readonly bestLikenessOf = memoised((gap: PomDependency): number => {
    const { packages } = this.space;
    const scoreOf = likenessTo(gap);
    const folders = [...packages.byFolder].filter(([folder]) => !folder.startsWith("META-INF") && scoreOf(folder) > 0);
    const withClasses = folders.filter(([, runs]) => packages.classesIn(runs, 1).length > 0);
    return withClasses.reduce((best, [folder]) => Math.max(best, scoreOf(folder)), 0);
  });

  /** Whether a class is of some other library than the jar that holds it. */
  private isBundledCode(entry: OpenEntry, caller: string): boolean {
    const { group = "", name = "", embeds = [] } = this.space.artifactOf(entry) ?? {};
    const own = likeness({ group, name }, packageOf(caller));
    if (embeds.some((each) => likeness({ group: "", ...parseCoordinates(each) }, packageOf(caller)) > own)) return true;
    const folders = [...this.space.index.foldersOf(this.space.positionOf(entry.location)).keys()];
    const isOwnElsewhere = (folder: string): boolean =>
      libraryOf(`${folder}/A`) !== libraryOf(caller) &&
      !folder.startsWith("META-INF") &&
      likeness({ group, name }, folder) > 0;
    return own === 0 && (embeds.length > 0 || folders.some(isOwnElsewhere));
  }

  /** The POMs, inside a fat jar, of the libraries that could hold a class. */
  private bundledPoms(entry: OpenEntry, caller: string): Pom[] {
    const embeds = (this.space.artifactOf(entry)?.embeds ?? []).map((each) => ({
      group: "",
      ...parseCoordinates(each),
    }));
    return fitting(embeds, packageOf(caller)).flatMap(({ group, name }) => this.poms.inside(entry, group, name) ?? []);
  }

  /** A module's name is mostly that of its top package. */
  private byModule(entry: OpenEntry, packageName: string): Need | undefined {
    const absent = this.absentModulesOf(entry);
    const [best] = fitting(absent ?? [], packageName);
    if (best !== undefined) return best.isStatic ? "optional" : "required";
    return absent?.every(({ isStatic }) => isStatic) ? "undeclared" : undefined;
  }

  private readonly absentModulesOf = memoised((entry: OpenEntry) => {
    const descriptor = this.space.artifactOf(entry)?.embeds.length
      ? undefined
      : entry.container.find("module-info.class");
    const info = descriptor && ifReadable(() => parseModuleInfo(descriptor.read(LIMITS.classBytes)));
    return info?.requires
      .filter(({ name }) => !/^(java|jdk)\./.test(name) && !this.moduleNames().has(name))
      .map(({ name, isStatic }) => ({ group: name, name, isStatic }));
  });

  private readonly moduleNames = memoised(() => new Set(this.space.entries.map(moduleNameOf)));

  private byManifest(entry: OpenEntry, packageName: string): Need | undefined {
    // A bundle also imports packages of its own.
    const isOwn = this.space.index.foldersOf(this.space.positionOf(entry.location)).has(packageName);
    const clause = isOwn ? undefined : this.importOf(entry, packageName);
    if (clause !== undefined && isOptionalImport(clause)) return "optional";
    // Tools import every package that a bundle uses, so that says something only where its author has sorted them.
    // Even then, what an optional library brings along is easily overlooked.
    const optional = [...this.importsOf(entry)].flatMap(([name, each]) =>
      isOptionalImport(each) ? name.replaceAll(".", "/") : [],
    );
    const isBeside = (name: string): boolean =>
      packageOf(name) === packageOf(packageName) && libraryOf(`${name}/A`) !== name;
    if (clause !== undefined && optional.length > 0 && !optional.some(isBeside)) return "required";
    const absent = this.space.classpath.entries
      .filter(({ status, origin }) => status !== "ok" && origin.kind === "manifest" && origin.from === entry.location)
      .map(({ location }) => ({ group: "", name: guessCoordinates(location).name }));
    return fitting(absent, packageName).length > 0 ? "required" : undefined;
  }

  private readonly importsOf = memoised(({ manifest }: OpenEntry): Map<string, string> => {
    const clauses = manifest?.main.get("import-package")?.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
    return new Map(clauses.map((clause) => [clause.split(";")[0].trim(), clause]));
  });
}

function isOptionalImport(clause: string): boolean {
  return /resolution:="?optional/.test(clause);
}

/** Those that could hold a package, the likeliest first. */
function fitting<T extends Pick<PomDependency, "group" | "name">>(artifacts: readonly T[], packageName: string): T[] {
  return artifacts
    .map((artifact) => ({ artifact, score: likeness(artifact, packageName) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ artifact }) => artifact);
}
