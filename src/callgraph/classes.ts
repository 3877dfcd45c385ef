// The classes of one classpath under the numbers that all classpaths share, and their nodes.

import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import type { Declared } from "../summaries/members.js";
import type { Summary } from "../summaries/summary.js";
import { widened } from "../system/int-list.js";
import type { Graph } from "./graph.js";
import { NODE, type Node } from "./nodes.js";
import { type ClassNumber, type ClassRecord, type Identity, newRecord, type Resolutions } from "./resolutions.js";

/** A class's nodes, in order. */
enum PART {
  linking = 0,
  initialising = 1,
  instantiating = 2,
  members = 3,
}

enum FATE {
  unknown = 0,
  same = 1,
  changed = 2,
}

export class Classes {
  /** By number, those of this classpath that have been asked for. */
  private readonly infos: (ClassInfo | undefined)[] = [];
  private fates = new Uint8Array(1 << 12);

  constructor(
    private readonly linker: Linker,
    private readonly resolutions: Resolutions,
    private readonly graph: Graph,
  ) {}

  numberOf(clazz: ClassInfo): ClassNumber {
    if (clazz.number === 0) {
      const supertypes = this.linker.ancestry(clazz) ?? this.linker.supertypes(clazz);
      clazz.number = this.find(clazz.name, clazz.summary, supertypes, clazz.members.count).number;
    }
    return clazz.number;
  }

  /** `clazz` is what the linker gives for the name. */
  numberFor(name: string, clazz: ClassInfo | undefined): ClassNumber {
    return clazz === undefined ? this.find(name, undefined, [], 0).number : this.numberOf(clazz);
  }

  recordOf(clazz: ClassInfo): ClassRecord {
    return this.resolutions.records[this.numberOf(clazz)];
  }

  /** Whether a name means here what it meant when it got this number. */
  isSame(number: ClassNumber): boolean {
    if (number >= this.fates.length) this.fates = widened(this.fates, number + 1);
    if (this.fates[number] === FATE.unknown) {
      const { name } = this.resolutions.records[number];
      this.fates[number] = this.numberFor(name, this.linker.classOf(name)) === number ? FATE.same : FATE.changed;
    }
    return this.fates[number] === FATE.same;
  }

  areSame(numbers: readonly ClassNumber[]): boolean {
    for (const number of numbers) if (!this.isSame(number)) return false;
    return true;
  }

  /** The class that one of its nodes, or a virtual call that names it, belongs to. */
  ownerOf(node: Node): ClassInfo {
    const { infos, resolutions } = this;
    const number = resolutions.nodes.owners[node];
    while (infos.length <= number) infos.push(undefined);
    infos[number] ??= this.linker.classOf(resolutions.records[number].name);
    return infos[number] as ClassInfo;
  }

  positionOf(method: Node): number {
    const { nodes, firstNodes } = this.resolutions;
    return method - firstNodes.values[nodes.owners[method]] - PART.members;
  }

  linking(clazz: ClassInfo): Node {
    return this.firstNodeOf(clazz) + PART.linking;
  }

  initialising(clazz: ClassInfo): Node {
    return this.firstNodeOf(clazz) + PART.initialising;
  }

  instantiating(clazz: ClassInfo): Node {
    return this.firstNodeOf(clazz) + PART.instantiating;
  }

  method(clazz: ClassInfo, { position }: Pick<Declared, "position">): Node {
    return this.firstNodeOf(clazz) + PART.members + position;
  }

  private firstNodeOf(clazz: ClassInfo): Node {
    const number = this.numberOf(clazz);
    return this.resolutions.firstNodes.values[number];
  }

  private find(
    name: string,
    summary: Summary | undefined,
    supertypes: readonly (ClassInfo | undefined)[],
    members: number,
  ): ClassRecord {
    const { records, bySummary, byName, nodes } = this.resolutions;
    while (summary !== undefined && bySummary.length <= summary.number) bySummary.push(undefined);
    const first = summary === undefined ? byName.get(name) : bySummary[summary.number];
    for (let known = first; known !== undefined; known = known.other)
      if (isLineage(known.lineage, supertypes)) return known;
    const number = records.length;
    const firstNode = this.graph.add(NODE.method, number, PART.members + members);
    nodes.kinds[firstNode + PART.linking] = NODE.linking;
    nodes.kinds[firstNode + PART.initialising] = NODE.initialising;
    nodes.kinds[firstNode + PART.instantiating] = NODE.instantiating;
    const record = newRecord(number, name, supertypes.map(identityOf), first);
    records.push(record);
    this.resolutions.firstNodes.push(firstNode);
    if (summary === undefined) byName.set(name, record);
    else bySummary[summary.number] = record;
    return record;
  }
}

function identityOf(clazz: ClassInfo | undefined): Identity {
  return clazz && (clazz.failure?.reason ?? clazz.summary ?? clazz.name);
}

function isLineage(lineage: readonly Identity[], supertypes: readonly (ClassInfo | undefined)[]): boolean {
  if (lineage.length !== supertypes.length) return false;
  for (let at = 0; at < lineage.length; at++) if (lineage[at] !== identityOf(supertypes[at])) return false;
  return true;
}
