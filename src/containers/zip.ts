// A zip file: its entries by position, and their data. It knows nothing of manifests or class loading.

import type { Entry } from "yauzl";
import { causeOf, JwhichError, UnreadableError } from "../errors.js";
import { remembered } from "../system/collections.js";
import { LIMITS, overLimit } from "../system/limits.js";
import { type Bytes, partOf, piecesOf, reloadable } from "./bytes.js";
import { headerLength, LOCAL_HEADER_SIZE, storedData } from "./entry-data.js";
import { inflate, inflatePieces } from "./inflate.js";
import { NameTable } from "./name-table.js";
import { type Ahead, type Deflated, type Resource, type Timestamp, timestamp, tooLarge } from "./resource.js";
import { keptBuffer, lasting } from "./scratch.js";
import { IN_ZIP64, RECORD_SIZE, readZipDirectory } from "./zip-directory.js";
import { decodeRecord, dosTime } from "./zip-record.js";

const WRONG_SIZE = "its data does not have the size that the archive records";

/**
 * A look-up needs the names of only the few archives whose hashes match, and fresh memory for all the others would
 * cost more than reading them. So a directory borrows this buffer until the next one is read, and is read again later
 * if something needs it.
 */
const SPARE = Buffer.allocUnsafe(1024 * 1024);
let borrower: Zip | undefined;

export interface ZipFacts {
  /** When the archive's own file was written, where it has one. */
  writtenAt?: number;
  /** How many archives it lies inside, and the outermost of them. */
  depth?: number;
  outermost?: Zip;
  /** Whether its names are likely to be needed no more once it is open. */
  isFleeting?: boolean;
  /** JDK 8 overlooks the names and the extra fields that later ones reject. */
  isLenient?: boolean;
}

export class Zip {
  readonly shift: number;
  readonly laxity: string | undefined;
  /** For each entry that is being inflated ahead, its job. */
  announced: { ahead: Ahead; jobs: Int32Array } | undefined;
  private table: NameTable;
  private hasNames = true;
  private inflatedBytes = 0;
  private readonly directoryStart: number;
  private readonly metaInfPositions: number[];
  private knownMetaInf: { name: string; position: number }[] | undefined;
  private knownDates:
    | { oldest: number; newest: number; areFixed: boolean; decoded: Map<number, Timestamp> }
    | undefined;

  constructor(
    readonly bytes: Bytes,
    readonly location: string,
    private readonly facts: ZipFacts = {},
  ) {
    const spareFor = (size: number): Buffer => {
      if (!facts.isFleeting || size > SPARE.length) return keptBuffer(size);
      if (borrower !== undefined) borrower.hasNames = false;
      borrower = this;
      return SPARE;
    };
    const { names, shift, laxity, metaInf, start } = readZipDirectory(bytes, spareFor, facts.isLenient);
    this.table = names;
    this.shift = shift;
    this.laxity = laxity;
    this.directoryStart = start;
    this.metaInfPositions = metaInf;
  }

  /** Good until another archive is opened. `keepNames` gives a table that lasts. */
  get names(): NameTable {
    return this.hasNames ? this.table : this.keepNames();
  }

  keepNames(): NameTable {
    if (!this.hasNames || borrower === this) {
      const { bytes, starts, lengths, hashes } = this.table;
      try {
        this.table = new NameTable(
          this.bytes.read(this.directoryStart, bytes.length, keptBuffer(bytes.length)),
          starts,
          lengths,
          hashes,
        );
      } catch (error) {
        throw new JwhichError(
          `${this.location} can no longer be read: ${causeOf(error)}. Ask again once the build has ended.`,
        );
      }
      this.hasNames = true;
      if (borrower === this) borrower = undefined;
    }
    return this.table;
  }

  /** The files under META-INF/, in any case. */
  get metaInf(): { name: string; position: number }[] {
    this.knownMetaInf ??= this.metaInfPositions
      .filter((position) => !this.names.isFolder(position))
      .map((position) => ({ name: this.names.name(position), position }));
    return this.knownMetaInf;
  }

  /** The last file whose name, in upper case, is this one under META-INF/. */
  findInAnyCase(name: string): ZipEntry | undefined {
    const isIt = (position: number): boolean =>
      this.table.lengths[position] === name.length && this.names.name(position).toUpperCase() === name;
    const position = this.metaInfPositions.findLast(isIt);
    return position === undefined ? undefined : this.entry(position);
  }

  entry(position: number): ZipEntry {
    return new ZipEntry(this, position);
  }

