// Which linkage errors the handlers of a method take, and whether the method then goes on.
import type { ClassFile } from "../classfile/class-file.js";
import { type Code, type Effort, type Handler, OP } from "../classfile/code.js";
import { remembered } from "../system/collections.js";
import { bitOf, EVERY_ERROR, THROWN, type Thrown } from "./edge-condition.js";

export interface Catch extends Handler {
  /** As bits: the errors that it takes by name, and those that it takes as it takes everything. */
  named: number;
  broad: number;
  /** False where it throws again, or ends the program. */
  recovers: boolean;
}

const bits = (...thrown: Thrown[]): number => thrown.reduce((all, each) => all | bitOf(each), 0);
const NOT_FOUND = bits("ClassNotFoundException");
const LINKAGE = EVERY_ERROR & ~NOT_FOUND;
/** By simple name in java.lang. A failed look-up of a member counts as one of a class. */
const NAMED = new Map<string, number>([
  ...THROWN.map((thrown) => [thrown, bitOf(thrown)] as const),
  ["LinkageError", LINKAGE],
  ["ClassFormatError", bits("UnsupportedClassVersionError")],
  ["IncompatibleClassChangeError", bits(...THROWN.slice(THROWN.indexOf("IncompatibleClassChangeError")))],
  ...["Exception", "ReflectiveOperationException", "NoSuchMethodException", "NoSuchFieldException"].map(
    (name) => [name, NOT_FOUND] as const,
  ),
]);

const NO_CATCHES: readonly Catch[] = [];

/** Whether a method tries something that may not link, and goes on without it. */
export function recoversFromLinkage(catches: readonly Catch[]): boolean {
  return catches.length > 0 && catches.some(({ named, broad, recovers }) => recovers && (named | broad) & LINKAGE);
}

export function catchesOf(file: ClassFile, code: Code, effort: Effort): readonly Catch[] {
  if (code.handlers.length === 0) return NO_CATCHES;
  const recovering = new Map<number, boolean>();
  return code.handlers.flatMap((handler) => {
    const { from, to, target, caught } = handler;
    const type = caught === 0 ? "" : file.pool.name(caught).replace("java/lang/", "");
    const named = type === "Throwable" ? NOT_FOUND : (NAMED.get(type) ?? 0);
    const broad = type === "Throwable" || type === "Error" ? LINKAGE : 0;
    if ((named | broad) === 0) return [];
    return {
      from,
      to,
      target,
      caught,
      named,
      broad,
      recovers: remembered(recovering, target, (start) => recovers(file, code, start, effort)),
    };
  });
}

function recovers({ pool, bytes }: ClassFile, code: Code, start: number, effort: Effort): boolean {
  const exits = (at: number): boolean =>
    (bytes[at] === OP.invokestatic || bytes[at] === OP.invokevirtual) &&
    /^(exit|halt)$/.test(pool.nameAndType(pool.operand(code.constant(at), 2)).name);
  const places = new Set([start]);
  for (const at of places) {
    effort.spend(4);
    if (at < start || at >= code.end || code.isReturn(at)) return true;
    if (code.continues(at) && !exits(at)) places.add(code.next(at));
    for (const target of code.targets(at)) places.add(target);
  }
  return false;
}
