// Has a second thread inflate the entries that are about to be read. What it has not done is read as usual, so the
// answer is the same on any number of cores.

import { remembered } from "../../system/collections.js";
import { spareCores, startThread } from "../../system/threads.js";
import type { OnDisk } from "../bytes.js";
import type { Ahead, Deflated, Resource } from "../resource.js";
import { aligned, bufferFor } from "../scratch.js";
import { JOB, type Plan, SLOT_SIZE, SLOTS, STATE } from "./plan.js";

/** The build takes it from inflater.ts, so that it needs no file. */
declare const INFLATER: string;

/** Starting a thread takes as long as inflating about half this many classes. */
const FEWEST_STEPS = 5000;
/** A batch takes a few milliseconds. One that takes this long is read here. */
const MOST_WAIT_MS = 200;

export class ReadAhead implements Ahead {
  private readonly plan: Plan;
  private readonly files = new Map<string, number>();
  private readonly numbers: number[] = [];
  private readonly onDisk: OnDisk[] = [];
  /** For each step, the batch where its reading starts. */
  private readonly batches: Int32Array;
  private batch = 0;
  private filled = 0;

  /** For work that goes through `steps` in order. Undefined where a thread would not repay its start. */
  static of<T>(steps: ArrayLike<T>, readBy: (step: T) => readonly Resource[]): ReadAhead | undefined {
    const worker = steps.length >= FEWEST_STEPS && spareCores() > 0 ? startThread(INFLATER) : undefined;
    if (worker === undefined) return undefined;
    const ahead = new ReadAhead(steps.length, (step) => readBy(steps[step]));
    worker.postMessage(ahead.plan);
    return ahead;
  }

  private constructor(steps: number, readBy: (step: number) => readonly Resource[]) {
    this.batches = new Int32Array(steps);
    for (let step = 0; step < steps; step++) {
      this.batches[step] = this.batch;
      for (const resource of readBy(step)) resource.announce?.(this);
    }
    const jobs = new Float64Array(new SharedArrayBuffer(this.numbers.length * 8));
    jobs.set(this.numbers);
    this.numbers.length = 0;
    this.plan = {
      files: this.onDisk,
      jobs,
      isReady: new Uint8Array(new SharedArrayBuffer(jobs.length / JOB.length)),
      states: new Int32Array(new SharedArrayBuffer((this.batch + 1) * 4)),
      reached: new Int32Array(new SharedArrayBuffer(4)),
      ring: new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_SIZE)),
    };
  }

  add({ onDisk, start, nameLength, storedSize, size }: Deflated): number {
    if (size > SLOT_SIZE) return -1;
    if (this.filled + size > SLOT_SIZE) [this.batch, this.filled] = [this.batch + 1, 0];
    const file = this.files.get(onDisk.file) ?? remembered(this.files, onDisk.file, () => this.onDisk.push(onDisk) - 1);
    this.numbers.push(file, onDisk.start + start, nameLength, storedSize, size, this.batch, this.filled);
    this.filled += aligned(size);
    return this.numbers.length / JOB.length - 1;
  }

  /** The work has come to this step, and is done with those before it. */
  moveTo(step: number): void {
    const { reached } = this.plan;
    if (this.batches[step] <= reached[0]) return;
    Atomics.store(reached, 0, this.batches[step]);
    Atomics.notify(reached, 0);
  }

  take(job: number): Buffer | undefined {
    const { jobs, isReady, states, reached, ring } = this.plan;
    const at = job * JOB.length;
    const batch = jobs[at + JOB.batch];
    if (batch < reached[0]) return undefined;
    const isDue = batch <= reached[0] + 1;
    if (isDue && Atomics.compareExchange(states, batch, STATE.free, STATE.passed) === STATE.inflating) {
      Atomics.wait(states, batch, STATE.inflating, MOST_WAIT_MS);
      Atomics.compareExchange(states, batch, STATE.inflating, STATE.passed);
    }
    if (Atomics.load(states, batch) !== STATE.inflated || isReady[job] === 0) return undefined;
    const start = (batch % SLOTS) * SLOT_SIZE + jobs[at + JOB.output];
    const content = bufferFor(jobs[at + JOB.size]);
    content.set(ring.subarray(start, start + content.length));
    return content;
  }
}
