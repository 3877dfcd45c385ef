// The class file parser (JVM specification, chapter 4). Attributes are decoded only when asked for, so unknown ones
// from newer releases do no harm.
import { ConstantPool, Cursor, malformed, TAG } from "./constant-pool.js";
import type { SymbolId, Symbols } from "./symbols.js";

export enum ACC {
  public = 0x0001,
  private = 0x0002,
  protected = 0x0004,
  static = 0x0008,
  final = 0x0010,
  bridge = 0x0040,
  varargs = 0x0080,
  native = 0x0100,
  interface = 0x0200,
  abstract = 0x0400,
  synthetic = 0x1000,
  annotation = 0x2000,
  enum = 0x4000,
}

export interface Member {
  access: number;
  name: string;
  descriptor: string;
  /** Where the member's attribute table starts. */
  attributesAt: number;
}

/** A member's flags, name and descriptor, which its attributes follow. */
export const MEMBER_SIZE = 6;

export class ClassFile {
  readonly minor: number;
  readonly major: number;
  readonly pool: ConstantPool;
  readonly access: number;
  /** Where each field starts, and then each method: at its flags, which its name and descriptor follow. */
  readonly memberStarts: number[] = [];
  readonly fieldCount: number;
  readonly attributesAt: number;
  private knownName: string | undefined = undefined;

  constructor(readonly bytes: Buffer) {
    const cursor = new Cursor(bytes, 0);
    if (bytes.length === 0) throw malformed("it is empty");
    if (cursor.u4() !== 0xcafebabe) throw malformed("it does not start with 0xCAFEBABE");
    this.minor = cursor.u2();
    this.major = cursor.u2();
    const pool = new ConstantPool(cursor);
    this.pool = pool;
    this.access = cursor.u2();
    this.requireClass(cursor.u2());
    const superclass = cursor.u2();
    if (superclass !== 0) this.requireClass(superclass);
    for (let left = cursor.u2(); left > 0; left--) this.requireClass(cursor.u2());
    this.fieldCount = this.passMembers(cursor);
    this.passMembers(cursor);
    this.attributesAt = skipAttributes(cursor);
    if (cursor.at !== bytes.length) throw malformed("other bytes follow its end");
  }

  /** The internal name, such as `java/util/Map$Entry`. */
  get name(): string {
    this.knownName ??= this.pool.name(this.classConstant(0));
    return this.knownName;
  }

  nameSymbol(symbols: Symbols): SymbolId {
    return this.pool.classSymbol(this.classConstant(0), symbols);
  }

  get superclass(): string | undefined {
    return this.classConstant(1) === 0 ? undefined : this.pool.name(this.classConstant(1));
  }

  get interfaceCount(): number {
    return this.u2(this.pool.end + 6);
  }

  get interfaces(): string[] {
    const names: string[] = [];
    for (let at = 0; at < this.interfaceCount; at++) names.push(this.pool.name(this.classConstant(2 + at)));
    return names;
  }

  /** In turn: that of the class itself, of its superclass or else 0, and of each interface. */
  classConstant(position: number): number {
    return this.u2(this.pool.end + 2 + 2 * position + (position < 2 ? 0 : 2));
  }

  get fields(): Member[] {
    return this.memberStarts.slice(0, this.fieldCount).map((start) => this.memberAt(start));
  }

  get methods(): Member[] {
    return this.memberStarts.slice(this.fieldCount).map((start) => this.memberAt(start));
  }

  memberAt(start: number): Member {
    const { pool } = this;
    const name = pool.text(this.u2(start + 2));
    return {
      access: this.u2(start),
      name,
      descriptor: pool.text(this.u2(start + 4)),
      attributesAt: start + MEMBER_SIZE,
    };
  }

  /** A 16-bit value at a place that is known to lie in the file. */
  u2(at: number): number {
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  /** A cursor at the content of an attribute of the class, or of one of its members. */
  attribute(name: string, owner: { attributesAt: number } = this): Cursor | undefined {
    const cursor = new Cursor(this.bytes, owner.attributesAt);
    for (let left = cursor.u2(); left > 0; left--) {
      const isWanted = this.pool.isText(cursor.u2(), name);
      const length = cursor.u4();
      if (isWanted) return cursor;
      cursor.skip(length);
    }
    return undefined;
  }

  get sourceFile(): string | undefined {
    const cursor = this.attribute("SourceFile");
    return cursor && this.pool.text(cursor.u2());
  }

  get nestHost(): string | undefined {
    const cursor = this.attribute("NestHost");
    return cursor && this.pool.name(cursor.u2());
  }

  /** Undefined unless the class is sealed. */
  get permittedSubclasses(): string[] | undefined {
    const cursor = this.attribute("PermittedSubclasses");
    return cursor?.table(() => this.pool.name(cursor.u2()));
  }

  /** Undefined unless the class is a record. */
  get recordComponents(): Member[] | undefined {
    const cursor = this.attribute("Record");
    return cursor?.table(() => {
      const [name, descriptor] = [this.pool.text(cursor.u2()), this.pool.text(cursor.u2())];
      return { access: 0, name, descriptor, attributesAt: skipAttributes(cursor) };
    });
  }

  /** The modifiers as the source declares them: a nested class's own flags lose `private`, `protected` and `static`. */
  get declaredAccess(): number {
    const cursor = this.attribute("InnerClasses");
    for (let left = cursor?.u2() ?? 0; cursor !== undefined && left > 0; left--) {
      const inner = cursor.u2();
      cursor.skip(4); // outer class and simple name
      const access = cursor.u2();
      this.pool.expect(inner, TAG.class);
      if (this.pool.isSame(inner, this.pool, this.classConstant(0))) return access;
    }
    return this.access;
  }

  /** The classes that are declared as its members. */
  get memberClasses(): string[] {
    const cursor = this.attribute("InnerClasses");
    const rows = cursor?.table(() => [cursor.u2(), cursor.u2(), cursor.u4()]) ?? []; // inner, outer, name and flags
    return rows
      .filter(([, outer]) => outer !== 0 && this.pool.name(outer) === this.name)
      .map(([inner]) => this.pool.name(inner));
  }

  constantValue(field: Member): number | bigint | string | undefined {
    const cursor = this.attribute("ConstantValue", field);
    return cursor && this.pool.value(cursor.u2());
  }

  private requireClass(index: number): void {
    this.pool.expect(index, TAG.class);
    this.pool.requireText(this.pool.operand(index));
  }

  /** Checks one table of members, notes where each starts, and gives their number. */
  private passMembers(cursor: Cursor): number {
    const count = cursor.u2();
    for (let left = count; left > 0; left--) {
      const start = cursor.skip(MEMBER_SIZE);
      this.pool.expect(this.u2(start + 2), TAG.utf8);
      this.pool.expect(this.u2(start + 4), TAG.utf8);
      this.memberStarts.push(start);
      skipAttributes(cursor);
    }
    return count;
  }
}

/** The Java version that writes a class file's major version. */
export function javaVersionOf(major: number): string {
  return major < 49 ? `1.${major - 44}` : String(major - 44);
}

function skipAttributes(cursor: Cursor): number {
  const start = cursor.at;
  for (let left = cursor.u2(); left > 0; left--) {
    cursor.skip(2); // name
    cursor.skip(cursor.u4());
  }
  return start;
}
