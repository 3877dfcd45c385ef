// The summaries of one question. All its classpaths share them, so that the trial of a fix reads only what is new.

import { ClassFile } from "../classfile/class-file.js";
import { Symbols } from "../classfile/symbols.js";
import type { Resource } from "../containers/resource.js";
import { withScratch } from "../containers/scratch.js";
import { causeOf } from "../errors.js";
import type { NameIndex } from "../indexer/name-index.js";
import { LIMITS } from "../system/limits.js";
import { HINT, publish, STATE } from "./job-table.js";
import { type DEPTH, HEAD } from "./layout.js";
import { Summariser } from "./summariser.js";
import { Summary } from "./summary.js";
import { WorkerPool } from "./worker-pool.js";

/** Twice what the usual class takes. Once the results are full, the main thread does the rest in memory of its own. */
const RESULT_BYTES = { least: 16 << 20, perFile: 4096, most: 1 << 30 };
const MOST_KEPT_BYTES = 8 * 1024 * 1024;
/** A class takes a fraction of a millisecond. One that takes another thread this long is summarised here. */
const MOST_WAIT_MS = 200;

export class Summaries {
  readonly symbols: Symbols;
  /** How many the main thread has made. */
  made = 0;
  readonly summariser: Summariser;
  private readonly results: Int32Array;
  /** For each file of the index, its `STATE`. */
  private readonly states: Int32Array;
  private readonly byName = new Map<string, Summary>();
  private count = 0;
  private pool: WorkerPool | undefined;
  private hasAskedForThreads = false;
  /** The files that were parsed for what no summary holds, the oldest first. */
  private readonly files = new Map<Summary, ClassFile>();
  private keptBytes = 0;

  /** Other threads help only with the files of this index. */
  constructor(private readonly index: NameIndex) {
    const { least, perFile, most } = RESULT_BYTES;
    this.symbols = Symbols.forFiles(index.totalFiles);
    this.summariser = new Summariser(this.symbols);
    this.results = new Int32Array(new SharedArrayBuffer(Math.min(least + index.totalFiles * perFile, most)));
    this.results[0] = STATE.firstResult;
    this.states = new Int32Array(new SharedArrayBuffer(index.size * 4));
  }

  /** That of the file of a class with this internal name, which holds at least `depth` unless the file is damaged. */
  of(name: string, resource: Resource, depth: DEPTH): Summary {
    const first = this.byName.get(name);
    let summary = first;
    while (summary !== undefined && !summary.resource.isSame(resource)) summary = summary.other;
    if (summary === undefined) {
      summary = new Summary(this.symbols, this.count++, resource, first);
      this.collect(summary, this.numberOf(`${name}.class`, resource));
      this.complete(summary, depth);
      // The symbol's own string is kept anyway.
      this.byName.set(summary.nameIn(HEAD.name) === name ? (summary.nameIn(HEAD.name) as string) : name, summary);
    }
    this.complete(summary, depth);
    return summary;
  }

  complete(summary: Summary, depth: DEPTH): void {
    if (summary.depth >= depth || summary.damage !== undefined) return;
    this.made++;
    try {
      const words = withScratch(() => this.summariser.summarise(summary.resource.read(LIMITS.classBytes), depth));
      const start = publish(this.results, words);
      summary.fill(start === 0 ? words.slice() : this.results, start);
    } catch (error) {
      summary.damage = causeOf(error);
    }
  }

  /** For work that is large enough to repay their start. Undefined on a machine with one core. */
  threads(): WorkerPool | undefined {
    if (!this.hasAskedForThreads) this.pool = WorkerPool.start(this.index, this.symbols, this.results, this.states);
    this.hasAskedForThreads = true;
    return this.pool;
  }

  /** Says that the references of a file will be needed, which is given by its number in some index. */
  announce(index: NameIndex, file: number): void {
    const own = this.numberIn(index, file);
    if (own >= 0 && this.states[own] === STATE.free) this.pool?.hint(own, HINT.file);
  }

  /** Whether another thread could summarise a file, and no thread has yet. */
  isDue(index: NameIndex, file: number): boolean {
    const own = this.numberIn(index, file);
    return own >= 0 && Atomics.load(this.states, own) <= STATE.running;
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

  private numberIn(index: NameIndex, file: number): number {
    return index === this.index ? file : this.numberOf(index.nameOf(file), index.resourceOf(file));
  }

  private numberOf(fileName: string, resource: Resource): number {
    const file = this.index.firstOf(fileName);
    return file >= 0 && this.index.resourceOf(file).isSame(resource) ? file : -1;
  }

  /** Takes what another thread has made of a file, or else keeps them from it. */
  private collect(summary: Summary, file: number): void {
    const { states } = this;
    if (file < 0) return;
    if (Atomics.compareExchange(states, file, STATE.free, STATE.passed) === STATE.running)
      Atomics.wait(states, file, STATE.running, MOST_WAIT_MS);
    const state = Atomics.load(states, file);
    if (state >= STATE.firstResult) summary.fill(this.results, state);
  }
}
