// A class's API, meaning what other classes can link against, and how two APIs differ.

import { ACC, type ClassFile, MEMBER_SIZE, type Member } from "../classfile/class-file.js";
import { literal, modifiers, signature, typeName } from "../classfile/java-syntax.js";
import type { ApiChanges } from "../report.js";

const MODIFIERS = ACC.public | ACC.protected | ACC.private | ACC.static | ACC.final | ACC.abstract;

interface ApiMember extends Pick<Member, "access" | "name" | "descriptor"> {
  constant: string | undefined;
}

export interface Api {
  name: string;
  access: number;
  kind: string;
  superclass: string | undefined;
  interfaces: string[];
  /** In the order of the class file. */
  members: ApiMember[];
  /** Each member's position, by name and descriptor. Made only where two classes list theirs in different orders. */
  positions: Map<string, number> | undefined;
  /** Compiler-made bridges are no API of their own, but a call to one still links. */
  bridges: Set<string> | undefined;
}

/** The flags of a member that a class has from a supertype, by its key. */
export type Inherits = (api: Api, key: string) => number | undefined;

export function apiOf(file: ClassFile): Api {
  const members: ApiMember[] = [];
  let bridges: Set<string> | undefined;
  file.memberStarts.forEach((start, position) => {
    if (file.u2(start) & ACC.private) return;
    const isField = position < file.fieldCount;
    const member = file.memberAt(start);
    const { access, name, descriptor } = member;
    if (name === "<clinit>") return;
    // Before Java 5, an attribute marked what the compiler made.
    if (access & ACC.synthetic || (file.major < 49 && file.attribute("Synthetic", member))) {
      if (!isField && access & ACC.bridge) bridges = (bridges ?? new Set()).add(apiKeyOf(member));
      return;
    }
    const value = isField && access & ACC.final ? file.constantValue(member) : undefined;
    const constant = value === undefined ? undefined : literal(value, descriptor);
    members.push({ access: access & MODIFIERS, name, descriptor, constant });
  });
  const kind = kindOf(file);
  // Compilers disagree on the flags that a kind implies, and on those of classes that no source can name.
  const implied = kind.endsWith("interface")
    ? ACC.abstract | ACC.static
    : kind === "enum"
      ? ACC.abstract | ACC.final
      : 0;
  const access = /\$\d+$/.test(file.name) ? 0 : file.declaredAccess & MODIFIERS & ~implied;
  const { name, superclass } = file;
  return {
    name,
    access,
    kind,
    superclass,
    interfaces: file.interfaces.toSorted(),
    members,
    positions: undefined,
    bridges,
  };
}

/** Whether two files declare the same in the same order, as most copies do. It is much quicker than making their APIs. */
export function declareAlike(a: ClassFile, b: ClassFile): boolean {
  if (a.access !== b.access || a.interfaceCount !== b.interfaceCount || a.major < 49 || b.major < 49) return false;
  for (let at = 0; at < 2 + a.interfaceCount; at++)
    if (!a.pool.isSame(a.classConstant(at), b.pool, b.classConstant(at))) return false;
  for (
    let own = nextShared(a, 0), other = nextShared(b, 0);
    own >= 0 || other >= 0;
    own = nextShared(a, own + 1), other = nextShared(b, other + 1)
  ) {
    if (own < 0 || other < 0) return false;
    const start = a.memberStarts[own];
    const otherStart = b.memberStarts[other];
    if (
      a.u2(start) !== b.u2(otherStart) ||
      !a.pool.isSame(a.u2(start + 2), b.pool, b.u2(otherStart + 2)) ||
      !a.pool.isSame(a.u2(start + 4), b.pool, b.u2(otherStart + 4))
    )
      return false;
    if (own >= a.fieldCount || !(a.u2(start) & ACC.final)) continue;
    const value = a.attribute("ConstantValue", { attributesAt: start + MEMBER_SIZE })?.u2();
    const otherValue = b.attribute("ConstantValue", { attributesAt: otherStart + MEMBER_SIZE })?.u2();
    if (
      value === undefined || otherValue === undefined ? value !== otherValue : !a.pool.isSame(value, b.pool, otherValue)
    )
      return false;
  }
  return isSealed(a) === isSealed(b) && a.declaredAccess === b.declaredAccess;
}

/** The position of the next member that is neither private nor made by the compiler, or -1. */
function nextShared(file: ClassFile, from: number): number {
  for (let at = from; at < file.memberStarts.length; at++)
    if (!(file.u2(file.memberStarts[at]) & (ACC.private | ACC.synthetic))) return at;
  return -1;
}

function kindOf(file: ClassFile): string {
  if (file.access & ACC.annotation) return "@interface";
  if (file.access & ACC.enum && file.superclass === "java/lang/Enum") return "enum";
  if (file.superclass === "java/lang/Record") return "record";
  const kind = file.access & ACC.interface ? "interface" : "class";
  return isSealed(file) ? `sealed ${kind}` : kind;
}

function isSealed(file: ClassFile): boolean {
  return file.major >= 61 && file.permittedSubclasses !== undefined;
}

export function apiKeyOf({ name, descriptor }: Pick<Member, "name" | "descriptor">): string {
  return `${name}:${descriptor}`;
}

