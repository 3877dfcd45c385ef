// What a class refers to: every class that it names, and the references that its code makes the JVM resolve.
import { type ClassFile, MEMBER_SIZE } from "./class-file.js";
import { type Cursor, malformed, TAG } from "./constant-pool.js";

import type { SymbolId, Symbols } from "./symbols.js";

/** How code uses a constant, as bits. */
export const USE = { static: 1, instance: 2, write: 4, create: 8, type: 16 } as const;

export interface Reference {
  /** The class that the reference names. For an array, its descriptor. */
  owner: string;
  /** Both are 0 for a reference to the class itself. */
  name: SymbolId;
  descriptor: SymbolId;
  tag: number;
  uses: number;
}

/** The length of each instruction by its opcode; 0 where it varies or the opcode does not exist. */
const LENGTHS = new Uint8Array(256).fill(1, 0, 0xca);
for (const [length, first, last = first] of [
  [2, 0x10], // bipush
  [3, 0x11], // sipush
  [2, 0x12], // ldc
  [3, 0x13, 0x14], // ldc_w, ldc2_w
  [2, 0x15, 0x19], // loads
  [2, 0x36, 0x3a], // stores
  [3, 0x84], // iinc
  [3, 0x99, 0xa8], // branches, goto, jsr
  [2, 0xa9], // ret
  [0, 0xaa, 0xab], // tableswitch, lookupswitch
  [3, 0xb2, 0xb8], // field access, invokevirtual, invokespecial, invokestatic
  [5, 0xb9, 0xba], // invokeinterface, invokedynamic
  [3, 0xbb], // new
  [2, 0xbc], // newarray
  [3, 0xbd], // anewarray
  [3, 0xc0, 0xc1], // checkcast, instanceof
  [0, 0xc4], // wide
  [4, 0xc5], // multianewarray
  [3, 0xc6, 0xc7], // ifnull, ifnonnull
  [5, 0xc8, 0xc9], // goto_w, jsr_w
]) {
  LENGTHS.fill(length, first, last + 1);
}

const LDC = 0x12;
/** How each opcode uses the constant that its operand names. */
const USES = new Uint8Array(256);
USES.set([USE.static, USE.static | USE.write, USE.instance, USE.instance | USE.write], 0xb2); // field access
USES.set([USE.instance, USE.instance, USE.static, USE.instance, USE.type, USE.create], 0xb6); // invocations, new
for (const opcode of [LDC, 0x13, 0x14, 0xbd, 0xc0, 0xc1, 0xc5]) USES[opcode] = USE.type;

/** The same for each kind of method handle, from REF_getField (1) to REF_invokeInterface (9). */
const HANDLE_USES = [0, 0xb4, 0xb2, 0xb5, 0xb3, 0xb6, 0xb8, 0xb7, 0xb7, 0xb9].map((opcode) => USES[opcode]);
const REF_NEW_INVOKE_SPECIAL = 8;

const LINKAGE_ERRORS =
  /^java\/lang\/(Linkage|NoClassDefFound|NoSuchMethod|NoSuchField|IncompatibleClassChange|IllegalAccess)Error$/;

/** For each constant of the class at hand, how its code uses it. */
const ALL_USES = new Uint8Array(0x10000);

/** The references that running the class's code resolves, without those whose failure the code catches. */
export function linkedReferences(file: ClassFile, symbols: Symbols): Reference[] {
  const { pool } = file;
  const uses = ALL_USES.fill(0, 0, pool.count);
  for (let method = file.fieldCount; method < file.memberStarts.length; method++) {
    const code = file.attribute("Code", { attributesAt: file.memberStarts[method] + MEMBER_SIZE });
    if (code !== undefined) markUses(file, code, uses);
  }

  const references: Reference[] = [];
  const addTypes = (descriptor: string): void =>
    namesInSignature(descriptor, (owner) => {
      references.push({
        owner: symbols.text(symbols.of(owner)),
        name: 0,
        descriptor: 0,
        tag: TAG.class,
        uses: USE.type,
      });
    });
  let bootstraps: number[][] | undefined;
  // A call site leads to its bootstrap method and arguments, and a handle to its member.
  const pending: number[] = [];
  const use = (index: number, how: number): void => {
    if (index < pool.count && uses[index] === 0) pending.push(index);
    uses[index] |= how;
  };
  for (let index = 1; index < pool.count; index++) if (uses[index] !== 0 && pool.tag(index) > 12) pending.push(index);
  for (const index of pending) {
    const tag = pool.tag(index);
    if (tag === TAG.methodType) addTypes(pool.text(pool.operand(index)));
    else if (tag === TAG.methodHandle) {
      const [kind, member] = [pool.operand(index) >> 8, pool.operand(index, 1)];
      use(member, HANDLE_USES[kind] ?? 0);
      if (kind === REF_NEW_INVOKE_SPECIAL) use(pool.operand(member), USE.create);
    } else if (tag === TAG.dynamic || tag === TAG.invokeDynamic) {
      addTypes(pool.nameAndType(pool.operand(index, 2)).descriptor);
      bootstraps ??= bootstrapMethods(file);
      for (const constant of bootstraps[pool.operand(index)] ?? []) use(constant, USE.type);
    }
  }

  for (let index = 1; index < pool.count; index++) {
    if (uses[index] === 0) continue;
    const tag = pool.tag(index);
    if (tag === TAG.class) references.push({ owner: pool.name(index), name: 0, descriptor: 0, tag, uses: uses[index] });
    else if (tag >= TAG.fieldref && tag <= TAG.interfaceMethodref) {
      const nameAndType = pool.operand(index, 2);
      pool.expect(nameAndType, TAG.nameAndType);
      const name = pool.symbol(pool.operand(nameAndType), symbols);
      const descriptor = pool.symbol(pool.operand(nameAndType, 2), symbols);
      references.push({ owner: pool.name(pool.operand(index)), name, descriptor, tag, uses: uses[index] });
    }
  }
  return references;
}

