// Goes through many classes in their order, while other threads summarise those ahead.

import { internalName } from "../classfile/class-names.js";
import { DEPTH } from "../summaries/layout.js";
import type { ClassInfo } from "./class-info.js";
import type { Linker } from "./linker.js";

/** Starting a thread takes as long as reading about half this many classes. */
const FEWEST_FOR_THREADS = 3000;
const ANNOUNCED = 512;
/** Neighbours are read together, which saves calls to the system. */
const HELPED = 32;

/** `files` are numbers in the index. With `follows`, it goes on to each other class that has loaded meanwhile. */
export function forEachClass(
  linker: Linker,
  files: readonly number[],
  follows: boolean,
  visit: (clazz: ClassInfo) => void,
): void {
  const { summaries } = linker;
  const { index, progress } = linker.space;
  const classAt = (at: number): ClassInfo | undefined => linker.classOf(internalName(index.nameOf(files[at])));
  const unread = files.length < FEWEST_FOR_THREADS ? 0 : files.filter((file) => summaries.isDue(index, file)).length;
  const pool = unread < FEWEST_FOR_THREADS ? undefined : summaries.threads();
  const others = new Set<ClassInfo>();
  linker.depth = DEPTH.references;
  linker.onLoad = follows ? (clazz) => clazz.failure === undefined && others.add(clazz) : undefined;
  for (let at = 0, announced = 0, last = files.length; at < files.length; at++) {
    while (pool !== undefined) {
      if (announced < last && pool.backlog < ANNOUNCED) {
        for (const end = Math.min(announced + ANNOUNCED, last); announced < end; )
          summaries.announce(index, files[announced++]);
        pool.flush();
      }
      // Rather than wait for the threads, or get in their way, it takes work from the far end.
      if (last - HELPED <= at || !summaries.isDue(index, files[at])) break;
      last -= HELPED;
      for (let each = last; each < last + HELPED; each++) classAt(each);
    }
    progress?.("Linking classes", at, files.length);
    const clazz = classAt(at);
    if (clazz === undefined) continue;
    others.delete(clazz);
    visit(clazz);
  }
  for (const clazz of others) visit(clazz);
  linker.onLoad = undefined;
}
