// What a POM says of itself and its dependencies. Entities are left as they stand, so nothing outside it is read.

import fs from "node:fs";
import path from "node:path";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import type { Zip } from "../containers/zip.js";
import { ifReadable } from "../errors.js";
import type { Artifact } from "../report.js";
import { statOf } from "../system/files.js";
import { detectEncoding } from "../system/text-file.js";
import { COORDINATE } from "./artifact.js";

export interface PomDependency {
  group: string;
  name: string;
  /** Undefined where a parent that is not at hand manages it. */
  version: string | undefined;
  scope: string | undefined;
  isOptional: boolean;
  /** As `group:name`, either of which may be `*`. */
  exclusions: string[];
}

export interface Pom {
  dependencies: PomDependency[];
  packaging: string;
}

/** The text of another POM, where a repository is at hand. */
export type PomSource = (group: string, name: string, version: string) => Buffer | undefined;

export const MOST_POM_BYTES = 2 * 1024 * 1024;
const MOST_POMS = 24;
/** The parts of a project that are read. The rest is most of it, and is not kept. */
const READ = /^(parent|groupId|artifactId|version|packaging|properties|dependencies|dependencyManagement)$/;

const childrenOf = (parent: XmlElement | undefined): XmlElement[] =>
  parent?.children.filter((node) => node instanceof XmlElement) ?? [];
const child = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  childrenOf(parent).find((each) => each.name === name);
const textOf = (parent: XmlElement | undefined, name: string): string | undefined => child(parent, name)?.text.trim();

function projectIn(bytes: Buffer | undefined): XmlElement | undefined {
  if (bytes === undefined || bytes.length > MOST_POM_BYTES) return undefined;
  try {
    // Coordinates are ASCII, so another code page does no harm.
    const text = new TextDecoder(detectEncoding(bytes).replace("32", "8")).decode(bytes);
    const { root } = parseXml(text.trimStart(), { ignoreUndefinedEntities: true });
    if (root !== null) root.children = childrenOf(root).filter(({ name }) => READ.test(name));
    return root ?? undefined;
  } catch {
    return undefined;
  }
}

const MOST_KEPT_PARENTS = 200;
const parents = new Map<string, { text: Buffer; project: XmlElement | undefined }>();

/** Many artifacts have one parent, which is far longer than they are. */
function parentIn(coordinates: string, text: Buffer): XmlElement | undefined {
  if (parents.size > MOST_KEPT_PARENTS) parents.clear();
  if (!parents.get(coordinates)?.text.equals(text)) parents.set(coordinates, { text, project: projectIn(text) });
  return parents.get(coordinates)?.project;
}

/** Undefined for one that is damaged. */
export function parsePom(bytes: Buffer | undefined, source?: PomSource): Pom | undefined {
  const project = projectIn(bytes);
  if (project?.name !== "project") return undefined;
  let left = MOST_POMS;
  const fetch = (group = "", name = "", version = ""): XmlElement | undefined => {
    const text =
      [group, name, version].every((part) => COORDINATE.test(part)) && left-- > 0
        ? source?.(group, name, version)
        : undefined;
    return text && parentIn(`${group}:${name}:${version}`, text);
  };

  function read(own: XmlElement): { declared: PomDependency[]; managed: PomDependency[] } {
    const lineage = [own];
    for (const each of lineage) {
      const parent = child(each, "parent");
      const found = parent && fetch(textOf(parent, "groupId"), textOf(parent, "artifactId"), textOf(parent, "version"));
      if (found !== undefined) lineage.push(found);
    }
    const properties = new Map(
      lineage
        .toReversed()
        .flatMap((each) => childrenOf(child(each, "properties")).map(({ name, text }) => [name, text.trim()])),
    );
    for (const key of ["groupId", "artifactId", "version"]) {
      const inherited = textOf(child(own, "parent"), key) ?? "";
      for (const prefix of ["project.", "pom.", ""])
        properties.set(prefix + key, textOf(own, key) ?? inherited).set(`${prefix}parent.${key}`, inherited);
    }
    const resolved = (element: XmlElement, name: string): string | undefined => {
      let text = textOf(element, name);
      for (let round = 0; round < 5 && text?.includes("${") && text.length < 200; round++) {
        text = text.replace(/\$\{([^}]*)\}/g, (all, key: string) => properties.get(key)?.slice(0, 200) ?? all);
      }
      return text === "*" || COORDINATE.test(text ?? "") ? text : undefined;
    };
    const listIn = (parent: XmlElement | undefined): PomDependency[] =>
      childrenOf(child(parent, "dependencies")).flatMap((each) => {
        const [group, name, version, scope, type] = ["groupId", "artifactId", "version", "scope", "type"].map((key) =>
          resolved(each, key),
        );
        if (group === undefined || name === undefined || type === "test-jar") return [];
        const exclusions = childrenOf(child(each, "exclusions")).map(
          (one) => `${resolved(one, "groupId")}:${resolved(one, "artifactId")}`,
        );
        return { group, name, version, scope, isOptional: resolved(each, "optional") === "true", exclusions };
      });
    return {
      declared: lineage.flatMap(listIn),
      managed: lineage.flatMap((each) => listIn(child(each, "dependencyManagement"))),
    };
  }

  const { declared, managed } = read(project);
  const ruleFor = ({ group, name }: PomDependency): PomDependency | undefined =>
    managed.find((each) => each.group === group && each.name === name);
  // The list grows by each bill of materials that it imports.
  for (const { group, name, version, scope } of managed) {
    const imported =
      scope === "import" && declared.some((each) => !each.version && !ruleFor(each))
        ? fetch(group, name, version)
        : undefined;
    for (const each of imported === undefined ? [] : read(imported).managed) managed.push(each);
  }
  const dependencies = declared.map((each) => ({
    ...each,
    version: each.version ?? ruleFor(each)?.version,
    scope: each.scope ?? ruleFor(each)?.scope,
  }));
  return { dependencies, packaging: textOf(project, "packaging") ?? "jar" };
}

/** Whether Maven puts a dependency on the classpath of those who use its declarer. */
export function isPassedOn({ scope = "compile", isOptional }: PomDependency): boolean {
  return !isOptional && (scope === "compile" || scope === "runtime");
}

/** The POM of an archive: the one beside it in a repository, whose parents are at hand, or else the one inside it. */
export function pomOf(location: string, zip: Zip, artifact: Artifact | undefined, source?: PomSource): Pom | undefined {
  if (artifact === undefined) return undefined;
  const { group, name, version } = artifact;
  const beside = readPomFile(path.join(path.dirname(location), `${name}-${version}.pom`));
  const root =
    group === undefined ? undefined : path.resolve(location, "../../..", ...group.split(".").map(() => ".."));
  const inside = zip.metaInf.find(
    (each) => each.name.startsWith("META-INF/maven/") && each.name.endsWith(`/${name}/pom.xml`),
  );
  return (
    parsePom(beside, root === undefined ? source : repositoryAt(root)) ??
    parsePom(inside && ifReadable(() => zip.entry(inside.position).read(MOST_POM_BYTES)), source)
  );
}

export function repositoryAt(root: string): PomSource {
  return (group, name, version) =>
    readPomFile(path.join(root, ...group.split("."), name, version, `${name}-${version}.pom`));
}

export function readPomFile(file: string): Buffer | undefined {
  const stats = statOf(file);
  return stats?.isFile() && stats.size <= MOST_POM_BYTES ? ifReadable(() => fs.readFileSync(file)) : undefined;
}
