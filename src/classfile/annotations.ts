// Annotations (JVM specification 4.7.16), with the classes and the texts among their values at any depth.
import type { ClassFile } from "./class-file.js";
import { type Cursor, malformed } from "./constant-pool.js";

export interface Annotation {
  /** A descriptor, as are the two lists. */
  type: string;
  classes: string[];
  /** The types of enum constants and nested annotations. */
  others: string[];
  texts: string[];
  /** By the name of each element, its texts, classes, booleans and the names of its enum constants. */
  values: Map<string, string[]>;
}

type Owner = { attributesAt: number };

const MOST_DEPTH = 200;
const ENDLESS = "its annotations nest without end";

/** Those that reflection sees, unless `visibility` asks for the others. */
export function annotationsOf(file: ClassFile, owner: Owner = file, visibility = "Visible"): Annotation[] {
  const cursor = file.attribute(`Runtime${visibility}Annotations`, owner);
  return cursor?.table(() => readAnnotation(file, cursor)) ?? [];
}

/** The types of those that reflection sees. Their values are passed over, which saves decoding Kotlin's large ones. */
export function annotationTypesOf(file: ClassFile, owner: Owner): string[] {
  const cursor = file.attribute("RuntimeVisibleAnnotations", owner);
  return (
    cursor?.table(() => {
      const type = file.pool.text(cursor.u2());
      skipValues(cursor, cursor.u2(), true, 0);
      return type;
    }) ?? []
  );
}

function skipValues(cursor: Cursor, count: number, areNamed: boolean, depth: number): void {
  if (depth > MOST_DEPTH) throw malformed(ENDLESS);
  for (let left = count; left > 0; left--) {
    if (areNamed) cursor.skip(2);
    const tag = String.fromCharCode(cursor.u1());
    if (tag !== "[") cursor.skip(tag === "e" ? 4 : 2);
    if (tag === "[" || tag === "@") skipValues(cursor, cursor.u2(), tag === "@", depth + 1);
  }
}

export function parameterAnnotationsOf(file: ClassFile, method: Owner, visibility: string): Annotation[] {
  const cursor = file.attribute(`Runtime${visibility}ParameterAnnotations`, method);
  return Array.from(
    { length: cursor?.u1() ?? 0 },
    () => cursor?.table(() => readAnnotation(file, cursor)) ?? [],
  ).flat();
}

function readAnnotation({ pool }: ClassFile, cursor: Cursor): Annotation {
  const annotation: Annotation = {
    type: pool.text(cursor.u2()),
    classes: [],
    others: [],
    texts: [],
    values: new Map(),
  };
  const pairs = (depth: number): unknown =>
    cursor.table(() => {
      const [name, values] = [pool.text(cursor.u2()), []];
      if (depth === 0) annotation.values.set(name, values);
      value(depth, values);
    });
  const value = (depth: number, values: string[]): void => {
    if (depth > MOST_DEPTH) throw malformed(ENDLESS);
    const tag = String.fromCharCode(cursor.u1());
    if (tag === "[") return void cursor.table(() => value(depth + 1, values));
    const constant = cursor.u2();
    if (tag === "e" || tag === "@") annotation.others.push(pool.text(constant));
    if (tag === "@") pairs(depth + 1);
    else if (tag === "e") values.push(pool.text(cursor.u2()));
    else if (tag === "Z") values.push(String(pool.operand(constant, 2) !== 0));
    else if (tag === "c" || tag === "s") {
      annotation[tag === "c" ? "classes" : "texts"].push(pool.text(constant));
      values.push(pool.text(constant));
    }
  };
  pairs(0);
  return annotation;
}
