// The summaries of one question. All its classpaths share them, so that the trial of a fix reads only what is new.

import { ClassFile } from "../classfile/class-file.js";
import { Symbols } from "../classfile/symbols.js";
import type { Resource } from "../containers/resource.js";
import { withScratch } from "../containers/scratch.js";
import { causeOf } from "../errors.js";
import { LIMITS } from "../system/limits.js";
import { type DEPTH, HEAD } from "./layout.js";
import { Summariser } from "./summariser.js";
import { Summary } from "./summary.js";
import { WorkerPool } from "./worker-pool.js";

/** Many summaries share one array. */
const SLAB_LENGTH = 1 << 18;
const MOST_KEPT_BYTES = 16 * 1024 * 1024;
/** Enough to keep the threads busy until the main one next looks. */
const LEAST_BACKLOG = 64;

export class Summaries {
  readonly symbols: Symbols;
  /** How many the main thread has made. */
  made = 0;
  private readonly summariser: Summariser;
  private readonly byName = new Map<string, Summary>();
  private slab = new Int32Array(0);
  private used = 0;
  private pool: WorkerPool | undefined;
  private hasAskedForThreads = false;
  private readonly byJob: Summary[] = [];
  /** The files that were parsed for what no summary holds, the oldest first. */
  private readonly files = new Map<Summary, ClassFile>();
  private keptBytes = 0;

  /** `fileCount` is the size of the classpath. */
  constructor(private readonly fileCount: number) {
    this.symbols = Symbols.forFiles(fileCount);
    this.summariser = new Summariser(this.symbols);
  }

  /** That of a class's file. It may still be empty. */
  of(name: string, resource: Resource): Summary {
    const first = this.byName.get(name);
    for (let known = first; known !== undefined; known = known.other) if (known.resource.isSame(resource)) return known;
    const summary = new Summary(this.symbols, resource, first);
    this.byName.set(name, summary);
    return summary;
  }

  /** Whether any file of this name has been asked for. */
  knows(name: string): boolean {
    return this.byName.has(name);
  }

  /** Makes it hold at least `depth`, unless its file is damaged. */
  complete(summary: Summary, depth: DEPTH): void {
    if (summary.head(HEAD.depth) >= depth || summary.damage !== undefined) return;
    if (summary.job >= 0) this.collect(summary, this.pool as WorkerPool);
    if (summary.head(HEAD.depth) < depth) this.make(summary, depth);
  }

  /** For work that is large enough to repay their start. False on a machine with one core. */
  useThreads(): boolean {
    if (!this.hasAskedForThreads) this.pool = WorkerPool.forFiles(this.symbols, this.fileCount);
    this.hasAskedForThreads = true;
    return this.pool !== undefined;
  }

  /** Whether the other threads are about to run out of work. */
  get wantsMore(): boolean {
    return this.pool !== undefined && this.pool.backlog < LEAST_BACKLOG;
  }

  /** Says that it will be needed, so that another thread can make it meanwhile. */
  announce(summary: Summary, depth: DEPTH): void {
    const isDue = summary.job < 0 && summary.head(HEAD.depth) < depth && summary.damage === undefined;
    const deflated = isDue && this.pool !== undefined ? summary.resource.deflated?.() : undefined;
    if (deflated === undefined) return;
    summary.job = (this.pool as WorkerPool).add(deflated, depth);
    if (summary.job >= 0) this.byJob[summary.job] = summary;
  }

  fileOf(summary: Summary): ClassFile {
    const known = this.files.get(summary);
    if (known !== undefined) return known;
    const file = new ClassFile(summary.resource.read(LIMITS.classBytes));
    for (const [oldest, { bytes }] of this.keptBytes > MOST_KEPT_BYTES ? this.files : []) {
      if (this.keptBytes < MOST_KEPT_BYTES / 2) break;
      this.files.delete(oldest);
      this.keptBytes -= bytes.length;
    }
    this.keptBytes += file.bytes.length;
    this.files.set(summary, file);
    return file;
  }

  private collect(summary: Summary, pool: WorkerPool): void {
    // Other work is better than waiting.
    while (pool.isRunning(summary.job)) {
      const job = pool.claimAny();
      if (job < 0) break;
      this.byJob[job].job = -1;
      this.make(this.byJob[job], pool.depthOf(job));
    }
    const start = pool.resultOf(summary.job);
    summary.job = -1;
    if (start >= 0) summary.fill(pool.results, start);
  }

  private make(summary: Summary, depth: DEPTH): void {
    this.made++;
    try {
      const words = withScratch(() => this.summariser.summarise(summary.resource.read(LIMITS.classBytes), depth));
      if (this.used + words.length > this.slab.length) {
        this.slab = new Int32Array(Math.max(words.length, SLAB_LENGTH));
        this.used = 0;
      }
      this.slab.set(words, this.used);
      summary.fill(this.slab, this.used);
      this.used += words.length;
    } catch (error) {
      summary.damage = causeOf(error);
    }
  }
}
