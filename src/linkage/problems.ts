// The errors that the JVM would throw on loading a class or resolving a reference (JVM specification 5.3.5 and 5.4).
import { ACC } from "../classfile/class-file.js";
import { binaryName } from "../classfile/class-names.js";
import { TAG } from "../classfile/constant-pool.js";
import { type Reference, USE } from "../classfile/references.js";
import type { Rule } from "../report.js";
import type { Linker, Resolved, Shape } from "./linker.js";

export interface Problem {
  rule: Extract<Rule, "missing-class" | "missing-member" | "incompatible-change" | "class-version">;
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
}

function changed(name: string, detail: string, member?: Problem["member"]): Problem {
  return { rule: "incompatible-change", name, member, detail };
}

/** Why a class does not load, leaving its supertypes aside. */
export function loadProblem(linker: Linker, name: string): Problem | undefined {
  const shape = linker.shape(name);
  if (shape === undefined) return linker.isUnchecked(name) ? undefined : { rule: "missing-class", name };
  const { failure } = shape;
  return (
    failure && { rule: failure.kind === "version" ? "class-version" : "missing-class", name, detail: failure.reason }
  );
}

function classProblem(linker: Linker, from: Shape, name: string, shape = linker.shape(name)): Problem | undefined {
  if (shape === undefined || shape.failure !== undefined) return loadProblem(linker, name);
  if (!(shape.access & ACC.public))
    return shape.packageName === from.packageName ? undefined : changed(name, "is not public");
  if (shape.isExported) return undefined;
  return { ...changed(name, "is in a package that the JDK does not export"), doubt: "internal-api" };
}

/** What keeps a class from being defined on top of its direct supertypes. */
export function supertypeProblems(linker: Linker, shape: Shape): Problem[] {
  const problems: Problem[] = [];
  for (const name of shape.superclass === undefined ? shape.interfaces : [shape.superclass, ...shape.interfaces]) {
    const problem = classProblem(linker, shape, name) ?? supertypeProblem(linker.shape(name), shape);
    if (problem !== undefined) problems.push(problem);
  }
  const ancestry = linker.ancestry(shape);
  if (ancestry === undefined) {
    return linker.isCircular(shape, linker.supertypes(shape))
      ? [changed(shape.name, "is its own supertype")]
      : problems;
  }
  for (const holder of ancestry) {
    // One compilation made sure of this within an entry.
    if (holder.copy?.location === shape.copy?.location || holder.access & ACC.interface) continue;
    for (const member of holder.members.withFlags(ACC.final | ACC.static | ACC.private, ACC.final)) {
      const isInherited = member.access & (ACC.public | ACC.protected) || holder.packageName === shape.packageName;
      const override = isInherited ? shape.members.find(member.name, member.descriptor) : undefined;
      if (
        override &&
        !(override.access & (ACC.static | ACC.private)) &&
        linker.symbols.isMethodDescriptor(member.descriptor)
      ) {
        problems.push(changed(holder.name, "is final, and is overridden", linker.named(member)));
      }
    }
  }
  return problems;
}

function supertypeProblem(supertype: Shape | undefined, shape: Shape): Problem | undefined {
  if (supertype === undefined) return undefined;
  const { name, access, permitted } = supertype;
  if (name === shape.superclass && access & ACC.interface)
    return changed(name, "is an interface, and is extended as a class");
  if (name !== shape.superclass && !(access & ACC.interface))
    return changed(name, "is a class, and is implemented as an interface");
  if (access & ACC.final) return changed(name, "is final, and is extended");
  return permitted?.includes(shape.name) === false
    ? changed(name, "is sealed, and does not permit its subtype")
    : undefined;
}

/** `onCall` hears of each virtual call that links. */
export function referenceProblem(
  linker: Linker,
  from: Shape,
  reference: Reference,
  onCall?: (target: Resolved) => void,
): Problem | undefined {
  const { owner, name, descriptor, tag, uses } = reference;
  // An array has the methods of Object, all of them public, and needs only its element class.
  if (owner[0] === "[") {
    const element = /^\[+L(.+);$/s.exec(owner)?.[1];
    return element === undefined ? undefined : classProblem(linker, from, element);
  }
  const shape = linker.shape(owner);
  const problem = classProblem(linker, from, owner, shape);
  if (problem !== undefined || shape === undefined) return problem;
  const isInterface = (shape.access & ACC.interface) !== 0;
  if (tag === TAG.class) {
    const isAbstract = uses & USE.create && shape.access & (ACC.interface | ACC.abstract);
    return isAbstract
      ? changed(owner, `is ${isInterface ? "an interface" : "abstract"}, and is instantiated`)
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
  const ancestry = linker.ancestry(shape);
  const ownAncestry = linker.ancestry(from);
  if (ancestry === undefined || (ownAncestry === undefined && linker.space.jdk !== undefined)) return undefined;
  const target = linker.resolve(ancestry, name, descriptor);
  if (target === undefined) return { rule: "missing-member", name: owner, member: linker.named(reference) };

  const { holder, member } = target;
  const isStatic = (member.access & ACC.static) !== 0;
  const barrier = accessBarrier(linker, from, target);
  if (barrier !== undefined) return changed(holder.name, barrier, linker.named(member));
  if (uses & (isStatic ? USE.instance : USE.static)) {
    return changed(
      holder.name,
      isStatic ? "is static, and is used on an instance" : "is not static, and is used as static",
      linker.named(member),
    );
  }
  if (uses & USE.write && member.access & ACC.final && holder !== from)
    return changed(holder.name, "is final, and is assigned", linker.named(member));
  if (tag !== TAG.fieldref && (member.access & ACC.abstract || holder.access & ACC.interface) && !isStatic)
    onCall?.(target);
  return undefined;
}

/** Why `from` may not use a member, if it may not. */
export function accessBarrier(linker: Linker, from: Shape, { holder, member }: Resolved): string | undefined {
  if (member.access & ACC.public || holder.name === from.name) return undefined;
  if (member.access & ACC.private) return holder.nestHost === from.nestHost ? undefined : "is private";
  if (holder.packageName === from.packageName) return undefined;
  if (!(member.access & ACC.protected)) return "is package-private";
  return linker.supertypes(from).includes(holder) ? undefined : "is protected";
}

/** Why a call of an abstract or default method fails on a class that can be instantiated. */
export function dispatchProblem(linker: Linker, shape: Shape, { holder, member }: Resolved): Problem | undefined {
  const ancestry = linker.ancestry(shape);
  const count = ancestry === undefined ? 1 : linker.implementations(ancestry, member.name, member.descriptor).length;
  if (count === 1) return undefined;
  const detail =
    count === 0
      ? `is not implemented, though ${binaryName(holder.name)} declares it`
      : "has conflicting default methods";
  const isOld = holder.copy?.entry === undefined && !shape.copy?.entry?.own;
  return { ...changed(shape.name, detail, linker.named(member)), doubt: isOld ? "old-implementation" : undefined };
}
