// Tells the other threads which methods are waiting, so that the classes which those use are summarised in time.

import type { Linker } from "../linkage/linker.js";
import { HINT } from "../summaries/job-table.js";
import { DEPTH } from "../summaries/layout.js";
import { IntList } from "../system/int-list.js";
import type { Classes } from "./classes.js";
import type { Graph } from "./graph.js";
import { NODE, type Node } from "./nodes.js";

/** A thread compiles its code anew, and takes a core from the compiler. That pays only past this many classes. */
const FEWEST_CLASSES = 1200;
/** Enough to keep the threads busy until the main one next looks. */
const BACKLOG = { least: 64, most: 256 };

export class LookAhead {
  /** The latest come first, since the main thread takes the earliest. */
  private readonly waiting = new IntList();
  private readonly madeBefore: number;

  constructor(
    private readonly linker: Linker,
    private readonly graph: Graph,
    private readonly classes: Classes,
  ) {
    this.madeBefore = linker.summaries.made;
  }

  add(node: Node): void {
    this.waiting.push(node);
  }

  keepThreadsBusy(): void {
    const { waiting, graph, classes } = this;
    const { summaries } = this.linker;
    const pool = summaries.made - this.madeBefore < FEWEST_CLASSES ? undefined : summaries.threads();
    if (pool === undefined || pool.backlog >= BACKLOG.least || waiting.length < BACKLOG.least) return;
    while (waiting.length > 0 && pool.backlog < BACKLOG.most) {
      const node = waiting.values[--waiting.length];
      const summary = graph.isReached(node) ? undefined : classes.ownerOf(node).summary;
      if (summary?.isShared && summary.depth === DEPTH.code)
        pool.hint(summary.start, graph.nodes.kinds[node] === NODE.method ? classes.positionOf(node) : HINT.assigned);
    }
    pool.flush();
  }
}
