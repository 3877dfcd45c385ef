// Spreads reach from the roots along edges that are made as they are needed. It knows nothing of classes. A large
// program has a million edges, so all of it is integers in typed arrays.

import {
  caughtAsThrowableIn,
  caughtIn,
  type EdgeCondition,
  ERROR_BITS,
  EVERY_ERROR,
  LEVEL,
  levelIn,
} from "../summaries/edge-condition.js";
import { IntList, widened } from "../system/int-list.js";
import { NODE, type Node, type NodeTable } from "./nodes.js";

/**
 * The set of uncaught errors has a bit for each error that nothing above would catch, three times over: for this method, for those
 * that it calls, and for all below. A catch of Throwable clears the first two. So it guards an attempt, while the
 * last resort around a whole program guards nothing.
 */
const THRICE = 1 | (1 << ERROR_BITS) | (1 << (2 * ERROR_BITS));
const NOTHING_CAUGHT = EVERY_ERROR * THRICE;
/** Above such a set, it tells an empty one from none. */
const IS_SET = 1 << (3 * ERROR_BITS);

/** What is known of a node. A rank is `LEVEL.guarded` less a level, so that untouched memory means the least sure. */
enum STATE {
  uncaught = 0,
  /** The best that is waiting for it. */
  offered = 1,
  /** Its own rank, and above that the offer's. */
  ranks = 2,
  firstEdge = 3,
  lastEdge = 4,
  /** The latest of the edges that need it. */
  firstNeeding = 5,
  size = 6,
}
const RANK_BITS = 3;
const RANK_MASK = (1 << RANK_BITS) - 1;

/** Both ends of a virtual call must be reached: the call, and the making of its object. Only such an edge has the last three. */
export enum EDGE {
  to = 0,
  /** Negated, less one, where it needs a node. */
  condition = 1,
  /** The next one that leaves the same node. */
  sibling = 2,
  needs = 3,
  from = 4,
  nextNeeding = 5,
}

export interface Opener {
  /** Makes the edges of a node that is not synthetic, once it is first reached. */
  open(node: Node): void;
  /** Hears of the first way to such a node, some time before it is opened. */
  onOffer(node: Node, from: Node): void;
}

export class Graph {
  readonly roots: Node[] = [];
  /** No edge is 0. */
  readonly edges = new IntList(1 << 19);
  private states: Int32Array;
  private readonly actions = new Map<Node, (node: Node) => void>();
  /** For each level, nodes and their uncaught errors in turn. */
  private readonly waiting = Array.from({ length: LEVEL.guarded + 1 }, () => new IntList());
  private now = 0;

  constructor(
    readonly nodes: NodeTable,
    private readonly opener: Opener,
  ) {
    this.states = new Int32Array(nodes.kinds.length * STATE.size);
    this.edges.push(0);
  }

  /** Gives the first of `count` new nodes. */
  add(kind: number, owner = 0, count = 1): Node {
    const first = this.nodes.add(kind, owner, count);
    const needed = this.nodes.count * STATE.size;
    if (needed > this.states.length) this.states = widened(this.states, needed);
    return first;
  }

  /** A node with no code of its own. `onOpen` makes its edges, once it is first reached. */
  synthetic(onOpen?: (node: Node) => void): Node {
    const node = this.add(NODE.synthetic);
    if (onOpen !== undefined) this.actions.set(node, onOpen);
    return node;
  }

  isReached(node: Node): boolean {
    return this.states[node * STATE.size + STATE.uncaught] !== 0;
  }

  /** Whether no way to it passes a handler. */
  catchesNothing(node: Node): boolean {
    return this.states[node * STATE.size + STATE.uncaught] === (NOTHING_CAUGHT | IS_SET);
  }

  levelOf(node: Node): number {
    return LEVEL.guarded - (this.states[node * STATE.size + STATE.ranks] & RANK_MASK);
  }

  isUnguarded(node: Node): boolean {
    return this.levelOf(node) < LEVEL.guarded;
  }

  firstEdgeOf(node: Node): number {
    return this.states[node * STATE.size + STATE.firstEdge];
  }

  addRoot(node: Node): void {
    this.roots.push(node);
    this.offer(node, NOTHING_CAUGHT, LEVEL.certain, 0);
  }

