// Follows constants through one method, to learn which of its code can run once its probes have had their answers.

import type { ClassFile } from "../classfile/class-file.js";
import { type Code, type Effort, OP } from "../classfile/code.js";
import { Frame } from "../classfile/frame.js";
import { SLOTS, slotsOf } from "../classfile/slots.js";
import type { Symbols } from "../classfile/symbols.js";
import type { Catch } from "../summaries/catches.js";
import type { Decided } from "../summaries/error-paths.js";
import { memberKey } from "../summaries/members.js";
import { groupBy } from "../system/collections.js";

/** What is known of a slot. `truth` is false for 0 and null. */
export type Value =
  Readonly<{ text: string | undefined; type: string | undefined; truth: boolean | undefined }> | undefined;

export const YES: Value = { text: undefined, type: undefined, truth: true };
export const NO: Value = { text: undefined, type: undefined, truth: false };
/** One constant on some paths, and another on the rest. */
const MIXED: Value = { text: undefined, type: undefined, truth: undefined };

export const textValue = (text: string): Value => ({ text, type: undefined, truth: true });
export const classValue = (type: string): Value => ({ text: undefined, type, truth: true });

/** A frame holds each value by its place in a list, which starts with these. */
const FIRST_VALUES = [undefined, YES, NO, MIXED];
enum VALUE {
  unknown = 0,
  yes = 1,
  no = 2,
  mixed = 3,
}

/** What an instruction that names a constant does, where that is known. */
export interface Effect {
  value?: Value;
  /** Whether it rests on a probe, and whether that probe has failed. */
  probe?: "found" | "failed";
  /** The error that it is sure to throw, as a bit. */
  throws?: number;
}

export interface Flow extends Decided {
  probe: Effect["probe"];
  /** Whether the method can return at all, and with what. */
  returns: boolean;
  result: Value;
  /** The errors that it is sure to meet on some path, and does not catch. */
  escaping: number;
  /** By the key of each field, what is stored there. */
  stores: Map<number, Value>;
}

export interface Subject {
  symbols: Symbols;
  file: ClassFile;
  code: Code;
  catches: readonly Catch[];
  effort: Effort;
  /** `operands` are the slots that the instruction takes. They are left out where nothing is known of any. */
  effectOf(at: number, operands: readonly Value[], stores: Flow["stores"]): Effect | undefined;
}

/** A try block that is no longer than this is there for the probe in it. */
const SHORT_TRY = 64;
const NO_OPERANDS: readonly Value[] = [];
/** A method is followed while another is, so each takes a frame from here and puts it back. */
const SPARE_FRAMES: Frame[] = [];

export function joined(a: Value, b: Value): Value {
  if (a === b || a === undefined || b === undefined) return a === b ? a : undefined;
  if (a.text === b.text && a.type === b.type && a.truth === b.truth) return a;
  return a.truth && b.truth ? YES : MIXED;
}

/** Where a probe has failed and the paths disagree, the value is taken for the answer "not there". */
export function settled(value: Value, probe: Effect["probe"]): Value {
  return probe === "failed" && value?.truth === undefined ? NO : value;
}

export function followValues(subject: Subject, locals: readonly Value[]): Flow {
  const frame = SPARE_FRAMES.pop() ?? new Frame();
  const first = new Pass(subject, frame, undefined);
  first.run(locals);
  // The handler of a probe that succeeds is never entered, which only a second pass can take into account.
  const last = first.quiet === undefined ? first : new Pass(subject, frame, first.quiet);
  if (last !== first) last.run(locals);
  SPARE_FRAMES.push(frame);
  return last.flow;
}

/** What is known of a place in the code, as bits. */
enum PLACE {
  isJoin = 1,
  startsTry = 2,
  isDue = 4,
}

class Pass {
  readonly flow: Flow;
  /** The handlers around a probe that succeeds. */
  quiet: Set<number> | undefined = undefined;
  private readonly values = FIRST_VALUES.slice();
  private readonly places: Uint8Array;
  /** Where paths join: the depth of the stack, its slots, and then the locals. */
  private readonly frames = new Map<number, number[]>();
  private readonly tries;
  private earliest = 0;

