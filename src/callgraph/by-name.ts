// The JDK's own ways to look up a class, a member or a service by name, answered from the classpath.

import { internalName, isClassFile } from "../classfile/class-names.js";
import type { Reference } from "../classfile/references.js";
import { hasUnread } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { definitionProblems, loadProblem, thrownBy } from "../linkage/problems.js";
import { bitOf } from "../summaries/edge-condition.js";
import { classValue, type Effect, NO, type Value, YES } from "./flow.js";
import type { LookUps } from "./look-ups.js";
import type { Naming } from "./resolutions.js";

export type Answer = Effect & { naming?: Naming };

export const NOT_FOUND = bitOf("ClassNotFoundException");
const LOADS_CLASS = /^\(Ljava\/lang\/String;Z?\)Ljava\/lang\/Class;$/;

export class ByName {
  constructor(
    private readonly linker: Linker,
    private readonly lookUps: LookUps,
  ) {}

  /** Undefined for any other call, and where nothing is known of its answer. */
  answer(call: Reference, operands: readonly Value[]): Answer | undefined {
    const { owner, descriptor } = call;
    const { symbols } = this.linker;
    const text = operands.find((value) => value?.text !== undefined)?.text;
    const type = operands.find((value) => value?.type !== undefined)?.type;
    if (text === undefined && type === undefined) return undefined;
    const name = symbols.text(call.name);
    if (owner === "java/util/ServiceLoader")
      return type !== undefined && name === "load" ? { naming: { name: type, by: "service" } } : undefined;
    if (text === undefined) return undefined;
    const isOfClass = owner === "java/lang/Class";
    if ((isOfClass && name === "forName") || (name === "loadClass" && LOADS_CLASS.test(symbols.text(descriptor))))
      return this.classNamed(
        text.replaceAll(".", "/"),
        name === "forName" && operands.length === 1 ? "forName" : "helper",
      );
    if (/^get(System)?Resource(AsStream)?$/.test(name) && isClassFile(text) && text.includes("/")) {
      const isThere = this.lookUps.classOf(internalName(text).replace(/^\//, "")) !== undefined;
      return isThere ? { probe: "found", value: YES } : { probe: "failed", value: NO };
    }
    return isOfClass && type && /^get(Declared)?(Method|Field)$/.test(name) ? this.memberNamed(type, text) : undefined;
  }

  private classNamed(name: string, by: Naming["by"]): Answer | undefined {
    const { linker } = this;
    const found = this.lookUps.classOf(name);
    if (name[0] === "[" || (found === undefined && linker.isUnchecked(name))) return undefined;
    const naming: Naming = { name, by };
    if (found === undefined) return { probe: "failed", throws: NOT_FOUND, naming };
    const problem = loadProblem(linker, name) ?? definitionProblems(linker, found)[0]?.problem;
    return problem
      ? { probe: "failed", throws: bitOf(thrownBy(problem)), naming }
      : { probe: "found", value: classValue(name), naming };
  }

  private memberNamed(type: string, member: string): Answer | undefined {
    const holder = this.lookUps.classOf(type);
    const ancestry = holder && this.linker.ancestry(holder);
    if (holder === undefined || ancestry === undefined || hasUnread(ancestry)) return undefined;
    const symbol = this.linker.symbols.of(member);
    const has = ancestry.some(({ members }) => members.withFlags(0, 0).some(({ name }) => name === symbol));
    // The name alone does not tell that the wanted overload is there.
    return has
      ? { value: YES, naming: { name: holder.name, by: "member", member } }
      : { probe: "failed", throws: NOT_FOUND };
  }
}
