// The fields and methods of a loaded class, as numbers: objects for all of a classpath's would fill the heap.
import { ACC, type ClassFile } from "../classfile/class-file.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";

export interface Declared {
  name: SymbolId;
  descriptor: SymbolId;
  access: number;
  /** Its place among the fields and then the methods of its class. */
  position: number;
}

const STRIDE = 3;
/** A plain search is quicker than a map for all but the largest classes. */
const MOST_SEARCHED = 200 * STRIDE;

/** One number for a name with its descriptor. A symbol's record takes at least 8 of at most 2^28 bytes. */
export function memberKey(name: SymbolId, descriptor: SymbolId): number {
  return (name >> 3) * 2 ** 25 + (descriptor >> 3);
}

/** The members of many classes share one array, outside the heap. */
const SLAB_LENGTH = 1 << 15;
let slab = new Int32Array(0);
let used = 0;

export class Members {
  static readonly NONE = Members.from([]);
  private knownFinals: Declared[] | undefined;
  private places: Map<number, number> | undefined;

  /** From `start` to `end`, `values` holds each member's name, descriptor and flags in turn. */
  private constructor(
    private readonly values: Int32Array,
    private readonly start: number,
    private readonly end: number,
  ) {}

  static from(values: number[]): Members {
    return new Members(Int32Array.from(values), 0, values.length);
  }

  static of(file: ClassFile, symbols: Symbols): Members {
    const { memberStarts, pool } = file;
    const length = memberStarts.length * STRIDE;
    if (used + length > slab.length) [slab, used] = [new Int32Array(Math.max(length, SLAB_LENGTH)), 0];
    const members = new Members(slab, used, used + length);
    for (let member = 0; member < memberStarts.length; member++) {
      const start = memberStarts[member];
      slab[used++] = pool.symbol(file.u2(start + 2), symbols);
      slab[used++] = pool.symbol(file.u2(start + 4), symbols);
      slab[used++] = file.u2(start);
    }
    return members;
  }

  find(name: SymbolId, descriptor: SymbolId): Declared | undefined {
    const at = this.placeOf(name, descriptor);
    return at < 0 ? undefined : this.at(at);
  }

  has(name: SymbolId, descriptor: SymbolId): boolean {
    return this.placeOf(name, descriptor) >= 0;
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
    for (let at = start; at < end; at += STRIDE) if ((values[at + 2] & mask) === flags) members.push(this.at(at));
    return members;
  }

  private placeOf(name: SymbolId, descriptor: SymbolId): number {
    const { values, start, end } = this;
    if (end - start > MOST_SEARCHED) return this.placeInLarge(memberKey(name, descriptor));
    for (let at = start; at < end; at += STRIDE) if (values[at] === name && values[at + 1] === descriptor) return at;
    return -1;
  }

  private placeInLarge(key: number): number {
    this.places ??= new Map(
      this.withFlags(0, 0).map(({ name, descriptor, position }) => [
        memberKey(name, descriptor),
        this.start + position * STRIDE,
      ]),
    );
    return this.places.get(key) ?? -1;
  }

  private at(at: number): Declared {
    return {
      name: this.values[at],
      descriptor: this.values[at + 1],
      access: this.values[at + 2],
      position: (at - this.start) / STRIDE,
    };
  }
}
