// The heart of Rapid Type Analysis: each new virtual call meets the classes that are instantiated, and each new
// instance meets the calls. So it finds the overrides that can run.
import { ACC } from "../classfile/class-file.js";
import { binaryName } from "../classfile/class-names.js";
import { type ClassInfo, hasUnread, isOnClasspath } from "../linkage/class-info.js";
import type { Linker, Resolved } from "../linkage/linker.js";
import { changed, dispatchProblem } from "../linkage/problems.js";
import { AT_ONCE, conditionAt, GUESS, LEVEL } from "../summaries/edge-condition.js";
import type { Declared } from "../summaries/members.js";
import { widened } from "../system/int-list.js";
import { PairMap } from "../system/pair-map.js";
import type { Classes } from "./classes.js";
import type { Graph } from "./graph.js";
import type { LinkErrors } from "./link-errors.js";
import { NODE, type Node } from "./nodes.js";
import type { ClassNumber, Resolutions } from "./resolutions.js";

interface Call extends Resolved {
  node: Node;
  /** Whether it leads to any method yet. */
  hasSelected: boolean;
}

interface Instance {
  clazz: ClassInfo;
  ancestry: ClassInfo[];
  node: Node;
  /** For a lambda, the class that holds it. */
  host: ClassInfo | undefined;
}

/** All that concerns one class or interface as the type that calls name. */
interface Receiver {
  calls: Call[];
  instances: Instance[];
  /** Reached once any of its methods is called. */
  anyCall: Node | undefined;
}

const NONE: never[] = [];
const DISPATCHED = conditionAt(LEVEL.dispatched);

export class Dispatch {
  /** By the number of the class. */
  private readonly receivers: (Receiver | undefined)[] = [];
  /** For each virtual call, a node of the first class that makes it. */
  private callers = new Int32Array(1 << 16);
  /** For each call and each method that it can run, an instance that leads there. */
  private readonly selected = new PairMap();

  constructor(
    private readonly linker: Linker,
    private readonly resolutions: Resolutions,
    private readonly graph: Graph,
    private readonly classes: Classes,
    private readonly linkErrors: LinkErrors,
  ) {}

  /** Undefined where the JDK has an implementation, since its overrides count as called anyway. */
  callOf(owner: ClassInfo, { holder, member }: Resolved): Node | undefined {
    if (!isOnClasspath(owner) && !(member.access & ACC.abstract)) return undefined;
    const { calls, nodes } = this.resolutions;
    const number = this.classes.numberOf(owner);
    const target = this.classes.method(holder, member);
    const known = calls.get(number, target);
    if (known !== 0) return known;
    const node = this.graph.add(NODE.virtualCall, number);
    calls.set(number, target, node);
    nodes.targets[node] = target;
    return node;
  }

  noteCaller(node: Node, caller: Node): void {
    if (node >= this.callers.length) this.callers = widened(this.callers, node + 1);
    this.callers[node] ||= caller;
  }

  addCall(node: Node): void {
    const { classes } = this;
    const target = this.resolutions.nodes.targets[node];
    const holder = classes.ownerOf(target);
    const call = { node, holder, member: holder.members.at(classes.positionOf(target)), hasSelected: false };
    const receiver = this.receiverOf(this.resolutions.nodes.owners[node]);
    receiver.calls = added(receiver.calls, call);
    if (receiver.anyCall !== undefined) this.graph.connect(node, receiver.anyCall, AT_ONCE);
    for (const instance of receiver.instances) this.pair(call, instance);
  }

  addInstance(clazz: ClassInfo, node: Node, host?: ClassInfo): void {
    const ancestry = this.linker.ancestry(clazz) ?? [];
    const instance: Instance = { clazz, ancestry, node, host };
    for (const supertype of ancestry) {
      if (supertype.superclass === undefined || (supertype === clazz && host !== undefined)) continue;
      const receiver = this.receiverOf(this.classes.numberOf(supertype));
      receiver.instances = added(receiver.instances, instance);
      for (const call of receiver.calls) this.pair(call, instance);
    }
    const record = host === undefined ? this.classes.recordOf(clazz) : undefined;
    const callbacks = record?.callbacks ?? this.callbacksOf(instance);
    if (record !== undefined) record.callbacks = callbacks;
    for (let at = 0; at < callbacks.length; at += 2) this.graph.connect(node, callbacks[at], callbacks[at + 1]);
  }

