// The operand stack and the local variables of a method that is being followed. Each slot holds a number that means
// something to the follower, or 0 where nothing is known.

import { widened } from "../system/int-list.js";
import { OP } from "./code.js";

enum ACTION {
  /** It pops and pushes what the tables say. */
  plain = 0,
  load = 1,
  loadWide = 2,
  store = 3,
  storeWide = 4,
  increment = 5,
  dup = 6,
  shuffle = 7,
  multianewarray = 8,
}

const ACTIONS = new Uint8Array(256).fill(ACTION.shuffle, 0x5a, 0x60); // dup_x1 to swap
ACTIONS[0x59] = ACTION.dup;
ACTIONS[OP.iinc] = ACTION.increment;
ACTIONS[OP.multianewarray] = ACTION.multianewarray;
/** The local that an opcode implies, or -1 where an operand gives it. */
const LOCALS = new Int8Array(256).fill(-1);
// There are five with an operand, for int, long, float, double and reference, and then four short forms of each.
for (let form = 0; form < 25; form++) {
  const isWide = ((form < 5 ? form : (form - 5) >> 2) & 1) === 1;
  ACTIONS[0x15 + form] = isWide ? ACTION.loadWide : ACTION.load;
  ACTIONS[0x36 + form] = isWide ? ACTION.storeWide : ACTION.store;
  if (form >= 5) LOCALS[0x15 + form] = LOCALS[0x36 + form] = (form - 5) & 3;
}

/** The slots that each instruction pops and pushes, where its opcode alone tells. */
const POPS = new Uint8Array(256);
const PUSHES = new Uint8Array(256);
for (const [first, effects] of [
  [0x01, "01 01 01 01 01 01 01 01 02 02 01 01 01 02 02 01 01 01 01 02"], // constants
  [0x2e, "21 22 21 22 21 21 21 21"], // array loads
  [0x4f, "30 40 30 40 30 30 30 30 10 20"], // array stores, pop, pop2
  [0x60, "21 42 ".repeat(10)], // add, sub, mul, div, rem
  [0x74, "11 22 11 22 21 32 21 32 21 32 21 42 21 42 21 42"], // neg, shifts, and, or, xor
  [0x85, "12 11 12 21 21 22 11 12 12 21 22 21 11 11 11 41 21 21 41 41"], // conversions, comparisons
  [0x99, "10 10 10 10 10 10 20 20 20 20 20 20 20 20 00 01 00 10 10 10 20 10 20 10"], // jumps, returns
  [0xbb, "01 11 11 11 10 11 11 10 10 00 01 10 10 00 01"], // new to jsr_w
] as const) {
  for (const [at, effect] of effects.trim().split(" ").entries()) {
    POPS[first + at] = Number(effect[0]);
    PUSHES[first + at] = Number(effect[1]);
  }
}
/** From dup_x1 to swap: how many slots each takes, and which of them it puts back. */
const SHUFFLES = [
  [2, 1, 0, 1],
  [3, 2, 0, 1, 2],
  [2, 0, 1, 0, 1],
  [3, 1, 2, 0, 1, 2],
  [4, 2, 3, 0, 1, 2, 3],
  [2, 1, 0],
];
const TAKEN = new Int32Array(4);
/** No instruction that `execute` applies pushes more. */
const MOST_PUSHED = 6;

export class Frame {
  stack = new Int32Array(64);
  depth = 0;
  locals = new Int32Array(64);
  /** The locals from here on hold nothing. */
  localCount = 0;

  push(value: number): void {
    if (this.depth === this.stack.length) this.stack = widened(this.stack, this.depth + 1);
    this.stack[this.depth++] = value;
  }

  /** Code that is followed from the middle may find the stack empty. */
  pop(): number {
    return this.depth > 0 ? this.stack[--this.depth] : 0;
  }

  /** The slot that lies `below` the top one. */
  peek(below: number): number {
    return this.depth > below ? this.stack[this.depth - 1 - below] : 0;
  }

  setLocal(local: number, value: number): void {
    if (local >= this.locals.length) this.locals = widened(this.locals, local + 1);
    for (; this.localCount <= local; this.localCount++) this.locals[this.localCount] = 0;
    this.locals[local] = value;
  }

  /** Applies the instruction at a place, which names no member. It moves what is only moved, and any new value is 0. */
  execute(bytes: Buffer, at: number): void {
    const isWide = bytes[at] === OP.wide;
    const opcode = bytes[isWide ? at + 1 : at];
    const action = ACTIONS[opcode];
    if (this.depth + MOST_PUSHED > this.stack.length) this.stack = widened(this.stack, this.depth + MOST_PUSHED);
    const { stack } = this;
    if (action === ACTION.plain || action === ACTION.multianewarray) {
      this.depth = Math.max(this.depth - (action === ACTION.plain ? POPS[opcode] : bytes[at + 3]), 0);
      for (let left = PUSHES[opcode]; left > 0; left--) stack[this.depth++] = 0;
    } else if (action === ACTION.dup) this.push(this.peek(0));
    else if (action === ACTION.shuffle) this.shuffle(SHUFFLES[opcode - 0x5a]);
    else {
      const local =
        LOCALS[opcode] >= 0 ? LOCALS[opcode] : isWide ? (bytes[at + 2] << 8) | bytes[at + 3] : bytes[at + 1];
      if (action === ACTION.storeWide) this.setLocal(local + 1, this.pop());
      if (action >= ACTION.store) this.setLocal(local, action === ACTION.increment ? 0 : this.pop());
      else stack[this.depth++] = action === ACTION.load && local < this.localCount ? this.locals[local] : 0;
      if (action === ACTION.loadWide) stack[this.depth++] = 0;
    }
  }

  private shuffle(order: readonly number[]): void {
    for (let slot = order[0] - 1; slot >= 0; slot--) TAKEN[slot] = this.pop();
    for (let at = 1; at < order.length; at++) this.push(TAKEN[order[at]]);
  }
}
