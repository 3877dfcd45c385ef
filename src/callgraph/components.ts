// What reflection does with a class once it has one: make it, inject it, and act on its annotations.

import type { Annotation } from "../classfile/annotations.js";
import { ACC } from "../classfile/class-file.js";
import { classesIn } from "../classfile/references.js";
import { conditionKindOf, SPRING_BOOT } from "../ecosystem/conditions.js";
import { ifReadable } from "../errors.js";
import { OBJECT } from "../jdk/object.js";
import { type ClassInfo, isOnClasspath } from "../linkage/class-info.js";
import { AT_ONCE, GUESS } from "../summaries/edge-condition.js";
import type { Declared } from "../summaries/members.js";
import { memoised, remembered } from "../system/collections.js";
import { annotationsIn, type ClassAnnotations, isAnnotated } from "./class-annotations.js";
import { beansNamedBy, Conditions, classesNamedBy } from "./conditions.js";
import type { Node } from "./nodes.js";
import type { Reach } from "./reach.js";

export class Components {
  private readonly madeNodes = new Map<string, Node>();
  private readonly managedNodes = new Map<string, Node>();
  /** By type, each reached once a component or a factory method gives an object of that type. */
  private readonly beans = new Map<string, Node>();
  private readonly conditions: Conditions;
  private readonly main: number;
  private own = new Set<string>();

  constructor(
    private readonly reach: Reach,
    private readonly mention: (name: string) => Node,
  ) {
    this.main = reach.linker.symbols.of("main");
    this.conditions = new Conditions(reach.linker);
  }

  /** The user's own components, before any is followed. */
  setOwn(classes: ClassInfo[]): void {
    this.own = new Set(classes.map(({ name }) => name));
    this.conditions.ownBeans = memoised(() => new Set(classes.flatMap((clazz) => this.beansOf(clazz))));
  }

  /** An object of the class is made by its plain constructor, or else by any. */
  made(name: string): Node {
    return remembered(this.madeNodes, name, () =>
      this.reach.graph.synthetic((node) => {
        const { reach } = this;
        const { graph, linker } = reach;
        const clazz = reach.load(node, name, undefined, AT_ONCE);
        if (!isOnClasspath(clazz)) return;
        graph.connect(node, reach.classes.initialising(clazz), AT_ONCE);
        if (clazz.access & (ACC.abstract | ACC.interface | ACC.enum)) return;
        const constructors = clazz.members
          .withFlags(ACC.private, 0)
          .filter((member) => member.name === linker.constructorName);
        const plain = constructors.filter(({ descriptor }) => linker.slots(descriptor).parameters.length === 0);
        if (constructors.length > 0) graph.connect(node, reach.classes.instantiating(clazz), AT_ONCE);
        for (const member of plain.length > 0 ? plain : constructors)
          graph.connect(node, reach.classes.method(clazz, member), AT_ONCE);
      }),
    );
  }

  /** A framework has the class: it makes one, and calls and fills what is annotated, unless a condition says no. */
  managed(name: string): Node {
    return remembered(this.managedNodes, name, () =>
      this.reach.graph.synthetic((node) => {
        const clazz = this.reach.linker.classOf(name);
        if (!isOnClasspath(clazz) || clazz.failure !== undefined) return;
        try {
          const annotations = annotationsIn(this.reach.linker, clazz);
          this.where(node, clazz, annotations.own, (allowed) => this.manage(allowed, clazz, annotations));
        } catch (error) {
          this.reach.failOnDamage(node, clazz, error);
        }
      }),
    );
  }

  /** Calls `follow` with a node that is reached where the conditions among some annotations hold. */
  private where(
    node: Node,
    clazz: ClassInfo,
    annotations: readonly Annotation[],
    follow: (allowed: Node) => void,
  ): void {
    const { reach } = this;
    const conditions = this.conditions.among(annotations);
    for (const name of conditions.flatMap(classesNamedBy)) reach.noteAsking(clazz, name);
    if (!conditions.every((each) => this.conditions.mayHold(each, this.own.has(clazz.name)))) return;
    const needed = conditions.filter(({ kind }) => kind === "bean").flatMap(beansNamedBy);
    const afterBeans = (from: Node, [type, ...rest]: string[]): void => {
      if (type === undefined) follow(from);
      else
        reach.graph.connect(
          from,
          this.reach.graph.synthetic((next) => afterBeans(next, rest)),
          GUESS,
          this.bean(type),
        );
    };
    afterBeans(node, needed);
  }

