// The chain of calls that a report shows: a breadth-first search in which only a method counts as a step.

import { caughtIn, LEVEL, levelIn } from "../summaries/edge-condition.js";
import { remembered } from "../system/collections.js";
import { IntList } from "../system/int-list.js";
import { EDGE, type Graph } from "./graph.js";
import { NODE, type Node } from "./nodes.js";

const ROOT = -1;

export class Chains {
  private readonly trees = new Map<number, Int32Array>();

  constructor(private readonly graph: Graph) {}

  /** The fewest methods from a root to a node, by ways no less sure than its own, and that let its errors through. */
  to(end: Node): Node[] {
    const { nodes } = this.graph;
    const most = Math.max(this.graph.levelOf(end), LEVEL.direct);
    const concern = nodes.concernOf(end);
    const before = remembered(this.trees, concern * 8 + most, () => this.shortestWays(most, concern));
    const chain: Node[] = [];
    for (let node = end; node > 0; node = before[node]) if (nodes.kinds[node] === NODE.method) chain.push(node);
    return chain.reverse();
  }

  /** For each node, the one before it. */
  private shortestWays(most: number, concern: number): Int32Array {
    const { graph } = this;
    const { kinds, count } = graph.nodes;
    const edges = graph.edges.values;
    const before = new Int32Array(count);
    let [round, next] = [new IntList(), new IntList()];
    for (const root of graph.roots) {
      before[root] = ROOT;
      round.push(root);
    }
    for (; round.length > 0; [round, next] = [next, round]) {
      for (let at = 0; at < round.length; at++) {
        const node = round.values[at];
        for (let edge = graph.firstEdgeOf(node); edge !== 0; edge = edges[edge + EDGE.sibling]) {
          const to = edges[edge + EDGE.to];
          if (before[to] !== 0) continue;
          const written = edges[edge + EDGE.condition];
          const condition = written < 0 ? ~written : written;
          const needed = written < 0 ? graph.levelOf(edges[edge + EDGE.needs]) : LEVEL.certain;
          if (Math.max(levelIn(condition), graph.levelOf(to), needed) > most) continue;
          if ((concern & ~caughtIn(condition)) === 0) continue;
          before[to] = node;
          (kinds[to] === NODE.method ? next : round).push(to);
        }
      }
      round.length = 0;
    }
    return before;
  }
}
