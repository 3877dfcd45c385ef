// What resolution has worked out, kept for the next classpath of the same question. Each result notes the classes that
// it looked up, and holds wherever those are the same. So the trial of a fix resolves only what the fix touches.

import type { ClassSpace } from "../indexer/class-space.js";
import type { Sites, Summary } from "../summaries/summary.js";
import { IntList } from "../system/int-list.js";
import { PairMap } from "../system/pair-map.js";
import { NodeTable } from "./nodes.js";

/** Stands for a name with one winner and one set of supertypes, or for a name that nothing provides. No number is 0. */
export type ClassNumber = number;

/** A class's file, or why it does not load, or the name of one that has no file. Undefined for a missing one. */
export type Identity = Summary | string | undefined;

export interface ClassRecord {
  number: ClassNumber;
  name: string;
  /** Its own identity, and then that of each supertype. */
  lineage: readonly Identity[];
  /** The record of another class of its name. */
  other: ClassRecord | undefined;
  /** Where its references start among the leads, or -1. */
  firstLead: number;
  /** The classes with which it passed the verifier. */
  verifiedWith: readonly ClassNumber[] | undefined;
  /** In turn, each method that the JDK or a server may call on it, and the condition of that. */
  callbacks: readonly number[] | undefined;
  probed: ProbedMethods | undefined;
}

/** What an instruction looks up by name. */
export interface Naming {
  /** The internal name of the class. */
  name: string;
  /** `forName` also initialises, `member` asks for the method `member`, and `helper` is a method that does either. */
  by: "forName" | "helper" | "member" | "service";
  member?: string;
  /** Whether the method takes the failure of a provider. */
  isTolerant?: boolean;
}

/** The sites of a method once its probes have had their answers. */
export interface ProbedSites extends Sites {
  /** By the place of the site. */
  namings: Map<number, Naming> | undefined;
}

export interface ProbedMethods {
  restsOn: readonly ClassNumber[];
  /** By position. Null for a method that turned out to ask nothing. */
  methods: (ProbedSites | null | undefined)[];
  /** The last survey to find that it still holds. */
  checkedBy: number;
}

/** What a reference leads to: the class that it was resolved against, and up to two nodes. */
export enum LEAD {
  owner = 0,
  first = 1,
  second = 2,
  size = 3,
}

export function newRecord(
  number: ClassNumber,
  name: string,
  lineage: Identity[],
  other: ClassRecord | undefined,
): ClassRecord {
  return {
    number,
    name,
    lineage,
    other,
    firstLead: -1,
    verifiedWith: undefined,
    callbacks: undefined,
    probed: undefined,
  };
}

const KEPT = new WeakMap<object, Resolutions>();

export class Resolutions {
  readonly nodes = new NodeTable();
  /** By number. */
  readonly records: ClassRecord[] = [];
  /** By number: the nodes that link, initialise and instantiate a class, and then one for each member. */
  readonly firstNodes = new IntList();
  /** The latest record for the number of each summary, and for each name that has none. */
  readonly bySummary: (ClassRecord | undefined)[] = [];
  readonly byName = new Map<string, ClassRecord>();
  readonly leads = new IntList(1 << 19);
  /** From the class that a virtual call names and the method that it resolves to, to its node. */
  readonly calls = new PairMap();

  private constructor(private readonly setting: readonly unknown[]) {
    this.records.push(newRecord(0, "", [], undefined));
    this.firstNodes.push(0);
  }

  /** Beside the classes, resolution depends on the JDK, the modules and the server. Where those differ, it starts anew. */
  static of({ opened, jdk, layer, launch }: ClassSpace): Resolutions {
    const setting = [jdk, layer, launch.server, launch.exported?.join() ?? ""];
    const kept = KEPT.get(opened);
    if (kept?.setting.every((each, at) => each === setting[at])) return kept;
    const fresh = new Resolutions(setting);
    if (kept === undefined) KEPT.set(opened, fresh);
    return fresh;
  }
}
