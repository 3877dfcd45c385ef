// The fields and methods of a loaded class, as numbers: objects for all of a classpath's would fill the heap.
import { ACC } from "../classfile/class-file.js";
import type { SymbolId } from "../classfile/symbols.js";
import { MEMBER } from "./layout.js";

export interface Declared {
  name: SymbolId;
  descriptor: SymbolId;
  access: number;
  /** Its place among the fields and then the methods of its class. */
  position: number;
}

/** A plain search is quicker than a map for all but the largest classes. */
const MOST_SEARCHED = 200 * MEMBER.size;

/** One number for a name with its descriptor. A symbol's record takes at least 4 of at most 2^27 words. */
export function memberKey(name: SymbolId, descriptor: SymbolId): number {
  return (name >> 2) * 2 ** 25 + (descriptor >> 2);
}

export class Members {
  static readonly NONE = Members.from([]);
  private knownFinals: Declared[] | undefined;
  private places: Map<number, number> | undefined;

  /** From `start` to `end`, `values` holds a `MEMBER` for each. */
  constructor(
    private readonly values: Int32Array,
    private readonly start: number,
    private readonly end: number,
  ) {}

  static from(values: number[]): Members {
    return new Members(Int32Array.from(values), 0, values.length);
  }

  get count(): number {
    return (this.end - this.start) / MEMBER.size;
  }

  at(position: number): Declared {
    const { values } = this;
    const at = this.start + position * MEMBER.size;
    return {
      name: values[at + MEMBER.name],
      descriptor: values[at + MEMBER.descriptor],
      access: values[at + MEMBER.access],
      position,
    };
  }

  find(name: SymbolId, descriptor: SymbolId): Declared | undefined {
    const position = this.positionOf(name, descriptor);
    return position < 0 ? undefined : this.at(position);
  }

  /** The methods and fields that a subclass cannot override. Every subclass asks. */
  get finals(): Declared[] {
    this.knownFinals ??= this.withFlags(ACC.final | ACC.static | ACC.private, ACC.final);
    return this.knownFinals;
  }

  /** Those that have, of the flags in `mask`, just `flags`. */
  withFlags(mask: number, flags: number): Declared[] {
    const { values, start, end } = this;
    const members: Declared[] = [];
    for (let at = start, position = 0; at < end; at += MEMBER.size, position++)
      if ((values[at + MEMBER.access] & mask) === flags) members.push(this.at(position));
    return members;
  }

  hasAny(mask: number, flags: number): boolean {
    const { values, start, end } = this;
    for (let at = start; at < end; at += MEMBER.size) if ((values[at + MEMBER.access] & mask) === flags) return true;
    return false;
  }

  private positionOf(name: SymbolId, descriptor: SymbolId): number {
    const { values, start, end } = this;
    if (end - start > MOST_SEARCHED) return this.positionInLarge(memberKey(name, descriptor));
    for (let at = start, position = 0; at < end; at += MEMBER.size, position++)
      if (values[at + MEMBER.name] === name && values[at + MEMBER.descriptor] === descriptor) return position;
    return -1;
  }

  private positionInLarge(key: number): number {
    this.places ??= new Map(
      this.withFlags(0, 0).map(({ name, descriptor, position }) => [memberKey(name, descriptor), position]),
    );
    return this.places.get(key) ?? -1;
  }
}
