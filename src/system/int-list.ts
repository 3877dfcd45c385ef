// A growing list of 32-bit integers. It lies outside the heap, so the collector never walks it.

export class IntList {
  values: Int32Array;
  length = 0;

  constructor(capacity = 1024) {
    this.values = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = widened(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  /** Adds `count` places, and gives the first. They hold zeroes unless the list was longer before. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.values.length) this.values = widened(this.values, this.length);
    return start;
  }
}

/** A copy with room for `least` values. Memory costs nothing until it is touched, so it grows in large steps. */
export function widened<T extends Int32Array | Uint16Array | Uint8Array>(values: T, least: number): T {
  const wider = new (values.constructor as new (length: number) => T)(Math.max(least, values.length * 4));
  wider.set(values);
  return wider;
}
