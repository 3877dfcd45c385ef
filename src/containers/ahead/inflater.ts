// The worker thread. It passes over whatever is out of the ordinary, which the reader then meets and reports itself.
import { parentPort } from "node:worker_threads";
import { ifReadable } from "../../errors.js";
import { type FileBytes, limitOpenFiles, reopened } from "../bytes.js";
import { storedData } from "../entry-data.js";
import { inflate } from "../inflate.js";
import { withScratch } from "../scratch.js";
import { JOB, type Plan, SLOT_SIZE, SLOTS, STATE } from "./plan.js";

/** A reader that stands still for this long has given up. */
const PATIENCE_MS = 10_000;

// The threads share one limit on open files.
limitOpenFiles(24);

parentPort?.once("message", ({ files, jobs, isReady, states, reached, ring }: Plan) => {
  const opened: (FileBytes | undefined)[] = [];
  const work = (job: number): void => {
    const at = job * JOB.length;
    const size = jobs[at + JOB.size];
    opened[jobs[at + JOB.file]] ??= reopened(files[jobs[at + JOB.file]]);
    const bytes = opened[jobs[at + JOB.file]];
    const content =
      bytes &&
      inflate(storedData(bytes, jobs[at + JOB.start], jobs[at + JOB.nameLength], jobs[at + JOB.storedSize]), size);
    if (content?.length !== size) return;
    ring.set(content, (jobs[at + JOB.batch] % SLOTS) * SLOT_SIZE + jobs[at + JOB.output]);
    isReady[job] = 1;
  };

  for (let batch = 0, job = 0; batch < states.length; batch++) {
    for (let now = Atomics.load(reached, 0); batch >= now + SLOTS; now = Atomics.load(reached, 0))
      if (Atomics.wait(reached, 0, now, PATIENCE_MS) === "timed-out") return;
    const isMine =
      batch >= Atomics.load(reached, 0) &&
      Atomics.compareExchange(states, batch, STATE.free, STATE.inflating) === STATE.free;
    for (; jobs[job * JOB.length + JOB.batch] === batch; job++)
      if (isMine) ifReadable(() => withScratch(() => work(job)));
    if (isMine) Atomics.store(states, batch, STATE.inflated);
    Atomics.notify(states, batch);
  }
});
