// What the reader and the inflater share. Entries are inflated in batches, into a ring of slots.
import type { OnDisk } from "../bytes.js";

export const SLOT_SIZE = 256 * 1024;
export const SLOTS = 16;

/** The numbers that describe one entry. `output` is its place within its slot. */
export enum JOB {
  file = 0,
  start = 1,
  nameLength = 2,
  storedSize = 3,
  size = 4,
  batch = 5,
  output = 6,
  length = 7,
}

/** Who has a batch. Each is taken once, by whichever thread comes to it first. */
export enum STATE {
  free = 0,
  inflating = 1,
  inflated = 2,
  passed = 3,
}

export interface Plan {
  files: OnDisk[];
  jobs: Float64Array;
  /** For each job, 1 once its content is in the ring. */
  isReady: Uint8Array;
  states: Int32Array;
  /** One number: the batch that the reader has come to. The slots of earlier ones are free. */
  reached: Int32Array;
  ring: Uint8Array;
}
