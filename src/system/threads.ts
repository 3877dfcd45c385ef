// Starts worker threads. Their code is text that the build puts in, so that they need no file.

import type * as Os from "node:os";
import type * as Threads from "node:worker_threads";
import { errorCode } from "../errors.js";

// Not `import()`, since the callers are synchronous, and most have too little to read to need a thread.
export function spareCores(): number {
  return (require("node:os") as typeof Os).availableParallelism() - 1;
}

/** It keeps no process alive, and its failure is its own. Undefined in a sandbox that allows no threads. */
export function startThread(code: string, workerData?: unknown): Threads.Worker | undefined {
  try {
    const { Worker } = require("node:worker_threads") as typeof Threads;
    const worker = new Worker(code, { eval: true, env: {}, execArgv: [], stdout: true, stderr: true, workerData });
    worker.on("error", () => {}).unref();
    return worker;
  } catch (error) {
    if (/^ERR_(ACCESS_DENIED|WORKER_)/.test(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}
