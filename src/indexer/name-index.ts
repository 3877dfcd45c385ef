// Every file name on the classpath with its copies in order, in flat arrays: no object or string for each file.

import { isPackageMember } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import type { Listing } from "../containers/container.js";
import { hashName, IS_FOLDER } from "../containers/name-bytes.js";
import { NameTable } from "../containers/name-table.js";
import type { Resource } from "../containers/resource.js";
import type { Zip } from "../containers/zip.js";
import { append, remembered } from "../system/collections.js";
import type { Progress } from "../system/progress.js";
import { foldedNames, withOtherSpellings } from "./spellings.js";

export interface EntryCopy {
  location: string;
  entry: OpenEntry;
  resource: Resource;
}

const PROBE = new NameTable(Buffer.alloc(0x10004), Int32Array.of(0), Uint16Array.of(0), Int32Array.of(0));

/** A table of one name that is good until the next call. Linking asks for tens of thousands. */
function probe(name: string): NameTable {
  PROBE.lengths[0] = Math.min(PROBE.bytes.write(name), 0xffff);
  PROBE.hashes[0] = hashName(PROBE.view, 0, PROBE.lengths[0]);
  return PROBE;
}

/** Files are numbered through all entries in search order, so a name's first file is its first copy. */
export class NameIndex {
  readonly listings: Listing[];
  /** For each entry, how many files it offers. */
  readonly fileCounts: number[];
  /** The first files of the names that stand more than once, in order. */
  readonly repeated: Int32Array;
  /** For each file, the position of its entry. */
  private readonly owners: Int32Array;
  /** For each entry, the number of its first file. */
  private readonly bases: Int32Array;
  /** For each file, the next one of the same name; 0 for none. */
  private readonly nexts: Int32Array;
  /** For each first file, the last one of its name; for the others, the complement of the first. */
  private readonly lasts: Int32Array;
  /** An open-addressed table of first files, each plus one. The bits above those hold the same bits of its hash. */
  private readonly slots: Int32Array;
  private readonly caseless: { owner: number; positions: Map<string, number> }[];
  private readonly folders = new Map<number, Map<string, [number, number][]>>();

