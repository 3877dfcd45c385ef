// The references of one class: a row for each way in which its code uses a constant.

import { ACC, type ClassFile } from "../classfile/class-file.js";
import { Code } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { InnerConstants, USE, USES } from "../classfile/references.js";
import { elementOf, SLOTS, slotsOf } from "../classfile/slots.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import { causeOf } from "../errors.js";
import type { IntList } from "../system/int-list.js";
import { DEPTH, HEAD, KIND, MEMBER, ROW } from "./layout.js";

const LINKAGE_ERRORS =
  /^java\/lang\/(Linkage|NoClassDefFound|NoSuchMethod|NoSuchField|IncompatibleClassChange|IllegalAccess)Error$/;

/** The ways to use a constant, in rising order, and for each opcode the bit of its way. */
const WAYS = [...new Set(USES)].filter((uses) => uses !== 0).sort((a, b) => a - b);
const WAY_BITS = USES.map((uses) => (uses === 0 ? 0 : 1 << WAYS.indexOf(uses)));
const AS_TYPE = 1 << WAYS.indexOf(USE.type);
const OPEN_SHIFT = 8;

/** For each constant of the class at hand: the ways in which it is used, and above those the ways that nothing guards. */
const USED = new Uint16Array(0x10000);

export function forEachClassIn(symbols: Symbols, descriptor: SymbolId, found: (name: SymbolId) => void): void {
  const { words } = symbols;
  const slots = slotsOf(symbols, descriptor);
  const end = slots + SLOTS.first + words[slots + SLOTS.parameters] + words[slots + SLOTS.results];
  for (let at = slots + SLOTS.first; at < end; at++) {
    const name = elementOf(symbols, words[at]);
    if (name > 0) found(name);
  }
}

/** Adds the rows to a summary whose members are written. Damage is noted, and what is sound is still added. */
export class ReferenceRows {
  private hasHandles = false;

  constructor(
    private readonly file: ClassFile,
    private readonly symbols: Symbols,
    private readonly out: IntList,
  ) {}

  /** Gives the code of each member that has any that is sound. */
  write(): (Code | undefined)[] {
    const { file } = this;
    USED.fill(0, 0, file.pool.count);
    const codes: (Code | undefined)[] = [];
    for (let member = 0; member < file.memberStarts.length; member++)
      codes.push(member < file.fieldCount ? undefined : this.markMethod(member));
    if (this.hasHandles) this.addInnerUses();
    for (let index = 1; index < file.pool.count; index++) if (USED[index] !== 0) this.addConstant(index);
    return codes;
  }

  private noteDamage(error: unknown): void {
    const cause = this.symbols.of(causeOf(error));
    this.out.values[HEAD.referenceDamage] ||= cause;
  }

  private markMethod(member: number): Code | undefined {
    try {
      const code = Code.of(this.file, member);
      if (code !== undefined) this.markUses(code);
      return code;
    } catch (error) {
      this.noteDamage(error);
      return undefined;
    }
  }

  private markUses(code: Code): void {
    const { bytes, pool } = this.file;
    const guarded = code.handlers.length === 0 ? undefined : this.markHandlers(code);
    for (let at = code.start; at < code.end; at = code.next(at)) {
      const way = WAY_BITS[bytes[at]];
      if (way === 0) continue;
      const index = code.constant(at);
      USED[index] |= guarded !== undefined && guarded[at - code.start] === 1 ? way : way | (way << OPEN_SHIFT);
      if (way === AS_TYPE && pool.tag(index) > TAG.nameAndType) this.hasHandles = true;
    }
  }

  /** Gives a 1 for each byte of the code where a linkage error is caught. */
  private markHandlers(code: Code): Uint8Array | undefined {
    let guarded: Uint8Array | undefined;
    for (const { from, to, caught } of code.handlers) {
      if (caught === 0) continue;
      USED[caught] |= AS_TYPE | (AS_TYPE << OPEN_SHIFT);
      const { pool } = this.file;
      if (!pool.mayNameThrowable(caught) || !LINKAGE_ERRORS.test(pool.name(caught))) continue;
      guarded ??= new Uint8Array(code.end - code.start);
      guarded.fill(1, from - code.start, to - code.start);
    }
    return guarded;
  }

