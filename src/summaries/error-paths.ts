// Walks through a method, and tells which of its code runs only after an exception.
import type { ClassFile } from "../classfile/class-file.js";
import type { Code } from "../classfile/code.js";

/** What is known of a method once its probes have had their answers. */
export interface Decided {
  /** For each byte of the code, whether an instruction that can run starts there. */
  live: Uint8Array;
  /** The handlers that take an error which is sure to be thrown. */
  taken: Set<number>;
}

/** A handler of one of these is the plan for a classpath or a JDK that lacks something, and so is ordinary use. */
const FALLBACK =
  /(ClassNotFound|NoSuchMethod|NoSuchField|ReflectiveOperation)Exception$|(NoClassDefFound|Linkage|NoSuchMethod|NoSuchField)Error$/;

/** What jumps to a place. */
enum ENTRY {
  none = 0,
  onlyHandlers = 1,
  ordinary = 2,
}

/** It serves one method at a time. */
export class ErrorPaths {
  /** Whether only a handler leads to the present basic block. */
  isInHandler = false;
  /** For each byte of the code. A block starts wherever it is not 0. */
  readonly entries = new Uint8Array(0x10000);

  begin({ pool }: ClassFile, code: Code, decided: Decided | undefined): void {
    for (let at = code.end - code.start - 1; at >= 0; at--) this.entries[at] = ENTRY.none;
    for (let at = 0; at < code.handlers.length; at++) {
      const { target, caught } = code.handlers[at];
      const isFallback = caught !== 0 && pool.mayNameThrowable(caught) && FALLBACK.test(pool.name(caught));
      this.isInHandler = !isFallback && !decided?.taken.has(target);
      this.jumpTo(target - code.start);
    }
    this.isInHandler = false;
  }

  /** The present block may jump to an offset in the code. */
  jumpTo(offset: number): void {
    this.entries[offset] = Math.max(this.entries[offset], this.isInHandler ? ENTRY.onlyHandlers : ENTRY.ordinary);
  }

  startBlock(offset: number, fallsThrough: boolean): void {
    const entry = this.entries[offset];
    this.isInHandler = fallsThrough ? this.isInHandler && entry !== ENTRY.ordinary : entry === ENTRY.onlyHandlers;
  }
}
