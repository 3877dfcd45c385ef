// What a class refers to: every class that it names, and the references that its code makes the JVM resolve.

import { annotationsOf, parameterAnnotationsOf } from "./annotations.js";
import type { ClassFile } from "./class-file.js";
import { OP } from "./code.js";
import { TAG } from "./constant-pool.js";

import type { SymbolId, Symbols } from "./symbols.js";

/** How code uses a constant, as bits. */
export enum USE {
  static = 1,
  instance = 2,
  write = 4,
  create = 8,
  type = 16,
  special = 32,
}

export interface Reference {
  /** The class that the reference names. For an array, its descriptor. */
  owner: string;
  /** Both are 0 for a reference to the class itself. */
  name: SymbolId;
  descriptor: SymbolId;
  tag: number;
  uses: number;
}

/** How each opcode uses the constant that its operand names. */
export const USES = new Uint8Array(256);
USES.set([USE.static, USE.static | USE.write, USE.instance, USE.instance | USE.write], 0xb2); // field access
USES.set([USE.instance, USE.instance | USE.special, USE.static, USE.instance, USE.type, USE.create], 0xb6); // invocations, new
for (const opcode of [OP.ldc, 0x13, 0x14, 0xbd, 0xc0, 0xc1, 0xc5]) USES[opcode] = USE.type;

/** The instruction that each kind of method handle stands for, from REF_getField (1) to REF_invokeInterface (9). */
const HANDLE_OPCODES = [0, 0xb4, 0xb2, 0xb5, 0xb3, 0xb6, 0xb8, 0xb7, 0xb7, 0xb9];
const REF_NEW_INVOKE_SPECIAL = 8;

export function typeReference(owner: string, uses: number = USE.type): Reference {
  return { owner, name: 0, descriptor: 0, tag: TAG.class, uses };
}

