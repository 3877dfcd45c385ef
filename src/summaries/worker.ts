// A thread that summarises classes. It passes over whatever is out of the ordinary, which the main thread then meets
// and reports itself.
import { workerData } from "node:worker_threads";
import { Symbols } from "../classfile/symbols.js";
import { type FileBytes, limitOpenFiles, reopened } from "../containers/bytes.js";
import { storedData } from "../containers/entry-data.js";
import { inflate } from "../containers/inflate.js";
import { withScratch } from "../containers/scratch.js";
import { remembered } from "../system/collections.js";
import { claimNext, JOB, placeOf, QUEUE, type Shared, STATE } from "./jobs.js";
import { Summariser } from "./summariser.js";

/** A main thread that asks for nothing for this long has had its answer. */
const PATIENCE_MS = 5000;

const { queue, results, symbols: memory, openFiles } = workerData as Shared & { openFiles: number };
const symbols = new Symbols(memory);
const summariser = new Summariser(symbols);
const files = new Map<number, FileBytes | undefined>();
const open = (file: number): FileBytes | undefined => reopened(JSON.parse(symbols.decode(file)));

/** Whether the summary is among the results. */
function summarise(job: number): boolean {
  const bytes = remembered(files, queue[job + JOB.file], open);
  if (bytes === undefined) return false;
  const size = queue[job + JOB.inflatedSize];
  const stored = storedData(bytes, queue[job + JOB.start], queue[job + JOB.nameLength], queue[job + JOB.storedSize]);
  const content = inflate(stored, size);
  if (content.length !== size) return false;
  const summary = summariser.summarise(content, queue[job + JOB.depth]);
  if (Atomics.load(queue, QUEUE.filled) + summary.length > results.length) return false;
  queue[job + JOB.result] = Atomics.add(queue, QUEUE.filled, summary.length);
  results.set(summary, queue[job + JOB.result]);
  return true;
}

function run(job: number): void {
  let isDone = false;
  try {
    isDone = withScratch(() => summarise(job));
  } catch {
    // The main thread does it again, and says what is wrong.
  }
  Atomics.store(queue, job + JOB.state, isDone ? STATE.done : STATE.passed);
  Atomics.notify(queue, job + JOB.state);
}

limitOpenFiles(openFiles);
for (let isWanted = true; isWanted; ) {
  const added = Atomics.load(queue, QUEUE.added);
  const job = claimNext(queue, STATE.running);
  if (job >= 0) run(placeOf(job));
  else isWanted = Atomics.wait(queue, QUEUE.added, added, PATIENCE_MS) !== "timed-out";
}
