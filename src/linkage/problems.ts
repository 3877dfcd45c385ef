// The errors that the JVM would throw on loading a class or resolving a reference (JVM specification 5.3.5 and 5.4).

import { ACC } from "../classfile/class-file.js";
import { binaryName } from "../classfile/class-names.js";
import { TAG } from "../classfile/constant-pool.js";
import { elementName, type Reference, USE } from "../classfile/references.js";
import type { Rule } from "../report.js";
import type { Thrown } from "../summaries/edge-condition.js";
import { type ClassInfo, hasUnread, isOnClasspath, moduleOfClass } from "./class-info.js";
import type { Linker, Resolved } from "./linker.js";

export interface Problem {
  rule: Extract<Rule, "missing-class" | "missing-member" | "incompatible-change" | "class-version" | "module-access">;
  /** The internal name of the class that is missing, or is not as the code expects. */
  name: string;
  member?: { name: string; descriptor: string };
  /** What is wrong with the class or the member, without its subject. */
  detail?: string;
  /**
   * Why working programs have this too. `internal-api`: a flag of the `java` command lifts it. `old-implementation`: a
   * library that predates a method of the JDK's interface is rarely the object that gets the call.
   */
  doubt?: "internal-api" | "old-implementation";
  /** The error that the JVM throws, where the rule does not tell. */
  thrown?: Thrown;
  /** Set for a class file that cannot be read or followed. */
  isDamage?: boolean;
  /** The other class that it does not fit: the declarer of an abstract method, or a type that it is used as. */
  other?: string;
  /** The options of `java` that lift it. */
  options?: string[];
}

const NONE: readonly never[] = [];

export function changed(name: string, detail: string, member?: Problem["member"], thrown?: Thrown): Problem {
  return { rule: "incompatible-change", name, member, detail, thrown };
}

export function thrownBy({ rule, member, thrown }: Problem): Thrown {
  if (thrown !== undefined) return thrown;
  if (rule === "missing-member") return member?.descriptor.startsWith("(") ? "NoSuchMethodError" : "NoSuchFieldError";
  return rule === "missing-class"
    ? "NoClassDefFoundError"
    : rule === "class-version"
      ? "UnsupportedClassVersionError"
      : "IncompatibleClassChangeError";
}

/** The same for the same problem, whoever runs into it. */
export function keyOf({ rule, name, member, detail }: Problem): string {
  return [rule, name, member?.name, member?.descriptor, detail].join("\0");
}

export function damageProblem(name: string, cause: string): Problem {
  return { rule: "missing-class", name, detail: cause, isDamage: true };
}

/** Why a class does not load, leaving its supertypes aside. */
export function loadProblem(linker: Linker, name: string): Problem | undefined {
  const clazz = linker.classOf(name);
  if (clazz === undefined) return linker.isUnchecked(name) ? undefined : { rule: "missing-class", name };
  const { failure } = clazz;
  if (failure?.kind === "damaged") return damageProblem(name, failure.reason);
  return (
    failure && { rule: failure.kind === "version" ? "class-version" : "missing-class", name, detail: failure.reason }
  );
}

function classProblem(
  linker: Linker,
  from: ClassInfo,
  name: string,
  clazz = linker.classOf(name),
): Problem | undefined {
  if (clazz === undefined || clazz.failure !== undefined) return loadProblem(linker, name);
  if (!(clazz.access & ACC.public))
    return clazz.packageName === from.packageName
      ? undefined
      : changed(name, "is not public", undefined, "IllegalAccessError");
  const { layer } = linker.space;
  const user = layer && moduleOfClass(from);
  // Between the classpath and the JDK, the release decides.
  if (layer !== undefined && (user !== undefined || clazz.copy?.entry !== undefined)) {
    const barrier = layer.barrier(user, clazz.packageName);
    return barrier && { rule: "module-access", name, thrown: "IllegalAccessError", ...barrier };
  }
  if (clazz.isExported) return undefined;
  return {
    ...changed(name, "is in a package that the JDK does not export", undefined, "IllegalAccessError"),
    doubt: "internal-api",
  };
}