  find(name: string): ZipEntry | undefined {
    if (!this.table.hashes.includes(NameTable.asking(name).hashes[0])) return undefined;
    const position = this.names.lastIndexOf(name);
    return position < 0 ? undefined : this.entry(position);
  }

  /** Whether the directory records the same CRC and size for two entries. Making no objects matters here. */
  hasSameChecksum(position: number, other: Zip, otherPosition: number): boolean {
    const { view, starts } = this.names;
    const { view: otherView, starts: otherStarts } = other.names;
    const at = starts[position] - RECORD_SIZE;
    const otherAt = otherStarts[otherPosition] - RECORD_SIZE;
    if (view.getInt32(at + 16, true) !== otherView.getInt32(otherAt + 16, true)) return false; // CRC
    const size = view.getInt32(at + 24, true); // uncompressed size, or the zip64 marker
    if (size !== -1 && size === otherView.getInt32(otherAt + 24, true)) return true;
    return this.entry(position).size === other.entry(otherPosition).size;
  }

  /** Where another thread can find an entry. Whatever needs zip64, or is damaged, is left to `read`. */
  deflatedAt(position: number): Deflated | undefined {
    const { view, starts, lengths } = this.names;
    const { onDisk } = this.bytes;
    const at = starts[position] - RECORD_SIZE;
    const storedSize = view.getUint32(at + 20, true);
    const size = view.getUint32(at + 24, true);
    const offset = view.getUint32(at + 42, true); // of the local header
    const start = this.shift + offset;
    const isSound = storedSize <= mostStored(size) && start + storedSize <= this.bytes.size && offset !== IN_ZIP64;
    const isDeflated = view.getUint16(at + 10, true) === 8; // compression method
    return onDisk && isDeflated && isSound
      ? { onDisk, start, nameLength: lengths[position], storedSize, size }
      : undefined;
  }

  /** In the order of the central directory. */
  entries(): ZipEntry[] {
    return Array.from({ length: this.names.count }, (_, position) => this.entry(position));
  }

  /** Opens an archive inside this one, with nothing written to disk. */
  nested(entry: ZipEntry): Zip {
    const location = `${this.location}!/${entry.path}`;
    const fix = "Unpack the outer archive and ask again.";
    const { depth = 0, outermost = this } = this.facts;
    if (depth >= LIMITS.nestingDepth) throw overLimit(`The nesting of ${location}`, depth, "archives", fix);
    if (entry.isDeflated && entry.size > LIMITS.nestedArchiveBytes) {
      throw tooLarge(entry.size, LIMITS.nestedArchiveBytes);
    }
    outermost.inflatedBytes += entry.isDeflated ? entry.size : 0;
    const most = LIMITS.nestedTotalBytes + outermost.bytes.size * 10;
    if (outermost.inflatedBytes > most)
      throw overLimit(`The inflated size of the archives in ${outermost.location}`, most, "bytes", fix);
    const bytes = entry.isDeflated ? reloadable(entry.size, () => lasting(entry.read(entry.size))) : entry.data();
    return new Zip(bytes, location, { depth: depth + 1, outermost, isLenient: this.facts.isLenient });
  }

  /** The range of its entries' DOS dates, and whether a build gave all one date. */
  get dates(): NonNullable<Zip["knownDates"]> {
    if (this.knownDates === undefined) {
      const { view, starts, count } = this.names;
      let [oldest, newest] = [0xffffffff, 0];
      for (let position = 0; position < count; position++) {
        const stamp = view.getUint32(starts[position] - RECORD_SIZE + 12, true); // time and date
        oldest = Math.min(oldest, stamp);
        newest = Math.max(newest, stamp);
      }
      // A small jar that was packed within one two-second step has one date too, and its file confirms that date.
      const isConfirmed = (): boolean => {
        const apart = Math.abs(dosTime(oldest) - (this.facts.writtenAt ?? 0));
        // Zones differ by quarters of an hour.
        return apart < 15 * 3_600_000 && (apart + 10_000) % 900_000 < 20_000;
      };
      this.knownDates = {
        oldest: dosTime(oldest),
        newest: dosTime(newest),
        areFixed: count > 1 && oldest === newest && !isConfirmed(),
        decoded: new Map(),
      };
    }
    return this.knownDates;
  }
}

export class ZipEntry implements Resource {
  constructor(
    private readonly zip: Zip,
    private readonly position: number,
  ) {}

  get path(): string {
    return this.zip.names.name(this.position);
  }

