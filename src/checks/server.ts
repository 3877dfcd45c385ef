// An application and its server: what both hold, and an API that the server knows under another name.

import { binaryName, internalName, SERVICES } from "../classfile/class-names.js";
import { namedClasses } from "../classfile/references.js";
import type { OpenEntry } from "../classpath/entry.js";
import { SERVLET_API, USUALLY_PACKED } from "../ecosystem/frameworks.js";
import { JDBC_DRIVER } from "../ecosystem/providers.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Matcher } from "../indexer/pattern.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { unique } from "../system/collections.js";
import { type Fault, joinedFaults } from "./fault.js";

export function serverFaults(space: ClassSpace, matches: Matcher | undefined): Fault[] {
  const { index, entries, launch } = space;
  const { name: server, comesFirst = /^$/ } = launch.server ?? {};
  const isShared = (folder: string): boolean =>
    server === undefined
      ? comesFirst.test(`${folder}/`)
      : entries.some((entry, other) => entry.loader === "server" && index.foldersOf(other).has(folder));
  const faults = entries.flatMap((entry, owner) => {
    const folders = entry.loader === "server" ? [] : [...index.foldersOf(owner).keys()].filter(isShared);
    const names = folders.flatMap((folder) => index.classesIn(owner, folder)).filter((name) => matches?.(name) ?? true);
    return names.flatMap((name) => sharingFault(space, entry, name) ?? []);
  });
  const isUsual = ({ items }: Fault): boolean => items.every(({ name }) => USUALLY_PACKED.test(name));
  return joinedFaults(faults).map((fault) => (isUsual(fault) ? { ...fault, severity: "note" } : fault));
}

function sharingFault(space: ClassSpace, { location: own, container }: OpenEntry, name: string): Fault | undefined {
  const items = [{ name }];
  if (space.launch.server?.name === undefined)
    return { rule: "unmodelled", entries: [own], items, fact: { kind: "server-may-hide" } };
  const copies = space.indexedCopies(name);
  const theirs = copies.find(({ entry }) => entry?.loader === "server")?.location;
  if (theirs === undefined || copies[0].entry === undefined) return undefined;
  const isHidden = copies[0].location === theirs;
  const isDriver = container.find(SERVICES + binaryName(JDBC_DRIVER)) !== undefined;
  const entries = isHidden ? [theirs, own] : [own, theirs];
  const fact = { kind: "server-library", own, theirs, isHidden, isDriver } as const;
  return { rule: "server-library", entries, items, winner: entries[0], culprits: [own], fact };
}

/** The name of the Servlet API that the server lacks, where it has the other. */
function lackedServletApi({ index }: ClassSpace): "javax" | "jakarta" | undefined {
  const has = (name: string): boolean =>
    index.copiesOf(name + SERVLET_API.mark).some(({ entry }) => entry.loader === "server");
  const lacked = (["javax", "jakarta"] as const).filter((name) => !has(name));
  return lacked.length === 1 ? lacked[0] : undefined;
}

/** Whether a class is of the Servlet API or its kin, under the name that the server does not have. */
export function isOfOtherApi(space: ClassSpace, name: string): boolean {
  const spelling = SERVLET_API.packages.exec(name)?.[1];
  return spelling !== undefined && spelling === lackedServletApi(space);
}

/** The application's own classes that build on that API. With the API packed beside them they link, and still never run. */
export function otherApiFault(linker: Linker, among: (ClassInfo | undefined)[] = []): Fault | undefined {
  const { space } = linker;
  const own = lackedServletApi(space);
  if (own === undefined) return undefined;
  const classes = space.entries.flatMap(({ kind, loader }, owner) =>
    kind === "folder" && loader === "child" ? space.index.classesOf(owner) : [],
  );
  const extendsApi = (clazz: ClassInfo): boolean =>
    linker
      .supertypes(clazz)
      .some((each) => [each?.superclass ?? "", ...(each?.interfaces ?? [])].some((name) => isOfOtherApi(space, name)));
  const missesApi = (clazz: ClassInfo): boolean =>
    [...(ifReadable(() => namedClasses(linker.fileOf(clazz))) ?? [])].some(
      (name) => isOfOtherApi(space, name) && !linker.classOf(name),
    );
  const users = unique([...among.map((each) => each?.name), ...classes.map(internalName)])
    .flatMap((name) => linker.classpathClass(name) ?? [])
    .filter((clazz) => !SERVLET_API.packages.test(clazz.name) && (extendsApi(clazz) || missesApi(clazz)));
  if (users.length === 0) return undefined;
  const entries = space.inSearchOrder(users.map(({ copy }) => copy.location));
  const items = users.map(({ name }) => ({ name: `${name}.class` }));
  return {
    rule: "missing-class",
    entries,
    items,
    stops: true,
    culprits: entries,
    fact: { kind: "other-servlet-api", own },
  };
}
