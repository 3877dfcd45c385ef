// What a program reaches, method by method. The algorithm is Rapid Type Analysis, from David F. Bacon and Peter F.
// Sweeney, "Fast Static Analysis of C++ Virtual Function Calls", OOPSLA 1996, doi:10.1145/236337.236371.
//
// A worklist holds what is reachable and not yet read. Reading a method adds the targets of its direct calls, and notes
// its virtual calls and the classes that it instantiates. A virtual call leads to the override in each instantiated
// class, whichever of the two is seen first. That goes on until nothing is added.
//
// Here it works on class summaries, and goes beyond the paper in two ways. Linking, initialising and instantiating a
// class are nodes too, and so is each reference that fails. And every edge has a condition, so that a node knows how
// surely it runs and which errors would be caught. The JDK's code is not read: whatever overrides a method of the JDK
// counts as called. It is imprecise in that any instance counts as a receiver of any call on one of its types.

import { ACC } from "../classfile/class-file.js";
import { binaryName } from "../classfile/class-names.js";
import type { Reference } from "../classfile/references.js";
import type { OpenEntry } from "../classpath/entry.js";
import { causeOf } from "../errors.js";
import { type ClassInfo, isOnClasspath } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { damageProblem, keyOf, type Problem } from "../linkage/problems.js";
import { type UncheckedUse, Verifier } from "../linkage/verifier.js";
import { AT_ONCE, type EdgeCondition } from "../summaries/edge-condition.js";
import { DEPTH, HEAD, TRAIT } from "../summaries/layout.js";
import type { Sites, Summary } from "../summaries/summary.js";
import { append, memoised, remembered } from "../system/collections.js";
import { Chains } from "./chains.js";
import { Classes } from "./classes.js";
import { Dispatch } from "./dispatch.js";
import { Graph, type Opener } from "./graph.js";
import { LinkErrors } from "./link-errors.js";
import { LookAhead } from "./look-ahead.js";
import { LookUps } from "./look-ups.js";
import { NODE, type Node } from "./nodes.js";
import { ProbedCode } from "./probed-code.js";
import { type Naming, Resolutions } from "./resolutions.js";
import { Resolver } from "./resolver.js";

/** Hears of what is reached, to follow what reflection does with it. */
export interface Listener {
  read(method: Node, clazz: ClassInfo, summary: Summary, sites: Sites, namings?: Map<number, Naming>): void;
  instantiated(node: Node, clazz: ClassInfo): void;
}

/** A class that the program uses, with the node that stands for that. */
export interface UsedClass {
  clazz: ClassInfo;
  node: Node;
  level: number;
}

/** Among the names that are asked for, it stands for the question which Java runs. */
export const JAVA_VERSION = "java/lang/Runtime$Version";

export class Reach implements Opener {
  readonly graph: Graph;
  readonly classes: Classes;
  readonly linkErrors: LinkErrors;
  listener: Listener | undefined;
  private readonly dispatch: Dispatch;
  private readonly resolver: Resolver;
  private readonly lookUps: LookUps;
  private readonly probedCode: ProbedCode;
  private readonly verifier: Verifier;
  private readonly lookAhead: LookAhead;
  private readonly chains: Chains;
  /** In the order in which they were reached, be it behind a guard. */
  private readonly linked: ClassInfo[] = [];
  /** The classes that annotations ask for, each after its asker. */
  private readonly askings: [ClassInfo, string][] = [];
  /** By the node of a method that is not read yet. */
  private readonly uncheckedUses = new Map<Node, UncheckedUse[]>();
  private methodsRead = 0;

  constructor(readonly linker: Linker) {
    const resolutions = Resolutions.of(linker.space);
    linker.depth = DEPTH.code;
    this.graph = new Graph(resolutions.nodes, this);
    this.classes = new Classes(linker, resolutions, this.graph);
    this.linkErrors = new LinkErrors(this.graph);
    this.dispatch = new Dispatch(linker, resolutions, this.graph, this.classes, this.linkErrors);
    this.resolver = new Resolver(linker, resolutions, this.graph, this.classes, this.linkErrors, this.dispatch);
    this.lookUps = new LookUps(linker, this.classes);
    this.probedCode = new ProbedCode(linker, this.classes, this.lookUps);
    this.verifier = new Verifier(linker, this.lookUps.classAt);
    this.lookAhead = new LookAhead(linker, this.graph, this.classes);
    this.chains = new Chains(this.graph);
  }

  /** The best level at which a class is used. Undefined where it is not. */
  levelOf(clazz: ClassInfo): number | undefined {
    const linking = this.classes.linking(clazz);
    return this.graph.isReached(linking) ? this.graph.levelOf(linking) : undefined;
  }

  /** Those that no guard keeps from it. To be asked once the graph has run. */
  readonly usedClasses = memoised((): UsedClass[] => {
    const { graph, classes } = this;
    const used = this.linked.filter((clazz) => graph.isUnguarded(classes.linking(clazz)));
    return used.map((clazz) => ({ clazz, node: classes.linking(clazz), level: graph.levelOf(classes.linking(clazz)) }));
  });

  /** The classes whose names the reached classes hold as text, each with the entries that do. */
  readonly askedFor = memoised((): Map<string, Set<OpenEntry | undefined>> => {
    const askers = new Map<string, Set<OpenEntry | undefined>>();
    const add = ({ copy }: ClassInfo, name: string): unknown =>
      remembered(askers, name, () => new Set()).add(copy?.entry);
    for (const clazz of this.linked) {
      for (const name of clazz.summary?.namesIn(HEAD.names) ?? []) add(clazz, name);
      if (clazz.summary?.has(TRAIT.asksJavaVersion)) add(clazz, JAVA_VERSION);
    }
    for (const [asker, name] of this.askings) add(asker, name);
    return askers;
  });

