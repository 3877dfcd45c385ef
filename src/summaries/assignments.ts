// The half of verification (JVM specification 4.10.1) that one class decides: it follows the types through each
// method, and lists what only other classes can tell. Each item is two words:
//
//   0, method       the items that follow are of the member at this position
//   source, target  an object of the first type is used as the second
//   receiver, ~row  a member is used on an object of another class, which matters if it is a protected one of a superclass

import { ACC, type ClassFile } from "../classfile/class-file.js";
import { Code, Effort, type Frame, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { USES } from "../classfile/references.js";
import { arrayOf, componentOf, SLOTS, slotsOf } from "../classfile/slots.js";
import { type StackMap, stackMapOf } from "../classfile/stack-map.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import { OBJECT } from "../jdk/object.js";
import { groupBy } from "../system/collections.js";
import type { IntList } from "../system/int-list.js";
import { findRow, type Rows } from "./reference-rows.js";

/** The latest item of each hash, with its method. Most items are met again and again. */
const RECENT_BITS = 8;
const RECENT = new Int32Array(3 << RECENT_BITS);
let methodCount = 0;

export class AssignmentWriter {
  private readonly object: SymbolId;
  private readonly throwable: SymbolId;
  private readonly string: SymbolId;
  private readonly class: SymbolId;
  private readonly constructorName: SymbolId;
  private readonly frame: Frame<number> = { stack: [], locals: [] };
  /** These are of the class at hand. */
  private file!: ClassFile;
  private rows!: Rows;
  private self: SymbolId = 0;
  private effort = new Effort();
  /** The method whose heading is still to be written, or -1. */
  private unwritten = -1;

  constructor(
    private readonly symbols: Symbols,
    private readonly out: IntList,
  ) {
    this.object = symbols.of(OBJECT);
    this.throwable = symbols.of("java/lang/Throwable");
    this.string = symbols.of("java/lang/String");
    this.class = symbols.of("java/lang/Class");
    this.constructorName = symbols.of("<init>");
  }

  write(file: ClassFile, rows: Rows, codes: readonly (Code | undefined)[]): void {
    this.file = file;
    this.rows = rows;
    this.self = file.nameSymbol(this.symbols);
    this.effort = new Effort();
    for (let method = file.fieldCount; method < codes.length; method++) {
      const code = codes[method] ?? Code.of(file, method);
      if (code !== undefined) this.followMethod(method, code);
    }
  }

  private followMethod(method: number, code: Code): void {
    const { file, symbols, frame } = this;
    methodCount = (methodCount + 1) | 0;
    this.unwritten = method;
    const result = this.enter(file.memberStarts[method]);
    const frames = stackMapOf(file, symbols, code, frame.locals, this.effort);
    const tries = code.handlers.length === 0 ? undefined : groupBy(code.handlers, ({ from }) => from);
    for (const { caught, target } of code.handlers) {
      const type = caught === 0 ? 0 : file.pool.classSymbol(caught, symbols);
      this.assign(type, this.throwable);
      this.assign(type, frames.get(target)?.stack[0] ?? 0);
    }
    for (let at = code.start, isEntered = true; at < code.end; at = code.next(at)) {
      const mapped = frames.size === 0 ? undefined : frames.get(at);
      if (mapped !== undefined) this.takeFrame(mapped, isEntered);
      const entered = tries?.get(at);
      if (entered !== undefined) for (const { target } of entered) this.merge(frames.get(target), false);
      const opcode = file.bytes[at];
      isEntered = code.continues(at);
      if (opcode >= OP.getstatic && opcode <= OP.invokedynamic) this.useMember(opcode, code.constant(at));
      else this.execute(code, at, frames, result);
    }
  }

  /** Sets the frame up for the method that starts at a place in the file, and gives the type of its result. */
  private enter(start: number): number {
    const { file, symbols } = this;
    const { words } = symbols;
    const { stack, locals } = this.frame;
    while (stack.length > 0) stack.pop();
    while (locals.length > 0) locals.pop();
    if (!(file.u2(start) & ACC.static)) locals.push(this.self);
    const slots = slotsOf(symbols, file.pool.symbol(file.u2(start + 4), symbols));
    const end = slots + SLOTS.first + words[slots + SLOTS.parameters];
    for (let at = slots + SLOTS.first; at < end; at++) locals.push(words[at]);
    return words[slots + SLOTS.results] === 0 ? 0 : words[end];
  }

  private takeFrame(mapped: Frame<number>, isEntered: boolean): void {
    const { stack, locals } = this.frame;
    if (isEntered) this.merge(mapped, true);
    this.effort.spend(locals.length + mapped.locals.length + mapped.stack.length);
    overwrite(stack, mapped.stack);
    overwrite(locals, mapped.locals);
  }

  private merge(target: Frame<number> | undefined, withStack: boolean): void {
    if (target === undefined) return;
    const { stack, locals } = this.frame;
    this.effort.spend(target.locals.length + target.stack.length);
    for (let at = 0; at < target.locals.length && at < locals.length; at++) this.assign(locals[at], target.locals[at]);
    for (let at = 0; withStack && at < target.stack.length && at < stack.length; at++)
      this.assign(stack[at], target.stack[at]);
  }

  private useMember(opcode: number, index: number): void {
    const { symbols } = this;
    const { words } = symbols;
    const { pool } = this.file;
    const { stack } = this.frame;
    const nameAndType = pool.operand(index, 2);
    pool.expect(nameAndType, TAG.nameAndType);
    const slots = slotsOf(symbols, pool.symbol(pool.operand(nameAndType, 2), symbols));
    const first = slots + SLOTS.first;
    const results = first + words[slots + SLOTS.parameters];
    const end = results + words[slots + SLOTS.results];
    const isWrite = opcode === OP.putstatic || opcode === OP.putfield;
    this.effort.spend(results - first);
    for (let at = (isWrite ? end : results) - 1; at >= (isWrite ? results : first); at--)
      this.assign(stack.pop() ?? 0, words[at]);
    if (opcode >= OP.getfield && opcode !== OP.invokestatic && opcode !== OP.invokedynamic)
      this.useReceiver(opcode, index, pool.symbol(pool.operand(nameAndType), symbols), stack.pop() ?? 0);
    for (let at = results; !isWrite && at < end; at++) stack.push(words[at]);
  }

  private useReceiver(opcode: number, index: number, name: SymbolId, receiver: number): void {
    const { file, self } = this;
    const owner = file.pool.classSymbol(file.pool.operand(index), this.symbols);
    if (name !== this.constructorName) this.assign(opcode === OP.invokespecial ? self : receiver, owner);
    if (receiver <= 0 || receiver === self || owner === self || owner === this.object) return;
    if (opcode === OP.invokeinterface || file.superclass === OBJECT) return;
    const row = findRow(this.rows, index, USES[opcode]);
    if (row >= 0) this.add(receiver, ~row);
  }

  /** An instruction that names no member. */
  private execute(code: Code, at: number, frames: StackMap, result: number): void {
    const { symbols, frame } = this;
    const { bytes, pool } = this.file;
    const { stack } = frame;
    const opcode = bytes[at];
    if (opcode === OP.areturn || opcode === OP.athrow)
      this.assign(stack.length === 0 ? 0 : stack[stack.length - 1], opcode === OP.athrow ? this.throwable : result);
    const array = opcode === OP.aaload && stack.length > 1 ? stack[stack.length - 2] : 0;
    code.execute(at, frame, 0);
    if (array > 0) stack[stack.length - 1] = componentOf(symbols, array);
    else if (opcode === OP.ldc || opcode === OP.ldcW) {
      const tag = pool.tag(code.constant(at));
      stack[stack.length - 1] = tag === TAG.string ? this.string : tag === TAG.class ? this.class : 0;
    } else if (opcode === OP.new || opcode === OP.checkcast || opcode === OP.multianewarray)
      stack[stack.length - 1] = pool.classSymbol(code.constant(at), symbols);
    else if (opcode === OP.anewarray)
      stack[stack.length - 1] = arrayOf(symbols, pool.classSymbol(code.constant(at), symbols));
    else if (code.jumps(at)) for (const target of code.targets(at)) this.merge(frames.get(target), true);
  }

  /** A local that was never stored to is undefined, and so no type either. */
  private assign(source: number, target: number): void {
    if (source !== target && source > 0 && target > 0 && target !== this.object) this.add(source, target);
  }

  private add(first: number, second: number): void {
    const { out } = this;
    const slot = (Math.imul(Math.imul(first, 0x2545f491) ^ second, 0x9e3779b1 | 0) >>> (32 - RECENT_BITS)) * 3;
    if (RECENT[slot] === first && RECENT[slot + 1] === second && RECENT[slot + 2] === methodCount) return;
    RECENT[slot] = first;
    RECENT[slot + 1] = second;
    RECENT[slot + 2] = methodCount;
    if (this.unwritten >= 0) {
      out.push(0);
      out.push(this.unwritten);
      this.unwritten = -1;
    }
    out.push(first);
    out.push(second);
  }
}

/** Setting the length to 0 would give up the array's room, which the next push must then make anew. */
function overwrite(slots: number[], wanted: readonly number[]): void {
  while (slots.length > wanted.length) slots.pop();
  for (let at = 0; at < wanted.length; at++) slots[at] = wanted[at];
}
