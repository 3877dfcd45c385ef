// The half of verification (JVM specification 4.10.1) that one class decides: it follows the types through each
// method, and lists what only other classes can tell. Each item is two words:
//
//   0, method       the items that follow are of the member at this position
//   source, target  an object of the first type is used as the second
//   receiver, ~row  a member is used on an object of another class, which matters if it is a protected one of a superclass

import { ACC, type ClassFile } from "../classfile/class-file.js";
import { Code, Effort, FLOW, FLOWS, type Handler, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { Frame } from "../classfile/frame.js";
import { USES } from "../classfile/references.js";
import { arrayOf, componentOf, SLOTS, slotsOf } from "../classfile/slots.js";
import { MAPPED, StackMap } from "../classfile/stack-map.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import { OBJECT } from "../jdk/object.js";
import type { IntList } from "../system/int-list.js";
import { HEAD, ROW } from "./layout.js";
import type { Rows } from "./rows.js";

const RECENT_BITS = 8;
const NO_HANDLERS: readonly Handler[] = [];

export class AssignmentWriter {
  private readonly object: SymbolId;
  private readonly throwable: SymbolId;
  private readonly string: SymbolId;
  private readonly class: SymbolId;
  private readonly constructorName: SymbolId;
  private readonly frame = new Frame();
  private readonly map: StackMap;
  /** The latest item of each hash, with its method. Most items are met again and again. */
  private readonly recent = new Int32Array(3 << RECENT_BITS);
  private self: SymbolId = 0;
  private effort = new Effort();
  private methodCount = 0;
  /** The method whose heading is still to be written, or -1. */
  private unwritten = -1;

  constructor(
    private readonly symbols: Symbols,
    private readonly rows: Rows,
    private readonly out: IntList,
  ) {
    this.map = new StackMap(symbols);
    this.object = symbols.of(OBJECT);
    this.throwable = symbols.of("java/lang/Throwable");
    this.string = symbols.of("java/lang/String");
    this.class = symbols.of("java/lang/Class");
    this.constructorName = symbols.of("<init>");
  }

  write(file: ClassFile, codes: readonly (Code | undefined)[]): void {
    this.self = file.nameSymbol(this.symbols);
    this.effort = new Effort();
    for (let method = file.fieldCount; method < codes.length; method++) {
      const code = codes[method] ?? Code.of(file, method);
      if (code === undefined) continue;
      this.methodCount++;
      this.unwritten = method;
      this.follow(file, code, this.enter(file, method, code));
    }
  }

  /** Sets the frames up for a method, and gives the type of its result. */
  private enter(file: ClassFile, method: number, code: Code): number {
    const { symbols, frame, map } = this;
    const { words } = symbols;
    const start = file.memberStarts[method];
    frame.depth = 0;
    frame.localCount = 0;
    if (!(file.u2(start) & ACC.static)) frame.setLocal(0, this.self);
    const slots = slotsOf(symbols, file.pool.symbol(file.u2(start + 4), symbols));
    const end = slots + SLOTS.first + words[slots + SLOTS.parameters];
    for (let at = slots + SLOTS.first; at < end; at++) frame.setLocal(frame.localCount, words[at]);
    map.read(file, code, frame, this.effort);
    for (let at = 0; at < code.handlers.length; at++) this.catchAs(file, code, code.handlers[at]);
    return words[slots + SLOTS.results] === 0 ? 0 : words[end];
  }

  private catchAs({ pool }: ClassFile, code: Code, { caught, target }: Handler): void {
    const type = caught === 0 ? 0 : pool.classSymbol(caught, this.symbols);
    const mapped = this.map.frames[target - code.start];
    const { values } = this.map.words;
    this.assign(type, this.throwable);
    if (mapped !== 0 && values[mapped + MAPPED.depth] > 0) this.assign(type, values[values[mapped + MAPPED.stack]]);
  }

  private follow(file: ClassFile, code: Code, result: number): void {
    const { frame } = this;
    const { frames } = this.map;
    const { bytes, start, end } = code;
    const tries = code.handlers.length === 0 ? NO_HANDLERS : code.handlers.toSorted((a, b) => a.from - b.from);
    for (let at = start, isEntered = true, tried = 0; at < end; at = code.next(at)) {
      const opcode = bytes[at];
      if (frames[at - start] !== 0) this.takeFrame(frames[at - start], isEntered);
      for (; tried < tries.length && tries[tried].from <= at; tried++)
        if (tries[tried].from === at) this.merge(frames[tries[tried].target - start], false);
      const flow = FLOWS[opcode];
      isEntered = (flow & FLOW.stops) === 0;
      if (opcode >= OP.getstatic && opcode <= OP.invokedynamic) this.useMember(file, opcode, code.constant(at));
      else if (USES[opcode] !== 0) this.useConstant(file, code, at);
      else if (opcode === OP.aaload) {
        frame.pop();
        frame.push(componentOf(this.symbols, frame.pop()));
      } else {
        if (opcode === OP.areturn || opcode === OP.athrow)
          this.assign(frame.peek(0), opcode === OP.athrow ? this.throwable : result);
        frame.execute(bytes, at);
        if (flow & FLOW.jumps) for (const target of code.targets(at)) this.merge(frames[target - start], true);
      }
    }
  }

  private takeFrame(mapped: number, isEntered: boolean): void {
    const { frame } = this;
    const { values } = this.map.words;
    const locals = values[mapped + MAPPED.locals];
    const stack = values[mapped + MAPPED.stack];
    if (isEntered) this.merge(mapped, true);
    this.effort.spend(frame.localCount + values[mapped + MAPPED.localCount] + values[mapped + MAPPED.depth]);
    frame.depth = 0;
    frame.localCount = 0;
    for (let at = values[mapped + MAPPED.localCount] - 1; at >= 0; at--) frame.setLocal(at, values[locals + at]);
    for (let at = 0; at < values[mapped + MAPPED.depth]; at++) frame.push(values[stack + at]);
  }

  private merge(mapped: number, withStack: boolean): void {
    if (mapped === 0) return;
    const { frame } = this;
    const { values } = this.map.words;
    const locals = values[mapped + MAPPED.locals];
    const stack = values[mapped + MAPPED.stack];
    const localCount = Math.min(values[mapped + MAPPED.localCount], frame.localCount);
    const depth = withStack ? Math.min(values[mapped + MAPPED.depth], frame.depth) : 0;
    this.effort.spend(localCount + depth);
    for (let at = 0; at < localCount; at++)
      if (frame.locals[at] !== values[locals + at]) this.assign(frame.locals[at], values[locals + at]);
    for (let at = 0; at < depth; at++) this.assign(frame.stack[at], values[stack + at]);
  }

  private useMember({ pool }: ClassFile, opcode: number, index: number): void {
    const { symbols, frame, rows } = this;
    const { words } = symbols;
    const row = opcode === OP.invokedynamic ? -1 : rows.findMember(index, USES[opcode]);
    const descriptor = row < 0 ? pool.descriptorSymbol(index, symbols) : rows.field(row, ROW.descriptor);
    const slots = slotsOf(symbols, descriptor);
    const first = slots + SLOTS.first;
    const results = first + words[slots + SLOTS.parameters];
    const end = results + words[slots + SLOTS.results];
    const isWrite = opcode === OP.putstatic || opcode === OP.putfield;
    if (results - first > 8) this.effort.spend(results - first);
    for (let at = (isWrite ? end : results) - 1; at >= (isWrite ? results : first); at--)
      this.assign(frame.pop(), words[at]);
    if (opcode >= OP.getfield && opcode !== OP.invokestatic && row >= 0) this.useReceiver(opcode, row, frame.pop());
    for (let at = results; !isWrite && at < end; at++) frame.push(words[at]);
  }

  private useReceiver(opcode: number, row: number, receiver: number): void {
    const { rows, self } = this;
    const owner = rows.field(row, ROW.owner);
    if (rows.field(row, ROW.name) !== this.constructorName)
      this.assign(opcode === OP.invokespecial ? self : receiver, owner);
    if (receiver <= 0 || receiver === self || owner === self || owner === this.object) return;
    if (opcode !== OP.invokeinterface && this.out.values[HEAD.superclass] !== this.object) this.add(receiver, ~row);
  }

  private useConstant({ pool }: ClassFile, code: Code, at: number): void {
    const { symbols, frame } = this;
    const opcode = code.bytes[at];
    const index = code.constant(at);
    let type = 0;
    if (opcode <= OP.ldcW)
      type = pool.tag(index) === TAG.string ? this.string : pool.tag(index) === TAG.class ? this.class : 0;
    else if (opcode >= OP.new && opcode !== OP.instanceof) type = pool.classSymbol(index, symbols);
    frame.execute(code.bytes, at);
    frame.stack[frame.depth - 1] = opcode === OP.anewarray ? arrayOf(symbols, type) : type;
  }

  private assign(source: number, target: number): void {
    if (source !== target && source > 0 && target > 0 && target !== this.object) this.add(source, target);
  }

  private add(first: number, second: number): void {
    const { out, methodCount, recent } = this;
    const slot = (Math.imul(Math.imul(first, 0x2545f491) ^ second, 0x9e3779b1 | 0) >>> (32 - RECENT_BITS)) * 3;
    if (recent[slot] === first && recent[slot + 1] === second && recent[slot + 2] === methodCount) return;
    recent[slot] = first;
    recent[slot + 1] = second;
    recent[slot + 2] = methodCount;
    if (this.unwritten >= 0) {
      out.push(0);
      out.push(this.unwritten);
      this.unwritten = -1;
    }
    out.push(first);
    out.push(second);
  }
}