/** What keeps a class from being defined on top of its direct supertypes. */
export function supertypeProblems(linker: Linker, clazz: ClassInfo): readonly Problem[] {
  if (clazz.fitsParents && clazz.linker === linker) return NONE;
  const problems: Problem[] = [];
  const parents = linker.parentsOf(clazz);
  const first = parents.length - clazz.interfaces.length;
  for (let at = 0; at < parents.length; at++) {
    const name = at < first ? (clazz.superclass as string) : clazz.interfaces[at - first];
    const parent = parents[at]?.isUnread ? undefined : parents[at];
    const problem = classProblem(linker, clazz, name, parent) ?? supertypeProblem(parent, clazz);
    if (problem !== undefined) problems.push(problem);
  }
  const ancestry = linker.ancestry(clazz);
  if (ancestry === undefined && linker.isCircular(clazz, linker.supertypes(clazz)))
    return [changed(clazz.name, "is its own supertype")];
  for (const holder of ancestry ?? []) {
    // One compilation made sure of this within an entry.
    if (holder.copy?.entry !== clazz.copy?.entry && !(holder.access & ACC.interface))
      addOverriddenFinals(linker, clazz, holder, problems);
  }
  if (problems.length === 0 && clazz.linker === linker) clazz.fitsParents = true;
  return problems;
}

function addOverriddenFinals(linker: Linker, clazz: ClassInfo, holder: ClassInfo, problems: Problem[]): void {
  for (const member of holder.members.finals) {
    const override = clazz.members.find(member.name, member.descriptor);
    if (override === undefined || override.access & (ACC.static | ACC.private)) continue;
    const isInherited = member.access & (ACC.public | ACC.protected) || holder.packageName === clazz.packageName;
    if (isInherited && linker.symbols.isMethodDescriptor(member.descriptor))
      problems.push(changed(holder.name, "is final, and is overridden", linker.named(member)));
  }
}

function supertypeProblem(supertype: ClassInfo | undefined, clazz: ClassInfo): Problem | undefined {
  if (supertype === undefined) return undefined;
  const { name, access, permitted } = supertype;
  if (name === clazz.superclass && access & ACC.interface)
    return changed(name, "is an interface, and is extended as a class");
  if (name !== clazz.superclass && !(access & ACC.interface))
    return changed(name, "is a class, and is implemented as an interface");
  if (access & ACC.final) return changed(name, "is final, and is extended");
  return permitted?.includes(clazz.name) === false
    ? changed(name, "is sealed, and does not permit its subtype")
    : undefined;
}

/** `onLink` hears of the member that a sound reference resolves to. */
export function referenceProblem(
  linker: Linker,
  from: ClassInfo,
  reference: Reference,
  onLink?: (target: Resolved, owner: ClassInfo) => void,
): Problem | undefined {
  const { owner, name, descriptor, tag, uses } = reference;
  // An array has the methods of Object, all of them public, and needs only its element class.
  if (owner[0] === "[") {
    const element = elementName(owner);
    return element === undefined ? undefined : classProblem(linker, from, element);
  }
  const clazz = linker.classOf(owner);
  const problem = classProblem(linker, from, owner, clazz);
  if (problem !== undefined || clazz === undefined) return problem;
  const isInterface = (clazz.access & ACC.interface) !== 0;
  if (tag === TAG.class) {
    const isAbstract = uses & USE.create && clazz.access & (ACC.interface | ACC.abstract);
    return isAbstract
      ? changed(
          owner,
          `is ${isInterface ? "an interface" : "abstract"}, and is instantiated`,
          undefined,
          "InstantiationError",
        )
      : undefined;
  }
  // Its `new`, or the class that extends it, has reported that an interface has no constructor.
  if (isInterface && name === linker.constructorName) return undefined;
  if (tag !== TAG.fieldref && isInterface !== (tag === TAG.interfaceMethodref)) {
    return changed(
      owner,
      isInterface ? "is an interface, and is called as a class" : "is a class, and is called as an interface",
    );
  }
  // A missing supertype is one problem, reported where it is named. It may hold any member.
  const ancestry = linker.ancestry(clazz);
  const ownAncestry = linker.ancestry(from);
  if (ancestry === undefined || (ownAncestry === undefined && linker.space.jdk !== undefined)) return undefined;
  const target = linker.resolve(ancestry, name, descriptor);
  if (target === undefined)
    return hasUnread(ancestry) ? undefined : { rule: "missing-member", name: owner, member: linker.named(reference) };

  const { holder, member } = target;
  const isStatic = (member.access & ACC.static) !== 0;
  const barrier = accessBarrier(linker, from, target);
  if (barrier !== undefined) return changed(holder.name, barrier, linker.named(member), "IllegalAccessError");
  if (uses & (isStatic ? USE.instance : USE.static)) {
    return changed(
      holder.name,
      isStatic ? "is static, and is used on an instance" : "is not static, and is used as static",
      linker.named(member),
    );
  }
  if (uses & USE.write && member.access & ACC.final && holder !== from)
    return changed(holder.name, "is final, and is assigned", linker.named(member), "IllegalAccessError");
  if (
    uses & USE.special &&
    !hasUnread(ancestry) &&
    member.access & ACC.abstract &&
    // Within one archive it is a bridge of javac's, which the subclasses override.
    !(holder.copy?.entry?.kind === "archive" && holder.copy.entry === from.copy?.entry) &&
    linker.implementations(ancestry, name, descriptor).length === 0
  )
    return changed(
      holder.name,
      "is abstract, and is called through super",
      linker.named(member),
      "AbstractMethodError",
    );
  onLink?.(target, clazz);
  return undefined;
}

