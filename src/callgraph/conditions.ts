// Evaluates the conditions on a class or a method as its framework would. One that cannot be evaluated may hold.

import type { Annotation } from "../classfile/annotations.js";
import { isClassLike } from "../classfile/class-names.js";
import { classesIn } from "../classfile/references.js";
import { type ConditionKind, conditionKindOf, SPRING_BOOT } from "../ecosystem/conditions.js";
import { ifReadable } from "../errors.js";
import type { Linker } from "../linkage/linker.js";
import { memoised, remembered } from "../system/collections.js";
import { ApplicationProperties } from "./application-properties.js";
import { annotationsIn } from "./class-annotations.js";

export interface Condition extends Annotation {
  kind: ConditionKind;
}

export class Conditions {
  /** The types of the beans that the user's own classes define. They come before those of the framework. */
  ownBeans: () => ReadonlySet<string> = () => new Set();
  private readonly properties = memoised(() => new ApplicationProperties(this.linker.space));
  private readonly composed = new Map<string, Condition[]>();

  constructor(private readonly linker: Linker) {}

  /** With those that a condition is itself annotated with. */
  among(annotations: readonly Annotation[]): Condition[] {
    return conditionsIn(annotations).flatMap((condition) => [
      condition,
      ...(condition.kind === "class" ? remembered(this.composed, condition.type, this.partsOf) : []),
    ]);
  }

  /** Whether it holds, as far as that does not rest on which beans the framework makes. */
  mayHold(condition: Condition, isOwn: boolean): boolean {
    const { kind, values } = condition;
    const names = classesNamedBy(condition);
    switch (kind) {
      case "class":
      case "bean":
        return names.every(this.loads);
      case "missing-class":
        return !names.some(this.loads);
      case "missing-bean":
        return isOwn || !beansNamedBy(condition).some((name) => this.ownBeans().has(name));
      case "property":
      case "boolean-property":
        return this.matchesProperties(condition);
      case "web":
        return this.webType() !== "NONE" && [undefined, "ANY", this.webType()].includes(values.get("type")?.[0]);
      case "not-web":
        return this.webType() === "NONE";
      case "profile":
        return this.properties().acceptsProfiles(condition.texts);
      case "resource":
        return condition.texts.every((text) => this.mayExist(text));
    }
  }

  private readonly partsOf = (descriptor: string): Condition[] => {
    const clazz = this.linker.classpathClass(classesIn(descriptor)[0]);
    return conditionsIn((clazz && ifReadable(() => annotationsIn(this.linker, clazz).own)) ?? []);
  };

  private readonly loads = (name: string): boolean => {
    const clazz = this.linker.classOf(name);
    return clazz === undefined ? this.linker.isUnchecked(name) : this.linker.ancestry(clazz) !== undefined;
  };

  private matchesProperties({ kind, values }: Condition): boolean {
    const [prefix = ""] = values.get("prefix") ?? [];
    const [wanted = kind === "property" ? "" : "true"] = values.get("havingValue") ?? [];
    return (values.get("name") ?? values.get("value") ?? []).every((name) => {
      const value = this.properties().get(`${prefix}.${name}`)?.toLowerCase();
      if (value === undefined) return values.get("matchIfMissing")?.[0] === "true";
      return value.includes("${") || (wanted === "" ? value !== "false" : value === wanted.toLowerCase());
    });
  }

  private readonly webType = memoised((): string => {
    const { webType, reactive, servletFrameworks, webContext, servlets } = SPRING_BOOT;
    const chosen = this.properties().get(webType)?.toUpperCase() ?? "";
    if (["NONE", "SERVLET", "REACTIVE"].includes(chosen)) return chosen;
    if (this.loads(reactive) && !servletFrameworks.some(this.loads)) return "REACTIVE";
    return this.loads(webContext) && servlets.some(this.loads) ? "SERVLET" : "NONE";
  });

  private mayExist(location: string): boolean {
    const name = /^classpath:\/?([^$*]+)$/.exec(location)?.[1];
    return name === undefined || this.linker.space.index.copiesOf(name).length > 0;
  }
}

function conditionsIn(annotations: readonly Annotation[]): Condition[] {
  return annotations.flatMap((annotation) => {
    const kind = conditionKindOf(annotation.type);
    return kind === undefined ? [] : { ...annotation, kind };
  });
}

/** As literals or as text. */
export function classesNamedBy({ classes, texts }: Pick<Annotation, "classes" | "texts">): string[] {
  return [
    ...classes.flatMap((each) => (each[0] === "L" ? classesIn(each) : each[0] === "[" ? each : "")),
    ...texts.filter(isClassLike).map((text) => text.replaceAll(".", "/")),
  ];
}

/** The types that a condition on beans is about. */
export function beansNamedBy({ values }: Annotation): string[] {
  return classesNamedBy({ classes: values.get("value") ?? [], texts: values.get("type") ?? [] });
}