function markUses(file: ClassFile, cursor: Cursor, uses: Uint8Array): void {
  const { bytes, pool } = file;
  cursor.skip(4); // stack and locals sizes
  const start = cursor.skip(cursor.u4());
  const end = cursor.at;
  let guarded: [number, number][] | undefined;
  for (let left = cursor.u2(); left > 0; left--) {
    const [from, to, , caught] = [cursor.u2(), cursor.u2(), cursor.u2(), cursor.u2()];
    if (caught === 0) continue;
    uses[caught] |= USE.type;
    if (LINKAGE_ERRORS.test(pool.name(caught))) {
      guarded ??= [];
      guarded.push([start + from, start + to]);
    }
  }
  for (let at = start; at < end; ) {
    const opcode = bytes[at];
    if (USES[opcode] !== 0 && !(guarded !== undefined && isWithin(guarded, at))) {
      uses[opcode === LDC ? bytes[at + 1] : (bytes[at + 1] << 8) | bytes[at + 2]] |= USES[opcode];
    }
    at += LENGTHS[opcode] || variableLength(bytes, at, start, end);
  }
}

function isWithin(ranges: [number, number][], at: number): boolean {
  return ranges.some(([from, to]) => at >= from && at < to);
}

function variableLength(bytes: Buffer, at: number, start: number, end: number): number {
  const opcode = bytes[at];
  if (opcode === 0xc4) return bytes[at + 1] === 0x84 ? 6 : 4; // wide iinc, other wide instructions
  // A switch's operands start at a multiple of four: the default, then the bounds or the number of pairs.
  const operands = at + 4 - ((at - start) % 4);
  let size = -1;
  if (opcode === 0xaa && operands + 12 <= end) {
    size = 16 + 4 * (bytes.readInt32BE(operands + 8) - bytes.readInt32BE(operands + 4));
  } else if (opcode === 0xab && operands + 8 <= end) size = 8 + 8 * bytes.readInt32BE(operands + 4);
  if (size < 8) throw malformed("a method's code is damaged");
  return operands - at + size;
}

/** For each bootstrap method, the constants of its handle and its arguments. */
function bootstrapMethods(file: ClassFile): number[][] {
  const cursor = file.attribute("BootstrapMethods");
  return cursor?.table(() => [cursor.u2(), ...cursor.table(() => cursor.u2())]) ?? [];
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

  const annotation = (cursor: Cursor, depth = 0): void => {
    addTypes(pool.text(cursor.u2()));
    cursor.table(() => {
      cursor.skip(2); // the element's name
      elementValue(cursor, depth);
    });
  };
  const elementValue = (cursor: Cursor, depth: number): void => {
    if (depth > 200) throw malformed("its annotations nest without end");
    const tag = String.fromCharCode(cursor.u1());
    if (tag === "@") annotation(cursor, depth + 1);
    else if (tag === "[") cursor.table(() => elementValue(cursor, depth + 1));
    else if (tag === "c" || tag === "e") addTypes(pool.text(cursor.u2()));
    if (!"@[c".includes(tag)) cursor.skip(2); // the constant, or the enum constant's name
  };
  const members = [...file.fields, ...file.methods, ...(file.recordComponents ?? [])];
  for (const member of members) addTypes(member.descriptor);
  for (const owner of [file, ...members]) {
    const signature = file.attribute("Signature", owner);
    if (signature !== undefined) addTypes(pool.text(signature.u2()));
    for (const visibility of ["Visible", "Invisible"]) {
      const own = file.attribute(`Runtime${visibility}Annotations`, owner);
      own?.table(() => annotation(own));
      const parameters = file.attribute(`Runtime${visibility}ParameterAnnotations`, owner);
      for (let left = parameters?.u1() ?? 0; left > 0; left--) parameters?.table(() => annotation(parameters));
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
  const readUntil = (stops: string): string => {
    const start = at;
    while (at < text.length && !stops.includes(text[at])) at++;
    return text.slice(start, at);
  };
  while (at < text.length) {
    if (expectsParameter && text[at] === ">") inTypeParameters = false;
    // A type parameter's name may start with any letter, `L` and `T` included.
    else if (expectsParameter) readUntil(":");
    expectsParameter = false;
    const letter = text[at++];
    if (letter === "T") {
      readUntil(";");
      open.push("");
    } else if (letter === "L" || letter === ".") {
      const name = (letter === "." ? `${open.pop()}$` : "") + readUntil("<.;");
      open.push(name);
      if (name !== "") found(name);
    } else if (letter === ";") {
      open.pop();
      expectsParameter = inTypeParameters && open.length === 0;
    }
  }
}
