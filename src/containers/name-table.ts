// Names kept as UTF-8 bytes with their hashes. A classpath has hundreds of thousands, and most never need a string.

import { remembered } from "../collections.js";

const SLASH = 0x2f;
/** The bit of a hash that tells a name with a final slash, which saves going back to its bytes. */
const IS_FOLDER = 2;

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Reads four bytes at a time. The lowest bit of the result tells whether any byte is outside ASCII. */
export function hashName(view: DataView, start: number, length: number): number {
  const end = start + length;
  let hash = length;
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    bits |= word;
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; at < end; at++) {
    const byte = view.getUint8(at);
    bits |= byte;
    hash = Math.imul(hash ^ byte, 0x9e3779b1);
  }
  const isFolder = length > 0 && view.getUint8(end - 1) === SLASH;
  return ((hash ^ (hash >>> 16)) << 2) | (isFolder ? IS_FOLDER : 0) | ((bits & 0x80808080) === 0 ? 0 : 1);
}

function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4) if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  for (; at < length; at++) if (a.getUint8(aStart + at) !== b.getUint8(bStart + at)) return false;
  return true;
}

const asked = new Map<string, NameTable>();
let slab: NameTable | undefined;
let slabUsed = 0;

interface RootRun {
  root: string;
  /** The position of its first name. */
  from: number;
}

export class NameTable {
  readonly view: DataView;
  private rootRuns: RootRun[] | undefined;

  constructor(
    readonly bytes: Buffer,
    readonly starts: Int32Array,
    readonly lengths: Uint16Array,
    readonly hashes: Int32Array,
  ) {
    this.view = viewOf(bytes);
  }

  /** Many tables share one set of arrays: three allocations for each would cost more than filling them. */
  static sized(bytes: Buffer, count: number): NameTable {
    if (slab === undefined || slabUsed + count > slab.count) {
      const size = Math.max(count, 1 << 16);
      slab = new NameTable(Buffer.alloc(0), new Int32Array(size), new Uint16Array(size), new Int32Array(size));
      slabUsed = 0;
    }
    const [from, to] = [slabUsed, slabUsed + count];
    slabUsed = to;
    return new NameTable(
      bytes,
      slab.starts.subarray(from, to),
      slab.lengths.subarray(from, to),
      slab.hashes.subarray(from, to),
    );
  }

  /** The first `count` names of the table that `sized` gave last, which hands the rest of its room back. */
  cutTo(count: number): NameTable {
    slabUsed -= this.count;
    return NameTable.sized(this.bytes, count);
  }

  static of(names: readonly string[]): NameTable {
    const count = names.length;
    const bytes = Buffer.from(names.join(""));
    const table = NameTable.sized(bytes, count);
    let start = 0;
    names.forEach((name, position) => {
      const length = Buffer.byteLength(name);
      table.starts[position] = start;
      table.lengths[position] = length;
      table.hashes[position] = hashName(table.view, start, length);
      start += length;
    });
    return table;
  }

  /** A table of one name. Every entry is asked for the same few names in turn, so recent ones are kept. */
  static asking(name: string): NameTable {
    if (asked.size > 8) asked.clear();
    return remembered(asked, name, () => NameTable.of([name]));
  }

  get count(): number {
    return this.starts.length;
  }

  name(position: number): string {
    const start = this.starts[position];
    return this.bytes.toString("utf8", start, start + this.lengths[position]);
  }

  isFolder(position: number): boolean {
    return (this.hashes[position] & IS_FOLDER) !== 0;
  }

  equals(position: number, other: NameTable, otherPosition: number): boolean {
    const length = this.lengths[position];
    return (
      length === other.lengths[otherPosition] &&
      sameBytes(this.view, this.starts[position], other.view, other.starts[otherPosition], length)
    );
  }

