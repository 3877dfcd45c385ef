// How code asks what the classpath has: by name, through helpers and flags, or by trying. This answers as it would.

import type { ClassFile } from "../classfile/class-file.js";
import { binaryName, isClassLike } from "../classfile/class-names.js";
import { Code, Effort, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { elementName, type Reference, referenceAt, USE, USES } from "../classfile/references.js";
import { ifReadable } from "../errors.js";
import { type ClassInfo, isOnClasspath } from "../linkage/class-info.js";
import type { Linker, Resolved } from "../linkage/linker.js";
import { definitionProblems, type Problem, referenceProblem, thrownBy } from "../linkage/problems.js";
import { type Catch, catchesOf } from "../summaries/catches.js";
import { bitOf, CONDITION_BITS } from "../summaries/edge-condition.js";
import { DEPTH, KIND, METHOD_TRAIT, ROW, SITE, SITE_KIND, TRAIT } from "../summaries/layout.js";
import { type Declared, memberKey } from "../summaries/members.js";
import { mayBeFlag } from "../summaries/probe-signs.js";
import type { Summary } from "../summaries/summary.js";
import { append, remembered } from "../system/collections.js";
import { type Answer, ByName, NOT_FOUND } from "./by-name.js";
import type { Classes } from "./classes.js";
import {
  classValue,
  type Effect,
  type Flow,
  followValues,
  joined,
  NO,
  settled,
  textValue,
  type Value,
  YES,
} from "./flow.js";
import type { LookUps } from "./look-ups.js";
import type { Node } from "./nodes.js";
import type { ClassNumber, Naming } from "./resolutions.js";

export interface Probed {
  flow: Flow;
  /** By the place of the instruction. */
  namings: Map<number, Naming>;
}

/** A result, with the classes that were looked up for it. */
interface Known<T> {
  value: T | undefined;
  restsOn: readonly ClassNumber[];
}

/** Helpers call helpers, and flags are made of flags. */
const MOST_DEPTH = 5;
/** How far into the calls of a try block a sure failure is looked for. */
const TRIAL_DEPTH = 2;
const PASSES_ON =
  /^(java\/lang\/(Boolean\.(valueOf|booleanValue)|String\.(trim|intern))|java\/util\/Objects\.requireNonNull)$/;
const BOOLEANS = new Map([
  ["TRUE", YES],
  ["FALSE", NO],
]);
const NO_CLASSES: readonly ClassNumber[] = [];
const NO_VALUES: readonly Value[] = [];

export class Probes {
  /** By the node of a member, and for a method what it is called with. */
  private readonly outcomes = new Map<Node | string, Known<Answer>>();
  private readonly flows = new Map<Node, Known<Probed>>();
  private readonly writers = new Map<ClassInfo, Map<number, number[]>>();
  private readonly byName: ByName;
  private depth = 0;

  constructor(
    private readonly linker: Linker,
    private readonly classes: Classes,
    private readonly lookUps: LookUps,
  ) {
    this.byName = new ByName(linker, lookUps);
  }

  /**
   * Undefined for a method that asks nothing, as most do. `operands` are what it is called with. Within `trial` calls
   * of a try block, a reference that does not link ends its path.
   */
  follow(clazz: ClassInfo, method: number, operands = NO_VALUES, trial = 0): Probed | undefined {
    const { linker } = this;
    const summary = linker.summaryOf(clazz, DEPTH.code);
    const isTried = (summary.traitsOf(method) & METHOD_TRAIT.tries) !== 0;
    if (operands.length === 0 && trial === 0 && !isTried && !this.asks(summary, method)) return undefined;
    const file = linker.fileOf(clazz);
    const code = Code.of(file, method);
    if (code === undefined) return undefined;
    const effort = new Effort();
    const catches = catchesOf(file, code, effort);
    const namings = new Map<number, Naming>();
    const effectOf = (at: number, given: readonly Value[], stores: Flow["stores"]): Effect | undefined => {
      const tried = isTried ? recoveredAt(catches, at) : 0;
      effort.spend(isTried ? catches.length : 0);
      const effect = this.effectOf(clazz, file, code, at, given, stores, tried & ~NOT_FOUND ? TRIAL_DEPTH + 1 : trial);
      if (effect?.naming !== undefined) namings.set(at, effect.naming);
      // An error that this method does not take leaves the rest of it to be checked.
      return effect?.throws && effect.throws !== NOT_FOUND && trial === 0 && !(effect.throws & tried)
        ? undefined
        : effect;
    };
    return {
      flow: followValues({ symbols: linker.symbols, file, code, catches, effort, effectOf }, operands),
      namings,
    };
  }

  private asks(summary: Summary, method: number): boolean {
    const traits = summary.traitsOf(method);
    if (traits & METHOD_TRAIT.asks || !(traits & METHOD_TRAIT.mayReadFlag)) return (traits & METHOD_TRAIT.asks) !== 0;
    const { words, start, end } = summary.sitesOf(method);
    for (let site = start; site < end; site += SITE.size) {
      const row = words[site + SITE.subject] & SITE.rowMask;
      const isReference = words[site + SITE.condition] >> CONDITION_BITS === SITE_KIND.reference;
      if (!isReference || !(summary.rowField(row, ROW.kind) & KIND.mayBeFlag)) continue;
      if (this.flagOf(summary.reference(row))?.probe !== undefined) return true;
    }
    return false;
  }

  private effectOf(
    clazz: ClassInfo,
    file: ClassFile,
    code: Code,
    at: number,
    operands: readonly Value[],
    stores: Flow["stores"],
    trial: number,
  ): Answer | undefined {
    const { linker } = this;
    const opcode = file.bytes[at];
    const index = code.constant(at);
    if (file.pool.tag(index) === TAG.string) return { value: textValue(file.pool.string(index)) };
    const reference = referenceAt(file, index, USES[opcode], linker.symbols);
    if (reference === undefined) return undefined;
    const problem = trial === 0 ? undefined : this.failureOf(clazz, reference);
    if (problem !== undefined) return { probe: "failed", throws: bitOf(thrownBy(problem)) };
    if (reference.tag === TAG.class) return { value: opcode === OP.new ? YES : classValue(reference.owner) };
    if (reference.uses & USE.write) return undefined;
    if (reference.tag === TAG.fieldref) {
      if (reference.owner === "java/lang/Boolean") return { value: BOOLEANS.get(linker.symbols.text(reference.name)) };
      const stored =
        reference.owner === clazz.name ? stores.get(memberKey(reference.name, reference.descriptor)) : undefined;
      return stored === undefined ? this.flagOf(reference) : { value: stored };
    }
    const isOfJdk = operands.length > 0 && reference.owner.startsWith("java/");
    if (isOfJdk && PASSES_ON.test(`${reference.owner}.${linker.symbols.text(reference.name)}`))
      return { value: operands[0] };
    const answer = operands.length === 0 ? undefined : this.byName.answer(reference, operands);
    if (answer !== undefined) return answer;
    const named = operands.some(namesClass)
      ? operands.map((value) => (namesClass(value) ? value : undefined))
      : NO_VALUES;
    if (trial <= 1 && named.length === 0) return this.flagOf(reference);
    const target = this.targetOf(reference);
    const isExact = opcode === OP.invokestatic || opcode === OP.invokespecial;
    return target && this.outcomeOf(target, named, isExact ? Math.max(trial - 1, 0) : 0);
  }

  private failureOf(from: ClassInfo, reference: Reference): Problem | undefined {
    const element = this.lookUps.classOf(elementName(reference.owner) ?? reference.owner);
    const owner = reference.owner[0] === "[" ? undefined : element;
    return (
      referenceProblem(this.linker, from, reference) ?? (owner && definitionProblems(this.linker, owner)[0]?.problem)
    );
  }

  private targetOf({ owner, name, descriptor }: Reference): Resolved | undefined {
    const { linker } = this;
    const clazz = owner.startsWith("java/") ? undefined : this.lookUps.classOf(owner);
    const ancestry = clazz && linker.ancestry(clazz);
    const target = ancestry && linker.resolve(ancestry, name, descriptor);
    return isOnClasspath(target?.holder) ? target : undefined;
  }

  /** The value of a field, or of a method whatever it is given, where that comes from a probe. */
  private flagOf(reference: Reference): Effect | undefined {
    const flag = this.flagNamedBy(reference);
    if (flag === undefined) return undefined;
    return reference.tag === TAG.fieldref ? this.fieldOf(flag) : this.outcomeOf(flag, NO_VALUES, 0);
  }

  /** Undefined where the summaries show that no probe can lie behind the member. */
  private flagNamedBy(reference: Reference): Resolved | undefined {
    const { symbols } = this.linker;
    const { owner, descriptor, tag, uses } = reference;
    const isStatic = (uses & USE.static) !== 0;
    if (owner.startsWith("java/") || !mayBeFlag(symbols, descriptor, isStatic)) return undefined;
    const target = this.targetOf(reference);
    if (target === undefined) return undefined;
    // A static flag may only pass on another's. For anything else, the class must show signs of probing.
    const isPlainFlag = isStatic && (symbols.startsWith(descriptor, "Z") || symbols.startsWith(descriptor, "()Z"));
    const signs = tag === TAG.fieldref ? TRAIT.probes | TRAIT.mayCatchAll : TRAIT.probes;
    const summary = this.linker.summaryOf(target.holder, DEPTH.code);
    if (!isPlainFlag && !summary.has(signs)) return undefined;
    return tag === TAG.fieldref || !summary.isPlain(target.member.position) ? target : undefined;
  }

  private fieldOf({ holder, member }: Resolved): Effect | undefined {
    return this.once(this.classes.method(holder, member), () => {
      const key = memberKey(member.name, member.descriptor);
      const flows = (this.writersIn(holder).get(key) ?? []).map((method) => this.flowOf(holder, method, [], 0)?.flow);
      const probe = flows.some((flow) => flow?.probe === "failed")
        ? "failed"
        : flows.find((flow) => flow?.probe)?.probe;
      if (probe === undefined) return undefined;
      // A store that never runs leaves the field at 0 or null.
      const values = flows.flatMap((flow) =>
        flow === undefined ? [undefined] : flow.stores.has(key) ? [flow.stores.get(key)] : [],
      );
      const value = values.length === 0 ? NO : values.reduce(joined);
      return value === undefined && (flows.length === 1 || probe === "found")
        ? undefined
        : { probe, value: settled(value, probe) };
    });
  }

  /** For each field of a class, by its key, the methods that store to it. */
  private writersIn(clazz: ClassInfo): Map<number, number[]> {
    return remembered(this.writers, clazz, () => {
      const summary = this.linker.summaryOf(clazz, DEPTH.code);
      const writers = new Map<number, number[]>();
      for (let method = 0; method < clazz.members.count; method++) {
        const { words, start, end } = summary.sitesOf(method);
        for (let site = start; site < end; site += SITE.size) {
          const row = words[site + SITE.subject] & SITE.rowMask;
          const isReference = words[site + SITE.condition] >> CONDITION_BITS === SITE_KIND.reference;
          if (!isReference || !((summary.rowField(row, ROW.kind) >> KIND.usesShift) & USE.write)) continue;
          const { owner, name, descriptor } = summary.reference(row);
          const key = memberKey(name, descriptor);
          if (owner === clazz.name && writers.get(key)?.at(-1) !== method) append(writers, key, method);
        }
      }
      return writers;
    });
  }

  private flowOf(clazz: ClassInfo, method: number, operands: readonly Value[], trial: number): Probed | undefined {
    const follow = (): Probed | undefined => this.follow(clazz, method, operands, trial);
    // One initialiser sets many flags, and reads them too.
    return operands.length > 0 || trial > 0
      ? follow()
      : this.remember(this.flows, this.classes.method(clazz, { position: method }), follow);
  }

  private outcomeOf({ holder, member }: Resolved, operands: readonly Value[], trial: number): Answer | undefined {
    const isPlain = trial === 0 && operands.length === 0;
    const node = this.classes.method(holder, member);
    const key = isPlain ? node : [node, trial, ...operands.map((value) => value?.text)].join();
    const outcome = this.once(key, () => {
      const { flow, namings } = this.flowOf(holder, member.position, operands, trial) ?? {};
      if (flow?.probe === undefined) return undefined;
      const { probe, escaping, returns, result } = flow;
      const asked = [...(namings?.values() ?? [])].find(({ name }) =>
        operands.some((value) => value?.text === binaryName(name)),
      );
      const naming: Naming | undefined = asked && { name: asked.name, by: "helper" };
      // A helper that loads a class has ways around the loading, such as a cache, which an absent class never takes.
      const passesOn =
        probe === "failed" && naming !== undefined && (escaping !== 0 || this.declaresNotFound(holder, member));
      if (passesOn || (!returns && probe === "failed"))
        return { probe, throws: escaping & -escaping || NOT_FOUND, naming };
      const isAnswer = naming !== undefined || result !== undefined;
      return isAnswer ? { probe, value: settled(result, probe), naming } : undefined;
    });
    // The first use of a class runs its initialiser, which fails the attempt just as well.
    const initialiser = trial === 0 || outcome?.throws ? undefined : this.linker.initialiserOf(holder);
    const failed =
      initialiser && initialiser.position !== member.position
        ? this.outcomeOf({ holder, member: initialiser }, [], 1)
        : undefined;
    return failed?.throws
      ? { probe: "failed", throws: failed.throws === NOT_FOUND ? bitOf("NoClassDefFoundError") : failed.throws }
      : outcome;
  }

  private declaresNotFound(clazz: ClassInfo, { position }: Declared): boolean {
    const file = this.linker.fileOf(clazz);
    const cursor = file.attribute("Exceptions", file.memberAt(file.memberStarts[position]));
    return cursor?.table(() => file.pool.name(cursor.u2())).includes("java/lang/ClassNotFoundException") === true;
  }

  /** Nothing is known of what lies too deep, or is damaged: reach reports that. */
  private once(key: Node | string, work: () => Answer | undefined): Answer | undefined {
    const known = this.outcomes;
    if (this.depth >= MOST_DEPTH && !known.has(key)) return undefined;
    this.depth++;
    const answer = this.remember(known, key, () => ifReadable(work));
    this.depth--;
    return answer;
  }

  /** Nothing is known of what is being worked out already. */
  private remember<K, T>(results: Map<K, Known<T>>, key: K, work: () => T | undefined): T | undefined {
    const { lookUps } = this;
    let known = results.get(key);
    if (known === undefined) {
      const { mark } = lookUps;
      known = { value: undefined, restsOn: NO_CLASSES };
      results.set(key, known);
      known.value = work();
      known.restsOn = lookUps.takeSince(mark);
    }
    for (const number of known.restsOn) lookUps.repeat(number);
    return known.value;
  }
}

function namesClass(value: Value): boolean {
  return value?.text !== undefined && isClassLike(value.text);
}

/** The errors after which the method goes on, where they are thrown at a place. */
function recoveredAt(catches: readonly Catch[], at: number): number {
  let errors = 0;
  for (const { from, to, recovers, named, broad } of catches)
    if (at >= from && at < to && recovers) errors |= named | broad;
  return errors;
}