  private manage(node: Node, clazz: ClassInfo, { own, ofMembers, memberClasses }: ClassAnnotations): void {
    const { graph, linker } = this.reach;
    graph.connect(node, this.made(clazz.name), AT_ONCE);
    if (linker.ancestry(clazz) === undefined) return;
    this.followAnnotations(node, own);
    if (own.length > 0) this.defineBean(node, clazz.name);
    let hasAnnotatedMembers = false;
    for (const member of clazz.members.withFlags(ACC.synthetic, 0)) {
      const annotations = ofMembers[member.position];
      const isMethod = linker.symbols.isMethodDescriptor(member.descriptor);
      const isMain = member.name === this.main && member.access & ACC.static && isMethod;
      if (annotations === undefined && !isMain) continue;
      this.where(node, clazz, annotations ?? [], (allowed) => {
        hasAnnotatedMembers ||= annotations !== undefined;
        this.followAnnotations(allowed, annotations ?? []);
        this.manageMember(allowed, clazz, member, isMethod);
      });
    }
    if (own.length > 0 || hasAnnotatedMembers) this.inspect(node, clazz, memberClasses);
  }

  private manageMember(node: Node, clazz: ClassInfo, member: Declared, isMethod: boolean): void {
    const { graph, linker } = this.reach;
    const { parameters, result } = linker.slots(member.descriptor);
    if (isMethod) graph.connect(node, this.reach.classes.method(clazz, member), GUESS);
    if (isMethod && result[0]) this.defineBean(node, result[0]);
    for (const type of [...parameters, ...result])
      if (isOnClasspath(linker.classOf(type))) graph.connect(node, this.managed(type), GUESS);
  }

  /** Asking a class for its members loads every type that they name. */
  private inspect(node: Node, clazz: ClassInfo, memberClasses: readonly string[]): void {
    const { reach } = this;
    const { graph, linker } = reach;
    for (const { descriptor } of clazz.members.withFlags(0, 0)) {
      const { parameters, result } = linker.slots(descriptor);
      for (const type of [...parameters, ...result])
        if (type !== "" && type[0] !== "[" && !type.startsWith("java/")) reach.load(node, type, clazz, GUESS);
    }
    for (const name of [clazz.superclass ?? OBJECT, ...memberClasses]) {
      const other = linker.classOf(name);
      if (isOnClasspath(other) && (name === clazz.superclass || isAnnotated(linker, other)))
        graph.connect(node, this.managed(name), GUESS);
    }
  }

  private followAnnotations(node: Node, annotations: readonly Annotation[]): void {
    const { graph, linker } = this.reach;
    for (const annotation of annotations.filter(({ type }) => conditionKindOf(type) === undefined))
      for (const name of [...classesIn(annotation.type), ...classesNamedBy(annotation)])
        if (isOnClasspath(linker.classOf(name))) graph.connect(node, this.mention(name), GUESS);
  }

  private bean(type: string): Node {
    return remembered(this.beans, type, () => this.reach.graph.synthetic());
  }

  private defineBean(node: Node, type: string): void {
    for (const name of this.withSupertypes(type)) this.reach.graph.connect(node, this.bean(name), GUESS);
  }

  /** The types under which a component, and what its annotated methods return, can be injected. */
  private beansOf(clazz: ClassInfo): string[] {
    const { linker } = this.reach;
    const returned = ifReadable(() => {
      const { ofMembers } = annotationsIn(linker, clazz);
      const isFactory = ({ position, descriptor }: Declared): boolean =>
        linker.symbols.isMethodDescriptor(descriptor) &&
        ofMembers[position]?.some(({ type }) => type === SPRING_BOOT.factory) === true;
      return clazz.members
        .withFlags(ACC.synthetic, 0)
        .filter(isFactory)
        .flatMap(({ descriptor }) => linker.slots(descriptor).result);
    });
    return [clazz.name, ...(returned ?? [])].flatMap((type) => this.withSupertypes(type));
  }

  private withSupertypes(type: string): string[] {
    const { linker } = this.reach;
    const clazz = linker.classOf(type);
    return (clazz && linker.ancestry(clazz))?.map(({ name }) => name) ?? [];
  }
}
