// Has other threads summarise the classes that will soon be needed. What they have not done, the main thread does as
// usual, so the answer is the same on any number of cores.

import type { Symbols } from "../classfile/symbols.js";
import type { OnDisk } from "../containers/bytes.js";
import type { Deflated } from "../containers/resource.js";
import { remembered } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import { spareCores, startThread } from "../system/threads.js";
import { claimNext, JOB, placeOf, QUEUE, type Shared, STATE } from "./jobs.js";
import type { DEPTH } from "./layout.js";

/** The build takes it from worker.ts. */
declare const SUMMARISER: string;

/** Each thread compiles the code anew, which takes as long as summarising about this many classes. */
const JOBS_PER_THREAD = 1500;
/** The main thread links what the others summarise, and cannot keep up with more. */
const MOST_THREADS = 4;
/** Among them all. With the main thread's, low enough for `ulimit -n 128`. */
const MOST_OPEN_FILES = 24;
/** A class takes a fraction of a millisecond. One that takes this long is summarised here. */
const MOST_WAIT_MS = 200;
/** Several times what the usual class takes. Once the results are full, the main thread does the rest. */
const RESULT_BYTES_PER_FILE = 4096;
const MOST_RESULT_BYTES = 1 << 30;

export class WorkerPool {
  readonly results: Int32Array;
  private readonly queue: Int32Array;
  private readonly files = new Map<OnDisk, number>();
  private added = 0;
  private threads = 0;

  /** Undefined on a machine with one core. */
  static forFiles(symbols: Symbols, files: number): WorkerPool | undefined {
    const most = Math.min(spareCores(), MOST_THREADS);
    return most > 0 ? new WorkerPool(symbols, files + JOBS_PER_THREAD, most) : undefined;
  }

  private constructor(
    private readonly symbols: Symbols,
    files: number,
    private readonly mostThreads: number,
  ) {
    this.queue = new Int32Array(new SharedArrayBuffer(placeOf(files * 2) * 4));
    this.results = new Int32Array(new SharedArrayBuffer(Math.min(files * RESULT_BYTES_PER_FILE, MOST_RESULT_BYTES)));
  }

  /** How many jobs no thread has come to. */
  get backlog(): number {
    return this.added - this.queue[QUEUE.taken];
  }

  /** Gives the number of the job, or -1 where it is not taken. */
  add({ onDisk, start, nameLength, storedSize, size }: Deflated, depth: DEPTH): number {
    const { queue } = this;
    const at = placeOf(this.added);
    if (at >= queue.length || size > LIMITS.classBytes || onDisk.start + start >= 2 ** 31) return -1;
    queue[at + JOB.depth] = depth;
    queue[at + JOB.file] = remembered(this.files, onDisk, this.describe);
    queue[at + JOB.start] = onDisk.start + start;
    queue[at + JOB.nameLength] = nameLength;
    queue[at + JOB.storedSize] = storedSize;
    queue[at + JOB.inflatedSize] = size;
    Atomics.store(queue, QUEUE.added, ++this.added);
    if (this.backlog <= this.threads) Atomics.notify(queue, QUEUE.added);
    if (this.threads < this.mostThreads && this.added > this.threads * JOBS_PER_THREAD) this.addThread();
    return this.added - 1;
  }

  depthOf(job: number): DEPTH {
    return this.queue[placeOf(job) + JOB.depth];
  }

  isRunning(job: number): boolean {
    return Atomics.load(this.queue, placeOf(job)) === STATE.running;
  }

  /** Takes the next job away from the threads. -1 where none is free. */
  claimAny(): number {
    return claimNext(this.queue, STATE.passed);
  }

  /** Where a job's summary starts among the results. -1 where it is left to the caller. */
  resultOf(job: number): number {
    const { queue } = this;
    const at = placeOf(job);
    if (Atomics.compareExchange(queue, at, STATE.free, STATE.passed) === STATE.running)
      Atomics.wait(queue, at, STATE.running, MOST_WAIT_MS);
    return Atomics.load(queue, at) === STATE.done ? queue[at + JOB.result] : -1;
  }

  private readonly describe = (onDisk: OnDisk): number => this.symbols.of(JSON.stringify({ ...onDisk, start: 0 }));

  private addThread(): void {
    const shared: Shared = { symbols: this.symbols.memory, queue: this.queue, results: this.results };
    startThread(SUMMARISER, { ...shared, openFiles: Math.floor(MOST_OPEN_FILES / this.mostThreads) });
    this.threads++;
  }
}
