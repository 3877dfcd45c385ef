// Follows constants through one method, to learn which of its code can run once its probes have had their answers.

import type { ClassFile } from "../classfile/class-file.js";
import { type Code, type Effort, type Frame, OP, popSlots } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { SLOTS, slotsOf } from "../classfile/slots.js";
import type { Linker } from "../linkage/linker.js";
import type { Catch } from "../summaries/catches.js";
import type { Decided } from "../summaries/error-paths.js";
import { memberKey } from "../summaries/members.js";
import { groupBy } from "../system/collections.js";

/** What is known of a slot. `truth` is false for 0 and null. */
export type Value = { text?: string; type?: string; truth?: boolean } | undefined;

export const YES: Value = { truth: true };
export const NO: Value = { truth: false };
/** One constant on some paths, and another on the rest. */
const MIXED: Value = {};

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
  linker: Linker;
  file: ClassFile;
  code: Code;
  catches: readonly Catch[];
  effort: Effort;
  /** `operands` are the slots that the instruction takes. */
  effectOf(at: number, operands: Value[], stores: Flow["stores"]): Effect | undefined;
}

/** A try block that is no longer than this is there for the probe in it. */
const SHORT_TRY = 64;

export function joined(a: Value, b: Value): Value {
  if (a === b || a === undefined || b === undefined) return a === b ? a : undefined;
  if (a.text === b.text && a.type === b.type && a.truth === b.truth) return a;
  return a.truth && b.truth ? YES : MIXED;
}

/** Where a probe has failed and the paths disagree, the value is taken for the answer "not there". */
export function settled(value: Value, probe: Effect["probe"]): Value {
  return probe === "failed" && value?.truth === undefined ? NO : value;
}

export function followValues(subject: Subject, locals: Value[]): Flow {
  const quiet = new Set<number>();
  const first = follow(subject, locals, new Set(), quiet);
  // The handler of a probe that succeeds is never entered, which only a second pass can take into account.
  return quiet.size === 0 ? first : follow(subject, locals, quiet, new Set());
}

