// Has other threads summarise the classes that will soon be needed. What they have not done, the main thread does as
// usual, so the answer is the same on any number of cores.

import type { Symbols } from "../classfile/symbols.js";
import type { OnDisk } from "../containers/bytes.js";
import type { NameIndex } from "../indexer/name-index.js";
import { LIMITS } from "../system/limits.js";
import { spareCores, startThread } from "../system/threads.js";
import { FILE, HINTS, placeOfHint, type Shared } from "./job-table.js";

/** The build takes it from worker.ts. */
declare const SUMMARISER: string;

/** The main thread links what the others summarise, and cannot keep up with more. */
const MOST_THREADS = 3;
/** Among them all. With the main thread's, low enough for `ulimit -n 128`. */
const MOST_OPEN_FILES = 24;
/** Half the ring, so that no hint is overwritten while a thread reads it. */
const MOST_WAITING = HINTS.capacity / 2;

const sharedWords = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(count * 4));

export class WorkerPool {
  private readonly shared: Shared;
  private added = 0;

  /** Undefined on a machine with one core. */
  static start(index: NameIndex, symbols: Symbols, results: Int32Array, states: Int32Array): WorkerPool | undefined {
    return spareCores() > 0 ? new WorkerPool(index, symbols, results, states) : undefined;
  }

  private constructor(index: NameIndex, symbols: Symbols, results: Int32Array, states: Int32Array) {
    const files = sharedWords(states.length * FILE.size);
    const slots = sharedWords(2 ** Math.ceil(Math.log2(states.length * 1.25 + 2)));
    const hints = sharedWords(HINTS.size + HINTS.capacity * 2);
    this.shared = { symbols: symbols.memory, results, states, files, slots, hints };
    const threads = Math.min(spareCores(), MOST_THREADS);
    for (let left = threads; left > 0; left--)
      startThread(SUMMARISER, { ...this.shared, openFiles: Math.floor(MOST_OPEN_FILES / threads) });
    // They read the table only after a hint, and take longer to start than it takes to fill.
    for (let owner = 0; owner < index.listings.length; owner++) this.addFiles(index, owner, symbols);
  }

  /** How many hints no thread has come to. */
  get backlog(): number {
    return this.added - this.shared.hints[HINTS.taken];
  }

  /** Says what will be needed. See `HINT`. The threads hear of it at the next `flush`. */
  hint(first: number, second: number): void {
    if (this.backlog >= MOST_WAITING) return;
    const at = placeOfHint(this.added++);
    this.shared.hints[at] = first;
    this.shared.hints[at + 1] = second;
  }

  flush(): void {
    Atomics.store(this.shared.hints, HINTS.added, this.added);
    Atomics.notify(this.shared.hints, HINTS.added);
  }

  private addFiles(index: NameIndex, owner: number, symbols: Symbols): void {
    const { files, slots } = this.shared;
    const { zip, names } = index.listings[owner];
    const [first, end] = index.filesOf(owner);
    const onDisk: OnDisk | undefined = zip?.bytes.onDisk;
    if (zip === undefined || onDisk === undefined || onDisk.start + zip.bytes.size >= 2 ** 31) return;
    const archive = symbols.of(JSON.stringify({ ...onDisk, start: 0 }));
    for (let file = first; file < end; file++) {
      const deflated = index.isFirst(file) ? zip.deflatedAt(file - first) : undefined;
      if (deflated === undefined || deflated.size > LIMITS.classBytes) continue;
      const at = file * FILE.size;
      const hash = names.hashes[file - first];
      files[at + FILE.hash] = hash;
      files[at + FILE.archive] = archive;
      files[at + FILE.start] = onDisk.start + deflated.start;
      files[at + FILE.nameLength] = deflated.nameLength;
      files[at + FILE.storedSize] = deflated.storedSize;
      files[at + FILE.inflatedSize] = deflated.size;
      let slot = (hash >> 2) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = file + 1;
    }
  }
}
