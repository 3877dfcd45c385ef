// A symbol table, as the JVM has one: a number for each distinct name or descriptor. Linking meets millions of them,
// and as strings they would cost more to keep and to compare than the class files cost to read.
//
// Threads share it without a lock: a record is written whole, and then becomes the head of its bucket in one atomic
// step. A reader finds a record only through that head, so it needs no barrier. Which number a name gets depends on timing, so nothing may be ordered by it.
import { hashName, isAscii, sameBytes, viewOf } from "../containers/name-bytes.js";
import { LIMITS, overLimit } from "../system/limits.js";
import { decodeModifiedUtf8, encodeModifiedUtf8 } from "./modified-utf8.js";

/** Where its record lies among the words of the table. No symbol is 0. */
export type SymbolId = number;

/** The words of a record, which its bytes follow. */
enum RECORD {
  next = 0,
  length = 1,
  /** Where the slots of a descriptor lie, once they are known. */
  slots = 2,
  /** The position of its string, once it has one. Only the thread that made the table makes strings. */
  text = 3,
  size = 4,
}

/** The first words of the table: how many are taken, and how many buckets follow. */
enum HEAD {
  used = 0,
  buckets = 1,
  size = 4,
}

/** A thread takes this many words at a time. */
const CHUNK = 1 << 13;
const LEAST_BYTES = 64 * 1024 * 1024;
const BYTES_PER_FILE = 4096;
const SPELLING = Buffer.alloc(1024);
const SPELLING_VIEW = viewOf(SPELLING);

export class Symbols {
  readonly words: Int32Array;
  readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly mask: number;
  private readonly texts = [""];
  /** What is left of this thread's chunk. */
  private free = 0;
  private end = 0;

  /** Shared memory cannot grow, and costs nothing until it is touched. So it is many times what such a classpath needs. */
  static forFiles(files: number): Symbols {
    const memory = new SharedArrayBuffer(Math.min(LEAST_BYTES + files * BYTES_PER_FILE, LIMITS.symbolBytes));
    const buckets = 2 ** Math.min(Math.max(Math.ceil(Math.log2(files * 4 + 1)), 15), 23);
    new Int32Array(memory).set([HEAD.size + buckets, buckets]);
    return new Symbols(memory);
  }

  constructor(readonly memory: SharedArrayBuffer) {
    this.words = new Int32Array(memory);
    this.bytes = Buffer.from(memory);
    this.view = new DataView(memory);
    this.mask = this.words[HEAD.buckets] - 1;
  }

  /** Undefined unless the bytes are ASCII. */
  ofBytes(view: DataView, start: number, length: number): SymbolId | undefined {
    const hash = hashName(view, start, length);
    return isAscii(hash) ? this.intern(view, start, length, hash) : undefined;
  }

  of(text: string): SymbolId {
    const length = text.length * 3 > SPELLING.length ? -1 : SPELLING.write(text);
    if (length === text.length) return this.intern(SPELLING_VIEW, 0, length, hashName(SPELLING_VIEW, 0, length));
    const view = viewOf(encodeModifiedUtf8(text));
    return this.intern(view, 0, view.byteLength, hashName(view, 0, view.byteLength));
  }

  /** That of some of the table's own bytes, such as a class in a descriptor. */
  ofPart(start: number, end: number): SymbolId {
    return this.intern(this.view, start, end - start, hashName(this.view, start, end - start));
  }

  /** The same string each time, which a map finds quickly. */
  text(symbol: SymbolId): string {
    const known = this.words[symbol + RECORD.text];
    if (known !== 0) return this.texts[known];
    const text = this.decode(symbol);
    this.words[symbol + RECORD.text] = this.texts.push(text) - 1;
    return text;
  }

  /** A new string, which any thread may ask for. */
  decode(symbol: SymbolId): string {
    const [start, end] = [this.startOf(symbol), this.endOf(symbol)];
    let bits = 0;
    for (let at = start; at < end; at++) bits |= this.bytes[at];
    return bits < 0x80
      ? this.bytes.toString("latin1", start, end)
      : (decodeModifiedUtf8(this.bytes, start, end) as string);
  }

  /** Where its bytes start in `bytes`. */
  startOf(symbol: SymbolId): number {
    return (symbol + RECORD.size) * 4;
  }

  endOf(symbol: SymbolId): number {
    return this.startOf(symbol) + this.words[symbol + RECORD.length];
  }

  /** `prefix` is ASCII. */
  startsWith(symbol: SymbolId, prefix: string): boolean {
    const start = this.startOf(symbol);
    if (this.words[symbol + RECORD.length] < prefix.length) return false;
    for (let at = 0; at < prefix.length; at++) if (this.bytes[start + at] !== prefix.charCodeAt(at)) return false;
    return true;
  }

  isMethodDescriptor(symbol: SymbolId): boolean {
    return this.startsWith(symbol, "(");
  }

  /** Where the words lie that `keepSlots` was given for a descriptor, or 0. */
  slotsAt(descriptor: SymbolId): number {
    return this.words[descriptor + RECORD.slots];
  }

  keepSlots(descriptor: SymbolId, slots: readonly number[]): number {
    const start = this.take(slots.length);
    for (let at = 0; at < slots.length; at++) this.words[start + at] = slots[at];
    Atomics.store(this.words, descriptor + RECORD.slots, start);
    return start;
  }

  private intern(view: DataView, start: number, length: number, hash: number): SymbolId {
    const { words } = this;
    const bucket = HEAD.size + ((hash >> 2) & this.mask);
    for (let head = words[bucket]; ; ) {
      for (let symbol = head; symbol !== 0; symbol = words[symbol + RECORD.next])
        if (words[symbol + RECORD.length] === length && sameBytes(view, start, this.view, this.startOf(symbol), length))
          return symbol;
      const symbol = this.store(view, start, length, head);
      const found = Atomics.compareExchange(words, bucket, head, symbol);
      if (found === head) return symbol;
      // Another thread came first, perhaps with this very name.
      head = found;
    }
  }

  private store(from: DataView, start: number, length: number, next: SymbolId): SymbolId {
    const { words, view } = this;
    const symbol = this.take(RECORD.size + ((length + 3) >> 2));
    const to = this.startOf(symbol);
    words[symbol + RECORD.next] = next;
    words[symbol + RECORD.length] = length;
    let at = 0;
    for (; at + 4 <= length; at += 4) view.setInt32(to + at, from.getInt32(start + at, true), true);
    for (; at < length; at++) view.setUint8(to + at, from.getUint8(start + at));
    return symbol;
  }

  private take(count: number): number {
    if (this.free + count > this.end) this.takeChunk(Math.max(count, CHUNK));
    this.free += count;
    return this.free - count;
  }

  private takeChunk(size: number): void {
    const { words, memory } = this;
    const start = Atomics.load(words, HEAD.used) > words.length ? words.length : Atomics.add(words, HEAD.used, size);
    if (start + size > words.length) {
      const fix = "Narrow the check with --from.";
      throw overLimit("The size of all names in the classes", memory.byteLength, "bytes", fix);
    }
    this.free = start;
    this.end = start + size;
  }
}