/** Why `from` may not use a member, if it may not. */
export function accessBarrier(linker: Linker, from: ClassInfo, { holder, member }: Resolved): string | undefined {
  if (member.access & ACC.public || holder.name === from.name) return undefined;
  if (member.access & ACC.private) return holder.nestHost === from.nestHost ? undefined : "is private";
  if (holder.packageName === from.packageName) return undefined;
  if (!(member.access & ACC.protected)) return "is package-private";
  return linker.supertypes(from).includes(holder) ? undefined : "is protected";
}

/** Why a call of an abstract or default method fails on a class that can be instantiated. */
export function dispatchProblem(linker: Linker, clazz: ClassInfo, { holder, member }: Resolved): Problem | undefined {
  const ancestry = linker.ancestry(clazz);
  if (ancestry === undefined || hasUnread(ancestry)) return undefined;
  const selected = linker.implementations(ancestry, member.name, member.descriptor);
  const isHidden = selected.length === 1 && holder.access & ACC.interface && !(selected[0].member.access & ACC.public);
  if (selected.length === 1 && !isHidden) return undefined;
  const declarer = binaryName(holder.name);
  const [detail, thrown]: [string, Thrown] = isHidden
    ? [`is not public, though it implements ${declarer}`, "IllegalAccessError"]
    : selected.length === 0
      ? [`is not implemented, though ${declarer} declares it`, "AbstractMethodError"]
      : ["has conflicting default methods", "IncompatibleClassChangeError"];
  const isOld = holder.copy?.entry === undefined && !clazz.copy?.entry?.own;
  return {
    ...changed(clazz.name, detail, linker.named(member), thrown),
    other: holder.name,
    doubt: isOld ? "old-implementation" : undefined,
  };
}

/** A problem, with the class whose code or declaration runs into it. */
export interface Met {
  problem: Problem;
  from: ClassInfo;
}

const definitions = new WeakMap<Linker, Map<ClassInfo, readonly Met[]>>();

/** What keeps a class that is there from being defined, in itself or in any supertype. */
export function definitionProblems(linker: Linker, clazz: ClassInfo): readonly Met[] {
  if (clazz.isDefinable && clazz.linker === linker) return NONE;
  const known = definitions.get(linker) ?? new Map<ClassInfo, readonly Met[]>();
  if (known.has(clazz)) return known.get(clazz) as readonly Met[];
  const found: Met[] = [];
  for (const each of linker.ancestry(clazz) ?? linker.supertypes(clazz)) {
    if (!isOnClasspath(each) || each.failure !== undefined) continue;
    for (const problem of supertypeProblems(linker, each)) found.push({ problem, from: each });
  }
  if (found.length === 0 && clazz.linker === linker) clazz.isDefinable = true;
  else definitions.set(linker, known.set(clazz, found));
  return found;
}
