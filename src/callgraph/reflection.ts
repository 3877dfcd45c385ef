// Follows what reflection hides: classes that are named in constants, in service files and in the indexes of frameworks.

import { packageOf } from "../classfile/class-names.js";
import { TAG } from "../classfile/constant-pool.js";
import type { SymbolId } from "../classfile/symbols.js";
import { type ClassInfo, isOnClasspath, moduleOfClass } from "../linkage/class-info.js";
import { Indexes, type ListedClass, providerProblem } from "../linkage/indexes.js";
import {
  AT_ONCE,
  atMost,
  CONDITION_BITS,
  conditionAt,
  type EdgeCondition,
  GUESS,
  LEVEL,
  levelIn,
} from "../summaries/edge-condition.js";
import { KIND, ROW, SITE, SITE_KIND } from "../summaries/layout.js";
import type { Sites, Summary } from "../summaries/summary.js";
import { remembered } from "../system/collections.js";
import { PairMap } from "../system/pair-map.js";
import { isAnnotated } from "./class-annotations.js";
import { Components } from "./components.js";
import type { Node } from "./nodes.js";
import type { Listener, Reach } from "./reach.js";
import type { Naming } from "./resolutions.js";

/** A service that reached code loads, and a class of it that is named in vain. */
export interface BrokenProvider extends ListedClass {
  service: string;
  detail: string;
  /** Reached where a failure would be thrown and not caught. */
  node: Node;
}

const GUARDED = conditionAt(LEVEL.guarded);

export class Reflection implements Listener {
  readonly brokenProviders: BrokenProvider[] = [];
  /** Reached once any code makes or calls something that it knows only by name. */
  readonly inUse: Node;
  readonly components: Components;
  private readonly indexes: Indexes;
  private readonly mentions = new Map<string, Node>();
  private readonly services = new Map<string, Node>();
  /** For the class that a call names, where the services that the JDK loads for it stand in the list. */
  private readonly servicePlaces = new PairMap();
  private readonly serviceLists: string[][] = [[], []];
  private readonly resources = new Map<string, Node | undefined>();

  constructor(private readonly reach: Reach) {
    this.inUse = reach.graph.synthetic();
    this.indexes = new Indexes(reach.linker.space);
    this.components = new Components(reach, (name) => this.mention(name));
    reach.listener = this;
  }

  /** An object may be handed to a framework, which then acts on the annotations of its class. */
  instantiated(node: Node, clazz: ClassInfo): void {
    if (isAnnotated(this.reach.linker, clazz))
      this.reach.graph.connect(node, this.components.managed(clazz.name), GUESS, this.inUse);
  }

  read(method: Node, clazz: ClassInfo, summary: Summary, sites: Sites, namings?: Map<number, Naming>): void {
    const { words, start, end } = sites;
    const makesObjects = this.readCalls(method, summary, sites);
    for (let site = start; site < end; site += SITE.size) {
      const condition = words[site + SITE.condition];
      const kind = condition >> CONDITION_BITS;
      if ((kind === SITE_KIND.reference && namings === undefined) || levelIn(condition) === LEVEL.guarded) continue;
      const naming = namings?.get(site);
      if (naming?.by === "service") this.loadsService(method, clazz, naming, condition);
      else if (naming !== undefined) this.named(method, clazz, naming, condition, makesObjects);
      else if (kind !== SITE_KIND.reference) this.holds(method, summary, kind, words[site + SITE.subject], condition);
    }
  }

  /** Tells whether any of them makes or calls something by name. */
  private readCalls(method: Node, summary: Summary, { words, start, end }: Sites): boolean {
    const { graph } = this.reach;
    let makesObjects = false;
    for (let site = start; site < end; site += SITE.size) {
      const condition = words[site + SITE.condition];
      if (condition >> CONDITION_BITS !== SITE_KIND.reference) continue;
      const row = words[site + SITE.subject] & SITE.rowMask;
      const kind = summary.rowField(row, ROW.kind);
      if ((kind & KIND.tagMask) !== TAG.methodref && (kind & KIND.tagMask) !== TAG.interfaceMethodref) continue;
      if (kind & KIND.reflects) {
        makesObjects = true;
        graph.connect(method, this.inUse, condition);
      }
      const services = this.servicesOf(summary.rowField(row, ROW.owner));
      for (let at = 0; at < services.length; at++)
        graph.connect(method, this.service(services[at]), atMost(condition, LEVEL.guessed));
    }
    return makesObjects;
  }

  private servicesOf(owner: SymbolId): string[] {
    const known = this.servicePlaces.get(owner, 0);
    if (known !== 0) return this.serviceLists[known];
    const services = this.indexes.servicesOfJdk(packageOf(this.reach.linker.symbols.text(owner)));
    this.servicePlaces.set(owner, 0, services.length === 0 ? 1 : this.serviceLists.push(services) - 1);
    return services;
  }

