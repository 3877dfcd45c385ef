// The nodes of the call graph are numbers. Those of a class stay the same for every classpath that has the class.

import { EVERY_ERROR } from "../summaries/edge-condition.js";
import { widened } from "../system/int-list.js";

/** No node is 0. */
export type Node = number;

/** The bits below a kind hold, for a link error, the bit of what it throws. */
export enum NODE {
  /** It has no code of its own. */
  synthetic = 0,
  linking = 1 << 10,
  initialising = 2 << 10,
  instantiating = 3 << 10,
  method = 4 << 10,
  virtualCall = 5 << 10,
  linkError = 6 << 10,
}

const CAPACITY = 1 << 16;

export class NodeTable {
  count = 1;
  kinds = new Uint16Array(CAPACITY);
  /** The number of the class that each belongs to, if it does. */
  owners = new Int32Array(CAPACITY);
  /** For a virtual call, the method that it resolves to. */
  targets = new Int32Array(CAPACITY);

  /** Gives the first of `count` new nodes. */
  add(kind: number, owner = 0, count = 1): Node {
    const first = this.count;
    this.count += count;
    if (this.count > this.kinds.length) {
      this.kinds = widened(this.kinds, this.count);
      this.owners = widened(this.owners, this.count);
      this.targets = widened(this.targets, this.count);
    }
    for (let node = first; node < this.count; node++) {
      this.kinds[node] = kind;
      this.owners[node] = owner;
    }
    return first;
  }

  /** The errors for which a node counts as reached. */
  concernOf(node: Node): number {
    return this.kinds[node] & EVERY_ERROR || EVERY_ERROR;
  }
}
