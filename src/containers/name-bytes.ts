// Hashes, compares and cuts names as bytes, several at a step.

const SLASH = 0x2f;
/** The bit of a hash that tells a name with a final slash, which saves going back to its bytes. */
export const IS_FOLDER = 2;
// Signed, so that they are small integers to the engine and never boxed.
const GOLDEN = 0x9e3779b1 | 0;
const HIGH_BITS = 0x80808080 | 0;

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Reads eight bytes at a time. The lowest bit of the result tells whether any byte is outside ASCII. */
export function hashName(view: DataView, start: number, length: number): number {
  const end = start + length;
  let even = length;
  let odd = 0;
  let bits = 0;
  if (length < 8) {
    for (let at = start; at < end; at++) {
      bits |= view.getUint8(at);
      even = Math.imul(even ^ view.getUint8(at), GOLDEN);
    }
  } else {
    // The last step overlaps the one before, in place of a loop over what is left.
    for (let next = start; next < end; next += 8) {
      const at = next + 8 > end ? end - 8 : next;
      const first = view.getInt32(at, true);
      const second = view.getInt32(at + 4, true);
      bits |= first | second;
      even = Math.imul(even ^ (even >>> 15) ^ first, GOLDEN);
      odd = Math.imul(odd ^ (odd >>> 15) ^ second, GOLDEN);
    }
  }
  const hash = Math.imul(even ^ (even >>> 15) ^ Math.imul(odd ^ (odd >>> 13), 0x2545f491), GOLDEN);
  const isFolder = length > 0 && view.getUint8(end - 1) === SLASH;
  return ((hash ^ (hash >>> 16)) << 2) | (isFolder ? IS_FOLDER : 0) | ((bits & HIGH_BITS) === 0 ? 0 : 1);
}

export function isAscii(hash: number): boolean {
  return (hash & 1) === 0;
}

/** Compares from the end, where names of one length and folders of one depth tend to differ. */
export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  if (length < 4) {
    for (let at = 0; at < length; at++) if (a.getUint8(aStart + at) !== b.getUint8(bStart + at)) return false;
    return true;
  }
  for (let at = length - 4; at > 0; at -= 4) {
    if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  }
  return a.getInt32(aStart, true) === b.getInt32(bStart, true);
}

/** How much of a name comes before its last slash; 0 for none. */
export function folderLength(view: DataView, start: number, length: number): number {
  let end = length;
  // Passes over four bytes at a time, until one of them is a slash.
  for (; end >= 4; end -= 4) {
    const word = view.getInt32(start + end - 4, true) ^ 0x2f2f2f2f;
    if (((word - 0x01010101) & ~word & HIGH_BITS) !== 0) break;
  }
  while (--end > 0) if (view.getUint8(start + end) === SLASH) return end;
  return 0;
}
