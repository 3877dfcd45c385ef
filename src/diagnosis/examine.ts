// Tests a mismatch against a classpath: is the class that loads really as the error says?

import { ACC } from "../classfile/class-file.js";
import { signature } from "../classfile/java-syntax.js";
import { isMended } from "../linkage/blame.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker, Resolved } from "../linkage/linker.js";
import { accessBarrier } from "../linkage/problems.js";
import type { MemberRef, Mismatch, Symptom } from "../symptoms/symptom.js";

/** `other`: the class does not load, or lacks a member that the error takes for granted. */
export type Observation = "faulty" | "sound" | "other";

export function examine(linker: Linker, symptom: Mismatch): Observation {
  const clazz = linker.classOf(symptom.owner);
  if (clazz === undefined || clazz.failure !== undefined) return "other";
  if (symptom.kind === "link-error") return isMended(linker, symptom.failure) ? "sound" : "faulty";
  const member = memberOf(symptom);
  const found = member && findMember(linker, clazz, member);
  if (member !== undefined && found === undefined) return symptom.kind === "missing-member" ? "faulty" : "other";
  return isFaulty(linker, clazz, symptom, found) ? "faulty" : "sound";
}

export function memberOf(symptom: Symptom | Mismatch): MemberRef | undefined {
  return "member" in symptom ? symptom.member : undefined;
}

function isFaulty(linker: Linker, clazz: ClassInfo, symptom: Mismatch, found: Resolved | undefined): boolean {
  const supertypes = linker.supertypes(clazz).filter((each) => each !== undefined);
  const { access = 0, name = 0, descriptor = 0 } = found?.member ?? {};
  switch (symptom.kind) {
    case "unimplemented": {
      // An interface that declares no such method here cannot be the one that ran.
      const declarer = symptom.other === undefined ? undefined : linker.classOf(symptom.other);
      const isDeclared = declarer === undefined || findMember(linker, declarer, symptom.member) !== undefined;
      return isDeclared && linker.implementations(supertypes, name, descriptor).length === 0;
    }
    case "static":
      return Boolean(access & ACC.static) !== symptom.isExpected;
    case "final-member":
      return Boolean(access & ACC.final);
    case "interface":
      return Boolean(clazz.access & ACC.interface) !== symptom.isExpected;
    case "final":
      return Boolean(clazz.access & ACC.final);
    case "abstract-class":
      return Boolean(clazz.access & (ACC.abstract | ACC.interface));
    case "circular":
      return linker.isCircular(clazz, supertypes);
    case "subtype":
      return !supertypes.some((each) => each.name === symptom.other);
    case "sealed":
      return clazz.permitted?.includes(symptom.other) === false;
    case "access":
      return isInaccessible(linker, clazz, symptom.from, found);
    default:
      return false;
  }
}

/** An empty `caller` stands for a call through an interface, whose implementation must be public. */
function isInaccessible(linker: Linker, clazz: ClassInfo, caller: string, found: Resolved | undefined): boolean {
  const declares = (each: ClassInfo | undefined): unknown =>
    each && found && each.access & ACC.interface && each.members.find(found.member.name, found.member.descriptor);
  if (caller === "" && !linker.supertypes(clazz).some(declares)) return false;
  // The class that was refused may have been generated, and so not be on the classpath.
  const stranger = {
    ...clazz,
    name: caller,
    nestHost: caller,
    packageName: "?",
    superclass: undefined,
    interfaces: [],
    linker: undefined,
  };
  const from = linker.classOf(caller) ?? stranger;
  if (found !== undefined) return accessBarrier(linker, from, found) !== undefined;
  return !clazz.isExported || (!(clazz.access & ACC.public) && from.packageName !== clazz.packageName);
}

/** In Java syntax, as the class declares it, which says more than an error that left out its type. */
export function memberText(linker: Linker, owner: string, member: MemberRef): string {
  const clazz = linker.classOf(owner);
  const found = clazz && findMember(linker, clazz, member);
  const { name, descriptor } = found ? linker.named(found.member) : member;
  if (descriptor === "" || descriptor === "(") return name;
  if (!descriptor.endsWith(")")) return signature(owner, { name, descriptor });
  return signature(owner, { name, descriptor: `${descriptor}V` }).replace(/^void /, "");
}

/** Fills in the part of the descriptor that the error left out. */
export function findMember(linker: Linker, clazz: ClassInfo, { name, descriptor }: MemberRef): Resolved | undefined {
  const supertypes = linker.supertypes(clazz).filter((each) => each !== undefined);
  const fits = (known: string): boolean => (descriptor === "" ? !known.startsWith("(") : known.startsWith(descriptor));
  const { symbols } = linker;
  const symbol = symbols.of(name);
  const whole = supertypes
    .flatMap(({ members }) => members.withFlags(0, 0))
    .find((each) => each.name === symbol && fits(symbols.text(each.descriptor)));
  return linker.resolve(supertypes, symbol, whole?.descriptor ?? symbols.of(descriptor));
}
