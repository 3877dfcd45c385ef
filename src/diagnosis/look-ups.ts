// What the code that failed asks the classpath for by name, where the error does not say.

import path from "node:path";
import type { ClassFile } from "../classfile/class-file.js";
import { packageOf } from "../classfile/class-names.js";
import { Code, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { USES } from "../classfile/references.js";
import { LOOK_UP_METHODS } from "../ecosystem/exceptions.js";
import { ifReadable } from "../errors.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import type { StackFrame } from "../symptoms/log/traces.js";

export interface LookUps {
  resources: string[];
  services: string[];
  /** Whether it makes any look-up, be it by a name that is not a constant. */
  hasAny: boolean;
}

export function lookUpsIn(linker: Linker, frames: StackFrame[]): LookUps {
  const found: LookUps = { resources: [], services: [], hasAny: false };
  for (const { owner, method } of frames) {
    const clazz = linker.classpathClass(owner);
    const overloads = clazz?.members.withFlags(0, 0).filter(({ name }) => name === linker.symbols.of(method)) ?? [];
    for (const { position } of overloads)
      ifReadable(() => addLookUps(found, linker.fileOf(clazz as ClassInfo), position));
  }
  return found;
}

function addLookUps(found: LookUps, file: ClassFile, method: number): void {
  const { pool, bytes } = file;
  const code = Code.of(file, method);
  let argument = 0;
  for (let at = code?.start ?? 0; code !== undefined && at < code.end; at = code.next(at)) {
    if (USES[bytes[at]] === 0) continue;
    const index = code.constant(at);
    const isCall = bytes[at] === OP.invokevirtual || bytes[at] === OP.invokestatic;
    const called = isCall ? `${pool.name(pool.operand(index))}.${pool.nameAndType(pool.operand(index, 2)).name}` : "";
    found.hasAny ||= LOOK_UP_METHODS.test(called);
    if (called === "java/util/ServiceLoader.load" && pool.tag(argument) === TAG.class)
      found.services.push(pool.name(argument));
    if (
      /^java\/lang\/Class(Loader)?\.get(System)?Resource(AsStream)?$/.test(called) &&
      pool.tag(argument) === TAG.string
    ) {
      // A class takes a name without a leading slash to lie in its package.
      const base = called.includes("/Class.") ? packageOf(file.name) : "";
      found.resources.push(path.posix.resolve("/", base, pool.string(argument)).slice(1));
    }
    // Fetching a class loader can stand between the constant and the call.
    if (bytes[at] <= OP.ldcW) argument = index;
    else if (!/([lL]oader|currentThread)$/.test(called)) argument = 0;
  }
}
