// Inflates small entries. `inflateRawSync` builds a stream object for each call, which costs more than the inflating
// itself, so one engine is reused. Whatever that engine does not settle cleanly goes to the public function.
import zlib from "node:zlib";
import { errorCode, UnreadableError } from "../errors.js";

import { bufferFor } from "./scratch.js";

/** What Node's own synchronous functions use of a zlib stream. */
interface Engine {
  _handle?: {
    reset(): void;
    writeSync(
      flush: number,
      input: Buffer,
      inStart: number,
      inLength: number,
      output: Buffer,
      outStart: number,
      outLength: number,
    ): void;
    onerror: () => void;
  };
  /** After a write, the room that is left in the output. */
  _writeState?: Uint32Array;
}

let engine: Engine | undefined;
let hasFailed = false;

function inflateOnEngine(stored: Buffer, size: number): Buffer | undefined {
  engine ??= zlib.createInflateRaw({ chunkSize: 64 }) as Engine;
  const { _handle: handle, _writeState: state } = engine;
  if (typeof handle?.writeSync !== "function" || state === undefined) return undefined;
  handle.onerror = noteFailure;
  hasFailed = false;
  // One spare byte shows an entry that is larger than it says.
  const output = bufferFor(size + 1);
  handle.reset();
  handle.writeSync(zlib.constants.Z_FINISH, stored, 0, stored.length, output, 0, output.length);
  return !hasFailed && state[0] === 1 ? output.subarray(0, size) : undefined;
}

function noteFailure(): void {
  hasFailed = true;
}

/** Gives at most one byte more than `size`. With `isPartial`, it gives whatever the start of a stream holds. */
export function inflate(stored: Buffer, size: number, isPartial = false): Buffer {
  const chunkSize = Math.max(size + 1, 64);
  try {
    const content = inflateOnEngine(stored, size);
    if (content !== undefined) return content;
    const bound = isPartial ? { finishFlush: zlib.constants.Z_SYNC_FLUSH } : { maxOutputLength: chunkSize };
    return zlib.inflateRawSync(stored, { chunkSize, ...bound });
  } catch (error) {
    throw asDamage(error);
  }
}

export async function* inflatePieces(stored: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { pipeline } = await import("node:stream");
  try {
    yield* pipeline(stored, zlib.createInflateRaw({ chunkSize: 1 << 18 }), () => {});
  } catch (error) {
    throw asDamage(error);
  }
}

function asDamage(error: unknown): unknown {
  const code = errorCode(error);
  if (code === "ERR_BUFFER_TOO_LARGE") return new UnreadableError("it inflates to more than the size that is recorded");
  return code?.startsWith("Z_") ? new UnreadableError("its compressed data is damaged") : error;
}
