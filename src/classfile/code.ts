// A method's Code attribute (JVM specification 4.7.3 and chapter 6): its instructions, their jumps and its handlers.

import { UnreadableError } from "../errors.js";
import { LIMITS } from "../system/limits.js";
import { type ClassFile, MEMBER_SIZE } from "./class-file.js";
import { type Cursor, malformed } from "./constant-pool.js";

export enum OP {
  aconstNull = 0x01,
  iconst0 = 0x03,
  iconst1 = 0x04,
  ldc = 0x12,
  ldcW = 0x13,
  aaload = 0x32,
  ixor = 0x82,
  iinc = 0x84,
  ifeq = 0x99,
  ifne = 0x9a,
  goto = 0xa7,
  ret = 0xa9,
  tableswitch = 0xaa,
  lookupswitch = 0xab,
  ireturn = 0xac,
  areturn = 0xb0,
  return = 0xb1,
  getstatic = 0xb2,
  putstatic = 0xb3,
  getfield = 0xb4,
  putfield = 0xb5,
  invokevirtual = 0xb6,
  invokespecial = 0xb7,
  invokestatic = 0xb8,
  invokeinterface = 0xb9,
  invokedynamic = 0xba,
  new = 0xbb,
  anewarray = 0xbd,
  athrow = 0xbf,
  checkcast = 0xc0,
  instanceof = 0xc1,
  wide = 0xc4,
  multianewarray = 0xc5,
  ifnull = 0xc6,
  ifnonnull = 0xc7,
  gotoW = 0xc8,
}

/** The length of each instruction by its opcode; 0 where it varies or the opcode does not exist. */
const LENGTHS = new Uint8Array(256).fill(1, 0, 0xca);
for (const [length, first, last = first] of [
  [2, 0x10], // bipush
  [3, 0x11], // sipush
  [2, 0x12], // ldc
  [3, 0x13, 0x14], // ldc_w, ldc2_w
  [2, 0x15, 0x19], // loads
  [2, 0x36, 0x3a], // stores
  [3, 0x84], // iinc
  [3, 0x99, 0xa8], // branches, goto, jsr
  [2, 0xa9], // ret
  [0, 0xaa, 0xab], // tableswitch, lookupswitch
  [3, 0xb2, 0xb8], // field access, invokevirtual, invokespecial, invokestatic
  [5, 0xb9, 0xba], // invokeinterface, invokedynamic
  [3, 0xbb], // new
  [2, 0xbc], // newarray
  [3, 0xbd], // anewarray
  [3, 0xc0, 0xc1], // checkcast, instanceof
  [0, 0xc4], // wide
  [4, 0xc5], // multianewarray
  [3, 0xc6, 0xc7], // ifnull, ifnonnull
  [5, 0xc8, 0xc9], // goto_w, jsr_w
]) {
  LENGTHS.fill(length, first, last + 1);
}

/** Where control goes after an instruction, as bits. */
export enum FLOW {
  jumps = 1,
  /** The next instruction does not follow. */
  stops = 2,
}

export const FLOWS = new Uint8Array(256)
  .fill(FLOW.jumps, OP.ifeq, OP.ret)
  .fill(FLOW.jumps, OP.ifnull, OP.gotoW + 2)
  .fill(FLOW.stops, OP.ret, OP.return + 1);
for (const opcode of [OP.goto, OP.gotoW, OP.tableswitch, OP.lookupswitch]) FLOWS[opcode] = FLOW.jumps | FLOW.stops;
FLOWS[OP.athrow] = FLOW.stops;

const NO_HANDLERS: readonly Handler[] = [];
const NO_TARGETS: readonly number[] = [];

export interface Handler {
  from: number;
  to: number;
  target: number;
  /** The constant of the class that it catches; 0 for `finally`. */
  caught: number;
}

/** Places in the code are offsets in the class file. */
export class Code {
  readonly start: number;
  readonly end: number;
  readonly handlers: readonly Handler[];
  readonly attributesAt: number;