function follow(
  { linker, file, code, catches, effort, effectOf }: Subject,
  entry: Value[],
  skipped: Set<number>,
  quiet: Set<number>,
): Flow {
  const { bytes, pool } = file;
  const live = new Uint8Array(code.end - code.start);
  const flow: Flow = {
    live,
    probe: undefined,
    returns: false,
    result: undefined,
    escaping: 0,
    taken: new Set(),
    stores: new Map(),
  };
  const joins = new Set(code.handlers.map(({ target }) => target));
  for (let at = code.start; at < code.end; at = code.next(at)) for (const target of code.targets(at)) joins.add(target);
  const tries = groupBy(code.handlers, ({ from }) => from);
  const frames = new Map<number, Frame<Value>>();
  const due = new Uint8Array(live.length);
  let earliest = 0;

  function enter(at: number, stack: Value[], locals: Value[]): void {
    effort.spend(stack.length + locals.length + 1);
    const known = frames.get(at);
    let hasChanged = known === undefined;
    const merge = (into: Value[], from: Value[]): void => {
      for (let slot = 0; slot < into.length; slot++) {
        const value = joined(into[slot], from[slot]);
        hasChanged ||= value !== into[slot];
        into[slot] = value;
      }
    };
    if (known === undefined) frames.set(at, { stack: stack.slice(), locals: locals.slice() });
    else {
      merge(known.stack, stack);
      merge(known.locals, locals);
    }
    if (!hasChanged) return;
    due[at - code.start] = 1;
    earliest = Math.min(earliest, at - code.start);
  }

  /** False where the instruction throws. */
  function apply(at: number, { stack, locals }: Frame<Value>, operands: Value[], slots: number): boolean {
    const { value, probe, throws = 0 } = effectOf(at, operands, flow.stores) ?? {};
    if (probe !== undefined && flow.probe !== "failed") flow.probe = probe;
    const around = probe === undefined && throws === 0 ? [] : catches.filter(({ from, to }) => at >= from && at < to);
    effort.spend(around.length === 0 ? 1 : catches.length);
    if (throws !== 0) {
      const handler = around.find(({ named, broad }) => (named | broad) & throws);
      if (handler === undefined) flow.escaping |= throws;
      else {
        flow.taken.add(handler.target);
        enter(handler.target, [YES], locals);
      }
      return false;
    }
    for (const { from, to, target } of probe === "found" ? around : []) if (to - from <= SHORT_TRY) quiet.add(target);
    for (let left = slots; left > 0; left--) stack.push(slots === 1 ? value : undefined);
    return true;
  }

  function step(at: number, frame: Frame<Value>): boolean {
    const { stack, locals } = frame;
    const opcode = bytes[at];
    const top = stack[stack.length - 1];
    if (opcode >= OP.getstatic && opcode <= OP.invokedynamic) {
      const nameAndType = pool.operand(code.constant(at), 2);
      pool.expect(nameAndType, TAG.nameAndType);
      const [name, descriptor] = [0, 2].map((offset) => pool.symbol(pool.operand(nameAndType, offset), linker.symbols));
      const slots = slotsOf(linker.symbols, descriptor);
      const parameters = linker.symbols.words[slots + SLOTS.parameters];
      const results = linker.symbols.words[slots + SLOTS.results];
      const isWrite = opcode === OP.putstatic || opcode === OP.putfield;
      const receivers = Number(opcode >= OP.getfield && opcode !== OP.invokestatic && opcode !== OP.invokedynamic);
      if (isWrite && pool.name(pool.operand(code.constant(at))) === file.name) {
        const key = memberKey(name, descriptor);
        flow.stores.set(key, flow.stores.has(key) ? joined(flow.stores.get(key), top) : top);
      }
      const operands = popSlots(stack, receivers + (isWrite ? results : parameters), undefined);
      return apply(at, frame, operands, isWrite ? 0 : results);
    }
    if (opcode === OP.ldc || opcode === OP.ldcW || opcode === OP.new) return apply(at, frame, [], 1);
    const below = stack[stack.length - 2];
    if (opcode !== OP.checkcast) code.execute(at, frame, undefined);
    if (opcode === OP.aconstNull || opcode === OP.iconst0) stack[stack.length - 1] = NO;
    else if (opcode === OP.iconst1) stack[stack.length - 1] = YES;
    else if (opcode === OP.ixor && top === YES && below?.truth !== undefined)
      stack[stack.length - 1] = below.truth ? NO : YES;
    else if (code.isReturn(at)) {
      const value = opcode === OP.return ? undefined : top;
      flow.result = flow.returns ? joined(flow.result, value) : value;
      flow.returns = true;
    }
    const jumpsIf =
      opcode === OP.ifne || opcode === OP.ifnonnull
        ? true
        : opcode === OP.ifeq || opcode === OP.ifnull
          ? false
          : undefined;
    const truth = jumpsIf === undefined ? undefined : (top === MIXED ? settled(top, flow.probe) : top)?.truth;
    if (truth === undefined || truth === jumpsIf) for (const target of code.targets(at)) enter(target, stack, locals);
    return truth === undefined ? code.continues(at) : truth !== jumpsIf;
  }

  enter(code.start, [], entry);
  for (let offset = 0; offset >= 0; offset = due.indexOf(1, earliest)) {
    due[offset] = 0;
    earliest = offset;
    const known = frames.get(code.start + offset) as Frame<Value>;
    const frame = { stack: known.stack.slice(), locals: known.locals.slice() };
    for (let at = code.start + offset; at < code.end; ) {
      effort.spend(2);
      live[at - code.start] = 1;
      for (const { target } of tries.get(at) ?? []) if (!skipped.has(target)) enter(target, [YES], frame.locals);
      const next = code.next(at);
      if (!step(at, frame)) break;
      at = next;
      if (!joins.has(at)) continue;
      enter(at, frame.stack, frame.locals);
      break;
    }
  }
  return flow;
}
