// The constant pool (JVM specification 4.4), and a bounds-checked cursor over a class file's bytes.

import { hashName, sameBytes, viewOf } from "../containers/name-bytes.js";
import { numbersBeside } from "../containers/scratch.js";
import { UnreadableError } from "../errors.js";
import { decodeModifiedUtf8 } from "./modified-utf8.js";
import type { SymbolId, Symbols } from "./symbols.js";

export enum TAG {
  utf8 = 1,
  integer = 3,
  float = 4,
  long = 5,
  double = 6,
  class = 7,
  string = 8,
  fieldref = 9,
  methodref = 10,
  interfaceMethodref = 11,
  nameAndType = 12,
  methodHandle = 15,
  methodType = 16,
  dynamic = 17,
  invokeDynamic = 18,
  module = 19,
  package = 20,
}

/** The bytes that follow each tag; 0 for Utf8 and for tags that do not exist. */
const SIZES = Uint8Array.of(0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2);

/** Up to this many, the texts of one pool are made one by one. */
const FEW_TEXTS = 16;

export function malformed(cause: string): UnreadableError {
  return new UnreadableError(`it is not a valid class file: ${cause}`);
}

export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public at: number,
  ) {}

  /** Moves on by `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.at;
    this.at += length;
    if (this.at > this.bytes.length) throw malformed("it ends too early");
    return start;
  }

  u1(): number {
    return this.bytes[this.skip(1)];
  }

  u2(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  u4(): number {
    const { bytes } = this;
    const at = this.skip(4);
    return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
  }

  /** A 16-bit count, then that many items. */
  table<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.u2(); left > 0; left--) items.push(read());
    return items;
  }
}

export class ConstantPool {
  readonly count: number;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  /** Where each constant's tag lies, or 0 for a slot that holds none. The same number of symbols follow. */
  private readonly offsets: Int32Array;
  private knownTexts: (string | undefined)[] | undefined;
  /** Where it ends in the file. */
  readonly end: number;
  private latin1: string | undefined;
  private textsMade = 0;

  constructor(cursor: Cursor) {
    const { bytes } = cursor;
    this.bytes = bytes;
    this.view = viewOf(bytes);
    const count = cursor.u2();
    const offsets = numbersBeside(bytes, count * 2);
    const { length } = bytes;
    this.count = count;
    this.offsets = offsets;
    let { at } = cursor;
    for (let index = 1; index < count; index++) {
      if (at + 3 > length) throw malformed("it ends too early");
      const tag = bytes[at];
      const size = tag === TAG.utf8 ? 2 + ((bytes[at + 1] << 8) | bytes[at + 2]) : SIZES[tag];
      if (!size) throw malformed(`constant ${index} has the unknown tag ${tag}`);
      offsets[index] = at;
      at += 1 + size;
      if (tag === TAG.long || tag === TAG.double) index++;
    }
    cursor.skip(at - cursor.at);
    this.end = at;
  }

  tag(index: number): number {
    const at = index < this.count ? this.offsets[index] : 0;
    return at ? this.bytes[at] : 0;
  }

