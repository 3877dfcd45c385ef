// The part of verification that depends on other classes (JVM specification 4.10.1): assignability, catch types and
// protected access. The JVM verifies all the methods of a class before it runs one, and loads classes to do so.

import { ACC } from "../classfile/class-file.js";
import { binaryName } from "../classfile/class-names.js";
import { componentOf, elementOf, isArray } from "../classfile/slots.js";
import type { SymbolId } from "../classfile/symbols.js";
import { OBJECT } from "../jdk/object.js";
import { DEPTH, HEAD, ROW } from "../summaries/layout.js";
import type { Summary } from "../summaries/summary.js";
import { type ClassInfo, hasUnread, isOnClasspath } from "./class-info.js";
import type { Linker } from "./linker.js";
import { changed, definitionProblems, loadProblem, type Met, type Problem } from "./problems.js";

/** An object that a method passes off as an interface which it lacks. Only a call on it fails. */
export interface UncheckedUse {
  method: number;
  source: ClassInfo;
  target: ClassInfo;
}

export interface Verified {
  problems: Met[];
  uncheckedInterfaceUses: UncheckedUse[];
}

type Verdict = "fits" | "differs" | { source: ClassInfo; target: ClassInfo } | { unloadable: string };

export class Verifier {
  private readonly object: SymbolId;

  /** `classAt` lets the caller see which classes the answer rests on. */
  constructor(
    private readonly linker: Linker,
    private readonly classAt: (name: SymbolId) => ClassInfo | undefined,
  ) {
    this.object = linker.symbols.of(OBJECT);
  }

  verify(clazz: ClassInfo): Verified {
    const summary = this.linker.summaryOf(clazz, DEPTH.code);
    summary.requireSound(summary.head(HEAD.assignmentDamage));
    const { words } = summary;
    const verified: Verified = { problems: [], uncheckedInterfaceUses: [] };
    const end = summary.endOf(HEAD.assignments);
    for (let at = summary.startOf(HEAD.assignments), method = 0; at < end; at += 2) {
      const source = words[at];
      const target = words[at + 1];
      if (source === 0) method = target;
      else if (target > 0) this.assign(clazz, method, source, target, verified);
      else {
        const problem = this.protectedProblem(clazz, summary, source, ~target);
        if (problem !== undefined) verified.problems.push({ problem, from: clazz });
      }
    }
    return verified;
  }

  private assign(from: ClassInfo, method: number, source: SymbolId, target: SymbolId, verified: Verified): void {
    const verdict = this.judge(source, target);
    if (verdict === "fits") return;
    if (verdict === "differs") verified.problems.push({ problem: this.mismatch(source, target), from });
    else if ("source" in verdict) verified.uncheckedInterfaceUses.push({ method, ...verdict });
    else verified.problems.push(...this.whyUnloadable(verdict.unloadable, from));
  }

  /** As HotSpot does: it loads the target, takes any object for an interface, and only then loads the source. */
  private judge(source: number, target: number): Verdict {
    const { linker } = this;
    const { symbols } = linker;
    if (source === target || target === this.object || source <= 0 || target <= 0) return "fits";
    const wanted = this.classAt(target);
    if (wanted === undefined && isArray(symbols, target))
      return this.judge(componentOf(symbols, source), componentOf(symbols, target));
    if (wanted === undefined || linker.ancestry(wanted) === undefined) {
      const name = symbols.text(target);
      if (this.whyUnloadable(name, wanted as ClassInfo).length > 0) return { unloadable: name };
      return "fits";
    }
    const isInterface = (wanted.access & ACC.interface) !== 0;
    const given = this.classAt(source);
    if (given === undefined && isArray(symbols, source)) return "fits";
    const ancestry = given && linker.ancestry(given);
    if (given === undefined || ancestry === undefined) {
      const name = symbols.text(source);
      return isInterface || this.whyUnloadable(name, given as ClassInfo).length === 0 ? "fits" : { unloadable: name };
    }
    if (ancestry.includes(wanted) || hasUnread(ancestry)) return "fits";
    if (!isInterface) return "differs";
    // Scala and Kotlin pass an abstract type for the interface that they know its subclass to have.
    return isOnClasspath(given) && !(given.access & ACC.abstract) ? { source: given, target: wanted } : "fits";
  }

  private whyUnloadable(name: string, from: ClassInfo): readonly Met[] {
    const { linker } = this;
    const problem = loadProblem(linker, name);
    const clazz = linker.classOf(name);
    return problem !== undefined ? [{ problem, from }] : clazz === undefined ? [] : definitionProblems(linker, clazz);
  }

  /** A protected member of a superclass in another package may be used only on objects of the class itself. */
  private protectedProblem(clazz: ClassInfo, summary: Summary, receiver: SymbolId, row: number): Problem | undefined {
    const { linker } = this;
    const owner = summary.rowField(row, ROW.owner);
    let named: ClassInfo | undefined;
    for (const each of linker.ancestry(clazz) ?? []) if (each.symbol === owner) named = each;
    if (named === undefined) return undefined;
    const { name, descriptor } = summary.reference(row);
    const found = linker.resolve(linker.ancestry(named) ?? [named], name, descriptor);
    if (found === undefined || !(found.member.access & ACC.protected) || found.holder.packageName === clazz.packageName)
      return undefined;
    if (this.judge(receiver, summary.head(HEAD.name)) !== "differs") return undefined;
    const detail = "is protected, and is used on another object";
    return changed(found.holder.name, detail, linker.named(found.member), "VerifyError");
  }

  private mismatch(source: SymbolId, target: SymbolId): Problem {
    const { symbols } = this.linker;
    const [name, other] = [source, target].map((type) => symbols.text(elementOf(symbols, type) || type));
    return {
      ...changed(name, `does not extend ${binaryName(other)}, and is used as one`, undefined, "VerifyError"),
      other,
    };
  }
}