/** The members of `api` for which `other` has not even a bridge. `onPair` hears of each that has a counterpart there. */
function unpaired(api: Api, other: Api, onPair?: (member: ApiMember, counterpart: ApiMember) => void): ApiMember[] {
  const left: ApiMember[] = [];
  let next = 0;
  for (const member of api.members) {
    const isInStep =
      next < other.members.length &&
      other.members[next].name === member.name &&
      other.members[next].descriptor === member.descriptor;
    if (!isInStep) other.positions ??= new Map(other.members.map((each, at) => [apiKeyOf(each), at]));
    const at = isInStep ? next : other.positions?.get(apiKeyOf(member));
    if (at !== undefined) {
      next = at + 1;
      onPair?.(member, other.members[at]);
    } else if (!other.bridges?.has(apiKeyOf(member))) left.push(member);
  }
  return left;
}

/** Tells the members that `api` does not inherit in a form that serves as well. */
function lostTo(api: Api, inherits: Inherits): (member: ApiMember) => boolean {
  return (member) => {
    const access = member.name === "<init>" ? undefined : inherits(api, apiKeyOf(member));
    return access === undefined || !keepsAccess(access, member.access);
  };
}

/** Whether `other` has every member of `api`, with modifiers that pass `fits`. */
function isWithin(
  api: Api,
  other: Api,
  fits: (access: number, wanted: number) => boolean,
  inherits: Inherits,
): boolean {
  let allFit = true;
  const left = unpaired(api, other, (member, counterpart) => {
    allFit &&= fits(counterpart.access, member.access);
  });
  return allFit && !left.some(lostTo(other, inherits));
}

function haveSameHeading(a: Api, b: Api): boolean {
  return (
    a.access === b.access &&
    a.kind === b.kind &&
    a.superclass === b.superclass &&
    a.interfaces.length === b.interfaces.length &&
    a.interfaces.every((name, position) => name === b.interfaces[position])
  );
}

/** A changed constant leaves the API the same, since everything still links; `compareApis` shows it. */
export function isSameApi(a: Api, b: Api, inherits: Inherits[]): boolean {
  return haveSameHeading(a, b) && isWithin(a, b, Object.is, inherits[1]) && isWithin(b, a, Object.is, inherits[0]);
}

/** What `first` lacks, adds and has in another form than `other`. */
export function compareApis(first: Api, other: Api, inherits: Inherits[]): ApiChanges {
  const changes: ApiChanges["changes"] = [];
  if (!haveSameHeading(first, other)) {
    const areAlike = heading(first, false) === heading(other, false);
    changes.push({ first: heading(first, areAlike), other: heading(other, areAlike) });
  }
  let paired = 0;
  const own = unpaired(first, other, (member, counterpart) => {
    paired++;
    if (counterpart.access !== member.access || counterpart.constant !== member.constant) {
      changes.push({ first: declaration(first, member, false), other: declaration(other, counterpart, false) });
    }
  });
  const added = own.filter(lostTo(other, inherits[1]));
  const lacked = paired === other.members.length ? [] : unpaired(other, first).filter(lostTo(first, inherits[0]));
  const written = (api: Api, members: ApiMember[], qualified: boolean): string[] =>
    members.sort((a, b) => reach(b.access) - reach(a.access)).map((member) => declaration(api, member, qualified));
  const lacks = written(other, lacked, false);
  const adds = written(first, added, false);
  // Simple type names read best, unless they make two declarations look alike, as when javax becomes jakarta.
  const areAlike =
    lacks.length > 0 && adds.length > 0 && new Set([...lacks, ...adds]).size < new Set(lacks).size + new Set(adds).size;
  return areAlike
    ? { lacks: written(other, lacked, true), adds: written(first, added, true), changes }
    : { lacks, adds, changes };
}

/** Whether code that links against `other` is sure to link against `api`. */
export function covers(api: Api, other: Api, inherits: Inherits): boolean {
  const keepsHeading =
    api.kind === other.kind &&
    (api.superclass === other.superclass || other.superclass === "java/lang/Object") &&
    keepsAccess(api.access, other.access) &&
    other.interfaces.every((name) => api.interfaces.includes(name));
  return keepsHeading && isWithin(other, api, keepsAccess, inherits);
}

/** A class that implements `other` lacks such a method, and a call of it throws AbstractMethodError. */
export function addedAbstractMethod(api: Api, other: Api): string | undefined {
  const added = unpaired(api, other).find(({ access }) => access & ACC.abstract);
  return added && declaration(api, added, false);
}

function keepsAccess(access: number, wanted: number): boolean {
  const addsRestriction = access & ~wanted & (ACC.final | ACC.abstract);
  return reach(access) >= reach(wanted) && !addsRestriction && !((access ^ wanted) & ACC.static);
}

function reach(access: number): number {
  return access & ACC.public ? 3 : access & ACC.protected ? 2 : access & ACC.private ? 0 : 1;
}

function heading(api: Api, qualified: boolean): string {
  const words = [...modifiers(api.access), api.kind, typeName(api.name, false)];
  if (api.superclass !== undefined && !/^java\/lang\/(Object|Enum|Record)$/.test(api.superclass)) {
    words.push("extends", typeName(api.superclass, qualified));
  }
  if (api.interfaces.length > 0) {
    const names = api.interfaces.map((name) => typeName(name, qualified));
    words.push(api.kind.endsWith("interface") ? "extends" : "implements", names.join(", "));
  }
  return words.join(" ");
}

function declaration(api: Api, member: ApiMember, qualified: boolean): string {
  const text = [...modifiers(member.access), signature(api.name, member, qualified)].join(" ");
  return member.constant === undefined ? text : `${text} = ${member.constant}`;
}
