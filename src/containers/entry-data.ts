// The stored bytes of one entry of a zip file, which follow its local header.
import { UnreadableError } from "../errors.js";
import type { Bytes } from "./bytes.js";
import { bufferFor } from "./scratch.js";
import { LOCAL_SIGNATURE } from "./zip-directory.js";

export const LOCAL_HEADER_SIZE = 30;

export function storedData(bytes: Bytes, start: number, nameLength: number, length: number): Buffer {
  // One read takes header and data together, with room for the usual extra fields.
  const guess = LOCAL_HEADER_SIZE + nameLength + 40 + length;
  const wanted = Math.min(guess, Math.max(bytes.size - start, LOCAL_HEADER_SIZE));
  const piece = bytes.read(start, wanted, bufferFor(wanted));
  const skip = headerLength(piece);
  return skip + length <= piece.length ? piece.subarray(skip, skip + length) : bytes.read(start + skip, length);
}

export function headerLength(header: Buffer): number {
  if (header.readUInt32LE(0) !== LOCAL_SIGNATURE) throw new UnreadableError("its local header is damaged");
  return LOCAL_HEADER_SIZE + header.readUInt16LE(26) + header.readUInt16LE(28); // name and extra field lengths
}
