// Memory that many reads share. Fresh buffers for a hundred thousand classes spend more time in page faults than in
// reading and inflating together.

const SCRATCH = Buffer.allocUnsafeSlow(4 * 1024 * 1024);
/** Undefined outside `withScratch`. */
let used: number | undefined;

/** The data of the archive entries that `work` reads is good only until it returns. */
export function withScratch<T>(work: () => T): T {
  const before = used;
  used ??= 0;
  try {
    return work();
  } finally {
    used = before;
  }
}

/** A copy to or from shared memory goes byte by byte, unless both sides start at a multiple of eight. */
export function aligned(size: number): number {
  return (size + 7) & ~7;
}

export function bufferFor(size: number): Buffer {
  if (used === undefined || used + size > SCRATCH.length) return Buffer.allocUnsafe(size);
  const start = used;
  used += aligned(size);
  return SCRATCH.subarray(start, start + size);
}

const SLAB_SIZE = 4 * 1024 * 1024;
let slab = Buffer.alloc(0);

/** Memory that is kept to the end of a question. Many pieces share one allocation. */
export function keptBuffer(size: number): Buffer {
  if (size > SLAB_SIZE / 4) return Buffer.allocUnsafe(size);
  if (size > slab.length) slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
  const piece = slab.subarray(0, size);
  slab = slab.subarray(size);
  return piece;
}

/** The same bytes, safe to keep. */
export function lasting(bytes: Buffer): Buffer {
  return bytes.buffer === SCRATCH.buffer ? Buffer.from(bytes) : bytes;
}

const SCRATCH_NUMBERS = new Int32Array(SCRATCH.buffer);
const NUMBERS_IN_SLAB = 1 << 16;
let numberSlab = new Int32Array(0);
let usedNumbers = 0;

/** Zeroes that last as long as `bytes` do. Outside the heap, they cost the collector nothing. */
export function numbersBeside(bytes: Buffer, count: number): Int32Array {
  const start = ((used ?? 0) + 3) >> 2;
  if (used !== undefined && bytes.buffer === SCRATCH.buffer && start + count <= SCRATCH_NUMBERS.length) {
    used = aligned((start + count) * 4);
    return SCRATCH_NUMBERS.subarray(start, start + count).fill(0);
  }
  if (usedNumbers + count > numberSlab.length)
    [numberSlab, usedNumbers] = [new Int32Array(Math.max(count, NUMBERS_IN_SLAB)), 0];
  usedNumbers += count;
  return numberSlab.subarray(usedNumbers - count, usedNumbers);
}