  constructor(
    private readonly subject: Subject,
    private readonly frame: Frame,
    private readonly skipped: Set<number> | undefined,
  ) {
    const { code } = subject;
    const live = new Uint8Array(code.end - code.start);
    this.flow = {
      live,
      taken: new Set(),
      probe: undefined,
      returns: false,
      result: undefined,
      escaping: 0,
      stores: new Map(),
    };
    this.places = new Uint8Array(live.length);
    this.tries = code.handlers.length === 0 ? undefined : groupBy(code.handlers, ({ from }) => from);
    for (const { from, target } of code.handlers) {
      this.places[target - code.start] |= PLACE.isJoin;
      if (from < code.end) this.places[from - code.start] |= PLACE.startsTry;
    }
    for (let at = code.start; at < code.end; at = code.next(at))
      if (code.jumps(at)) for (const target of code.targets(at)) this.places[target - code.start] |= PLACE.isJoin;
  }

  run(locals: readonly Value[]): void {
    const { frame, places } = this;
    frame.depth = 0;
    frame.localCount = 0;
    for (let local = 0; local < locals.length; local++) frame.setLocal(local, this.numberOf(locals[local]));
    this.enter(this.subject.code.start, false);
    for (let offset = 0; offset < places.length; offset = this.earliest) {
      this.earliest = offset + 1;
      if ((places[offset] & PLACE.isDue) === 0) continue;
      places[offset] &= ~PLACE.isDue;
      this.followBlock(offset);
    }
  }

  private followBlock(offset: number): void {
    const { frame, places } = this;
    const { code, effort } = this.subject;
    const known = this.frames.get(code.start + offset) as number[];
    frame.depth = 0;
    frame.localCount = 0;
    for (let slot = 1; slot < known.length; slot++)
      if (slot <= known[0]) frame.push(known[slot]);
      else frame.setLocal(frame.localCount, known[slot]);
    for (let at = code.start + offset; at < code.end; ) {
      effort.spend(2);
      this.flow.live[at - code.start] = 1;
      if (places[at - code.start] & PLACE.startsTry)
        for (const { target } of this.tries?.get(at) ?? []) if (!this.skipped?.has(target)) this.enter(target, true);
      const next = code.next(at);
      if (!this.step(at)) break;
      at = next;
      if (at === code.end || (places[at - code.start] & PLACE.isJoin) === 0) continue;
      this.enter(at, false);
      break;
    }
  }

  private numberOf(value: Value): number {
    const known = FIRST_VALUES.indexOf(value);
    return known >= 0 ? known : this.values.push(value) - 1;
  }

  /** Goes on at a place with the present frame. A handler starts with nothing on its stack but the exception. */
  private enter(at: number, isHandler: boolean): void {
    const { frame, values } = this;
    const { code, effort } = this.subject;
    const depth = isHandler ? 1 : frame.depth;
    effort.spend(depth + frame.localCount + 1);
    const known = this.frames.get(at);
    const slots = known ?? [depth];
    const count = known === undefined ? depth + frame.localCount : known.length - 1;
    let hasChanged = known === undefined;
    for (let slot = 0; slot < count; slot++) {
      const local = slot - slots[0];
      let number = local >= 0 && local < frame.localCount ? frame.locals[local] : VALUE.unknown;
      if (local < 0 && slot < depth) number = isHandler ? VALUE.yes : frame.stack[slot];
      if (known === undefined) slots.push(number);
      const value = joined(values[slots[slot + 1]], values[number]);
      if (value === values[slots[slot + 1]]) continue;
      slots[slot + 1] = this.numberOf(value);
      hasChanged = true;
    }
    if (known === undefined) this.frames.set(at, slots);
    if (!hasChanged) return;
    this.places[at - code.start] |= PLACE.isDue;
    this.earliest = Math.min(this.earliest, at - code.start);
  }

