// Most references are made by many classes. One that is known to link for everyone is not asked about again.

import type { Reference } from "../classfile/references.js";
import { KIND, ROW } from "../summaries/layout.js";
import type { Summary } from "../summaries/summary.js";

const SLOT_BITS = 15;
/** Of a row's kind, what is the same in every class. */
const TAG_AND_USES = KIND.tagMask | (KIND.usesMask << KIND.usesShift);

export class SoundReferences {
  /** The latest sound reference of each hash. */
  private readonly sound = new Int32Array(ROW.size << SLOT_BITS);

  /** Asks about each reference of a class that nothing guards, unless it is known. */
  check(summary: Summary, isSoundForAll: (reference: Reference) => boolean): void {
    const { sound } = this;
    const { words, firstRow, rowCount } = summary;
    for (let row = 0, at = firstRow; row < rowCount; row++, at += ROW.size) {
      if ((words[at + ROW.kind] & KIND.isOpen) === 0) continue;
      const owner = words[at + ROW.owner];
      const name = words[at + ROW.name];
      const descriptor = words[at + ROW.descriptor];
      const kind = words[at + ROW.kind] & TAG_AND_USES;
      const hash = Math.imul(Math.imul(owner, 31) + Math.imul(name, 0x2545f491) + descriptor + kind, 0x9e3779b1 | 0);
      const slot = (hash >>> (32 - SLOT_BITS)) * ROW.size;
      const isKnown =
        sound[slot + ROW.owner] === owner &&
        sound[slot + ROW.name] === name &&
        sound[slot + ROW.descriptor] === descriptor &&
        sound[slot + ROW.kind] === kind;
      if (isKnown || !isSoundForAll(summary.reference(row))) continue;
      sound[slot + ROW.owner] = owner;
      sound[slot + ROW.name] = name;
      sound[slot + ROW.descriptor] = descriptor;
      sound[slot + ROW.kind] = kind;
    }
  }
}