  constructor(
    private readonly entries: OpenEntry[],
    progress?: Progress,
  ) {
    const listings = entries.map((entry, done) => {
      progress?.("Listing entries", done, entries.length);
      return entry.container.list();
    });
    this.caseless = listings.flatMap((listing, owner) =>
      listing.ignoresCase ? { owner, positions: foldedNames(listing) } : [],
    );
    this.listings = this.caseless.length === 0 ? listings : withOtherSpellings(listings);
    const total = this.listings.reduce((sum, { names }) => sum + names.count, 0);

    this.owners = new Int32Array(total);
    this.bases = new Int32Array(entries.length);
    this.nexts = new Int32Array(total);
    this.lasts = new Int32Array(total);

    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(total * 1.5 + 2)));
    const repeated: number[] = [];
    let base = 0;
    this.fileCounts = this.listings.map(({ names }, owner) => {
      this.bases[owner] = base;
      this.owners.fill(owner, base, base + names.count);

      const count = this.add(names, base, repeated);
      base += names.count;
      return count;
    });
    this.repeated = Int32Array.from(repeated).sort();
  }

  nameOf(file: number): string {
    const owner = this.owners[file];
    return this.listings[owner].names.name(file - this.bases[owner]);
  }

  /** The position of a file's entry. */
  ownerOf(file: number): number {
    return this.owners[file];
  }

  resourceOf(file: number): Resource {
    const owner = this.owners[file];
    return this.listings[owner].resource(file - this.bases[owner]);
  }

  isFirst(file: number): boolean {
    return this.lasts[file] >= 0;
  }

  /** For each of an entry's files, a number that is negative unless it is a first copy. */
  firstMarksOf(owner: number): Int32Array {
    return this.lasts.subarray(...this.filesOf(owner));
  }

  /** Whether archives record one CRC and size for every copy of a name. False where a copy lies in a folder. */
  hasOneChecksum(first: number): boolean {
    const { listings, owners, bases, nexts } = this;
    let model: Zip | undefined;
    let modelPosition = 0;
    for (let file = first; ; file = nexts[file]) {
      const owner = owners[file];
      // Where an archive holds the name twice, its last counts.
      if (nexts[file] !== 0 && owners[nexts[file]] === owner) continue;
      const { zip } = listings[owner];
      if (zip === undefined || model?.hasSameChecksum(modelPosition, zip, file - bases[owner]) === false) return false;
      if (nexts[file] === 0) return true;
      model = zip;
      modelPosition = file - bases[owner];
    }
  }

  /** The file of the same name that the entry at `owner` holds, or -1. */
  counterpart(file: number, owner: number): number {
    let found = -1;
    let each = this.isFirst(file) ? file : ~this.lasts[file];
    do {
      if (this.owners[each] === owner) found = each;
      each = this.nexts[each];
    } while (each !== 0 && this.owners[each] <= owner);
    return found;
  }

  /** The range of an entry's files, with the folders that an archive lists among them. */
  filesOf(owner: number): [from: number, to: number] {
    return [this.bases[owner], this.bases[owner] + this.listings[owner].names.count];
  }

  isFolder(file: number): boolean {
    return this.lasts[file] === ~file;
  }

  /** An entry's files by their folder, as ranges. */
  foldersOf(owner: number): Map<string, [from: number, to: number][]> {
    return remembered(this.folders, owner, () => {
      const folders = new Map<string, [number, number][]>();
      const base = this.bases[owner];
      this.listings[owner].names.forEachFolder((folder, from, to) => append(folders, folder, [base + from, base + to]));
      return folders;
    });
  }

  /** The classes in one folder of an entry. */
  classesIn(owner: number, folder: string): string[] {
    const names: string[] = [];
    for (const [from, to] of this.foldersOf(owner).get(folder) ?? []) {
      for (let file = from; file < to; file++) names.push(this.nameOf(file));
    }
    return names.filter(isPackageMember);
  }

  /** All the classes of an entry, hidden ones too. */
  classesOf(owner: number): string[] {
    return [...this.foldersOf(owner).keys()].flatMap((folder) => this.classesIn(owner, folder));
  }

  /** How many numbers there are, with those of the folders that archives list. */
  get size(): number {
    return this.owners.length;
  }

  get totalFiles(): number {
    return this.fileCounts.reduce((sum, count) => sum + count, 0);
  }

  /** Whether exactly these entries hold a name, each once. */
  isHeldBy(first: number, owners: number[]): boolean {
    let file = first;
    for (let at = 0; at < owners.length; at++) {
      if (this.owners[file] !== owners[at]) return false;
      file = this.nexts[file];
      if (file === 0) return at === owners.length - 1;
    }
    return false;
  }

  /** One file for each entry. Where an archive holds the name twice, its last counts, and the entry goes into `twice`. */
  filesFrom(first: number, twice?: number[]): number[] {
    const files: number[] = [];
    let file = first;
    do {
      const next = this.nexts[file];
      if (next !== 0 && this.owners[next] === this.owners[file]) twice?.push(this.owners[file]);
      else files.push(file);
      file = next;
    } while (file !== 0);
    return files;
  }

  /** The first file of exactly this name, or -1. */
  firstOf(name: string): number {
    return (this.slots[this.slotOf(probe(name), 0)] & (this.slots.length - 1)) - 1;
  }

  copiesOf(name: string): EntryCopy[] {
    const first = this.firstOf(name);
    return (first < 0 ? this.filesInAnyCase(name) : this.filesFrom(first)).map((file) => {
      const entry = this.entries[this.owners[file]];
      return { location: entry.location, entry, resource: this.resourceOf(file) };
    });
  }

  private filesInAnyCase(name: string): number[] {
    return this.caseless.flatMap(({ owner, positions }) => {
      const position = positions.get(name.toLowerCase());
      return position === undefined ? [] : this.bases[owner] + position;
    });
  }

  /** The first file of each name, in order. */
  firsts(): number[] {
    const files: number[] = [];
    for (let file = 0; file < this.lasts.length; file++) if (this.isFirst(file)) files.push(file);
    return files;
  }

  /** Each name once, in the order of first copies. `text` narrows them quickly to those that hold it. */
  *names(text = ""): Generator<string> {
    for (const [owner, { names }] of this.listings.entries()) {
      const base = this.bases[owner];
      for (const position of text === "" ? names.starts.keys() : names.containing(text)) {
        if (this.isFirst(base + position)) yield names.name(position);
      }
    }
  }

  /** Gives the number of files. A folder joins no chain, and is marked as a later copy of itself. */
  private add(names: NameTable, base: number, repeated: number[]): number {
    const { slots, nexts, lasts } = this;
    const mask = slots.length - 1;
    let files = 0;
    const { hashes } = names;
    for (let position = 0; position < hashes.length; position++) {
      const file = base + position;
      const hash = hashes[position];
      if ((hash & IS_FOLDER) !== 0) {
        lasts[file] = ~file;
        continue;
      }
      files++;
      // Most new names find their own slot empty, and need no call.
      const slot = slots[(hash >> 2) & mask] === 0 ? (hash >> 2) & mask : this.slotOf(names, position);
      const first = (slots[slot] & mask) - 1;
      if (first < 0) {
        slots[slot] = (hash & ~mask) | (file + 1);
        lasts[file] = file;
        continue;
      }
      if (lasts[first] === first) repeated.push(first);
      nexts[lasts[first]] = file;
      lasts[first] = file;
      lasts[file] = ~first;
    }
    return files;
  }

  /** The slot that holds a name, or the empty one where it belongs. */
  private slotOf(names: NameTable, position: number): number {
    const { slots } = this;
    const hash = names.hashes[position];
    const mask = slots.length - 1;
    for (let slot = (hash >> 2) & mask; ; slot = (slot + 1) & mask) {
      const first = (slots[slot] & mask) - 1;
      if (first < 0) return slot;
      if (((slots[slot] ^ hash) & ~mask) !== 0) continue;
      const owner = this.owners[first];
      if (names.equals(position, this.listings[owner].names, first - this.bases[owner])) return slot;
    }
  }
}