  /** The verifier lets any object pass for an interface. The JVM objects only once a method of it is called. */
  addUncheckedInterfaceUse(method: Node, from: ClassInfo, source: ClassInfo, target: ClassInfo): void {
    const { graph } = this;
    const receiver = this.receiverOf(this.classes.numberOf(target));
    if (receiver.anyCall === undefined) {
      receiver.anyCall = graph.synthetic();
      for (const { node } of receiver.calls) graph.connect(node, receiver.anyCall, AT_ONCE);
    }
    const problem = {
      ...changed(source.name, `does not implement ${binaryName(target.name)}, and is used as one`),
      other: target.name,
    };
    graph.connect(method, this.linkErrors.nodeOf(problem, from), conditionAt(LEVEL.direct), receiver.anyCall);
  }

  private receiverOf(number: ClassNumber): Receiver {
    const { receivers } = this;
    while (receivers.length <= number) receivers.push(undefined);
    receivers[number] ??= { calls: NONE, instances: NONE, anyCall: undefined };
    return receivers[number] as Receiver;
  }

  /** In turn, each method that the JDK or a server can call on an object, and the condition of that. */
  private callbacksOf({ clazz, ancestry, host }: Instance): number[] {
    const { linker } = this;
    const ofJdk = ancestry.filter((each) => !isOnClasspath(each));
    const isOfServer = hasUnread(ancestry);
    const callbacks: number[] = [];
    for (const holder of ancestry) {
      if (!isOnClasspath(holder) || (holder === clazz && host !== undefined)) continue;
      for (const member of holder.members.withFlags(ACC.static | ACC.private | ACC.abstract, 0)) {
        if (member.name === linker.constructorName) continue;
        const isCallback = isOverridableIn(ofJdk, member);
        // Which methods a server calls is not known without its classes.
        const mayBeCallback =
          isOfServer &&
          member.access & (ACC.public | ACC.protected) &&
          linker.symbols.isMethodDescriptor(member.descriptor);
        if ((isCallback || mayBeCallback) && linker.select(ancestry, member)?.holder === holder)
          callbacks.push(this.classes.method(holder, member), isCallback ? DISPATCHED : GUESS);
      }
    }
    return callbacks.length === 0 ? NONE : callbacks.slice();
  }

  private pair(call: Call, instance: Instance): void {
    const end = this.endOf(call, instance);
    if (end === undefined) return;
    // Many classes inherit one method, and another edge adds nothing to one that nothing guards.
    if (this.graph.catchesNothing(this.selected.get(call.node, end))) return;
    const isOnly = !call.hasSelected && isOnClasspath(call.holder);
    call.hasSelected = true;
    this.selected.set(call.node, end, instance.node);
    this.graph.connect(call.node, end, isOnly ? AT_ONCE : DISPATCHED, instance.node);
  }

  /** The method that a call runs on an instance, or its failure. Undefined where that code is not on the classpath. */
  private endOf(call: Call, { clazz, ancestry, host }: Instance): Node | undefined {
    const found = this.linker.select(ancestry, call.member);
    const isSound = found !== undefined && (found.member.access & ACC.public || !(call.holder.access & ACC.interface));
    const problem = isSound ? undefined : dispatchProblem(this.linker, clazz, call);
    if (problem !== undefined) {
      const asLambda = host && { name: host.name, detail: `${problem.detail}, in a lambda` };
      return this.linkErrors.nodeOf({ ...problem, ...asLambda }, this.classes.ownerOf(this.callers[call.node]));
    }
    const hasCode = found !== undefined && isOnClasspath(found.holder) && !(host && found.holder === clazz);
    return hasCode ? this.classes.method(found.holder, found.member) : undefined;
  }
}

function isOverridableIn(holders: readonly ClassInfo[], { name, descriptor }: Declared): boolean {
  for (const { members } of holders) {
    const member = members.find(name, descriptor);
    if (member !== undefined && !(member.access & (ACC.static | ACC.private | ACC.final))) return true;
  }
  return false;
}

/** Most lists stay very short, and an array that is pushed to takes room for seventeen. */
function added<T>(list: T[], item: T): T[] {
  if (list.length < 2) return list.length === 0 ? [item] : [list[0], item];
  list.push(item);
  return list;
}
