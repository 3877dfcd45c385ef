// Finds the row of a summary that an instruction means.

import { damagedCode } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { KIND, ROW } from "./layout.js";

/** It serves one class at a time. */
export class Rows {
  count = 0;
  private words: Int32Array = new Int32Array(0);
  private start = 0;
  /** For each constant, its first row. What other classes have left there leads to no row of that constant. */
  private readonly firsts = new Int32Array(0x10000);

  take(words: Int32Array, start: number, end: number): void {
    this.words = words;
    this.start = start;
    this.count = (end - start) / ROW.size;
    for (let row = this.count - 1; row >= 0; row--) this.firsts[this.field(row, ROW.kind) >> KIND.constantShift] = row;
  }

  field(row: number, field: ROW): number {
    return this.words[this.start + row * ROW.size + field];
  }

  /** The row for a constant in one use, or -1. */
  find(constant: number, uses: number): number {
    const { words, start, count } = this;
    for (let row = this.firsts[constant]; row < count && constant > 0; row++) {
      const kind = words[start + row * ROW.size + ROW.kind];
      if (kind >> KIND.constantShift !== constant) break;
      if (((kind >> KIND.usesShift) & KIND.usesMask) === uses) return row;
    }
    return -1;
  }

  /** For an instruction that must name a field or a method. */
  findMember(constant: number, uses: number): number {
    const row = this.find(constant, uses);
    const tag = row < 0 ? 0 : this.field(row, ROW.kind) & KIND.tagMask;
    if (tag < TAG.fieldref || tag > TAG.interfaceMethodref) throw damagedCode();
    return row;
  }
}
