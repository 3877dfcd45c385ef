// A class as a loader has defined it.

import { ACC } from "../classfile/class-file.js";
import { binaryName, packageOf } from "../classfile/class-names.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import type { ClassSpace, LoadFailure, Located } from "../indexer/class-space.js";
import { OBJECT, OBJECT_METHODS } from "../jdk/object.js";
import { HEAD } from "../summaries/layout.js";
import { Members } from "../summaries/members.js";
import type { Summary } from "../summaries/summary.js";

/** What linking needs of a class, which is much less than its file. */
export interface ClassInfo {
  name: string;
  /** That of its name. 0 unless it loads from a file. */
  symbol: SymbolId;
  packageName: string;
  copy: Located | undefined;
  /** Why it does not load. Its other fields are then empty. */
  failure: LoadFailure | undefined;
  /** Undefined for a class that has no file. */
  summary: Summary | undefined;
  access: number;
  superclass: string | undefined;
  interfaces: readonly string[];
  members: Members;
  /** False in a package that the JDK keeps to itself. */
  isExported: boolean;
  /** True for a class of a server that is not at hand. It may have any member and any supertype. */
  isUnread: boolean;
  nestHost: string;
  permitted: readonly string[] | undefined;
  /** The linker that has defined it. The next four hold what that one has found, since a map would be slower. */
  linker: object | undefined;
  /** Its superclass, if it has one, and then its interfaces. */
  parents: readonly (ClassInfo | undefined)[] | undefined;
  /** Null where a supertype does not load. */
  ancestry: ClassInfo[] | null | undefined;
  /** These two are false until that is known. */
  fitsParents: boolean;
  isDefinable: boolean;
  /** The last walk over a hierarchy that has met it. */
  lastWalk: number;
  /** Its number in the call graph, or 0 until it has one. */
  number: number;
}

export type ClasspathClass = ClassInfo & { copy: Required<Located> };

/** Undefined on the classpath, and for a JDK without modules. */
export function moduleOfClass({ copy }: ClassInfo): string | undefined {
  return copy?.entry === undefined ? /^jrt:\/(.+)/.exec(copy?.location ?? "")?.[1] : copy.entry.module?.name;
}

export function isOnClasspath(clazz: ClassInfo | undefined): clazz is ClasspathClass {
  return clazz?.copy?.entry !== undefined;
}

export function hasUnread(ancestry: readonly ClassInfo[]): boolean {
  return ancestry.some(({ isUnread }) => isUnread);
}

/** From a summary that holds at least its outline, or its damage. */
export function definedClass(space: ClassSpace, name: string, copy: Located, summary: Summary): ClassInfo {
  const declared = summary.nameIn(HEAD.name) ?? name;
  // The symbol's own string is found in a map without comparing its letters.
  const clazz = emptyClass(declared === name ? declared : name, copy);
  const heading = { name: declared, major: summary.head(HEAD.major), minor: summary.head(HEAD.minor) };
  clazz.summary = summary;
  if (summary.damage !== undefined) clazz.failure = { kind: "damaged", reason: summary.damage };
  else if (copy.entry !== undefined) clazz.failure = space.whyRejected(name, copy.entry, heading);
  if (clazz.failure !== undefined) return clazz;
  clazz.symbol = summary.head(HEAD.name);
  clazz.access = summary.head(HEAD.access);
  clazz.superclass = summary.nameIn(HEAD.superclass);
  clazz.interfaces = summary.namesIn(HEAD.interfaces);
  clazz.members = summary.members;
  clazz.nestHost = summary.nameIn(HEAD.nestHost) ?? clazz.name;
  clazz.permitted = summary.permitted;
  if (copy.entry === undefined && space.jdk?.exports(clazz.packageName) === false) {
    const lifted = `${copy.location.slice("jrt:/".length)}/${binaryName(clazz.packageName)}`;
    clazz.isExported = space.launch.exported?.includes(lifted) === true;
  }
  return clazz;
}

/** The class that the JVM makes for a lambda. It counts as a part of the class whose code holds the lambda. */
export function lambdaClass(host: ClassInfo, interfaces: string[], name: SymbolId, descriptors: SymbolId[]): ClassInfo {
  const clazz = emptyClass(`${host.name}$$Lambda`, host.copy, host.packageName);
  clazz.access = ACC.final;
  clazz.superclass = OBJECT;
  clazz.interfaces = interfaces;
  clazz.members = Members.from(descriptors.flatMap((descriptor) => [name, descriptor, ACC.public]));
  return clazz;
}

/** It stands in for a supertype that an unnamed server brings, so that the code of a servlet can be followed. */
export function unreadClass(name: string): ClassInfo {
  return Object.assign(emptyClass(name, undefined), { superclass: OBJECT, isUnread: true });
}

/** For a check without a JDK. */
export function objectClass(symbols: Symbols): ClassInfo {
  const methods = OBJECT_METHODS.flatMap((text) => [
    ...text.split(/(?=\()/).map((part) => symbols.of(part)),
    ACC.public,
  ]);
  return Object.assign(emptyClass(OBJECT, undefined), { members: Members.from(methods) });
}

const NO_NAMES: readonly string[] = [];

function emptyClass(name: string, copy: Located | undefined, packageName = packageOf(name)): ClassInfo {
  return {
    name,
    symbol: 0,
    packageName,
    copy,
    failure: undefined,
    summary: undefined,
    access: ACC.public,
    superclass: undefined,
    interfaces: NO_NAMES,
    members: Members.NONE,
    isExported: true,
    isUnread: false,
    nestHost: name,
    permitted: undefined,
    linker: undefined,
    parents: undefined,
    ancestry: undefined,
    fitsParents: false,
    isDefinable: false,
    lastWalk: 0,
    number: 0,
  };
}
