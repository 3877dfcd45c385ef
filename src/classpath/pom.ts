// What a POM says of itself and its dependencies, with what it inherits from its parents and imports from BOMs.

import { memoised, remembered } from "../system/collections.js";
import { readSmallFile } from "../system/files.js";
import { COORDINATE } from "./artifact.js";
import {
  MOST_POM_BYTES,
  readPom,
  type WrittenCoordinates,
  type WrittenDependency,
  type WrittenPom,
} from "./pom-text.js";

export interface PomDependency {
  group: string;
  name: string;
  /** `group:name`. */
  key: string;
  /** Undefined where a parent that is not at hand manages it. */
  version: string | undefined;
  scope: string | undefined;
  isOptional: boolean;
  /** As `group:name`, either of which may be `*`. */
  exclusions: readonly string[];
}

export interface Pom {
  group: string;
  /** Where the artifact has moved, its one dependency is its new place. */
  dependencies: PomDependency[];
  /** False where there may be more of them: a parent is not at hand, or a property in their names is not known. */
  isWhole: boolean;
  /** False for a POM that only gathers others. */
  hasClasses: boolean;
  /** Its dependency management. That takes reading every BOM that it imports. */
  managed(): PomDependency[];
}

/** The text of another POM, where a repository is at hand. */
export type PomSource = (group: string, name: string, version: string) => Buffer | undefined;

/** For one POM. Spring Boot's own BOM imports about fifty. */
const MOST_BOMS = 160;
const MOST_PARENTS = 12;
const NONE: readonly never[] = [];

/** Many artifacts have one parent or BOM, which is far longer than they are. So each of those is read once. */
export class PomReader {
  private readonly written = new Map<string, WrittenPom | undefined>();
  private readonly models = new Map<WrittenPom, Model>();

  constructor(private readonly source?: PomSource) {}

  /** Undefined for one that is damaged. */
  parse(bytes: Buffer | undefined): Pom | undefined {
    const written = bytes && readPom(bytes);
    return written && this.pomOf(new Model(written, this.fetch));
  }

  ofRelease(coordinates: WrittenCoordinates): Pom | undefined {
    const written = this.fetch(coordinates);
    return written && this.pomOf(this.modelOf(written));
  }

  private readonly fetch = ({ group = "", name = "", version = "" }: WrittenCoordinates): WrittenPom | undefined =>
    remembered(this.written, `${group}:${name}:${version}`, () => {
      const isSound = [group, name, version].every((part) => COORDINATE.test(part));
      const bytes = isSound ? this.source?.(group, name, version) : undefined;
      return bytes && readPom(bytes);
    });

  private modelOf(written: WrittenPom): Model {
    return remembered(this.models, written, () => new Model(written, this.fetch));
  }

  private pomOf(model: Model): Pom {
    const models = memoised(() => this.withImports(model));
    const dependencies = model.dependencies().map((each): PomDependency => {
      let rule = model.ruleFor(each);
      for (const bom of rule === undefined && each.version === undefined ? models() : NONE) rule ??= bom.ruleFor(each);
      if (rule === undefined) return each;
      const exclusions = rule.exclusions.length === 0 ? each.exclusions : [...each.exclusions, ...rule.exclusions];
      const { version = rule.version, scope = rule.scope } = each;
      return dependencyOf(each.group, each.name, version, scope, each.isOptional || rule.isOptional, exclusions);
    });
    const moved = model.relocation();
    return {
      group: model.property("project.groupId") ?? "",
      dependencies: moved === undefined ? dependencies : [moved],
      isWhole: model.isWhole,
      hasClasses: moved === undefined && model.own.packaging !== "pom",
      managed: memoised(() => models().flatMap((each) => each.managed())),
    };
  }

  /** It, and then the BOMs that it imports, the nearest first. */
  private withImports(model: Model): Model[] {
    const models = new Set([model]);
    for (const each of models)
      for (const coordinates of each.imports()) {
        const written = models.size > MOST_BOMS ? undefined : this.fetch(coordinates);
        if (written !== undefined) models.add(this.modelOf(written));
      }
    return [...models];
  }
}

/** A project with its parents. */
class Model {
  isWhole = true;
  private readonly lineage: WrittenPom[];

  constructor(
    readonly own: WrittenPom,
    fetch: (coordinates: WrittenCoordinates) => WrittenPom | undefined,
  ) {
    this.lineage = [own];
    for (const { parent } of this.lineage) {
      const found = parent && this.lineage.length <= MOST_PARENTS ? fetch(parent) : undefined;
      if (found !== undefined) this.lineage.push(found);
      else if (parent !== undefined) this.isWhole = false;
    }
  }

