// Random access to the bytes of a file, of a part of one, or of an inflated nested archive.
import fs from "node:fs";
import { UnreadableError } from "../errors.js";

export interface Bytes {
  readonly size: number;
  /** Exactly `length` bytes, in `spare` if that is given. */
  read(position: number, length: number, spare?: Buffer): Buffer;
}

/** Low enough for any `ulimit -n`; a file that was closed to stay below it reopens on demand. */
const MOST_OPEN_FILES = 96;
const openFiles = new Set<FileBytes>();

export function closeFiles(): void {
  inMemory.clear();
  for (const file of openFiles) file.close();
}

export class FileBytes implements Bytes {
  readonly size: number;
  private descriptor: number | undefined;
  private wasOpen = false;

  /** `stats` must be those of a regular file: opening a pipe would block. */
  constructor(
    private readonly file: string,
    private readonly stats: fs.Stats,
  ) {
    this.size = stats.size;
  }

  read(position: number, length: number, spare?: Buffer): Buffer {
    checkRange(this, position, length);
    const descriptor = this.descriptor ?? this.open();
    const bytes = targetFor(length, spare);
    for (let done = 0; done < length; ) {
      const got = fs.readSync(descriptor, bytes, done, length - done, position + done);
      if (got === 0) throw new UnreadableError("the file shrank while jwhich was reading it");
      done += got;
    }
    return bytes;
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    openFiles.delete(this);
  }

  private open(): number {
    if (openFiles.size >= MOST_OPEN_FILES) openFiles.values().next().value?.close();
    const descriptor = fs.openSync(this.file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    if (this.wasOpen) {
      const now = fs.fstatSync(descriptor);
      if (now.size !== this.size || now.mtimeMs !== this.stats.mtimeMs) {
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

export function partOf(whole: Bytes, start: number, size: number): Bytes {
  checkRange(whole, start, size);
  return {
    size,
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
const inMemory = new Map<Bytes, Buffer>();

function makeRoom(size: number): void {
  let total = size;
  for (const bytes of inMemory.keys()) total += bytes.size;
  for (const bytes of inMemory.keys()) {
    if (total <= MOST_BYTES_IN_MEMORY && inMemory.size < MOST_OPEN_FILES * 8) return;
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
