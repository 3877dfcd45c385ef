// What a class refers to: every class that it names, and the references that its code makes the JVM resolve.

import { annotationsOf, parameterAnnotationsOf } from "./annotations.js";
import type { ClassFile } from "./class-file.js";
import { Code, OP } from "./code.js";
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

const LINKAGE_ERRORS =
  /^java\/lang\/(Linkage|NoClassDefFound|NoSuchMethod|NoSuchField|IncompatibleClassChange|IllegalAccess)Error$/;

/** For each constant of the class at hand, how its code uses it. */
const ALL_USES = new Uint8Array(0x10000);

/** A reference as numbers. `kind` is its tag, and above that its uses. */
export type OnReference = (owner: SymbolId, name: SymbolId, descriptor: SymbolId, kind: number) => void;

/** The references that running the class's code resolves, without those whose failure it catches unless `takesAll`. */
export function linkedReferences(file: ClassFile, symbols: Symbols, takesAll = false): Reference[] {
  const references: Reference[] = [];
  const add: OnReference = (owner, name, descriptor, kind) =>
    references.push(referenceOf(symbols, owner, name, descriptor, kind));
  forEachReference(file, symbols, add, takesAll);
  return references;
}

export function referenceOf(
  symbols: Symbols,
  owner: SymbolId,
  name: SymbolId,
  descriptor: SymbolId,
  kind: number,
): Reference {
  return { owner: symbols.text(owner), name, descriptor, tag: kind & 0xff, uses: kind >> 8 };
}

/** The same with no object for each, since a classpath has a million. */
export function forEachReference(file: ClassFile, symbols: Symbols, found: OnReference, takesAll = false): void {
  const { pool } = file;
  const uses = ALL_USES.fill(0, 0, pool.count);
  let hasInner = false;
  for (let method = file.fieldCount; method < file.memberStarts.length; method++) {
    const code = Code.of(file, method);
    if (code !== undefined) markUses(file, code, uses, takesAll);
  }
  for (let index = 1; index < pool.count && !hasInner; index++)
    hasInner = uses[index] !== 0 && pool.tag(index) > TAG.nameAndType;
  if (hasInner) markInnerUses(file, uses, (name) => found(symbols.of(name), 0, 0, TAG.class | (USE.type << 8)));
  for (let index = 1; index < pool.count; index++) {
    const tag = uses[index] === 0 ? 0 : pool.tag(index);
    if (tag === TAG.class) found(pool.symbol(pool.operand(index), symbols), 0, 0, tag | (uses[index] << 8));
    if (tag < TAG.fieldref || tag > TAG.interfaceMethodref) continue;
    const owner = pool.operand(index);
    const nameAndType = pool.operand(index, 2);
    pool.expect(owner, TAG.class);
    pool.expect(nameAndType, TAG.nameAndType);
    found(
      pool.symbol(pool.operand(owner), symbols),
      pool.symbol(pool.operand(nameAndType), symbols),
      pool.symbol(pool.operand(nameAndType, 2), symbols),
      tag | (uses[index] << 8),
    );
  }
}

function markInnerUses(file: ClassFile, uses: Uint8Array, onType: (name: string) => void): void {
  const inner = new InnerConstants(file);
  const onUse = (index: number, opcode: number): void => {
    uses[index] |= USES[opcode];
  };
  const seen = new Set<number>();
  for (let index = 1; index < file.pool.count; index++) {
    if (uses[index] !== 0 && file.pool.tag(index) > TAG.nameAndType) inner.follow(index, onUse, onType, seen);
  }
}

export function typeReference(owner: string, uses: number = USE.type): Reference {
  return { owner, name: 0, descriptor: 0, tag: TAG.class, uses };
}

/** Undefined for a constant that is neither a class nor a member. */
export function referenceAt({ pool }: ClassFile, index: number, uses: number, symbols: Symbols): Reference | undefined {
  const tag = pool.tag(index);
  if (tag === TAG.class) return typeReference(pool.name(index), uses);
  if (tag < TAG.fieldref || tag > TAG.interfaceMethodref) return undefined;
  const nameAndType = pool.operand(index, 2);
  pool.expect(nameAndType, TAG.nameAndType);
  const name = pool.symbol(pool.operand(nameAndType), symbols);
  const descriptor = pool.symbol(pool.operand(nameAndType, 2), symbols);
  return { owner: pool.name(pool.operand(index)), name, descriptor, tag, uses };
}

function markUses({ bytes, pool }: ClassFile, code: Code, uses: Uint8Array, takesAll: boolean): void {
  let guarded: Uint8Array | undefined;
  for (const { from, to, caught } of code.handlers) {
    if (caught === 0) continue;
    uses[caught] |= USE.type;
    if (takesAll || !LINKAGE_ERRORS.test(pool.name(caught))) continue;
    guarded ??= new Uint8Array(code.end - code.start);
    guarded.fill(1, from - code.start, to - code.start);
  }
  for (let at = code.start; at < code.end; at = code.next(at)) {
    const use = USES[bytes[at]];
    if (use !== 0 && guarded?.[at - code.start] !== 1) uses[code.constant(at)] |= use;
  }
}

/** A call site leads to its bootstrap method and arguments, and a handle to its member. */
export class InnerConstants {
  private known: number[][] | undefined;

  private static readonly made = new WeakMap<ClassFile, InnerConstants>();

  constructor(private readonly file: ClassFile) {}

  /** One for each file, so that its table is read once. */
  static of(file: ClassFile): InnerConstants {
    const inner = InnerConstants.made.get(file) ?? new InnerConstants(file);
    InnerConstants.made.set(file, inner);
    return inner;
  }

  /** The constants of a call site's handle and its arguments. */
  bootstrapOf(index: number): number[] {
    const cursor = this.known ? undefined : this.file.attribute("BootstrapMethods");
    this.known ??= cursor?.table(() => [cursor.u2(), ...cursor.table(() => cursor.u2())]) ?? [];
    return this.known[this.file.pool.operand(index)] ?? [];
  }

  /** `onUse` hears of each other constant, with the instruction that would use it so. */
  follow(
    first: number,
    onUse: (index: number, opcode: number) => void,
    onType: (name: string) => void,
    seen = new Set<number>(),
  ): void {
    const { pool } = this.file;
    const pending = [first];
    for (const index of pending) {
      if (seen.has(index)) continue;
      seen.add(index);
      const tag = pool.tag(index);
      if (tag === TAG.methodType) namesInSignature(pool.text(pool.operand(index)), onType);
      else if (tag === TAG.methodHandle) {
        const [kind, member] = [pool.operand(index) >> 8, pool.operand(index, 1)];
        if (kind === REF_NEW_INVOKE_SPECIAL) onUse(pool.operand(member), OP.new);
        onUse(member, HANDLE_OPCODES[kind] ?? 0);
      } else if (tag === TAG.dynamic || tag === TAG.invokeDynamic) {
        namesInSignature(pool.nameAndType(pool.operand(index, 2)).descriptor, onType);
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
