// Notes which classes some work looks up, so that its result can be kept for as long as those stay the same.

import type { SymbolId } from "../classfile/symbols.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { IntList, widened } from "../system/int-list.js";
import type { Classes } from "./classes.js";
import type { ClassNumber } from "./resolutions.js";

const NONE: readonly ClassNumber[] = [];

export class LookUps {
  private readonly noted = new IntList();
  /** For each class, the last call of `takeSince` that met it. */
  private lastMet = new Int32Array(1 << 12);
  private calls = 0;

  constructor(
    private readonly linker: Linker,
    private readonly classes: Classes,
  ) {}

  classOf(name: string): ClassInfo | undefined {
    const clazz = this.linker.classOf(name);
    this.noted.push(this.classes.numberFor(name, clazz));
    return clazz;
  }

  readonly classAt = (name: SymbolId): ClassInfo | undefined => {
    const { linker, classes } = this;
    const clazz = linker.classAt(name);
    this.noted.push(
      clazz === undefined ? classes.numberFor(linker.symbols.text(name), clazz) : classes.numberOf(clazz),
    );
    return clazz;
  };

  /** Where some work starts. */
  get mark(): number {
    return this.noted.length;
  }

  /** For work that takes a result which it has kept, and so looks nothing up. */
  repeat(number: ClassNumber): void {
    this.noted.push(number);
  }

  /** Each class that was looked up from a mark on, once. They are then forgotten. */
  takeSince(mark: number): readonly ClassNumber[] {
    const { noted } = this;
    if (mark === noted.length) return NONE;
    const call = ++this.calls;
    const numbers: ClassNumber[] = [];
    for (let at = mark; at < noted.length; at++) {
      const number = noted.values[at];
      if (number >= this.lastMet.length) this.lastMet = widened(this.lastMet, number + 1);
      if (this.lastMet[number] !== call) numbers.push(number);
      this.lastMet[number] = call;
    }
    noted.length = mark;
    // An array that was pushed to keeps room for many more.
    return numbers.slice();
  }
}
