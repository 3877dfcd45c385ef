// The types that a method declares where its paths join (JVM specification 4.7.4), as slots.
import type { ClassFile } from "./class-file.js";
import { type Code, damagedCode, type Effort, type Frame } from "./code.js";
import type { Cursor } from "./constant-pool.js";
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

export type StackMap = ReadonlyMap<number, Frame<number>>;

const NO_FRAMES: StackMap = new Map();
const BLANK: Frame<number> = { stack: [], locals: [] };

/** The frames by their place in the file. `entry` holds the locals with which the method starts. */
export function stackMapOf(file: ClassFile, symbols: Symbols, code: Code, entry: number[], effort: Effort): StackMap {
  if (file.major < 50) return blankFrames(code);
  const cursor = file.attribute("StackMapTable", code);
  if (cursor === undefined) return NO_FRAMES;
  const frames = new Map<number, Frame<number>>();
  let locals = entry.slice();
  let at = code.start - 1;
  for (let left = cursor.u2(); left > 0; left--) {
    const kind = cursor.u1();
    if (kind >= 128 && kind < 247) throw damagedCode();
    at += 1 + (kind < 128 ? kind & 63 : cursor.u2());
    if (kind === 255) locals = readTypes(file, symbols, cursor, cursor.u2(), []);
    else if (kind > 251) locals = readTypes(file, symbols, cursor, kind - 251, locals.slice());
    else if (kind > 247 && kind < 251) {
      locals = locals.slice();
      for (let chopped = kind; chopped < 251; chopped++) if (locals.pop() === SECOND_HALF) locals.pop();
    }
    const depth = kind === 255 ? cursor.u2() : Number(kind === 247 || (kind >= 64 && kind < 128));
    effort.spend(locals.length);
    frames.set(at, { stack: depth === 0 ? BLANK.stack : readTypes(file, symbols, cursor, depth, []), locals });
  }
  return frames;
}

function readTypes(file: ClassFile, symbols: Symbols, cursor: Cursor, count: number, slots: number[]): number[] {
  for (let left = count; left > 0; left--) {
    const item = cursor.u1();
    if (item > ITEM.uninitialized) throw damagedCode();
    // An object that is not initialised yet needs no check.
    if (item === ITEM.uninitialized) cursor.skip(2);
    if (item === ITEM.object) slots.push(file.pool.classSymbol(cursor.u2(), symbols));
    else slots.push(item === ITEM.uninitializedThis ? file.nameSymbol(symbols) : 0);
    if (item === ITEM.double || item === ITEM.long) slots.push(SECOND_HALF);
  }
  return slots;
}

/** Classes before Java 6 have no stack maps. Nothing is taken as known where their paths join. */
function blankFrames(code: Code): StackMap {
  const frames = new Map<number, Frame<number>>();
  for (const { target } of code.handlers) frames.set(target, BLANK);
  for (let at = code.start; at < code.end; at = code.next(at))
    if (code.jumps(at)) for (const target of code.targets(at)) frames.set(target, BLANK);
  return frames;
}