  noteAsking(asker: ClassInfo, name: string): void {
    this.askings.push([asker, name]);
  }

  /** The shortest chain of calls from a root, each as `a.B.method`. */
  chainTo(node: Node): string[] {
    return this.chains.to(node).map((method) => {
      const { name, members } = this.classes.ownerOf(method);
      return `${binaryName(name)}.${this.linker.symbols.text(members.at(this.classes.positionOf(method)).name)}`;
    });
  }

  /** Connects a failure that a node runs into. */
  fail(node: Node, way: EdgeCondition, problem: Problem, from?: ClassInfo, reference?: Reference): void {
    this.graph.connect(node, this.linkErrors.nodeOf(problem, from, reference), way);
  }

  /** Connects the failures of loading a class, and tells whether it loads. */
  load(node: Node, name: string, from: ClassInfo | undefined, way: EdgeCondition): ClassInfo | undefined {
    const failures: Node[] = [];
    const clazz = this.resolver.load(name, from, failures);
    for (const failure of failures) this.graph.connect(node, failure, way);
    return clazz;
  }

  /** Damage in a class is a failure, and the rest of the program is still followed. */
  failOnDamage(node: Node, clazz: ClassInfo, error: unknown): void {
    this.fail(node, AT_ONCE, damageProblem(clazz.name, causeOf(error)));
  }

  onOffer(node: Node, from: Node): void {
    const { kinds } = this.graph.nodes;
    if (kinds[node] === NODE.method || kinds[node] === NODE.linking) this.lookAhead.add(node);
    else if (kinds[node] === NODE.virtualCall && kinds[from] === NODE.method) this.dispatch.noteCaller(node, from);
  }

  open(node: Node): void {
    const kind = this.graph.nodes.kinds[node];
    if (kind === NODE.virtualCall) this.dispatch.addCall(node);
    if (kind >= NODE.virtualCall) return;
    const clazz = this.classes.ownerOf(node);
    try {
      if (kind === NODE.method) this.read(node, clazz);
      else if (kind === NODE.linking) this.link(node, clazz);
      else if (kind === NODE.initialising) this.initialise(node, clazz);
      else this.instantiate(node, clazz);
    } catch (error) {
      this.failOnDamage(node, clazz, error);
    }
  }

  private read(method: Node, clazz: ClassInfo): void {
    const { linker } = this;
    linker.space.progress?.("Following methods", this.methodsRead++);
    this.lookAhead.keepThreadsBusy();
    const summary = linker.summaryOf(clazz, DEPTH.code);
    const position = this.classes.positionOf(method);
    const probed = summary.isPlain(position) ? undefined : this.probedCode.sitesOf(clazz, position);
    const sites = probed ?? summary.sitesOf(position);
    this.resolver.connect(method, clazz, summary, sites);
    const unchecked = this.uncheckedUses.size === 0 ? undefined : this.uncheckedUses.get(method);
    if (unchecked !== undefined)
      for (const { source, target } of unchecked) this.dispatch.addUncheckedInterfaceUse(method, clazz, source, target);
    this.listener?.read(method, clazz, summary, sites, probed?.namings);
  }

  private link(node: Node, clazz: ClassInfo): void {
    const { linker } = this;
    this.linked.push(clazz);
    for (const parent of linker.parentsOf(clazz))
      if (isOnClasspath(parent)) this.graph.connect(node, this.classes.linking(parent), AT_ONCE);
    linker.summaryOf(clazz, DEPTH.code);
    if (!linker.space.launch.skipsVerification && clazz.copy?.entry?.loader !== "boot") this.verify(node, clazz);
  }

  private verify(node: Node, clazz: ClassInfo): void {
    const { classes, lookUps } = this;
    const record = classes.recordOf(clazz);
    if (record.verifiedWith !== undefined && classes.areSame(record.verifiedWith)) return;
    const { mark } = lookUps;
    const { problems, uncheckedInterfaceUses } = this.verifier.verify(clazz);
    const lookedUp = lookUps.takeSince(mark);
    if (problems.length + uncheckedInterfaceUses.length === 0) {
      record.verifiedWith = lookedUp;
      return;
    }
    for (const use of uncheckedInterfaceUses) {
      const method = classes.method(clazz, { position: use.method });
      // A method that was read before its class was verified is told now.
      if (this.graph.isReached(method)) this.dispatch.addUncheckedInterfaceUse(method, clazz, use.source, use.target);
      else append(this.uncheckedUses, method, use);
    }
    for (const { problem, from } of new Map(problems.map((met) => [keyOf(met.problem), met])).values())
      this.fail(node, AT_ONCE, problem, from);
  }

  private initialise(node: Node, clazz: ClassInfo): void {
    const { linker, graph, classes } = this;
    graph.connect(node, classes.linking(clazz), AT_ONCE);
    const initialiser = linker.initialiserOf(clazz);
    if (initialiser !== undefined) graph.connect(node, classes.method(clazz, initialiser), AT_ONCE);
    if (clazz.access & ACC.interface) return;
    for (const parent of linker.parentsOf(clazz)) {
      if (!isOnClasspath(parent)) continue;
      // An interface is initialised with a class only where it has default methods.
      if (parent.name === clazz.superclass || parent.members.hasAny(ACC.abstract | ACC.static, 0))
        graph.connect(node, classes.initialising(parent), AT_ONCE);
    }
  }

  private instantiate(node: Node, clazz: ClassInfo): void {
    this.graph.connect(node, this.classes.initialising(clazz), AT_ONCE);
    this.dispatch.addInstance(clazz, node);
    this.listener?.instantiated(node, clazz);
  }
}
