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

export class ErrorPaths {
  /** Whether only a handler leads to the present instruction. */
  isInHandler = false;
  /** The mark that `moveTo` was given where the present basic block began. */
  blockStart = 0;
  /** For each place that is jumped to, whether only handlers do that. */
  private entries: Map<number, boolean> | undefined;
  private previous = -1;

  constructor(
    { pool }: ClassFile,
    private readonly code: Code,
    decided: Decided | undefined,
  ) {
    for (const { target, caught } of code.handlers)
      this.enter(target, !decided?.taken.has(target) && !(caught !== 0 && FALLBACK.test(pool.name(caught))));
  }

  /** To be called for each instruction in turn. */
  moveTo(at: number, mark: number): void {
    const { code, previous } = this;
    this.previous = at;
    const fallsThrough = previous < 0 || code.continues(previous);
    const hasJumped = previous >= 0 && code.jumps(previous);
    if (hasJumped) for (const target of code.targets(previous)) this.enter(target, this.isInHandler);
    const entry = this.entries?.get(at);
    if (entry === undefined && fallsThrough && !hasJumped) return;
    this.blockStart = mark;
    this.isInHandler = fallsThrough ? this.isInHandler && entry !== false : entry === true;
  }

  private enter(target: number, isFromHandler: boolean): void {
    this.entries ??= new Map();
    this.entries.set(target, isFromHandler && this.entries.get(target) !== false);
  }
}