  /** A class literal, or a text that names a class or a file. */
  private holds(method: Node, summary: Summary, kind: SITE_KIND, subject: number, site: EdgeCondition): void {
    const { graph, linker } = this.reach;
    const symbol = kind === SITE_KIND.classLiteral ? summary.rowField(subject & SITE.rowMask, ROW.owner) : subject;
    const text = linker.symbols.text(symbol);
    const node = kind === SITE_KIND.fileName ? this.resource(text) : this.mention(text);
    if (node !== undefined) graph.connect(method, node, atMost(site, LEVEL.guessed));
  }

  private loadsService(method: Node, from: ClassInfo, { name, isTolerant }: Naming, site: EdgeCondition): void {
    const { reach } = this;
    const { graph, linker } = reach;
    const user = linker.space.layer?.resolved.get(moduleOfClass(from) ?? "");
    if (user?.isAutomatic === false && !user.info.uses.includes(name) && !isTolerant) {
      const detail = `is loaded as a service, which the module ${user.name} does not declare with "uses"`;
      reach.fail(method, site, { rule: "module-access", name, detail }, from);
    }
    graph.connect(method, this.service(name), isTolerant ? GUARDED : atMost(site, LEVEL.dispatched));
    for (const broken of isTolerant ? [] : this.brokenProvidersOf(name)) graph.connect(method, broken.node, site);
  }

  private named(
    method: Node,
    from: ClassInfo,
    { name, by, member }: Naming,
    site: EdgeCondition,
    makesObjects: boolean,
  ): void {
    const { reach } = this;
    const { graph, linker } = reach;
    if (linker.classOf(name) === undefined) {
      // Another loader may have it, and a helper may well expect its absence.
      if (by === "forName")
        reach.fail(method, site, { rule: "missing-class", name, thrown: "ClassNotFoundException" }, from);
      return;
    }
    const clazz = reach.load(method, name, from, by === "helper" ? GUARDED : site);
    if (!isOnClasspath(clazz)) return;
    if (by === "forName") graph.connect(method, reach.classes.initialising(clazz), site);
    if (by === "member") {
      const symbol = linker.symbols.of(member ?? "");
      for (const holder of (linker.ancestry(clazz) ?? []).filter(isOnClasspath)) {
        for (const each of holder.members
          .withFlags(0, 0)
          .filter((one) => one.name === symbol && linker.symbols.isMethodDescriptor(one.descriptor))) {
          graph.connect(
            method,
            reach.classes.method(holder, each),
            atMost(site, makesObjects ? LEVEL.direct : LEVEL.guessed),
            this.inUse,
          );
        }
      }
    } else if (makesObjects) graph.connect(method, this.components.made(name), atMost(site, LEVEL.direct));
  }

  /** A class that code holds by name or as a literal. Reflection may make one, or look for its providers. */
  private mention(name: string): Node {
    return remembered(this.mentions, name, () =>
      this.reach.graph.synthetic((node) => {
        const { graph, linker } = this.reach;
        if (this.indexes.hasService(name) && linker.loads(name))
          graph.connect(node, this.service(name), GUESS, this.inUse);
        if (isOnClasspath(linker.classOf(name))) graph.connect(node, this.components.managed(name), GUESS, this.inUse);
      }),
    );
  }

  private service(name: string): Node {
    return remembered(this.services, name, () =>
      this.reach.graph.synthetic((node) => {
        for (const listing of this.indexes.providersOf(name)) {
          if (this.reach.linker.classOf(listing.name))
            this.reach.graph.connect(node, this.components.made(listing.name), AT_ONCE);
        }
      }),
    );
  }

  private brokenProvidersOf(service: string): BrokenProvider[] {
    const known = this.brokenProviders.filter((each) => each.service === service);
    if (known.length > 0) return known;
    const broken = this.indexes.providersOf(service).flatMap((listing) => {
      const detail = providerProblem(this.reach.linker, service, listing.name);
      return detail === undefined ? [] : { ...listing, service, detail, node: this.reach.graph.synthetic() };
    });
    this.brokenProviders.push(...broken);
    return broken;
  }

  /** A file, or a folder under META-INF, that code names and that lists classes. */
  private resource(text: string): Node | undefined {
    const files = this.resources.has(text) ? [] : this.indexes.filesNamedBy(text);
    if (files.length === 0) return this.resources.get(text);
    const node = this.reach.graph.synthetic(() => {
      const { graph, linker } = this.reach;
      for (const { name, key } of files.flatMap((file) => this.indexes.classesIn(file, text))) {
        if (!isOnClasspath(linker.classOf(name))) continue;
        const way = key === undefined ? node : this.reach.graph.synthetic();
        if (key !== undefined) graph.connect(node, way, GUESS, this.mention(key));
        graph.connect(way, this.components.managed(name), GUESS, this.inUse);
      }
    });
    this.resources.set(text, node);
    return node;
  }
}