  private constructor(
    readonly bytes: Buffer,
    cursor: Cursor,
  ) {
    cursor.skip(4); // max_stack and max_locals
    const start = cursor.skip(cursor.u4());
    this.start = start;
    this.end = cursor.at;
    if (this.end === start || this.end - start > 0xffff)
      throw malformed("a method's code is empty or over 65,535 bytes");
    const count = cursor.u2();
    const handlers: Handler[] | undefined = count === 0 ? undefined : [];
    for (let left = count; left > 0; left--)
      handlers?.push({
        from: start + cursor.u2(),
        to: start + cursor.u2(),
        target: this.inside(start + cursor.u2()),
        caught: cursor.u2(),
      });
    this.handlers = handlers ?? NO_HANDLERS;
    this.attributesAt = cursor.at;
  }

  /** `member` is a place in `memberStarts`. Undefined for an abstract or native method. */
  static of(file: ClassFile, member: number): Code | undefined {
    const cursor = file.attribute("Code", { attributesAt: file.memberStarts[member] + MEMBER_SIZE });
    return cursor && new Code(file.bytes, cursor);
  }

  next(at: number): number {
    const next = at + (LENGTHS[this.bytes[at]] || this.variableLength(at));
    if (next > this.end) throw damagedCode();
    return next;
  }

  /** The constant that an instruction names. */
  constant(at: number): number {
    const { bytes } = this;
    return bytes[at] === OP.ldc ? bytes[at + 1] : (bytes[at + 1] << 8) | bytes[at + 2];
  }

  jumps(at: number): boolean {
    return (FLOWS[this.bytes[at]] & FLOW.jumps) !== 0;
  }

  /** Where an instruction may jump to, beside the next one. */
  targets(at: number): readonly number[] {
    const { bytes } = this;
    const opcode = bytes[at];
    if (!this.jumps(at)) return NO_TARGETS;
    const end = this.next(at);
    if (opcode >= OP.gotoW) return [this.inside(at + bytes.readInt32BE(at + 1))];
    if (opcode !== OP.tableswitch && opcode !== OP.lookupswitch)
      return [this.inside(at + (((bytes[at + 1] << 24) | (bytes[at + 2] << 16)) >> 16))];
    const operands = this.operandsOf(at);
    const targets = [this.inside(at + bytes.readInt32BE(operands))];
    for (let each = operands + 12; each < end; each += opcode === OP.tableswitch ? 4 : 8) {
      targets.push(this.inside(at + bytes.readInt32BE(each)));
    }
    return targets;
  }

  /** Whether the next instruction can follow this one. */
  continues(at: number): boolean {
    return (FLOWS[this.bytes[at]] & FLOW.stops) === 0;
  }

  isReturn(at: number): boolean {
    return this.bytes[at] >= OP.ireturn && this.bytes[at] <= OP.return;
  }

  private inside(at: number): number {
    if (at < this.start || at >= this.end) throw damagedCode();
    return at;
  }

  /** A switch's operands start at a multiple of four: the default, then the bounds or the number of pairs. */
  private operandsOf(at: number): number {
    return at + 4 - ((at - this.start) % 4);
  }

  private variableLength(at: number): number {
    const { bytes, end } = this;
    const opcode = bytes[at];
    if (opcode === OP.wide) return bytes[at + 1] === OP.iinc ? 6 : 4;
    const operands = this.operandsOf(at);
    let size = -1;
    if (opcode === OP.tableswitch && operands + 12 <= end) {
      size = 16 + 4 * (bytes.readInt32BE(operands + 8) - bytes.readInt32BE(operands + 4));
    } else if (opcode === OP.lookupswitch && operands + 8 <= end) size = 8 + 8 * bytes.readInt32BE(operands + 4);
    if (size < 8) throw damagedCode();
    return operands - at + size;
  }
}

export function damagedCode(): UnreadableError {
  return malformed("a method's code is damaged");
}

/** Counts the steps that one class takes, since frames and handlers can multiply without bound. */
export class Effort {
  private spent = 0;

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > LIMITS.codeSteps) throw new UnreadableError("its methods are too intricate to follow");
  }
}