  /** Marks what call sites and handles lead to. The classes in their descriptors have no constants, and come first. */
  private addInnerUses(): void {
    const { file, symbols } = this;
    const inner = InnerConstants.of(file);
    const [seen, types] = [new Set<number>(), new Set<SymbolId>()];
    for (const isOpen of [true, false]) {
      const onUse = (index: number, opcode: number): void => {
        USED[index] |= WAY_BITS[opcode] | (isOpen ? WAY_BITS[opcode] << OPEN_SHIFT : 0);
      };
      const onType = (name: SymbolId): void => {
        if (!types.has(name)) this.addRow(name, 0, 0, TAG.class | (isOpen ? KIND.isOpen : 0), USE.type);
        types.add(name);
      };
      const onDescriptor = (index: number): void => forEachClassIn(symbols, file.pool.symbol(index, symbols), onType);
      for (let index = 1; index < file.pool.count; index++) {
        if (USED[index] >> (isOpen ? OPEN_SHIFT : 0) === 0 || file.pool.tag(index) <= TAG.nameAndType) continue;
        try {
          inner.follow(index, onUse, onDescriptor, seen);
        } catch (error) {
          this.noteDamage(error);
        }
      }
    }
  }

  private addConstant(index: number): void {
    const { symbols } = this;
    const { pool } = this.file;
    const tag = pool.tag(index);
    try {
      if (tag > TAG.nameAndType) this.addRows(index, 0, 0, 0, false);
      else if (tag === TAG.class) this.addRows(index, pool.classSymbol(index, symbols), 0, 0, false);
      else if (tag >= TAG.fieldref && tag <= TAG.interfaceMethodref) {
        const nameAndType = pool.operand(index, 2);
        const owner = pool.classSymbol(pool.operand(index), symbols);
        pool.expect(nameAndType, TAG.nameAndType);
        const name = pool.symbol(pool.operand(nameAndType), symbols);
        const descriptor = pool.symbol(pool.operand(nameAndType, 2), symbols);
        const isOwn = this.isOwn(owner, name, descriptor);
        if (!isOwn || this.out.values[HEAD.depth] === DEPTH.code) this.addRows(index, owner, name, descriptor, isOwn);
      }
    } catch (error) {
      this.noteDamage(error);
    }
  }

  /** A third of all references are a class's to what it declares itself, which no classpath can break. */
  private isOwn(owner: SymbolId, name: SymbolId, descriptor: SymbolId): boolean {
    const { values } = this.out;
    if (owner !== values[HEAD.name] || values[HEAD.access] & (ACC.interface | ACC.abstract)) return false;
    // In a very large class the search would cost more than it saves.
    const end = Math.min(values[HEAD.references], values[HEAD.members] + 200 * MEMBER.size);
    for (let at = values[HEAD.members]; at < end; at += MEMBER.size)
      if (values[at + MEMBER.name] === name && values[at + MEMBER.descriptor] === descriptor) return true;
    return false;
  }

  private addRows(index: number, owner: SymbolId, name: SymbolId, descriptor: SymbolId, isOwn: boolean): void {
    const tag = this.file.pool.tag(index);
    const used = USED[index];
    const open = isOwn || tag > TAG.nameAndType ? 0 : used >> OPEN_SHIFT;
    for (let left = used & ((1 << OPEN_SHIFT) - 1); left !== 0; left &= left - 1) {
      const way = 31 - Math.clz32(left & -left);
      const kind = tag | (open & (1 << way) ? KIND.isOpen : 0) | (index << KIND.constantShift);
      this.addRow(owner, name, descriptor, kind, WAYS[way]);
    }
  }

  private addRow(owner: SymbolId, name: SymbolId, descriptor: SymbolId, kind: number, uses: number): void {
    const at = this.out.extend(ROW.size);
    const { values } = this.out;
    values[at + ROW.owner] = owner;
    values[at + ROW.name] = name;
    values[at + ROW.descriptor] = descriptor;
    values[at + ROW.kind] = kind | (uses << KIND.usesShift);
  }
}