  property(key: string): string | undefined {
    const [, isOfParent, part] = /^(?:project\.|pom\.)?(parent\.)?(groupId|artifactId|version)$/.exec(key) ?? NONE;
    if (part === undefined) return this.lineage.find(({ properties }) => properties.has(key))?.properties.get(key);
    const field = part === "groupId" ? "group" : part === "artifactId" ? "name" : "version";
    return (isOfParent ? undefined : this.own[field]) ?? this.own.parent?.[field] ?? "";
  }

  dependencies(): PomDependency[] {
    const written = this.lineage.flatMap((each) => each.dependencies);
    if (written.some(({ group, name }) => !this.resolved(group) || !this.resolved(name))) this.isWhole = false;
    return this.listOf(written);
  }

  readonly managed = memoised(() => this.listOf(this.lineage.flatMap((each) => each.managed)));

  readonly imports = memoised(() => {
    const scoped = this.lineage.flatMap((each) => each.managed.filter(({ scope }) => scope !== undefined));
    return this.listOf(scoped.filter(({ scope }) => this.resolved(scope) === "import"));
  });

  /** The first entry of its own dependency management for an artifact. */
  ruleFor({ key, name }: PomDependency): PomDependency | undefined {
    for (const { managed, managedByName } of this.lineage) {
      const [named = NONE, unnamed = NONE] = [managedByName.get(name), managedByName.get("")];
      for (const at of unnamed.length === 0 ? named : [...named, ...unnamed].sort((a, b) => a - b)) {
        const rule = this.resolved(managed[at].name) === name ? this.dependencyOf(managed[at]) : undefined;
        if (rule?.key === key) return rule;
      }
    }
    return undefined;
  }

  relocation(): PomDependency | undefined {
    const { relocation } = this.own;
    if (relocation === undefined) return undefined;
    const part = (written: string | undefined, key: string): string =>
      this.resolved(written) ?? this.property(key) ?? "";
    const [group, name] = [part(relocation.group, "groupId"), part(relocation.name, "artifactId")];
    return dependencyOf(group, name, part(relocation.version, "version"), undefined, false, NONE);
  }

  private listOf(written: WrittenDependency[]): PomDependency[] {
    return written.map((each) => this.dependencyOf(each)).filter((each) => each !== undefined);
  }

  private dependencyOf(written: WrittenDependency): PomDependency | undefined {
    const [group, name] = [this.resolved(written.group), this.resolved(written.name)];
    if (group === undefined || name === undefined || this.resolved(written.type) === "test-jar") return undefined;
    const exclusions = written.exclusions.map((one) => `${this.resolved(one.group)}:${this.resolved(one.name)}`);
    const isOptional = this.resolved(written.optional) === "true";
    return dependencyOf(
      group,
      name,
      this.resolved(written.version),
      this.resolved(written.scope),
      isOptional,
      exclusions,
    );
  }

  private resolved(written: string | undefined): string | undefined {
    let text = written;
    for (let round = 0; round < 5 && text?.includes("${") && text.length < 200; round++)
      text = text.replace(/\$\{([^}]*)\}/g, (all, key: string) => this.property(key)?.slice(0, 200) ?? all);
    return text === undefined || text === "*" || COORDINATE.test(text) ? text : undefined;
  }
}

function dependencyOf(
  group: string,
  name: string,
  version: string | undefined,
  scope: string | undefined,
  isOptional: boolean,
  exclusions: readonly string[],
): PomDependency {
  return { group, name, key: `${group}:${name}`, version, scope, isOptional, exclusions };
}

/** Whether Maven puts a dependency on the classpath of those who use its declarer. */
export function isPassedOn({ scope = "compile", isOptional }: PomDependency): boolean {
  return !isOptional && (scope === "compile" || scope === "runtime");
}

export function isExcluded({ group, name, key }: PomDependency, exclusions: readonly string[]): boolean {
  const matches = (each: string): boolean =>
    each === key || (each.includes("*") && [`${group}:*`, `*:${name}`, "*:*"].includes(each));
  return exclusions.length > 0 && exclusions.some(matches);
}

export function readPomFile(file: string | undefined): Buffer | undefined {
  return file === undefined ? undefined : readSmallFile(file, MOST_POM_BYTES);
}