/** The class that a reference's owner stands for: itself, or the element of an array. Undefined for a primitive one. */
export function elementName(owner: string): string | undefined {
  return owner.charCodeAt(0) === 0x5b ? /^\[+L(.+);$/s.exec(owner)?.[1] : owner; // [
}

/** Undefined for a constant that is neither a class nor a member. */
export function referenceAt({ pool }: ClassFile, index: number, uses: number, symbols: Symbols): Reference | undefined {
  const tag = pool.tag(index);
  if (tag === TAG.class) return typeReference(symbols.text(pool.classSymbol(index, symbols)), uses);
  if (tag < TAG.fieldref || tag > TAG.interfaceMethodref) return undefined;
  const nameAndType = pool.operand(index, 2);
  pool.expect(nameAndType, TAG.nameAndType);
  const name = pool.symbol(pool.operand(nameAndType), symbols);
  const descriptor = pool.symbol(pool.operand(nameAndType, 2), symbols);
  return { owner: symbols.text(pool.classSymbol(pool.operand(index), symbols)), name, descriptor, tag, uses };
}

/** A call site leads to its bootstrap method and arguments, and a handle to its member. */
export class InnerConstants {
  private known: number[][] | undefined;

  private static latest: InnerConstants | undefined;

  constructor(private readonly file: ClassFile) {}

  /** The same one while a file is at hand, so that its table is read once. */
  static of(file: ClassFile): InnerConstants {
    if (InnerConstants.latest?.file !== file) InnerConstants.latest = new InnerConstants(file);
    return InnerConstants.latest;
  }

  /** The constants of a call site's handle and its arguments. */
  bootstrapOf(index: number): number[] {
    const cursor = this.known ? undefined : this.file.attribute("BootstrapMethods");
    this.known ??= cursor?.table(() => [cursor.u2(), ...cursor.table(() => cursor.u2())]) ?? [];
    return this.known[this.file.pool.operand(index)] ?? [];
  }

  /** `onUse` hears of each other constant, with the instruction that would use it so, and `onDescriptor` of each such text. */
  follow(
    first: number,
    onUse: (index: number, opcode: number) => void,
    onDescriptor: (index: number) => void,
    seen = new Set<number>(),
  ): void {
    const { pool } = this.file;
    const pending = [first];
    for (const index of pending) {
      if (seen.has(index)) continue;
      seen.add(index);
      const tag = pool.tag(index);
      if (tag === TAG.methodType) onDescriptor(pool.operand(index));
      else if (tag === TAG.methodHandle) {
        const [kind, member] = [pool.operand(index) >> 8, pool.operand(index, 1)];
        if (kind === REF_NEW_INVOKE_SPECIAL) onUse(pool.operand(member), OP.new);
        onUse(member, HANDLE_OPCODES[kind] ?? 0);
      } else if (tag === TAG.dynamic || tag === TAG.invokeDynamic) {
        pool.expect(pool.operand(index, 2), TAG.nameAndType);
        onDescriptor(pool.operand(pool.operand(index, 2), 2));
        for (const constant of this.bootstrapOf(index)) if (!seen.has(constant)) pending.push(constant);
      } else onUse(index, OP.ldc);
    }
  }
}

/** Every class that the file names: in its constants, descriptors, generic signatures and annotations. */
export function namedClasses(file: ClassFile): Set<string> {
  const { pool } = file;
  const names = new Set<string>();
  const addTypes = (signature: string): void => namesInSignature(signature, (name) => names.add(name));
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === TAG.nameAndType) addTypes(pool.nameAndType(index).descriptor);
    else if (tag === TAG.methodType) addTypes(pool.text(pool.operand(index)));
    else if (tag === TAG.class && pool.name(index).startsWith("[")) addTypes(pool.name(index));
    else if (tag === TAG.class) names.add(pool.name(index));
  }

  const members = [...file.fields, ...file.methods, ...(file.recordComponents ?? [])];
  for (const member of members) addTypes(member.descriptor);
  for (const owner of [file, ...members]) {
    const signature = file.attribute("Signature", owner);
    if (signature !== undefined) addTypes(pool.text(signature.u2()));
    for (const visibility of ["Visible", "Invisible"]) {
      const annotations = [
        ...annotationsOf(file, owner, visibility),
        ...parameterAnnotationsOf(file, owner, visibility),
      ];
      for (const each of annotations.flatMap(({ type, classes, others }) => [type, ...classes, ...others]))
        addTypes(each);
    }
  }
  names.delete(file.name);
  return names;
}

/** The classes in a descriptor. */
export function classesIn(descriptor: string): string[] {
  const names: string[] = [];
  namesInSignature(descriptor, (name) => names.push(name));
  return names;
}

/** Reports each class in a descriptor or a generic signature (JVM specification 4.7.9.1). */
function namesInSignature(text: string, found: (name: string) => void): void {
  /** The classes whose type arguments are being read. */
  const open: string[] = [];
  let inTypeParameters = text.startsWith("<");
  let expectsParameter = inTypeParameters;
  let at = inTypeParameters ? 1 : 0;
  const readUntil = (stops: RegExp): string => {
    const start = at;
    stops.lastIndex = at;
    at = stops.test(text) ? stops.lastIndex - 1 : text.length;
    return text.slice(start, at);
  };
  while (at < text.length) {
    if (expectsParameter && text[at] === ">") inTypeParameters = false;
    // A type parameter's name may start with any letter, `L` and `T` included.
    else if (expectsParameter) readUntil(/:/g);
    expectsParameter = false;
    const letter = text[at++];
    if (letter === "T") {
      readUntil(/;/g);
      open.push("");
    } else if (letter === "L" || letter === ".") {
      const name = (letter === "." ? `${open.pop()}$` : "") + readUntil(/[<.;]/g);
      open.push(name);
      if (name !== "") found(name);
    } else if (letter === ";") {
      open.pop();
      expectsParameter = inTypeParameters && open.length === 0;
    }
  }
}
