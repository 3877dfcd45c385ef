// Most references are made by many classes. This keeps a few numbers for the latest reference of each hash, so that
// what is the same for every caller is mostly worked out once.

import { KIND, ROW } from "./layout.js";

const SLOT_BITS = 15;
/** A row, and then up to four numbers. */
const STRIDE = 8;
/** Of a row's kind, what is the same in every class. */
const TAG_AND_USES = KIND.tagMask | (KIND.usesMask << KIND.usesShift);

export class ReferenceCache {
  readonly values: Int32Array;
  private readonly shift: number;

  /** `files` is the size of the classpath. */
  constructor(files: number) {
    const bits = Math.min(Math.ceil(Math.log2(files + 2)) + 2, SLOT_BITS);
    this.values = new Int32Array(STRIDE << bits);
    this.shift = 32 - bits;
  }

  /** Where the numbers lie of the row at a place in `words`, or -1. */
  find(words: Int32Array, at: number): number {
    const { values } = this;
    const slot = this.slotOf(words, at);
    const isKnown =
      values[slot + ROW.owner] === words[at + ROW.owner] &&
      values[slot + ROW.name] === words[at + ROW.name] &&
      values[slot + ROW.descriptor] === words[at + ROW.descriptor] &&
      values[slot + ROW.kind] === (words[at + ROW.kind] & TAG_AND_USES);
    return isKnown ? slot + ROW.size : -1;
  }

  /** Gives where its numbers are to lie. */
  add(words: Int32Array, at: number): number {
    const slot = this.slotOf(words, at);
    for (let field = 0; field < ROW.size; field++) this.values[slot + field] = words[at + field];
    this.values[slot + ROW.kind] &= TAG_AND_USES;
    return slot + ROW.size;
  }

  private slotOf(words: Int32Array, at: number): number {
    const named = Math.imul(words[at + ROW.owner], 31) + Math.imul(words[at + ROW.name], 0x2545f491);
    const mixed = named + words[at + ROW.descriptor] + (words[at + ROW.kind] & TAG_AND_USES);
    return (Math.imul(mixed, 0x9e3779b1 | 0) >>> this.shift) * STRIDE;
  }
}
