// The class files of a classpath, for the threads that summarise them. It lies in shared memory, so that no thread
// waits for a message.

import type { Symbols } from "../classfile/symbols.js";
import { hashName, viewOf } from "../containers/name-bytes.js";

/** The words about one file that another thread can read. `archive` is the symbol of its `OnDisk`, as JSON. */
export enum FILE {
  hash = 0,
  archive = 1,
  start = 2,
  nameLength = 3,
  storedSize = 4,
  inflatedSize = 5,
  size = 6,
}

/** Each file is claimed once, by whichever thread comes to it first. A state above these is where its summary starts. */
export enum STATE {
  free = 0,
  running = 1,
  /** It is left to the main thread. */
  passed = 2,
  firstResult = 4,
}

/** The first words of the hints. Each counter has a cache line to itself. */
export enum HINTS {
  added = 0,
  taken = 16,
  size = 32,
  /** Two words each, in a ring. */
  capacity = 1 << 14,
}

/** A hint is where a summary starts and the position of a method in it, or else one of these. */
export enum HINT {
  /** After a summary: the classes that its verification needs. */
  assigned = -1,
  /** After the number of a file: its references. */
  file = -2,
}

export interface Shared {
  symbols: SharedArrayBuffer;
  /** The first word counts those that are in use. */
  results: Int32Array;
  /** By the number of each file in the index, as the next is. */
  states: Int32Array;
  files: Int32Array;
  /** An open-addressed table of the files by the hash of their names, each plus one. */
  slots: Int32Array;
  hints: Int32Array;
}

const NAME = Buffer.alloc(1024);
const NAME_VIEW = viewOf(NAME);
const SUFFIX = Buffer.from(".class");

/** The file that most likely has a class, or -1. Only hashes are compared, since a wrong guess only wastes some work. */
export function fileOfClass({ files, slots }: Shared, symbols: Symbols, name: number): number {
  const start = symbols.startOf(name);
  const length = symbols.endOf(name) - start;
  if (length + SUFFIX.length > NAME.length) return -1;
  for (let at = 0; at < length; at++) NAME[at] = symbols.bytes[start + at];
  for (let at = 0; at < SUFFIX.length; at++) NAME[length + at] = SUFFIX[at];
  const hash = hashName(NAME_VIEW, 0, length + SUFFIX.length);
  const mask = slots.length - 1;
  for (let slot = (hash >> 2) & mask; slots[slot] !== 0; slot = (slot + 1) & mask)
    if (files[(slots[slot] - 1) * FILE.size + FILE.hash] === hash) return slots[slot] - 1;
  return -1;
}

/** Where the words of the next hint lie, or -1 where none is left. */
export function takeHint(hints: Int32Array): number {
  for (let hint = Atomics.load(hints, HINTS.taken); hint < Atomics.load(hints, HINTS.added); ) {
    const found = Atomics.compareExchange(hints, HINTS.taken, hint, hint + 1);
    if (found === hint) return placeOfHint(hint);
    hint = found;
  }
  return -1;
}

export function placeOfHint(hint: number): number {
  return HINTS.size + (hint % HINTS.capacity) * 2;
}

/** Copies a summary to the results, and gives where it starts. 0 where they are full. */
export function publish(results: Int32Array, summary: Int32Array): number {
  if (Atomics.load(results, 0) + summary.length > results.length) return 0;
  const start = Atomics.add(results, 0, summary.length);
  if (start + summary.length > results.length) return 0;
  // `set` would copy to shared memory byte by byte.
  for (let at = 0; at < summary.length; at++) results[start + at] = summary[at];
  return start;
}
