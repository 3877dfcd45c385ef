// Libraries as package names tell them: which one a missing class belongs to, and how much an entry leans on it.

import { ClassFile } from "../classfile/class-file.js";
import { libraryOf, packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { withScratch } from "../containers/scratch.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { memoised, remembered, unique } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import type { ClassInfo } from "./class-info.js";

/** Enough to tell a share, in a jar of any size. */
const MOST_SAMPLED = 400;

export class Libraries {
  private prefixes: Set<string> | undefined;
  private readonly samples = new Map<string, { texts: string[] }>();

  constructor(private readonly space: ClassSpace) {}

  /** The shortest start of a missing class's package under which the classpath has nothing. Else that package. */
  of(name: string): string {
    const [folder, least] = [packageOf(name), libraryOf(name)];
    for (let end = least.length; end > 0 && end < folder.length; end = folder.indexOf("/", end + 1)) {
      if (!this.isThere(folder.slice(0, end))) return folder.slice(0, end);
    }
    return folder;
  }

  /** Whether the classpath has anything in a package or below it. */
  isThere(packageName: string): boolean {
    this.prefixes ??= this.allPrefixes();
    return this.prefixes.has(packageName);
  }

  /** The entries that supply other classes of a package. */
  suppliersOf(packageName: string): OpenEntry[] {
    const { packages, entries } = this.space;
    const runs = (packages.byFolder.get(packageName) ?? []).filter((run) => packages.classesIn([run], 1).length > 0);
    return unique(runs.map(({ owner }) => entries[owner]));
  }

  /** Whether an entry has anything of the library that a class is of, going by the start of their packages. */
  isNear(entry: OpenEntry, name: string): boolean {
    return this.librariesIn(entry).has(libraryOf(name));
  }

  /** Whether an entry has classes in the nearest package above a missing one that has any. */
  holdsParentOf(entry: OpenEntry, name: string): boolean {
    for (
      let folder = packageOf(name);
      folder.length >= libraryOf(name).length && folder !== "";
      folder = packageOf(folder)
    ) {
      const suppliers = this.suppliersOf(folder);
      if (suppliers.length > 0) return suppliers.includes(entry);
    }
    return false;
  }

  private readonly librariesIn = memoised((entry: OpenEntry): Set<string> => {
    const folders = this.space.index.foldersOf(this.space.positionOf(entry.location)).keys();
    return new Set(Array.from(folders, (folder) => libraryOf(`${folder}/A`)));
  });

  /** Of the classes that lie with `user` in its entry and its own library, the share that holds a name starting with `prefix`. */
  shareOf(user: ClassInfo, prefix: string): number {
    const entry = user.copy?.entry as OpenEntry;
    const own = libraryOf(user.name);
    const { texts } = remembered(this.samples, `${entry.location}\0${own}`, () => {
      const { index } = this.space;
      const owner = this.space.positionOf(entry.location);
      const names = [...index.foldersOf(owner).keys()]
        .filter((folder) => libraryOf(`${folder}/A`) === own)
        .flatMap((folder) => index.classesIn(owner, folder));
      const step = Math.max(names.length / MOST_SAMPLED, 1);
      const sampled = names.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step));
      const read = (name: string): string =>
        withScratch(() => {
          const bytes = entry.container.find(name)?.read(LIMITS.classBytes) ?? Buffer.alloc(0);
          return bytes.toString("latin1", 0, Math.min(new ClassFile(bytes).pool.end, 0x10000));
        });
      return { texts: sampled.map((name) => ifReadable(() => read(name)) ?? "") };
    });
    return texts.filter((text) => text.includes(prefix)).length / Math.max(texts.length, 1);
  }

  private allPrefixes(): Set<string> {
    const prefixes = new Set<string>();
    for (const folder of this.space.packages.byFolder.keys()) {
      for (let prefix = folder; prefix !== "" && !prefixes.has(prefix); prefix = packageOf(prefix))
        prefixes.add(prefix);
    }
    return prefixes;
  }
}