  connect(from: Node, to: Node, condition: EdgeCondition, needs: Node = 0): void {
    const edge = this.edges.extend(needs === 0 ? EDGE.needs : EDGE.nextNeeding + 1);
    const { values } = this.edges;
    const { states } = this;
    const last = states[from * STATE.size + STATE.lastEdge];
    values[edge + EDGE.to] = to;
    values[edge + EDGE.condition] = needs === 0 ? condition : ~condition;
    if (last === 0) states[from * STATE.size + STATE.firstEdge] = edge;
    else values[last + EDGE.sibling] = edge;
    states[from * STATE.size + STATE.lastEdge] = edge;
    if (needs !== 0) {
      values[edge + EDGE.needs] = needs;
      values[edge + EDGE.from] = from;
      values[edge + EDGE.nextNeeding] = states[needs * STATE.size + STATE.firstNeeding];
      states[needs * STATE.size + STATE.firstNeeding] = edge;
    }
    this.cross(from, edge);
  }

  /** Surer ways are taken first, so that each node keeps its best level. */
  run(): void {
    for (this.now = 0; this.now < this.waiting.length; this.now++) {
      const queue = this.waiting[this.now];
      for (let next = 0; next < queue.length; next += 2) this.visit(queue.values[next], queue.values[next + 1]);
      queue.length = 0;
    }
    this.now = 0;
  }

  private visit(node: Node, uncaught: number): void {
    const { states } = this;
    const { values } = this.edges;
    const at = node * STATE.size;
    const known = states[at + STATE.uncaught];
    const ranks = states[at + STATE.ranks];
    const rank = LEVEL.guarded - this.now;
    if ((uncaught & ~known) === 0 && rank <= (ranks & RANK_MASK)) return;
    states[at + STATE.uncaught] = known | uncaught;
    if (rank > (ranks & RANK_MASK)) states[at + STATE.ranks] = (ranks & ~RANK_MASK) | rank;
    for (let edge = states[at + STATE.firstEdge]; edge !== 0; edge = values[edge + EDGE.sibling])
      this.cross(node, edge);
    for (let edge = states[at + STATE.firstNeeding]; edge !== 0; edge = values[edge + EDGE.nextNeeding])
      this.cross(values[edge + EDGE.from], edge);
    if (known !== 0) return;
    if (this.nodes.kinds[node] !== NODE.synthetic) this.opener.open(node);
    else this.actions.get(node)?.(node);
  }

  private cross(from: Node, edge: number): void {
    const { states } = this;
    const { values } = this.edges;
    const { kinds } = this.nodes;
    let uncaught = states[from * STATE.size + STATE.uncaught];
    let condition = values[edge + EDGE.condition];
    let least = Math.max(this.now, this.levelOf(from));
    if (condition < 0) {
      const needs = values[edge + EDGE.needs];
      condition = ~condition;
      uncaught &= states[needs * STATE.size + STATE.uncaught];
      least = Math.max(least, this.levelOf(needs));
    }
    if (uncaught === 0) return;
    const to = values[edge + EDGE.to];
    const concern = kinds[to] & EVERY_ERROR;
    const asThrowable = caughtAsThrowableIn(condition);
    uncaught &= NOTHING_CAUGHT & ~(caughtIn(condition) * THRICE);
    if (concern === 0 && kinds[from] === NODE.method) uncaught |= uncaught >> ERROR_BITS;
    uncaught &= ~(asThrowable | (asThrowable << ERROR_BITS));
    if (concern !== 0) uncaught &= concern;
    least = Math.max(least, levelIn(condition), asThrowable === 0 ? LEVEL.certain : LEVEL.direct);
    this.offer(to, uncaught, uncaught === 0 ? LEVEL.guarded : least, from);
  }

  private offer(node: Node, errors: number, level: number, from: Node): void {
    const { states } = this;
    const at = node * STATE.size;
    const uncaught = errors | IS_SET;
    const rank = LEVEL.guarded - level;
    const ranks = states[at + STATE.ranks];
    const offered = states[at + STATE.offered];
    // It has had as much, or will have before this offer's turn.
    if ((uncaught & ~offered) === 0 && rank <= ranks >> RANK_BITS) return;
    if ((uncaught & ~states[at + STATE.uncaught]) === 0 && rank <= (ranks & RANK_MASK)) return;
    states[at + STATE.offered] = uncaught;
    states[at + STATE.ranks] = (ranks & RANK_MASK) | (rank << RANK_BITS);
    this.waiting[level].push(node);
    this.waiting[level].push(uncaught);
    if (offered === 0) this.opener.onOffer(node, from);
  }
}
