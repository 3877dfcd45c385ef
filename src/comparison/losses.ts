// What a classpath would lose if, of two entries that hide each other, one were dropped. Entries go by their positions.

import { isClassFile } from "../classfile/class-names.js";
import { withScratch } from "../containers/scratch.js";
import { exemptionOf } from "../ecosystem/repeated-files.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { addedAbstractMethod, compareApis, covers } from "./api.js";
import { areAlike, Content } from "./contents.js";
import { Inheritance } from "./inherited.js";

/** Each pair costs a comparison, and past this many entries no single removal is the fix. */
export const MOST_COMPARED = 4;

export const MOST_LOST_FILES = 3;

/** Some files, or else one declaration in a file. */
export interface Loss {
  files: string[];
  declaration?: string;
  /** Set where nothing is lost, but the entry that is kept adds `declaration` as an abstract method. */
  isAdded?: boolean;
}

/** Undefined for nothing. Names are much cheaper to compare than APIs, so they go first. */
export function lossOf(space: ClassSpace, dropped: number, kept: number): Loss | undefined {
  const files = lostFiles(space, dropped, kept);
  return files.length > 0 ? { files } : lostApi(space, dropped, kept);
}

/** Whether an entry is mostly a copy of another: a version of its artifact, or with more than half of its files there. */
export function isCopyOf(space: ClassSpace, owner: number, other: number): boolean {
  const { index, entries } = space;
  const [a, b] = [owner, other].map((each) => space.artifactOf(entries[each]));
  if (a !== undefined && a.name === b?.name && a.classifier === b.classifier) return true;
  const classes = index.classesOf(owner);
  return classes.filter((name) => entries[other].container.find(name) !== undefined).length * 2 > classes.length;
}

function lostFiles({ index, entries }: ClassSpace, dropped: number, kept: number): string[] {
  const lost: string[] = [];
  const [from, to] = index.filesOf(dropped);
  for (let file = from; file < to && lost.length < MOST_LOST_FILES; file++) {
    if (index.isFolder(file) || index.counterpart(file, kept) >= 0) continue;
    const name = index.nameOf(file);
    // Nothing outside its own outer class can use an anonymous class.
    if (exemptionOf(name)?.treatment === "harmless" || (isClassFile(name) && /\$\d/.test(name))) continue;
    // Nor is the source of a class that the other entry has compiled a loss.
    if (!name.endsWith(".java") || !entries[kept].container.find(name.replace(/java$/, "class"))) lost.push(name);
  }
  return lost;
}

function lostApi(space: ClassSpace, dropped: number, kept: number): Loss | undefined {
  const { index } = space;
  const entry = space.entries[kept];
  const inheritance = new Inheritance(space);
  let addition: Loss | undefined;
  const [from, to] = index.filesOf(dropped);
  for (let file = from; file < to; file++) {
    const counterpart = index.counterpart(file, kept);
    if (counterpart < 0) continue;
    const [own, other] = [index.resourceOf(file), index.resourceOf(counterpart)];
    const name = index.nameOf(file);
    if (areAlike(own, other) || exemptionOf(name) !== undefined || /\$\d/.test(name)) continue;
    // A hidden resource is unused already. One that is read, and lies at the root as settings do, would be replaced.
    if (!isClassFile(name) && dropped < kept && !name.includes("/")) return { files: [name] };
    if (!isClassFile(name)) continue;
    const [wanted, offered] = withScratch(() => [new Content(own).api, new Content(other).api]);
    if (wanted === undefined || offered === undefined) return { files: [name] };
    const inherits = inheritance.of({ location: entry.location, entry, resource: other }, false);
    const added = addedAbstractMethod(offered, wanted);
    if (added !== undefined) addition ??= { files: [name], declaration: added, isAdded: true };
    if (covers(offered, wanted, inherits)) continue;
    const { lacks, changes } = compareApis(offered, wanted, [inherits, () => undefined]);
    return { files: [name], declaration: lacks[0] ?? changes[0]?.other };
  }
  return addition;
}
