// The references that do not link, as nodes of the graph.

import type { Reference } from "../classfile/references.js";
import type { ClassInfo } from "../linkage/class-info.js";
import { keyOf, type Problem, thrownBy } from "../linkage/problems.js";
import { bitOf } from "../summaries/edge-condition.js";
import type { Graph } from "./graph.js";
import { NODE, type Node } from "./nodes.js";

/** A reference that does not link, as one class meets it. */
export class LinkError {
  /** Whether a handler around it names its error, if only to throw another. */
  isExpected = false;
  readonly node: Node;

  constructor(
    private readonly graph: Graph,
    readonly problem: Problem,
    readonly from: ClassInfo | undefined,
    readonly reference: Reference | undefined,
  ) {
    this.node = graph.add(NODE.linkError | bitOf(thrownBy(problem)));
  }

  get level(): number {
    return this.graph.levelOf(this.node);
  }

  get isUnguarded(): boolean {
    return this.graph.isUnguarded(this.node);
  }
}

export class LinkErrors {
  private readonly byKey = new Map<string, LinkError>();
  private readonly byNode = new Map<Node, LinkError>();

  constructor(private readonly graph: Graph) {}

  nodeOf(problem: Problem, from: ClassInfo | undefined, reference?: Reference): Node {
    const key = `${keyOf(problem)}\0${problem.thrown}\0${from?.name}`;
    const known = this.byKey.get(key);
    if (known !== undefined) return known.node;
    const error = new LinkError(this.graph, problem, from, reference);
    this.byKey.set(key, error);
    this.byNode.set(error.node, error);
    return error.node;
  }

  /** `errors` are those that a handler around a use of the node names. */
  expect(node: Node, errors: number): void {
    const error = this.byNode.get(node);
    if (error !== undefined && this.graph.nodes.concernOf(node) & errors) error.isExpected = true;
  }

  reached(): LinkError[] {
    return [...this.byKey.values()].filter(({ node }) => this.graph.isReached(node));
  }
}
