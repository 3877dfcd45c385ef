// Finds and checks a zip's central directory by the JVM's rules, which accept and reject other files than most tools.

import { isUtf8 } from "node:buffer";
import { UnreadableError } from "../errors.js";
import { LIMITS } from "../system/limits.js";
import type { Bytes } from "./bytes.js";
import { hashName, isAscii, viewOf } from "./name-bytes.js";
import { NameTable, slabFor } from "./name-table.js";
import { tooLarge } from "./resource.js";

export const LOCAL_SIGNATURE = 0x04034b50;
const RECORD_SIGNATURE = 0x02014b50;
const END_SIGNATURE = 0x06054b50;
const END64_SIGNATURE = 0x06064b50;
const LOCATOR64_SIGNATURE = 0x07064b50;
/** The fixed part of a directory record; the name follows it. */
export const RECORD_SIZE = 46;
const END_SIZE = 22;
/** How far from the end of the file the JVM looks for the end record. */
const END_WINDOW = 65_614 + END_SIZE;
/** In a 32-bit field: the value is in the zip64 data. */
export const IN_ZIP64 = 0xffffffff;

export interface ZipDirectory {
  /** Over the directory's own bytes, so each name's record starts `RECORD_SIZE` before it. */
  names: NameTable;
  /** The length of whatever precedes the archive and is not counted in its offsets. */
  shift: number;
  /** Where the directory starts in the file. */
  start: number;
  /** The positions of the names under META-INF/, in any case. */
  metaInf: number[];
  /** A fault that JDK 17 overlooks and for which JDK 25 skips the archive. */
  laxity: string | undefined;
}

interface End {
  position: number;
  count: number;
  size: number;
  offset: number;
}

/** `spareFor` gives the memory for a directory of that size. `isLenient` reads it as JDK 8 does. */
export function readZipDirectory(bytes: Bytes, spareFor: (size: number) => Buffer, isLenient = false): ZipDirectory {
  const end = findEnd(bytes);
  const start = end.position - end.size;
  // Behind a prefix the JVM misses the zip64 end record, and then looks for the directory in the wrong place.
  const misplaced = (cause: string): UnreadableError =>
    new UnreadableError(
      hasLocator(bytes, end.position)
        ? "it is a zip64 archive behind a prefix, such as a launch script, and its offsets do not count that prefix"
        : cause,
    );
  if (start < 0 || start < end.offset) throw misplaced("its end record points outside the file");
  if (end.size > LIMITS.directoryBytes) throw tooLarge(end.size, LIMITS.directoryBytes, "the size of its directory");
  const records = bytes.read(start, end.size, spareFor(end.size));
  if (end.size >= 4 && records.readUInt32LE(0) !== RECORD_SIGNATURE) throw misplaced("its zip directory is damaged");
  const { names, metaInf, laxity } = walk(records, isLenient);
  const miscount = end.count > end.size / RECORD_SIZE ? "its end record counts more entries than can fit" : undefined;
  return { names, metaInf, laxity: miscount ?? laxity, start, shift: start - end.offset };
}

function findEnd(bytes: Bytes): End {
  if (bytes.size === 0) throw new UnreadableError("it is empty");
  // Nearly every archive ends with its end record, so a short read comes first.
  for (const window of [256, END_WINDOW]) {
    const start = Math.max(0, bytes.size - window);
    const tail = bytes.read(start, bytes.size - start);
    for (let at = tail.length - END_SIZE; at >= 0; at--) {
      if (tail[at] !== 0x50 || tail.readUInt32LE(at) !== END_SIGNATURE) continue;
      const end: End = {
        position: start + at,
        count: tail.readUInt16LE(at + 10), // total number of entries
        size: tail.readUInt32LE(at + 12), // size of the central directory
        offset: tail.readUInt32LE(at + 16), // offset of the central directory
      };
      const afterComment = end.position + END_SIZE + tail.readUInt16LE(at + 20); // comment length
      if (afterComment !== bytes.size && !pointsAtSignatures(bytes, end)) continue;
      if (afterComment > bytes.size) throw new UnreadableError("its comment runs past the end of the file");
      const mayBeZip64 = at < 20 || tail.readUInt32LE(at - 20) === LOCATOR64_SIGNATURE;
      return (mayBeZip64 && findEnd64(bytes, end)) || end;
    }
  }
  throw new UnreadableError(describeNonArchive(bytes));
}

/** With bytes after the end record, the JVM wants proof that the record is a real one. */
function pointsAtSignatures(bytes: Bytes, end: End): boolean {
  const start = end.position - end.size;
  return signatureAt(bytes, start) === RECORD_SIGNATURE && signatureAt(bytes, start - end.offset) === LOCAL_SIGNATURE;
}

function signatureAt(bytes: Bytes, position: number): number | undefined {
  return position >= 0 && position + 4 <= bytes.size ? bytes.read(position, 4).readUInt32LE(0) : undefined;
}

function hasLocator(bytes: Bytes, endPosition: number): boolean {
  return signatureAt(bytes, endPosition - 20) === LOCATOR64_SIGNATURE;
}

