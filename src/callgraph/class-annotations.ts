// The annotations of a class that a framework may act on. Its summary tells whether it has any. Few classes are ever
// asked for more, so those are read from the file, once for all the classpaths of a question.

import { type Annotation, annotationsOf } from "../classfile/annotations.js";
import { MEMBER_SIZE } from "../classfile/class-file.js";
import { INERT_ANNOTATIONS } from "../ecosystem/frameworks.js";
import { ifReadable } from "../errors.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { DEPTH, TRAIT } from "../summaries/layout.js";
import type { Summary } from "../summaries/summary.js";

export interface ClassAnnotations {
  own: readonly Annotation[];
  /** By position. */
  ofMembers: readonly (readonly Annotation[] | undefined)[];
  /** The classes that are declared as its members. */
  memberClasses: readonly string[];
}

const NONE: ClassAnnotations = { own: [], ofMembers: [], memberClasses: [] };
const READ = new WeakMap<Summary, ClassAnnotations>();

/** Whether a framework that scans the classpath would notice the class. */
export function isAnnotated(linker: Linker, clazz: ClassInfo): boolean {
  return ifReadable(() => linker.summaryOf(clazz, DEPTH.code).has(TRAIT.isAnnotated)) === true;
}

/** It throws where they are damaged. */
export function annotationsIn(linker: Linker, clazz: ClassInfo): ClassAnnotations {
  const summary = linker.summaryOf(clazz, DEPTH.code);
  const known = summary.has(TRAIT.hasAnnotations) ? READ.get(summary) : NONE;
  if (known !== undefined) return known;
  const file = linker.fileOf(clazz);
  const at = (attributesAt: number): Annotation[] | undefined => {
    const annotations = annotationsOf(file, { attributesAt }).filter(({ type }) => !INERT_ANNOTATIONS.test(type));
    return annotations.length === 0 ? undefined : annotations;
  };
  const ofMembers = file.memberStarts.map((start) => at(start + MEMBER_SIZE));
  const read = { own: at(file.attributesAt) ?? [], ofMembers, memberClasses: file.memberClasses };
  READ.set(summary, read);
  return read;
}