  /** The last position of a name, or -1. */
  lastIndexOf(name: string): number {
    const wanted = NameTable.asking(name);
    const hash = wanted.hashes[0];
    let position = this.hashes.lastIndexOf(hash);
    while (position >= 0 && !this.equals(position, wanted, 0)) {
      position = position === 0 ? -1 : this.hashes.lastIndexOf(hash, position - 1);
    }
    return position;
  }

  /** The positions of the names that hold `text`, found by a search of the bytes. */
  containing(text: string): number[] {
    const wanted = Buffer.from(text);
    const positions: number[] = [];
    let hit = -1;
    for (let position = 0; position < this.count; position++) {
      const start = this.starts[position];
      if (hit < start) hit = this.bytes.indexOf(wanted, start);
      if (hit < 0) break;
      if (hit + wanted.length <= start + this.lengths[position]) positions.push(position);
    }
    return positions;
  }

  hasPrefix(prefix: string): boolean {
    return this.containing(prefix).some((position) => this.name(position).startsWith(prefix));
  }

  /** Calls `visit` for each run of neighbouring names that lie in one folder, within a range. */
  forEachFolder(visit: (folder: string, from: number, to: number) => void, first = 0, end = this.count): void {
    const { bytes, view, starts, lengths } = this;
    let from = first;
    let runLength = 0;
    const close = (to: number): void => visit(bytes.toString("utf8", starts[from], starts[from] + runLength), from, to);
    for (let position = first; position < end; position++) {
      const start = starts[position];
      let length = Math.max(lengths[position] - 1, 0);
      while (length > 0 && bytes[start + length] !== SLASH) length--;
      if (position > first && length === runLength && sameBytes(view, start, view, starts[from], length)) continue;
      if (position > first) close(position);
      from = position;
      runLength = length;
    }
    if (end > first) close(end);
  }

  /** The first three segments of the folders, such as `org/apache/commons`. Far quicker to find than the folders. */
  roots(): Set<string> {
    this.rootRuns ??= this.findRootRuns();
    return new Set(this.rootRuns.map((run) => run.root));
  }

  /** The folders under the roots that pass `isWanted`. */
  foldersUnder(isWanted: (root: string) => boolean): Set<string> {
    this.rootRuns ??= this.findRootRuns();
    const folders = new Set<string>();
    this.rootRuns.forEach(({ root, from }, at, runs) => {
      if (root !== "" && isWanted(root)) this.forEachFolder((folder) => folders.add(folder), from, runs[at + 1]?.from);
    });
    return folders;
  }

  private findRootRuns(): RootRun[] {
    const { bytes, view, starts, lengths, count } = this;
    const runs: RootRun[] = [];
    let known = 0;
    let knownLength = 0;
    let isDeep = false;
    for (let position = 0; position < count; position++) {
      const start = starts[position];
      const continues =
        knownLength > 1 && lengths[position] > knownLength && sameBytes(view, start, view, known, knownLength);
      if (continues && isDeep) continue;
      let end = start;
      let slashes = 0;
      for (let at = start; at < start + lengths[position] && slashes < 3; at++) {
        if (bytes[at] !== SLASH) continue;
        end = at;
        slashes++;
      }
      if (continues && end + 1 - start === knownLength) continue;
      const root = bytes.toString("utf8", start, end);
      if (root !== runs.at(-1)?.root) runs.push({ root, from: position });
      known = start;
      knownLength = end + 1 - start;
      isDeep = slashes === 3;
    }
    return runs;
  }

  /** The names at `positions` (ascending), each without the number of leading bytes that `cut` gives. */
  select(positions: number[], cut: (position: number) => number): NameTable {
    const count = positions.length;
    const table = NameTable.sized(this.bytes, count);
    for (let to = 0; to < count; to++) {
      const from = positions[to];
      const skipped = cut(from);
      table.starts[to] = this.starts[from] + skipped;
      table.lengths[to] = this.lengths[from] - skipped;
      table.hashes[to] = skipped === 0 ? this.hashes[from] : hashName(this.view, table.starts[to], table.lengths[to]);
    }
    return table;
  }
}