function findEnd64(bytes: Bytes, end: End): End | undefined {
  if (!hasLocator(bytes, end.position)) return undefined;
  // The JVM takes the locator's offset from the start of the file, whatever precedes the archive.
  const position = Number(bytes.read(end.position - 12, 8).readBigUInt64LE(0));
  if (position + 56 > bytes.size || signatureAt(bytes, position) !== END64_SIGNATURE) return undefined;
  const record = bytes.read(position, 56);
  const [count, size, offset] = [32, 40, 48].map((at) => Number(record.readBigUInt64LE(at)));
  const agrees =
    (count === end.count || end.count === 0xffff) &&
    (size === end.size || end.size === IN_ZIP64) &&
    (offset === end.offset || end.offset === IN_ZIP64);
  return agrees ? { position, count, size, offset } : undefined;
}

function describeNonArchive(bytes: Bytes): string {
  const head = bytes.read(0, Math.min(bytes.size, 200)).toString("latin1");
  if (head.startsWith("PK\x03\x04"))
    return "its zip directory is missing: the file is cut short, or other data follows";
  if (/^\s*<(!doctype html|html)/i.test(head)) return "it is an HTML page, probably from a failed download";
  if (head.startsWith("version https://git-lfs")) return "it is a Git LFS pointer, not the file itself";
  return "it is not a zip archive";
}

/** Walks by size, as the JVM does, since the entry count wraps in archives that should have used zip64. */
function walk(directory: Buffer, isLenient: boolean): Pick<ZipDirectory, "names" | "metaInf" | "laxity"> {
  const view = viewOf(directory);
  const size = directory.length;
  const slab = slabFor(Math.floor(size / RECORD_SIZE));
  const { starts, lengths, hashes, used } = slab;
  const metaInf: number[] = [];
  let laxity: string | undefined;
  let count = 0;
  let at = 0;
  while (at + RECORD_SIZE <= size) {
    const length = view.getUint16(at + 28, true); // file name length
    const rest = view.getUint16(at + 30, true) + view.getUint16(at + 32, true); // extra field and comment lengths
    const start = at + RECORD_SIZE;
    const next = start + length + rest;
    if (view.getInt32(at, true) !== RECORD_SIGNATURE || next > size) break;
    const hash = hashName(view, start, length);
    // Anything but an unencrypted, stored or deflated entry with an ASCII name alone needs a closer look.
    const isPlain = (view.getInt32(at + 8, true) & ~0x0008fffe) === 0 && isAscii(hash) && rest === 0;
    if (!isPlain || length > 0xff00 || view.getInt32(at + 24, true) === -1) {
      laxity = checkRecord(directory, view, at, hash, isLenient) ?? laxity;
    }
    if (length > 9 && (view.getInt32(start, true) | 0x20202020) === 0x6174656d /* "meta" */) metaInf.push(count);
    starts[used + count] = start;
    lengths[used + count] = length;
    hashes[used + count++] = hash;
    at = next;
  }
  if (at !== size) throw new UnreadableError("its zip directory is damaged");
  return { names: NameTable.taking(slab, count, directory, view), metaInf, laxity };
}

/** Throws for what makes every JDK skip the archive, and returns what only newer ones reject. */
function checkRecord(
  directory: Buffer,
  view: DataView,
  at: number,
  hash: number,
  isLenient: boolean,
): string | undefined {
  const extraStart = at + RECORD_SIZE + view.getUint16(at + 28, true);
  const extraEnd = extraStart + view.getUint16(at + 30, true);
  const end = extraEnd + view.getUint16(at + 32, true);
  const method = view.getUint16(at + 10, true);
  let fault: string | undefined;
  let laxity: string | undefined;
  if (directory[at + 8] & 1) fault = "is encrypted";
  else if (method !== 0 && method !== 8) fault = `uses compression method ${method}, which Java cannot read`;
  else if (isLenient) return undefined;
  else if (!isAscii(hash) && !isUtf8(directory.subarray(at + RECORD_SIZE, extraStart)))
    fault = "has a name that is not UTF-8";

  const wanted = zip64Length(view, at);
  if (extraStart === extraEnd && wanted > 0) fault ??= "lacks its zip64 field";
  for (let field = extraStart; field + 4 <= extraEnd; ) {
    const length = view.getUint16(field + 2, true);
    if (field + 4 + length > extraEnd) fault ??= "has a damaged extra field";
    else if (view.getUint16(field, true) === 1 && length !== wanted) {
      if (length < wanted || ![8, 16, 24, 28].includes(length)) fault ??= "has a damaged zip64 field";
      else laxity = "has a zip64 field that nothing asks for";
    }
    field += 4 + length;
  }
  if (end > extraEnd && !isUtf8(directory.subarray(extraEnd, end))) laxity = "has a comment that is not UTF-8";
  if (end - at > 0xffff) laxity = "has a directory record of over 65,535 bytes";

  if (fault === undefined && laxity === undefined) return undefined;
  const name = directory.toString("utf8", at + RECORD_SIZE, Math.min(extraStart, at + RECORD_SIZE + 200));
  if (fault !== undefined) throw new UnreadableError(`its entry ${name} ${fault}`);
  return `its entry ${name} ${laxity}`;
}

/** The length of zip64 data that a record's markers call for. */
function zip64Length(view: DataView, at: number): number {
  return (
    (view.getInt32(at + 20, true) === -1 ? 8 : 0) + // compressed size
    (view.getInt32(at + 24, true) === -1 ? 8 : 0) + // uncompressed size
    (view.getUint16(at + 34, true) === 0xffff ? 4 : 0) + // disk number
    (view.getInt32(at + 42, true) === -1 ? 8 : 0) // local header offset
  );
}
