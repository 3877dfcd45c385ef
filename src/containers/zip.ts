// A zip file: its entries by position, and their data. It knows nothing of manifests or class loading.
import zlib from "node:zlib";
import type { Entry } from "yauzl";
import { remembered } from "../collections.js";
import { errorCode, UnreadableError } from "../errors.js";
import { LIMITS, overLimit } from "../limits.js";
import { type Bytes, partOf, piecesOf, reloadable } from "./bytes.js";
import { type Resource, type Timestamp, timestamp, tooLarge } from "./container.js";
import type { NameTable } from "./name-table.js";
import { IN_ZIP64, LOCAL_SIGNATURE, RECORD_SIZE, readZipDirectory } from "./zip-directory.js";
import { decodeRecord } from "./zip-record.js";

const LOCAL_HEADER_SIZE = 30;
const WRONG_SIZE = "its data does not have the size that the archive records";

export class Zip {
  readonly names: NameTable;
  readonly shift: number;
  readonly laxity: string | undefined;
  /** The files under META-INF/, in any case. */
  readonly metaInf: { name: string; position: number }[] = [];
  /** Decoded dates by their DOS form. */
  readonly dates = new Map<number, Timestamp>();
  private fixedDates: boolean | undefined;

  constructor(
    readonly bytes: Bytes,
    readonly location: string,
    /** When the archive's own file was written, where it has one. */
    private readonly writtenAt?: number,
    private readonly depth = 0,
  ) {
    const { names, shift, laxity, metaInf } = readZipDirectory(bytes, location);
    this.names = names;
    this.shift = shift;
    this.laxity = laxity;
    for (const position of metaInf) {
      if (!names.isFolder(position)) this.metaInf.push({ name: names.name(position), position });
    }
  }

  entry(position: number): ZipEntry {
    return new ZipEntry(this, position);
  }

  find(name: string): ZipEntry | undefined {
    const position = this.names.lastIndexOf(name);
    return position < 0 ? undefined : this.entry(position);
  }

  /** In the order of the central directory. */
  entries(): ZipEntry[] {
    return Array.from({ length: this.names.count }, (_, position) => this.entry(position));
  }

  /** Opens an archive inside this one, with nothing written to disk. */
  nested(entry: ZipEntry): Zip {
    const location = `${this.location}!/${entry.path}`;
    const fix = "Unpack the outer archive and ask again.";
    if (this.depth >= LIMITS.nestingDepth) throw overLimit(`The nesting of ${location}`, this.depth, "archives", fix);
    if (entry.isDeflated && entry.size > LIMITS.nestedArchiveBytes) {
      throw overLimit(`The compressed archive ${location}`, LIMITS.nestedArchiveBytes, "bytes", fix);
    }
    const bytes = entry.isDeflated ? reloadable(entry.size, () => entry.read(entry.size)) : entry.data();
    return new Zip(bytes, location, undefined, this.depth + 1);
  }

  /** Whether a build gave every entry one date, which then says nothing about any of them. */
  hasFixedDates(): boolean {
    if (this.fixedDates === undefined) {
      const { view, starts, count } = this.names;
      const stamp = (start: number): number => view.getInt32(start - RECORD_SIZE + 12, true); // time and date
      const areAlike = count > 1 && starts.every((start) => stamp(start) === stamp(starts[0]));
      // A small jar that was packed within one two-second step has one date too, and its file confirms that date.
      const packedAt = (): number => this.entry(0).decode().getLastModDate().getTime();
      this.fixedDates = areAlike && !(Math.abs(packedAt() - (this.writtenAt ?? Number.NaN)) < 60_000);
    }
    return this.fixedDates;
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
    return hasExtras ? this.decodeDate() : remembered(this.zip.dates, this.field(12), () => this.decodeDate());
  }

  private decodeDate(): Timestamp {
    const record = this.decode();
    const time = record.getLastModDate({ timezone: "UTC" }).getTime();
    const zoned = record.extraFields.some(({ id }) => id === 0x5455 || id === 0x000a); // Unix and NTFS times
    return timestamp(time, zoned, this.zip.hasFixedDates());
  }

  read(limit: number, known?: Buffer): Buffer {
    const { size } = this;
    if (size > limit) throw tooLarge(`${this.zip.location}!/${this.path}`, limit);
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
    // No deflater adds this much, so a larger figure is damage, and must not size a buffer.
    if (length > this.size * 2 + 1024) throw new UnreadableError("its recorded sizes contradict each other");
    // One read takes header and data together, with room for the usual extra fields.
    const guess = LOCAL_HEADER_SIZE + names.lengths[this.position] + 40 + length;
    const piece = bytes.read(start, Math.min(guess, Math.max(bytes.size - start, LOCAL_HEADER_SIZE)));
    const skip = headerLength(piece);
    return skip + length <= piece.length ? piece.subarray(skip, skip + length) : bytes.read(start + skip, length);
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
    const { pipeline } = await import("node:stream");
    let size = 0;
    try {
      for await (const piece of pipeline(stored, zlib.createInflateRaw({ chunkSize: 1 << 18 }), () => {})) {
        size += piece.length;
        if (size > this.size) break;
        yield piece;
      }
    } catch (error) {
      throw asDamage(error);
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

function headerLength(header: Buffer): number {
  if (header.readUInt32LE(0) !== LOCAL_SIGNATURE) throw new UnreadableError("its local header is damaged");
  return LOCAL_HEADER_SIZE + header.readUInt16LE(26) + header.readUInt16LE(28); // name and extra field lengths
}

function inflate(stored: Buffer, size: number, isPartial = false): Buffer {
  // One spare byte lets zlib see the end of the data without a second buffer.
  const chunkSize = Math.max(size + 1, 64);
  const bound = isPartial ? { finishFlush: zlib.constants.Z_SYNC_FLUSH } : { maxOutputLength: chunkSize };
  try {
    return zlib.inflateRawSync(stored, { chunkSize, ...bound });
  } catch (error) {
    throw asDamage(error);
  }
}

function asDamage(error: unknown): unknown {
  const code = errorCode(error);
  if (code === "ERR_BUFFER_TOO_LARGE") return new UnreadableError("it inflates to more than the size that is recorded");
  return code?.startsWith("Z_") ? new UnreadableError("its compressed data is damaged") : error;
}
