// What each reference of a class leads to: its failures, or the code that it runs.

import { ACC } from "../classfile/class-file.js";
import { TAG } from "../classfile/constant-pool.js";
import { elementName, type Reference, typeReference, USE } from "../classfile/references.js";
import { OBJECT } from "../jdk/object.js";
import { type ClassInfo, isOnClasspath } from "../linkage/class-info.js";
import { linkLambda } from "../linkage/lambdas.js";
import type { Linker, Resolved } from "../linkage/linker.js";
import { definitionProblems, loadProblem, referenceProblem } from "../linkage/problems.js";
import { CONDITION_BITS, conditionAt, type EdgeCondition, LEVEL } from "../summaries/edge-condition.js";
import { SITE, SITE_KIND } from "../summaries/layout.js";
import type { Sites, Summary } from "../summaries/summary.js";
import type { Classes } from "./classes.js";
import type { Dispatch } from "./dispatch.js";
import type { Graph } from "./graph.js";
import type { LinkErrors } from "./link-errors.js";
import type { Node } from "./nodes.js";
import { LEAD, type Resolutions } from "./resolutions.js";

export class Resolver {
  /** What is not kept for another classpath, by the place of its lead: references that fail, and handles. */
  private readonly unkept = new Map<number, readonly Node[]>();
  /** What the last reference resolved to. */
  private target: Resolved | undefined;

  constructor(
    private readonly linker: Linker,
    private readonly resolutions: Resolutions,
    private readonly graph: Graph,
    private readonly classes: Classes,
    private readonly linkErrors: LinkErrors,
    private readonly dispatch: Dispatch,
  ) {}

  /** Makes the edges of a method's sites. */
  connect(method: Node, clazz: ClassInfo, summary: Summary, { words, start, end }: Sites): void {
    const { graph, classes } = this;
    const { leads } = this.resolutions;
    const record = classes.recordOf(clazz);
    if (record.firstLead < 0) record.firstLead = leads.extend(summary.rowCount * LEAD.size);
    for (let site = start; site < end; site += SITE.size) {
      const condition = words[site + SITE.condition];
      if (condition >> CONDITION_BITS >= SITE_KIND.className) continue;
      const subject = words[site + SITE.subject];
      const lead = record.firstLead + (subject & SITE.rowMask) * LEAD.size;
      const owner = leads.values[lead + LEAD.owner];
      const unkept = owner > 0 && classes.isSame(owner) ? undefined : this.resolve(clazz, summary, subject, lead);
      if (unkept !== undefined) {
        this.connectAll(method, unkept, condition, subject >> SITE.rowBits);
        continue;
      }
      const first = leads.values[lead + LEAD.first];
      const second = leads.values[lead + LEAD.second];
      if (first !== 0) graph.connect(method, first, condition);
      if (second !== 0) graph.connect(method, second, condition);
    }
  }

  /** Adds the failures of loading a class, and gives the class where its code is worth following. */
  load(name: string, from: ClassInfo | undefined, failures: Node[]): ClassInfo | undefined {
    const { linker, linkErrors } = this;
    const clazz = linker.classOf(name);
    const problem = clazz === undefined || clazz.failure !== undefined ? loadProblem(linker, name) : undefined;
    if (problem !== undefined) failures.push(linkErrors.nodeOf(problem, from));
    if (problem !== undefined || !isOnClasspath(clazz)) return problem === undefined ? clazz : undefined;
    const problems = definitionProblems(linker, clazz);
    if (problems.length === 0) return clazz;
    for (const met of problems) failures.push(linkErrors.nodeOf(met.problem, met.from));
    // What a missing supertype declares is not known, but any other fault leaves the code worth checking.
    return problems.every((met) => met.problem.rule === "incompatible-change") &&
      !linker.isCircular(clazz, linker.supertypes(clazz))
      ? clazz
      : undefined;
  }

  private connectAll(method: Node, nodes: readonly Node[], condition: EdgeCondition, expected: number): void {
    for (const node of nodes) {
      if (expected !== 0) this.linkErrors.expect(node, expected);
      this.graph.connect(method, node, condition);
    }
  }

  /** Writes the lead of a sound reference. For any other, it gives the nodes. */
  private resolve(from: ClassInfo, summary: Summary, subject: number, lead: number): readonly Node[] | undefined {
    const { values } = this.resolutions.leads;
    const known = values[lead + LEAD.owner] === 0 ? undefined : this.unkept.get(lead);
    if (known !== undefined) return known;
    const row = subject & SITE.rowMask;
    const failures: Node[] = [];
    const runs: Node[] = [];
    const reference = summary.isHandle(row) ? undefined : summary.reference(row);
    if (reference === undefined) this.useHandle(from, summary, row, failures, runs);
    else this.use(from, reference, failures, runs);
    if (reference === undefined || failures.length > 0) {
      values[lead + LEAD.owner] ||= -1;
      this.unkept.set(lead, failures.concat(runs));
      return this.unkept.get(lead);
    }
    const owner = elementName(reference.owner) ?? OBJECT;
    values[lead + LEAD.owner] = this.classes.numberFor(owner, this.linker.classOf(owner));
    values[lead + LEAD.first] = runs.length > 0 ? runs[0] : 0;
    values[lead + LEAD.second] = runs.length > 1 ? runs[1] : 0;
    return undefined;
  }

  /** A handle is resolved at once, and called at some later time. */
  private useHandle(from: ClassInfo, summary: Summary, row: number, failures: Node[], runs: Node[]): void {
    const { linker, graph, dispatch } = this;
    const { references, lambda } = summary.handle(row);
    const later: Node[] = [];
    for (const each of references)
      this.use(from, each < 0 ? typeReference(linker.symbols.text(-each)) : summary.reference(each), failures, later);
    for (const each of later) dispatch.noteCaller(each, this.classes.linking(from));
    const { clazz, problems = [] } = lambda ? linkLambda(linker, from, lambda) : {};
    for (const problem of problems) failures.push(this.linkErrors.nodeOf(problem, from));
    if (later.length === 0 && clazz === undefined) return;
    const made = (node: Node): void => {
      for (const each of later) graph.connect(node, each, conditionAt(LEVEL.direct));
      if (clazz !== undefined) dispatch.addInstance(clazz, node, from);
    };
    runs.push(graph.synthetic(made));
  }

  private readonly onLink = (target: Resolved): void => {
    this.target = target;
  };

  private use(from: ClassInfo, reference: Reference, failures: Node[], runs: Node[]): void {
    const { classes } = this;
    this.target = undefined;
    const problem = referenceProblem(this.linker, from, reference, this.onLink);
    if (problem !== undefined) {
      failures.push(this.linkErrors.nodeOf(problem, from, reference));
      return;
    }
    const { owner, uses, tag } = reference;
    const target = this.target as Resolved | undefined;
    const clazz = this.load(elementName(owner) ?? OBJECT, from, failures);
    if (clazz === undefined) return;
    if (uses & USE.create && isOnClasspath(clazz)) runs.push(classes.instantiating(clazz));
    if (target === undefined) return;
    const { holder, member } = target;
    const isExact = uses & (USE.static | USE.special) || member.access & (ACC.private | ACC.final);
    if (tag !== TAG.fieldref && !isExact) {
      const call = this.dispatch.callOf(clazz, target);
      if (call !== undefined) runs.push(call);
    } else if (isOnClasspath(holder)) {
      if (uses & USE.static && holder !== from) runs.push(classes.initialising(holder));
      if (tag !== TAG.fieldref) runs.push(classes.method(holder, member));
    }
  }
}