  get isFolder(): boolean {
    return this.zip.names.isFolder(this.position);
  }

  get isDeflated(): boolean {
    return this.field(8) >>> 16 === 8; // flags, then the compression method
  }

  get crc(): number {
    return this.field(16);
  }

  get size(): number {
    const size = this.field(24); // uncompressed size
    return size === IN_ZIP64 ? this.decode().uncompressedSize : size;
  }

  get comment(): string {
    return this.decode().fileCommentRaw.toString();
  }

  modified(): Timestamp {
    // Most entries share their date with many others, and have no extra field that refines it.
    const hasExtras = this.field(30) % 0x10000 !== 0;
    return hasExtras ? this.decodeDate() : remembered(this.zip.dates.decoded, this.field(12), () => this.decodeDate());
  }

  private decodeDate(): Timestamp {
    const record = this.decode();
    const time = record.getLastModDate({ timezone: "UTC" }).getTime();
    const zoned = record.extraFields.some(({ id }) => id === 0x5455 || id === 0x000a); // Unix and NTFS times
    return timestamp(time, zoned, this.zip.dates.areFixed);
  }

  read(limit: number, known?: Buffer): Buffer {
    const { size } = this;
    if (size > limit) throw tooLarge(size, limit);
    const job = this.zip.announced?.jobs[this.position] ?? -1;
    const early = job < 0 ? undefined : this.zip.announced?.ahead.take(job);
    if (early !== undefined) return early;
    const stored = known ?? this.stored();
    const content = this.isDeflated ? inflate(stored, size) : stored;
    if (content.length !== size) throw new UnreadableError(WRONG_SIZE);
    return content;
  }

  /** The recorded number of bytes and no more, which is all that the JVM reads of a small manifest. */
  readRecordedSize(): Buffer {
    const { size } = this;
    if (!this.isDeflated || size > 0xffff) return this.read(size);
    // Deflate expands a thousandfold at most, which bounds what this much input can give.
    const stored = this.stored(size + 1024);
    const content = inflate(stored, size, true);
    if (content.length < size) throw new UnreadableError(WRONG_SIZE);
    return content.subarray(0, size);
  }

  stored(most = Number.POSITIVE_INFINITY): Buffer {
    const { bytes, names } = this.zip;
    const start = this.headerStart();
    const length = Math.min(this.storedSize(), most);
    if (length > mostStored(this.size)) throw new UnreadableError("its recorded sizes contradict each other");
    return storedData(bytes, start, names.lengths[this.position], length);
  }

  isSame(other: Resource): boolean {
    return other instanceof ZipEntry && other.zip === this.zip && other.position === this.position;
  }

  announce(ahead: Ahead): void {
    const { zip } = this;
    const deflated = zip.deflatedAt(this.position);
    if (deflated === undefined) return;
    if (zip.announced?.ahead !== ahead) zip.announced = { ahead, jobs: new Int32Array(zip.names.count).fill(-1) };
    zip.announced.jobs[this.position] = ahead.add(deflated);
  }

  /** The stored bytes, for random access. */
  data(): Bytes {
    const start = this.headerStart();
    const skip = headerLength(this.zip.bytes.read(start, LOCAL_HEADER_SIZE));
    return partOf(this.zip.bytes, start + skip, this.storedSize());
  }

  async *pieces(): AsyncGenerator<Buffer> {
    const stored = piecesOf(this.data());
    if (!this.isDeflated) return yield* stored;
    let size = 0;
    for await (const piece of inflatePieces(stored)) {
      size += piece.length;
      if (size > this.size) break;
      yield piece;
    }
    if (size !== this.size) throw new UnreadableError(WRONG_SIZE);
  }

  decode(): Entry {
    const { bytes, starts } = this.zip.names;
    return decodeRecord(bytes, starts[this.position] - RECORD_SIZE);
  }

  private storedSize(): number {
    const size = this.field(20); // compressed size
    return size === IN_ZIP64 ? this.decode().compressedSize : size;
  }

  private headerStart(): number {
    const offset = this.field(42); // local header offset
    return this.zip.shift + (offset === IN_ZIP64 ? this.decode().relativeOffsetOfLocalHeader : offset);
  }

  private field(offset: number): number {
    const { view, starts } = this.zip.names;
    return view.getUint32(starts[this.position] - RECORD_SIZE + offset, true);
  }
}

/** No deflater adds this much, so a larger figure is damage, and must not size a buffer. */
function mostStored(size: number): number {
  return size * 2 + 1024;
}
