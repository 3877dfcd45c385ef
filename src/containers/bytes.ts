// Random access to the bytes of a file, of a part of one, or of an inflated nested archive.
import fs from "node:fs";
import { UnreadableError } from "../errors.js";

/** A file as it was when it was opened, and where some bytes start in it. */
export interface OnDisk {
  file: string;
  size: number;
  writtenAt: number;
  start: number;
}

export interface Bytes {
  readonly size: number;
  /** Undefined for bytes that lie in memory alone. */
  readonly onDisk?: OnDisk;
  /** Exactly `length` bytes, in `spare` if that is given. */
  read(position: number, length: number, spare?: Buffer): Buffer;
}

/** With the second thread's, low enough for `ulimit -n 128`. A file that was closed to stay below it reopens on demand. */
let mostOpenFiles = 64;
const openFiles = new Set<FileBytes>();

/**
 * A call to the system costs as much as copying 16 KB, and an entry is a tenth of that. So a file that is read in
 * order, as when two versions of a jar are compared, is read ahead.
 */
const WINDOW_SIZE = 32 * 1024;
const NEAR = WINDOW_SIZE / 2;
/** Opening an archive takes this many, and no window. */
const FEW_READS = 4;
const spareWindows: Buffer[] = [];

export function limitOpenFiles(most: number): void {
  mostOpenFiles = most;
}

export function closeFiles(): void {
  inMemory.clear();
  for (const file of openFiles) file.close();
}

export class FileBytes implements Bytes {
  readonly size: number;
  private descriptor: number | undefined;
  private wasOpen = false;
  /** Where the last read ended, and the part of the file that was read ahead. */
  private lastEnd = -1;
  private nearReads = 0;
  private window: Buffer | undefined;
  private windowStart = 0;
  private windowEnd = 0;
  readonly onDisk: OnDisk;

  /** `stats` must be those of a regular file: opening a pipe would block. */
  constructor(
    private readonly file: string,
    stats: fs.Stats,
  ) {
    this.size = stats.size;
    this.onDisk = { file, size: stats.size, writtenAt: stats.mtimeMs, start: 0 };
  }

  read(position: number, length: number, spare?: Buffer): Buffer {
    checkRange(this, position, length);
    const bytes = targetFor(length, spare);
    const end = position + length;
    const isAhead = position >= this.lastEnd - NEAR && position < this.lastEnd + NEAR && length < NEAR;
    this.lastEnd = end;
    if (position < this.windowStart || end > this.windowEnd) {
      if (!isAhead || ++this.nearReads < FEW_READS) return this.fill(bytes, length, position);
      const size = Math.min(WINDOW_SIZE, this.size - position);
      this.windowEnd = 0;
      this.window ??= spareWindows.pop() ?? Buffer.allocUnsafeSlow(WINDOW_SIZE);
      this.fill(this.window, size, position);
      this.windowStart = position;
      this.windowEnd = position + size;
    }
    this.window?.copy(bytes, 0, position - this.windowStart, end - this.windowStart);
    return bytes;
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    if (this.window !== undefined) spareWindows.push(this.window);
    this.descriptor = undefined;
    this.window = undefined;
    this.windowEnd = 0;
    openFiles.delete(this);
  }

  private fill(bytes: Buffer, length: number, position: number): Buffer {
    const descriptor = this.descriptor ?? this.open();
    for (let done = 0; done < length; ) {
      const got = fs.readSync(descriptor, bytes, done, length - done, position + done);
      if (got === 0) throw new UnreadableError("the file shrank while jwhich was reading it");
      done += got;
    }
    return bytes;
  }

  private open(): number {
    if (openFiles.size >= mostOpenFiles) openFiles.values().next().value?.close();
    const descriptor = fs.openSync(this.file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    if (this.wasOpen) {
      const now = fs.fstatSync(descriptor);
      if (now.size !== this.size || now.mtimeMs !== this.onDisk.writtenAt) {
        fs.closeSync(descriptor);
        throw new UnreadableError("the file changed while jwhich was reading it");
      }
    }
    this.wasOpen = true;
    this.descriptor = descriptor;
    openFiles.add(this);
    return descriptor;
  }
}

/** For another thread. Undefined where the file has changed since. */
export function reopened({ file, size, writtenAt }: OnDisk): FileBytes | undefined {
  const stats = fs.statSync(file);
  return stats.size === size && stats.mtimeMs === writtenAt ? new FileBytes(file, stats) : undefined;
}

export function partOf(whole: Bytes, start: number, size: number): Bytes {
  checkRange(whole, start, size);
  return {
    size,
    onDisk: whole.onDisk && { ...whole.onDisk, start: whole.onDisk.start + start },
    read(position: number, length: number, spare?: Buffer): Buffer {
      checkRange(this, position, length);
      return whole.read(start + position, length, spare);
    },
  };
}

/** Bytes that `load` makes, and makes again after they were dropped: many inflated archives must not add up. */
export function reloadable(size: number, load: () => Buffer): Bytes {
  const bytes: Bytes = {
    size,
    read(position: number, length: number, spare?: Buffer): Buffer {
      checkRange(bytes, position, length);
      let content = inMemory.get(bytes);
      if (content === undefined) {
        makeRoom(size);
        content = load();
        inMemory.set(bytes, content);
      }
      // A copy, or the small piece that the caller keeps would hold the whole.
      const piece = targetFor(length, spare);
      content.copy(piece, 0, position, position + length);
      return piece;
    },
  };
  return bytes;
}

const MOST_BYTES_IN_MEMORY = 128 * 1024 * 1024;
const MOST_IN_MEMORY = 768;
const inMemory = new Map<Bytes, Buffer>();

function makeRoom(size: number): void {
  let total = size;
  for (const bytes of inMemory.keys()) total += bytes.size;
  for (const bytes of inMemory.keys()) {
    if (total <= MOST_BYTES_IN_MEMORY && inMemory.size < MOST_IN_MEMORY) return;
    inMemory.delete(bytes);
    total -= bytes.size;
  }
}

export async function* piecesOf(bytes: Bytes): AsyncGenerator<Buffer> {
  const step = 1024 * 1024;
  for (let at = 0; at < bytes.size; at += step) yield bytes.read(at, Math.min(step, bytes.size - at));
}

function targetFor(length: number, spare: Buffer | undefined): Buffer {
  return spare === undefined ? Buffer.allocUnsafe(length) : spare.length === length ? spare : spare.subarray(0, length);
}

function checkRange(bytes: Bytes, position: number, length: number): void {
  if (position < 0 || length < 0 || position + length > bytes.size) {
    throw new UnreadableError("its data lies outside the file");
  }
}
