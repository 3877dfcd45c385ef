// What a call site or a method handle leads to, and the class that the JVM would make where it is a lambda.
//
// A record is a series of lists, each after its length: what it refers to, as rows or as negated names of classes;
// then for a lambda its method's name, its interfaces, its method's descriptors, and pairs of a type that it is given
// and the type that its code takes.

import type { ClassFile } from "../classfile/class-file.js";
import type { Effort } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { InnerConstants, USES } from "../classfile/references.js";
import { slotListsOf } from "../classfile/slots.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import type { IntList } from "../system/int-list.js";
import { forEachClassIn } from "./reference-rows.js";
import type { Rows } from "./rows.js";

export interface Lambda {
  name: SymbolId;
  interfaces: SymbolId[];
  descriptors: SymbolId[];
  /** In turn, the type of an object that it is given and the other type that its code takes. */
  conversions: SymbolId[];
}

export interface Handle {
  references: number[];
  lambda: Lambda | undefined;
}

const HAS_MARKERS = 2;
const HAS_BRIDGES = 4;

export function writeHandle(
  file: ClassFile,
  symbols: Symbols,
  rows: Rows,
  index: number,
  effort: Effort,
  out: IntList,
): void {
  const inner = InnerConstants.of(file);
  const references: number[] = [];
  const add = (reference: number): void => {
    effort.spend(8 + (references.length >> 3));
    if (!references.includes(reference)) references.push(reference);
  };
  const onUse = (constant: number, opcode: number): void => {
    const row = rows.find(constant, USES[opcode]);
    if (row >= 0 && file.pool.tag(constant) < TAG.nameAndType) add(row);
  };
  effort.spend(inner.bootstrapOf(index).length);
  inner.follow(index, onUse, (text) => forEachClassIn(symbols, file.pool.symbol(text, symbols), (name) => add(-name)));
  const lambda =
    file.pool.tag(index) === TAG.invokeDynamic ? lambdaAt(file, symbols, index, inner.bootstrapOf(index)) : undefined;
  const lists = lambda ? [[lambda.name], lambda.interfaces, lambda.descriptors, lambda.conversions] : [[]];
  for (const list of [references, ...lists]) {
    out.push(list.length);
    for (const value of list) out.push(value);
  }
}

export function readHandle(words: Int32Array, start: number): Handle {
  let at = start;
  const list = (): number[] => {
    const values: number[] = [];
    for (let left = words[at++]; left > 0; left--) values.push(words[at++]);
    return values;
  };
  const references = list();
  const [name] = list();
  return {
    references,
    lambda: name === undefined ? undefined : { name, interfaces: list(), descriptors: list(), conversions: list() },
  };
}

/** `bootstrap` holds the constants of the call site's handle and arguments. Undefined for any other call site. */
function lambdaAt({ pool }: ClassFile, symbols: Symbols, index: number, bootstrap: number[]): Lambda | undefined {
  const [handle, erased, implementation, specialised, flags, ...rest] = bootstrap;
  const isHandle = (constant: number): boolean => pool.tag(constant) === TAG.methodHandle;
  if (specialised === undefined || !isHandle(handle) || !isHandle(implementation)) return undefined;
  if (pool.name(pool.operand(pool.operand(handle, 1))) !== "java/lang/invoke/LambdaMetafactory") return undefined;
  const symbolIn = (constant: number, offset = 0): SymbolId => pool.symbol(pool.operand(constant, offset), symbols);
  const counted = (flag: number): number[] =>
    flags !== undefined && Number(pool.value(flags)) & flag && rest.length > 0
      ? rest.splice(0, Number(pool.value(rest[0])) + 1).slice(1)
      : [];
  const nameAndType = pool.operand(index, 2);
  const site = slotListsOf(symbols, symbolIn(nameAndType, 2));
  const markers = counted(HAS_MARKERS).map((marker) => pool.classSymbol(marker, symbols));
  const descriptors = [erased, ...counted(HAS_BRIDGES)].map((type) => symbolIn(type));

  const member = pool.operand(implementation, 1);
  const taken = slotListsOf(symbols, symbolIn(pool.operand(member, 2), 2)).parameters;
  const given = site.parameters.concat(slotListsOf(symbols, symbolIn(specialised)).parameters);
  const hasReceiver = given.length === taken.length + 1;
  const wanted = hasReceiver ? [pool.classSymbol(pool.operand(member), symbols), ...taken] : taken;
  const isComparable = given.length === wanted.length && !given.includes(0) && !wanted.includes(0);
  const conversions: SymbolId[] = [];
  for (let at = 0; isComparable && at < given.length; at++)
    if (given[at] !== wanted[at]) conversions.push(given[at], wanted[at]);
  const interfaces = site.result.filter((type) => type > 0).concat(markers);
  return { name: symbolIn(nameAndType), interfaces, descriptors, conversions };
}
