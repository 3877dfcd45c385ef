// A symbol table, as the JVM has one: a number for each distinct name or descriptor. Linking meets millions of them,
// and as strings they would cost more to keep and to compare than the class files cost to read.
import { hashName, isAscii, sameBytes, viewOf } from "../containers/name-bytes.js";

import { LIMITS, overLimit } from "../system/limits.js";

/** Where its record lies in the table. No symbol is 0. */
export type SymbolId = number;

/** A record holds its length and the position of its string, if it has one yet, and then its bytes. */
const HEADER_SIZE = 8;
/** Starts the bytes of a symbol that is not ASCII, which follow as UTF-16. */
const WIDE = 0xff;

const SPELLING = Buffer.alloc(1024);
const SPELLING_VIEW = viewOf(SPELLING);

export class Symbols {
  private bytes = Buffer.allocUnsafe(1 << 15);
  private view = viewOf(this.bytes);
  private used = HEADER_SIZE;
  /** An open-addressed table, in which each symbol follows its hash. */
  private slots = new Int32Array(1 << 10);
  private count = 0;
  private readonly texts = [""];

  /** Undefined unless the bytes are ASCII. */
  ofBytes(view: DataView, start: number, length: number): SymbolId | undefined {
    const hash = hashName(view, start, length);
    return isAscii(hash) ? this.intern(view, start, length, hash) : undefined;
  }

  of(text: string): SymbolId {
    const length = text.length * 3 > SPELLING.length ? -1 : SPELLING.write(text);
    if (length === text.length) return this.intern(SPELLING_VIEW, 0, length, hashName(SPELLING_VIEW, 0, length));
    const plain = Buffer.from(text);
    const bytes = plain.length === text.length ? plain : Buffer.concat([Buffer.of(WIDE), Buffer.from(text, "utf16le")]);
    return this.intern(viewOf(bytes), 0, bytes.length, hashName(viewOf(bytes), 0, bytes.length));
  }

  /** The same string each time, which a map finds quickly. */
  text(symbol: SymbolId): string {
    const { view, bytes, texts } = this;
    const known = view.getInt32(symbol + 4, true);
    if (known !== 0) return texts[known];
    const start = symbol + HEADER_SIZE;
    const end = start + view.getInt32(symbol, true);
    const text =
      bytes[start] === WIDE && end > start
        ? bytes.toString("utf16le", start + 1, end)
        : bytes.toString("latin1", start, end);
    view.setInt32(symbol + 4, texts.push(text) - 1, true);
    return text;
  }

  isMethodDescriptor(symbol: SymbolId): boolean {
    const first = this.bytes[symbol + HEADER_SIZE];
    return first === WIDE ? this.text(symbol).startsWith("(") : first === 0x28 && this.view.getInt32(symbol, true) > 0;
  }

  private intern(view: DataView, start: number, length: number, hash: number): SymbolId {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash >> 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const symbol = slots[slot + 1];
      if (slots[slot] !== hash || this.view.getInt32(symbol, true) !== length) continue;
      if (sameBytes(view, start, this.view, symbol + HEADER_SIZE, length)) return symbol;
    }
    const symbol = this.store(view, start, length);
    slots[slot] = hash;
    slots[slot + 1] = symbol;
    if (++this.count * 3 > slots.length) this.spread();
    return symbol;
  }

  private store(from: DataView, start: number, length: number): SymbolId {
    const symbol = this.used;
    this.used += HEADER_SIZE + length;
    if (this.used > this.bytes.length) {
      if (this.used > LIMITS.symbolBytes) {
        throw overLimit(
          "The size of all names in the classes",
          LIMITS.symbolBytes,
          "bytes",
          "Narrow the check with --from.",
        );
      }
      // Memory costs nothing until it is touched, and a copy touches it twice.
      const larger = Buffer.allocUnsafeSlow(Math.min(this.used * 32, LIMITS.symbolBytes));
      this.bytes.copy(larger, 0, 0, symbol);
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    const { view } = this;
    view.setInt32(symbol, length, true);
    view.setInt32(symbol + 4, 0, true);
    let at = 0;
    for (; at + 4 <= length; at += 4) view.setInt32(symbol + HEADER_SIZE + at, from.getInt32(start + at, true), true);
    for (; at < length; at++) view.setUint8(symbol + HEADER_SIZE + at, from.getUint8(start + at));
    return symbol;
  }

  private spread(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * (old.length < 1 << 20 ? 4 : 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >> 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