  /** The 16-bit value that lies `offset` bytes after a constant's tag. */
  operand(index: number, offset = 0): number {
    const at = this.offsets[index] + 1 + offset;
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  text(index: number): string {
    const known = this.knownTexts?.[index];
    if (known !== undefined) return known;
    const start = this.expect(index, TAG.utf8) + 3;
    const end = start + this.operand(index);
    let bits = 0;
    for (let at = start; at < end; at++) bits |= this.bytes[at];
    if (++this.textsMade <= FEW_TEXTS)
      return bits < 0x80 ? this.bytes.toString("latin1", start, end) : this.decode(start, end);
    // Slicing one string is several times quicker than decoding each constant, and nearly all are ASCII.
    this.latin1 ??= this.bytes.toString("latin1", 0, this.end);
    this.knownTexts ??= new Array(this.count);
    const text = bits < 0x80 ? this.latin1.slice(start, end) : this.decode(start, end);
    this.knownTexts[index] = text;
    return text;
  }

  /** Throws where `text` would, and mostly makes no string. */
  requireText(index: number): void {
    const { bytes } = this;
    const start = this.expect(index, TAG.utf8) + 3;
    let bits = 0;
    for (let at = start + this.operand(index) - 1; at >= start; at--) bits |= bytes[at];
    if (bits >= 0x80) this.text(index);
  }

  /** All of them. The JVM rejects a class for one that is malformed, used or not. */
  texts(): string[] {
    return [...Array(this.count).keys()].flatMap((index) => (this.tag(index) === TAG.utf8 ? this.text(index) : []));
  }

  /** The text of a String constant. It stays out of any symbol table, since most are messages. */
  string(index: number): string {
    this.expect(index, TAG.string);
    const utf8 = this.operand(index);
    const start = this.expect(utf8, TAG.utf8) + 3;
    return this.bytes.toString("utf8", start, start + this.operand(utf8));
  }

  /** The same where it could be a name, with a dot or a slash and no space. Else empty, which saves making the string. */
  word(index: number): string {
    this.expect(index, TAG.string);
    const { bytes } = this;
    const start = this.expect(this.operand(index), TAG.utf8) + 3;
    const end = start + this.operand(this.operand(index));
    let isParted = false;
    for (let at = start; at < end; at++) {
      if (bytes[at] === 0x20) return "";
      isParted ||= bytes[at] === 0x2e || bytes[at] === 0x2f;
    }
    return isParted ? bytes.toString("utf8", start, end) : "";
  }

  /** Every call for one pool must give the same table. */
  symbol(index: number, symbols: Symbols): SymbolId {
    const known = this.offsets[this.count + index];
    if (known > 0) return known;
    const start = this.expect(index, TAG.utf8) + 3;
    const length = (this.bytes[start - 2] << 8) | this.bytes[start - 1];
    const symbol = symbols.ofBytes(this.view, start, length) ?? symbols.of(this.decode(start, start + length));
    this.offsets[this.count + index] = symbol;
    return symbol;
  }

  /** The name in a Class constant. */
  classSymbol(index: number, symbols: Symbols): SymbolId {
    const at = this.expect(index, TAG.class);
    return this.symbol((this.bytes[at + 1] << 8) | this.bytes[at + 2], symbols);
  }

  /** The descriptor of a field, a method or a call site. */
  descriptorSymbol(index: number, symbols: Symbols): SymbolId {
    const at = this.expect(this.operand(index, 2), TAG.nameAndType);
    return this.symbol((this.bytes[at + 3] << 8) | this.bytes[at + 4], symbols);
  }

  /** Whether any constant is this short ASCII text. */
  hasText(text: string): boolean {
    const { bytes, offsets, count } = this;
    for (let index = 1; index < count; index++) {
      const at = offsets[index];
      if (bytes[at + 2] === text.length && bytes[at] === TAG.utf8 && at !== 0 && this.isText(index, text)) return true;
    }
    return false;
  }

  /** False where a Class constant cannot end in Exception, Error or Throwable, told without making a string. */
  mayNameThrowable(index: number): boolean {
    this.expect(index, TAG.class);
    const end = this.expect(this.operand(index), TAG.utf8) + 3 + this.operand(this.operand(index));
    const last = this.view.getInt32(end - 4);
    return last === 0x74696f6e || last === 0x72726f72 || last === 0x61626c65; // tion, rror and able
  }

  /** Whether a constant is this ASCII text, told without making a string. */
  isText(index: number, text: string): boolean {
    const start = this.expect(index, TAG.utf8) + 3;
    const { bytes } = this;
    if (((bytes[start - 2] << 8) | bytes[start - 1]) !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  /** Whether a Utf8 constant, a number, a String or a Class is the same as one of another pool, told without making strings. */
  isSame(index: number, other: ConstantPool, otherIndex: number): boolean {
    const tag = this.tag(index);
    if (tag === 0 || tag !== other.tag(otherIndex)) return false;
    if (tag === TAG.string || tag === TAG.class)
      return (
        this.tag(this.operand(index)) === TAG.utf8 && this.isSame(this.operand(index), other, other.operand(otherIndex))
      );
    if (tag === TAG.utf8 && this.operand(index) !== other.operand(otherIndex)) return false;
    const size = tag === TAG.utf8 ? 2 + this.operand(index) : SIZES[tag];
    return (
      tag <= TAG.double &&
      sameBytes(this.view, this.offsets[index] + 1, other.view, other.offsets[otherIndex] + 1, size)
    );
  }

  /** The hash of the class that a Class constant names, or of its element where that is an array. */
  classHash(index: number): number {
    const utf8 = this.operand(index);
    let start = this.expect(utf8, TAG.utf8) + 3;
    let end = start + this.operand(utf8);
    if (this.bytes[start] === 0x5b) [start, end] = [this.bytes.indexOf(0x4c, start) + 1, end - 1]; // [ and L
    return start > 0 && start < end ? hashName(this.view, start, end - start) : 0;
  }

  /** The name in a Class, Module or Package constant. */
  name(index: number, tag: number = TAG.class): string {
    this.expect(index, tag);
    return this.text(this.operand(index));
  }

  nameAndType(index: number): { name: string; descriptor: string } {
    this.expect(index, TAG.nameAndType);
    return { name: this.text(this.operand(index)), descriptor: this.text(this.operand(index, 2)) };
  }

  value(index: number): number | bigint | string {
    const at = this.offsets[index] + 1;
    switch (this.tag(index)) {
      case TAG.integer:
        return this.bytes.readInt32BE(at);
      case TAG.float:
        return this.bytes.readFloatBE(at);
      case TAG.long:
        return this.bytes.readBigInt64BE(at);
      case TAG.double:
        return this.bytes.readDoubleBE(at);
      default:
        return this.name(index, TAG.string);
    }
  }

  /** Gives where the constant lies. */
  expect(index: number, tag: number): number {
    const at = index < this.count ? this.offsets[index] : 0;
    if (at === 0 || this.bytes[at] !== tag) throw malformed(`constant ${index} is missing or of the wrong kind`);
    return at;
  }

  private decode(start: number, end: number): string {
    const text = decodeModifiedUtf8(this.bytes, start, end);
    if (text === undefined) throw malformed("a string is not modified UTF-8");
    return text;
  }
}
