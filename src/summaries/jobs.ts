// The queue of classes that other threads may summarise. It lies in shared memory, so no thread waits for a message.

/** The first words of the queue. Each counter has a cache line to itself. */
export enum QUEUE {
  /** How many jobs there are. */
  added = 0,
  /** How many of them a thread has come to. */
  taken = 16,
  /** How many words of the results are in use. */
  filled = 32,
  size = 48,
}

/** The words of one job. `file` is the symbol of its `OnDisk`, as JSON. */
export enum JOB {
  state = 0,
  depth = 1,
  file = 2,
  start = 3,
  nameLength = 4,
  storedSize = 5,
  inflatedSize = 6,
  /** Where its summary starts among the results. */
  result = 7,
  size = 8,
}

/** Each job is claimed once, by whichever thread comes to it first. */
export enum STATE {
  free = 0,
  running = 1,
  done = 2,
  /** It is left to the main thread. */
  passed = 3,
}

export interface Shared {
  symbols: SharedArrayBuffer;
  queue: Int32Array;
  results: Int32Array;
}

/** Where a job's words start. */
export function placeOf(job: number): number {
  return QUEUE.size + job * JOB.size;
}

/** Claims the first job that is free, and gives its number. -1 where there is none. */
export function claimNext(queue: Int32Array, state: STATE): number {
  for (let job = Atomics.load(queue, QUEUE.taken); job < Atomics.load(queue, QUEUE.added); ) {
    const found = Atomics.compareExchange(queue, QUEUE.taken, job, job + 1);
    if (found === job && Atomics.compareExchange(queue, placeOf(job), STATE.free, state) === STATE.free) return job;
    job = found === job ? job + 1 : found;
  }
  return -1;
}
