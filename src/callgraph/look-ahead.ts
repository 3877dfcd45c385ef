// Tells the other threads which classes the waiting methods will ask for, so that their summaries are there in time.

import type { Linker } from "../linkage/linker.js";
import { CONDITION_BITS } from "../summaries/edge-condition.js";
import { DEPTH, HEAD, ROW, SITE, SITE_KIND } from "../summaries/layout.js";
import type { Summary } from "../summaries/summary.js";
import { IntList } from "../system/int-list.js";
import type { Classes } from "./classes.js";
import type { Graph } from "./graph.js";
import { NODE, type Node } from "./nodes.js";

/** A program that has needed this many classes mostly goes on to need thousands, which repays the start of a thread. */
const FEWEST_CLASSES = 300;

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
    const { waiting, graph } = this;
    const { summaries } = this.linker;
    if (summaries.made - this.madeBefore < FEWEST_CLASSES || !summaries.useThreads()) return;
    while (waiting.length > 0 && summaries.wantsMore) {
      const node = waiting.values[--waiting.length];
      const summary = graph.isReached(node) ? undefined : this.classes.ownerOf(node).summary;
      if (summary === undefined || summary.head(HEAD.depth) < DEPTH.code) continue;
      if (graph.nodes.kinds[node] === NODE.method) this.announceUsed(summary, this.classes.positionOf(node));
      else this.announceAssigned(summary);
    }
  }

  private announceUsed(summary: Summary, position: number): void {
    const { words, start, end } = summary.sitesOf(position);
    for (let site = start; site < end; site += SITE.size) {
      const row = words[site + SITE.subject] & SITE.rowMask;
      if (words[site + SITE.condition] >> CONDITION_BITS < SITE_KIND.className && !summary.isHandle(row))
        this.linker.announce(summary.rowField(row, ROW.owner));
    }
  }

  private announceAssigned(summary: Summary): void {
    const { words } = summary;
    for (let at = summary.startOf(HEAD.assignments), end = summary.endOf(HEAD.assignments); at < end; at += 2) {
      if (words[at] === 0 || words[at + 1] < 0) continue;
      this.linker.announce(words[at]);
      this.linker.announce(words[at + 1]);
    }
  }
}
