// The types that a method declares where its paths join (JVM specification 4.7.4), as slots.
import { IntList } from "../system/int-list.js";
import type { ClassFile } from "./class-file.js";
import { type Code, damagedCode, type Effort } from "./code.js";
import type { Cursor } from "./constant-pool.js";
import type { Frame } from "./frame.js";
import { SECOND_HALF } from "./slots.js";
import type { Symbols } from "./symbols.js";

/** The kinds of verification_type_info that are more than one empty slot. */
enum ITEM {
  double = 3,
  long = 4,
  uninitializedThis = 6,
  object = 7,
  uninitialized = 8,
}

/** The words of one frame: where its two lists of slots lie among the words, and their lengths. */
export enum MAPPED {
  locals = 0,
  localCount = 1,
  stack = 2,
  depth = 3,
  size = 4,
}

/** It holds the frames of one method at a time. */
export class StackMap {
  readonly words = new IntList();
  /** For each byte of the code, where its frame lies among the words, or 0. */
  readonly frames = new Int32Array(0x10000);
  count = 0;
  /** The locals of the last frame. */
  private locals = 0;
  private localCount = 0;

  constructor(private readonly symbols: Symbols) {}

  /** `entry` holds the locals with which the method starts. */
  read(file: ClassFile, code: Code, entry: Frame, effort: Effort): void {
    const { words, frames } = this;
    for (let at = code.end - code.start - 1; at >= 0; at--) frames[at] = 0;
    words.length = 1;
    this.count = 0;
    const cursor = file.major < 50 ? undefined : file.attribute("StackMapTable", code);
    if (file.major < 50) this.addBlankFrames(code);
    if (cursor === undefined) return;
    this.locals = words.length;
    this.localCount = entry.localCount;
    for (let local = 0; local < entry.localCount; local++) words.push(entry.locals[local]);
    for (let left = cursor.u2(), at = -1; left > 0; left--) {
      const kind = cursor.u1();
      if (kind >= 128 && kind < 247) throw damagedCode();
      at += 1 + (kind < 128 ? kind & 63 : cursor.u2());
      if (kind > 247 && kind !== 251) this.changeLocals(file, cursor, kind);
      const stack = words.length;
      this.readTypes(file, cursor, kind === 255 ? cursor.u2() : kind === 247 || (kind >= 64 && kind < 128) ? 1 : 0);
      effort.spend(this.localCount);
      this.add(at, stack);
    }
  }

  /** Adds a frame whose stack is the last words. */
  private add(offset: number, stack: number): void {
    const frame = this.words.extend(MAPPED.size);
    const { values } = this.words;
    values[frame + MAPPED.locals] = this.locals;
    values[frame + MAPPED.localCount] = this.localCount;
    values[frame + MAPPED.stack] = stack;
    values[frame + MAPPED.depth] = frame - stack;
    if (offset < this.frames.length) this.frames[offset] = frame;
    this.count++;
  }

  /** For a chop frame, an append frame or a full one. */
  private changeLocals(file: ClassFile, cursor: Cursor, kind: number): void {
    const { words } = this;
    for (let chopped = kind; chopped < 251 && this.localCount > 0; chopped++)
      this.localCount -= words.values[this.locals + this.localCount - 1] === SECOND_HALF ? 2 : 1;
    if (kind < 251) return;
    const start = words.length;
    for (let local = 0; kind < 255 && local < this.localCount; local++) words.push(words.values[this.locals + local]);
    this.readTypes(file, cursor, kind === 255 ? cursor.u2() : kind - 251);
    this.locals = start;
    this.localCount = words.length - start;
  }

  private readTypes(file: ClassFile, cursor: Cursor, count: number): void {
    const { words, symbols } = this;
    for (let left = count; left > 0; left--) {
      const item = cursor.u1();
      if (item > ITEM.uninitialized) throw damagedCode();
      // An object that is not initialised yet needs no check.
      if (item === ITEM.uninitialized) cursor.skip(2);
      if (item === ITEM.object) words.push(file.pool.classSymbol(cursor.u2(), symbols));
      else words.push(item === ITEM.uninitializedThis ? file.nameSymbol(symbols) : 0);
      if (item === ITEM.double || item === ITEM.long) words.push(SECOND_HALF);
    }
  }

  /** Classes before Java 6 have no stack maps. Nothing is taken as known where their paths join. */
  private addBlankFrames(code: Code): void {
    this.localCount = 0;
    for (const { target } of code.handlers) this.add(target - code.start, this.words.length);
    for (let at = code.start; at < code.end; at = code.next(at))
      if (code.jumps(at)) for (const target of code.targets(at)) this.add(target - code.start, this.words.length);
  }
}