  /** False where the next instruction does not follow. */
  private step(at: number): boolean {
    const { frame, flow } = this;
    const { code } = this.subject;
    const opcode = code.bytes[at];
    if (opcode >= OP.getstatic && opcode <= OP.invokedynamic) return this.useMember(at, opcode);
    if (opcode === OP.ldc || opcode === OP.ldcW || opcode === OP.new) return this.apply(at, NO_OPERANDS, 1);
    const top = frame.peek(0);
    const below = opcode === OP.ixor && top === VALUE.yes ? this.values[frame.peek(1)]?.truth : undefined;
    if (opcode !== OP.checkcast) frame.execute(code.bytes, at);
    if (opcode === OP.aconstNull || opcode === OP.iconst0 || below === true) frame.stack[frame.depth - 1] = VALUE.no;
    else if (opcode === OP.iconst1 || below === false) frame.stack[frame.depth - 1] = VALUE.yes;
    else if (code.isReturn(at)) {
      const value = opcode === OP.return ? undefined : this.values[top];
      flow.result = flow.returns ? joined(flow.result, value) : value;
      flow.returns = true;
    }
    return code.jumps(at) ? this.branch(at, opcode, top) : code.continues(at);
  }

  private branch(at: number, opcode: number, top: number): boolean {
    const { code } = this.subject;
    const jumpsIfTrue = opcode === OP.ifne || opcode === OP.ifnonnull;
    const isTest = jumpsIfTrue || opcode === OP.ifeq || opcode === OP.ifnull;
    const tested = top === VALUE.mixed ? settled(MIXED, this.flow.probe) : this.values[top];
    const truth = isTest ? tested?.truth : undefined;
    if (truth === undefined || truth === jumpsIfTrue) for (const target of code.targets(at)) this.enter(target, false);
    return truth === undefined ? code.continues(at) : truth !== jumpsIfTrue;
  }

  private useMember(at: number, opcode: number): boolean {
    const { frame } = this;
    const { symbols, file, code } = this.subject;
    const slots = slotsOf(symbols, file.pool.descriptorSymbol(code.constant(at), symbols));
    const results = symbols.words[slots + SLOTS.results];
    const isWrite = opcode === OP.putstatic || opcode === OP.putfield;
    const receivers = opcode >= OP.getfield && opcode !== OP.invokestatic && opcode !== OP.invokedynamic ? 1 : 0;
    const count = receivers + (isWrite ? results : symbols.words[slots + SLOTS.parameters]);
    if (isWrite) this.store(code.constant(at));
    let operands: Value[] | undefined;
    for (let slot = count - 1; slot >= 0; slot--) {
      const number = frame.pop();
      if (number === VALUE.unknown) continue;
      operands ??= new Array<Value>(count).fill(undefined);
      operands[slot] = this.values[number];
    }
    return this.apply(at, operands ?? NO_OPERANDS, isWrite ? 0 : results);
  }

  private store(index: number): void {
    const { symbols, file } = this.subject;
    const { pool } = file;
    const { stores } = this.flow;
    if (pool.classSymbol(pool.operand(index), symbols) !== file.nameSymbol(symbols)) return;
    const key = memberKey(
      pool.symbol(pool.operand(pool.operand(index, 2)), symbols),
      pool.descriptorSymbol(index, symbols),
    );
    const top = this.values[this.frame.peek(0)];
    stores.set(key, stores.has(key) ? joined(stores.get(key), top) : top);
  }

  /** False where the instruction throws. */
  private apply(at: number, operands: readonly Value[], slots: number): boolean {
    const effect = this.subject.effectOf(at, operands, this.flow.stores);
    if ((effect?.probe !== undefined || effect?.throws) && !this.applyProbe(at, effect)) return false;
    for (let left = slots; left > 0; left--)
      this.frame.push(slots === 1 ? this.numberOf(effect?.value) : VALUE.unknown);
    return true;
  }

  private applyProbe(at: number, { probe, throws = 0 }: Effect): boolean {
    const { flow } = this;
    const { catches, effort } = this.subject;
    if (probe !== undefined && flow.probe !== "failed") flow.probe = probe;
    const around = catches.filter(({ from, to }) => at >= from && at < to);
    effort.spend(catches.length);
    if (throws === 0) {
      for (const { from, to, target } of probe === "found" ? around : [])
        if (to - from <= SHORT_TRY) this.quiet = (this.quiet ?? new Set<number>()).add(target);
      return true;
    }
    const handler = around.find(({ named, broad }) => (named | broad) & throws);
    if (handler === undefined) flow.escaping |= throws;
    else {
      flow.taken.add(handler.target);
      this.enter(handler.target, true);
    }
    return false;
  }
}
