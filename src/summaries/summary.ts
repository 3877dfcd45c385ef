// Reads the summary of one class file.

import { TAG } from "../classfile/constant-pool.js";
import type { Reference } from "../classfile/references.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import type { Resource } from "../containers/resource.js";
import { UnreadableError } from "../errors.js";
import { type Handle, readHandle } from "./handles.js";
import { HEAD, KIND, METHOD, ROW, TRAIT } from "./layout.js";
import { Members } from "./members.js";

/** A `SITE` for each, from `start` to `end`. */
export interface Sites {
  words: Int32Array;
  start: number;
  end: number;
}

const NO_WORDS = new Int32Array(HEAD.size);
const NO_NAMES: readonly string[] = [];

/** There is one for each file, and it is empty until the store fills it. A deeper summary takes the place of the last. */
export class Summary {
  words: Int32Array = NO_WORDS;
  start = 0;
  members = Members.NONE;
  /** Why the file cannot be read or parsed. */
  damage: string | undefined;
  /** Its `DEPTH`, or 0. */
  depth = 0;
  /** Where its rows start. */
  firstRow = 0;

  /** `other` is that of another file of the same name. */
  constructor(
    private readonly symbols: Symbols,
    /** Counted from 0. */
    readonly number: number,
    readonly resource: Resource,
    readonly other: Summary | undefined,
  ) {}

  fill(words: Int32Array, start: number): void {
    this.words = words;
    this.start = start;
    this.depth = this.head(HEAD.depth);
    this.firstRow = this.startOf(HEAD.references);
    this.members = new Members(words, this.startOf(HEAD.members), this.endOf(HEAD.members));
  }

  head(field: HEAD): number {
    return this.words[this.start + field];
  }

  has(trait: TRAIT): boolean {
    return (this.head(HEAD.traits) & trait) !== 0;
  }

  /** The class that a field of the head names. */
  nameIn(field: HEAD): string | undefined {
    return this.head(field) === 0 ? undefined : this.symbols.text(this.head(field));
  }

  /** The classes that a section lists. */
  namesIn(section: HEAD): readonly string[] {
    const [start, end] = [this.startOf(section), this.endOf(section)];
    if (start === end) return NO_NAMES;
    const names = new Array<string>(end - start);
    for (let at = start; at < end; at++) names[at - start] = this.symbols.text(this.words[at]);
    return names;
  }

  startOf(section: HEAD): number {
    return this.start + this.head(section);
  }

  endOf(section: HEAD): number {
    return this.start + this.head(section + 1);
  }

  get permitted(): readonly string[] | undefined {
    return this.has(TRAIT.isSealed) ? this.namesIn(HEAD.permitted) : undefined;
  }

  get rowCount(): number {
    return (this.endOf(HEAD.references) - this.startOf(HEAD.references)) / ROW.size;
  }

  /** Whether other threads can read it. */
  get isShared(): boolean {
    return this.start > 0;
  }

  rowField(row: number, field: ROW): number {
    return this.words[this.firstRow + row * ROW.size + field];
  }

  isHandle(row: number): boolean {
    return (this.rowField(row, ROW.kind) & KIND.tagMask) > TAG.nameAndType;
  }

  reference(row: number): Reference {
    const { words } = this;
    const at = this.firstRow + row * ROW.size;
    const kind = words[at + ROW.kind];
    return {
      owner: this.symbols.text(words[at + ROW.owner]),
      name: words[at + ROW.name],
      descriptor: words[at + ROW.descriptor],
      tag: kind & KIND.tagMask,
      uses: (kind >> KIND.usesShift) & KIND.usesMask,
    };
  }

  /** All that running its code resolves. It throws where that code is damaged, as the next three do. */
  references(): Reference[] {
    this.requireSound(this.head(HEAD.referenceDamage));
    const references: Reference[] = [];
    for (let row = 0; row < this.rowCount; row++) if (!this.isHandle(row)) references.push(this.reference(row));
    return references;
  }

  handle(row: number): Handle {
    this.requireSound(this.rowField(row, ROW.descriptor));
    return readHandle(this.words, this.start + this.rowField(row, ROW.owner));
  }

  /** The `METHOD_TRAIT`s of the member at a position. */
  traitsOf(position: number): number {
    const traits = this.words[this.startOf(HEAD.methods) + position * METHOD.size + METHOD.traits];
    if (traits < 0) this.requireSound(-traits);
    return traits;
  }

  /** Whether the member at a position is sound, and has no such trait. */
  isPlain(position: number): boolean {
    return this.words[this.startOf(HEAD.methods) + position * METHOD.size + METHOD.traits] === 0;
  }

  requireSound(cause: SymbolId): void {
    if (cause !== 0) throw new UnreadableError(this.symbols.text(cause));
  }

  sitesOf(position: number): Sites {
    const { words } = this;
    const at = this.startOf(HEAD.methods) + position * METHOD.size + METHOD.firstSite;
    const sites = this.startOf(HEAD.sites);
    return { words, start: sites + words[at], end: sites + words[at + METHOD.size] };
  }
}
