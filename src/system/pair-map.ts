// A map from two integers, of which the first is not 0, to a third. A Map would box each key, and a large program has a million.

const STRIDE = 3;

export class PairMap {
  /** Open addressing: each slot holds both parts of a key, and then the value. */
  private slots = new Int32Array(1024 * STRIDE);
  private mask = 1023;
  private count = 0;

  /** 0 where there is none. */
  get(first: number, second: number): number {
    return this.slots[this.slotOf(first, second) + 2];
  }

  set(first: number, second: number, value: number): void {
    const { slots } = this;
    const slot = this.slotOf(first, second);
    const isNew = slots[slot] === 0;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = value;
    if (isNew && ++this.count * 3 > this.mask * 2) this.spread();
  }

  private slotOf(first: number, second: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(Math.imul(first, 0x2545f491) ^ second, 0x9e3779b1 | 0);
    for (let at = (hash ^ (hash >>> 15)) & mask; ; at = (at + 1) & mask) {
      const slot = at * STRIDE;
      if (slots[slot] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
    }
  }

  private spread(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    this.mask = this.mask * 4 + 3;
    this.count = 0;
    for (let slot = 0; slot < old.length; slot += STRIDE)
      if (old[slot] !== 0) this.set(old[slot], old[slot + 1], old[slot + 2]);
  }
}
