// How code asks what the classpath has: by name, through helpers and flags, or by trying. This answers as it would.

import type { ClassFile } from "../classfile/class-file.js";
import { binaryName, internalName, isClassFile, isClassLike } from "../classfile/class-names.js";
import { Code, Effort, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { elementName, type Reference, referenceAt, USE, USES } from "../classfile/references.js";
import { ifReadable } from "../errors.js";
import { type ClassInfo, hasUnread, isOnClasspath } from "../linkage/class-info.js";
import type { Linker, Resolved } from "../linkage/linker.js";
import { definitionProblems, loadProblem, type Problem, referenceProblem, thrownBy } from "../linkage/problems.js";
import { catchesOf } from "../summaries/catches.js";
import { bitOf, CONDITION_BITS } from "../summaries/edge-condition.js";
import { DEPTH, KIND, METHOD_TRAIT, ROW, SITE, SITE_KIND, TRAIT } from "../summaries/layout.js";
import { type Declared, memberKey } from "../summaries/members.js";
import { mayBeFlag } from "../summaries/probe-signs.js";
import { SiteWriter } from "../summaries/sites.js";
import type { Summary } from "../summaries/summary.js";
import { append, remembered } from "../system/collections.js";
import { IntList } from "../system/int-list.js";
import type { Classes } from "./classes.js";
import { type Effect, type Flow, followValues, joined, NO, settled, type Value, YES } from "./flow.js";
import type { LookUps } from "./look-ups.js";
import type { ClassNumber, Naming, ProbedMethods, ProbedSites } from "./resolutions.js";

type Answer = Effect & { naming?: Naming };

interface Probed {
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
const NOT_FOUND = bitOf("ClassNotFoundException");
const PASSES_ON =
  /^(java\/lang\/(Boolean\.(valueOf|booleanValue)|String\.(trim|intern))|java\/util\/Objects\.requireNonNull)$/;
const NO_VALUES: Value[] = [];

export class Probes {
  private readonly outcomes = new Map<ClassInfo, Map<number | string, Known<Answer>>>();
  private readonly flows = new Map<ClassInfo, Map<number, Known<Probed>>>();
  private readonly writers = new Map<ClassInfo, Map<number, number[]>>();
  /** What was kept of other classpaths, and has been found to hold here. */
  private readonly checked = new Set<ProbedMethods>();
  private depth = 0;

  constructor(
    private readonly linker: Linker,
    private readonly classes: Classes,
    private readonly lookUps: LookUps,
  ) {}

  /** A method's sites once its probes have had their answers. Undefined for one that asks nothing, as most do. */
  sitesOf(clazz: ClassInfo, method: number): ProbedSites | undefined {
    const { restsOn, methods } = this.keptOf(clazz);
    if (methods.has(method)) return methods.get(method);
    const { mark } = this.lookUps;
    const probed = this.follow(clazz, method, NO_VALUES, 0);
    const sites = probed && probedSites(this.linker, clazz, method, probed);
    for (const number of this.lookUps.takeSince(mark)) if (!restsOn.includes(number)) restsOn.push(number);
    methods.set(method, sites);
    return sites;
  }

  private keptOf(clazz: ClassInfo): ProbedMethods {
    const record = this.classes.recordOf(clazz);
    if (record.probed !== undefined && this.checked.has(record.probed)) return record.probed;
    if (record.probed === undefined || !this.classes.areSame(record.probed.restsOn))
      record.probed = { restsOn: [], methods: new Map() };
    this.checked.add(record.probed);
    return record.probed;
  }

  /** `operands` are what it is called with. Within `trial` calls of a try block, a reference that does not link ends its path. */
  private follow(clazz: ClassInfo, method: number, operands: Value[], trial: number): Probed | undefined {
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
    const effectOf = (at: number, given: Value[], stores: Flow["stores"]): Effect | undefined => {
      const tried = isTried
        ? catches.reduce(
            (all, each) => (at >= each.from && at < each.to && each.recovers ? all | each.named | each.broad : all),
            0,
          )
        : 0;
      effort.spend(isTried ? catches.length : 0);
      const effect = this.effectOf(clazz, file, code, at, given, stores, tried & ~NOT_FOUND ? TRIAL_DEPTH + 1 : trial);
      if (effect?.naming !== undefined) namings.set(at, effect.naming);
      // An error that this method does not take leaves the rest of it to be checked.
      return effect?.throws && effect.throws !== NOT_FOUND && trial === 0 && !(effect.throws & tried)
        ? undefined
        : effect;
    };
    return { flow: followValues({ linker, file, code, catches, effort, effectOf }, operands), namings };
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
    operands: Value[],
    stores: Flow["stores"],
    trial: number,
  ): Answer | undefined {
    const { linker } = this;
    const opcode = file.bytes[at];
    const index = code.constant(at);
    if (file.pool.tag(index) === TAG.string) return { value: { text: file.pool.string(index), truth: true } };
    const reference = referenceAt(file, index, USES[opcode], linker.symbols);
    if (reference === undefined) return undefined;
    const problem = trial === 0 ? undefined : this.failureOf(clazz, reference);
    if (problem !== undefined) return { probe: "failed", throws: bitOf(thrownBy(problem)) };
    if (reference.tag === TAG.class) return { value: opcode === OP.new ? YES : { type: reference.owner, truth: true } };
    if (reference.uses & USE.write) return undefined;
    const name = linker.symbols.text(reference.name);
    if (reference.tag === TAG.fieldref) {
      if (reference.owner === "java/lang/Boolean")
        return { value: name === "TRUE" ? YES : name === "FALSE" ? NO : undefined };
      const stored =
        reference.owner === clazz.name ? stores.get(memberKey(reference.name, reference.descriptor)) : undefined;
      return stored === undefined ? this.flagOf(reference) : { value: stored };
    }
    if (PASSES_ON.test(`${reference.owner}.${name}`)) return { value: operands[0] };
    const reflected = this.reflectionOf(reference, name, operands);
    if (reflected !== undefined) return reflected;
    const named = operands.map((value) => (isClassLike(value?.text ?? "") ? value : undefined));
    if (trial <= 1 && named.every((value) => value === undefined)) return this.flagOf(reference);
    const target = this.targetOf(reference);
    const isExact = opcode === OP.invokestatic || opcode === OP.invokespecial;
    return target && this.outcomeOf(target, named.some(Boolean) ? named : [], isExact ? Math.max(trial - 1, 0) : 0);
  }

  private failureOf(from: ClassInfo, reference: Reference): Problem | undefined {
    const element = this.lookUps.classOf(elementName(reference.owner) ?? reference.owner);
    const owner = reference.owner[0] === "[" ? undefined : element;
    return (
      referenceProblem(this.linker, from, reference) ?? (owner && definitionProblems(this.linker, owner)[0]?.problem)
    );
  }

  /** The JDK's own ways to look something up. */
  private reflectionOf({ owner, descriptor }: Reference, name: string, operands: Value[]): Answer | undefined {
    const { linker } = this;
    const text = operands.find((value) => value?.text !== undefined)?.text;
    const type = operands.find((value) => value?.type !== undefined)?.type;
    if (owner === "java/util/ServiceLoader")
      return type !== undefined && name === "load" ? { naming: { name: type, by: "service" } } : undefined;
    if (text === undefined) return undefined;
    if (
      (owner === "java/lang/Class" && name === "forName") ||
      (name === "loadClass" && /^\(Ljava\/lang\/String;Z?\)Ljava\/lang\/Class;$/.test(linker.symbols.text(descriptor)))
    ) {
      const wanted = text.replaceAll(".", "/");
      const found = this.lookUps.classOf(wanted);
      if (wanted[0] === "[" || (found === undefined && linker.isUnchecked(wanted))) return undefined;
      const naming: Naming = { name: wanted, by: name === "forName" && operands.length === 1 ? "forName" : "helper" };
      if (found === undefined) return { probe: "failed", throws: NOT_FOUND, naming };
      const problem = loadProblem(linker, wanted) ?? definitionProblems(linker, found)[0]?.problem;
      return problem
        ? { probe: "failed", throws: bitOf(thrownBy(problem)), naming }
        : { probe: "found", value: { type: wanted, truth: true }, naming };
    }
    if (/^get(System)?Resource(AsStream)?$/.test(name) && isClassFile(text) && text.includes("/")) {
      return this.lookUps.classOf(internalName(text).replace(/^\//, ""))
        ? { probe: "found", value: YES }
        : { probe: "failed", value: NO };
    }
    const holder =
      owner === "java/lang/Class" && /^get(Declared)?(Method|Field)$/.test(name) && type
        ? this.lookUps.classOf(type)
        : undefined;
    const ancestry = holder && linker.ancestry(holder);
    if (holder === undefined || ancestry === undefined || hasUnread(ancestry)) return undefined;
    const symbol = linker.symbols.of(text);
    const has = ancestry.some(({ members }) => members.withFlags(0, 0).some((member) => member.name === symbol));
    // The name alone does not tell that the wanted overload is there.
    return has
      ? { value: YES, naming: { name: holder.name, by: "member", member: text } }
      : { probe: "failed", throws: NOT_FOUND };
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
    const { symbols } = this.linker;
    const { owner, descriptor, tag, uses } = reference;
    const isStatic = (uses & USE.static) !== 0;
    if (owner.startsWith("java/") || !mayBeFlag(symbols, descriptor, isStatic)) return undefined;
    const target = this.targetOf(reference);
    if (target === undefined) return undefined;
    // A static flag may only pass on another's. For anything else, the class must show signs of probing.
    const isPlainFlag = isStatic && (symbols.startsWith(descriptor, "Z") || symbols.startsWith(descriptor, "()Z"));
    const signs = tag === TAG.fieldref ? TRAIT.probes | TRAIT.mayCatchAll : TRAIT.probes;
    if (!isPlainFlag && !this.linker.summaryOf(target.holder, DEPTH.code).has(signs)) return undefined;
    return tag === TAG.fieldref ? this.fieldOf(target) : this.outcomeOf(target, NO_VALUES, 0);
  }

  private fieldOf({ holder, member }: Resolved): Effect | undefined {
    return this.once(holder, member.position, () => {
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

  private flowOf(clazz: ClassInfo, method: number, operands: Value[], trial: number): Probed | undefined {
    const follow = (): Probed | undefined => this.follow(clazz, method, operands, trial);
    // One initialiser sets many flags, and reads them too.
    return operands.length > 0 || trial > 0
      ? follow()
      : this.remember(remembered(this.flows, clazz, newMap<number, Known<Probed>>), method, follow);
  }

  private outcomeOf({ holder, member }: Resolved, operands: Value[], trial: number): Answer | undefined {
    const isPlain = trial === 0 && operands.length === 0;
    const key = isPlain ? member.position : [member.position, trial, ...operands.map((value) => value?.text)].join();
    const outcome = this.once(holder, key, () => {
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
    const initialiser =
      trial === 0 || outcome?.throws
        ? undefined
        : holder.members.find(this.linker.symbols.of("<clinit>"), this.linker.symbols.of("()V"));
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
  private once(clazz: ClassInfo, key: number | string, work: () => Answer | undefined): Answer | undefined {
    const known = remembered(this.outcomes, clazz, newMap<number | string, Known<Answer>>);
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
      known = { value: undefined, restsOn: [] };
      results.set(key, known);
      known.value = work();
      known.restsOn = lookUps.takeSince(mark);
    }
    lookUps.repeat(known.restsOn);
    return known.value;
  }
}

function newMap<K, V>(): Map<K, V> {
  return new Map();
}

const SITES = new IntList();

function probedSites(linker: Linker, clazz: ClassInfo, method: number, { flow, namings }: Probed): ProbedSites {
  const file = linker.fileOf(clazz);
  const code = Code.of(file, method) as Code;
  const places: number[] = [];
  SITES.length = 0;
  new SiteWriter(file, linker.symbols, linker.summaryOf(clazz, DEPTH.code).rows, SITES).write(code, flow, places);
  const bySite = namings.size === 0 ? undefined : new Map<number, Naming>();
  for (const [site, at] of bySite ? places.entries() : []) {
    const naming = namings.get(at);
    if (naming !== undefined)
      bySite?.set(site * SITE.size, { ...naming, isTolerant: naming.by === "service" && catchesAll(file, code, at) });
  }
  return { words: SITES.values.slice(0, SITES.length), start: 0, end: SITES.length, namings: bySite };
}

/** ServiceLoader fails as it is iterated, which may be anywhere after the call that names the service. */
function catchesAll({ pool }: ClassFile, { handlers }: Code, at: number): boolean {
  return handlers.some(
    ({ caught, to }) =>
      caught !== 0 && to > at && /\/(ServiceConfigurationError|Error|Throwable)$/.test(pool.name(caught)),
  );
}
