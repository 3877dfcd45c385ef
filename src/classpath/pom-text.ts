// What one POM says, as it is written: before anything is inherited, and before properties are put in.

import { append } from "../system/collections.js";
import { child, childrenOf, rootElementOf, textOf, type XmlElement } from "../system/xml.js";

export const MOST_POM_BYTES = 2 * 1024 * 1024;

export type WrittenCoordinates = Record<"group" | "name" | "version", string | undefined>;

export interface WrittenDependency
  extends WrittenCoordinates,
    Record<"scope" | "type" | "optional", string | undefined> {
  exclusions: WrittenCoordinates[];
}

export interface WrittenPom extends WrittenCoordinates {
  parent: WrittenCoordinates | undefined;
  relocation: WrittenCoordinates | undefined;
  packaging: string | undefined;
  properties: Map<string, string>;
  dependencies: WrittenDependency[];
  managed: WrittenDependency[];
  /** The places among those of each name. Names with a property in them stand under the empty one. */
  managedByName: Map<string, number[]>;
}

/** These are most of a POM, and nothing is wanted from them. Parsing is what takes the time. */
const UNREAD =
  /<!--.*?(?:-->|$)|<(build|profiles|reporting|developers|contributors|licenses|mailingLists|repositories|modules)>\s*<.*?(?:<\/\1>|$)/gs;

/** Undefined for one that is damaged. */
export function readPom(bytes: Buffer): WrittenPom | undefined {
  if (bytes.length > MOST_POM_BYTES) return undefined;
  const project =
    rootElementOf(bytes, (text) => (text.includes("<![CDATA[") ? text : text.replace(UNREAD, ""))) ??
    rootElementOf(bytes);
  if (project?.name !== "project") return undefined;
  const parent = child(project, "parent");
  const relocation = child(child(project, "distributionManagement"), "relocation");
  const managed = dependenciesIn(child(project, "dependencyManagement"));
  const managedByName = new Map<string, number[]>();
  for (const [at, { name = "" }] of managed.entries()) append(managedByName, name.includes("${") ? "" : name, at);
  const { group, name, version } = coordinatesIn(project);
  return {
    group,
    name,
    version,
    parent: parent && coordinatesIn(parent),
    relocation: relocation && coordinatesIn(relocation),
    packaging: textOf(project, "packaging"),
    properties: new Map(childrenOf(child(project, "properties")).map(({ name, text }) => [name, text.trim()])),
    dependencies: dependenciesIn(project),
    managed,
    managedByName,
  };
}

function coordinatesIn(element: XmlElement): WrittenCoordinates {
  return {
    group: textOf(element, "groupId"),
    name: textOf(element, "artifactId"),
    version: textOf(element, "version"),
  };
}

function dependenciesIn(owner: XmlElement | undefined): WrittenDependency[] {
  return childrenOf(child(owner, "dependencies")).map((element) => {
    const { group, name, version } = coordinatesIn(element);
    const [scope, type, optional] = [textOf(element, "scope"), textOf(element, "type"), textOf(element, "optional")];
    const exclusions = childrenOf(child(element, "exclusions")).map(coordinatesIn);
    return { group, name, version, scope, type, optional, exclusions };
  });
}
