// How code reads a resource that it names: every copy of it, with `getResources`, or only the first.

import { baseName, libraryOf } from "../classfile/class-names.js";
import { Code, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { referenceAt, USES } from "../classfile/references.js";
import { withScratch } from "../containers/scratch.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { memoised } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import { type ClassInfo, isOnClasspath } from "./class-info.js";
import { Linker } from "./linker.js";

/** Finding a reader takes inflating classes, so the search is bounded: for each set of holders, and in all. */
const MOST_READ = { each: 500, all: 1000 };
/** The classes that load settings mostly say so in their names, and are read first. */
const LIKELY_READER = /Load|Regist|Resource|Config|Propert|Factory|Provider|Extension|Service|Discover|Find|Locat|Scan/;
/** How many helpers deep the call of the class loader is looked for. */
const MOST_DEPTH = 3;
const READS_EVERY = /^(get(System)?Resources|findResources|resources)$/;
const READS_FIRST = /^(get(System)?Resource(AsStream)?|getBundle)$/;

type Reading = "every" | "first" | undefined;

export class ResourceReaders {
  private readonly linker: Linker;
  private left = MOST_READ.all;

  constructor(private readonly space: ClassSpace) {
    this.linker = new Linker(space);
  }

  /** Of some resources that these entries share, those that code reads in every copy, each with a class that does. */
  readersOfEveryCopy(owners: number[], names: string[]): Map<string, string> {
    const [readers, readOnce] = [new Map<string, string>(), new Set<string>()];
    for (const { file, named } of this.classesNaming(owners, names)) {
      const clazz = this.linker.classpathClass(file.slice(0, -".class".length));
      for (const name of named) {
        const reading = clazz && ifReadable(() => this.readingIn(clazz, name));
        if (reading === "first") readOnce.add(name);
        if (reading === "every" && clazz !== undefined) readers.set(name, clazz.name);
      }
    }
    return new Map([...readers].filter(([name]) => !readOnce.has(name)));
  }

  /** Among the holders, and the other jars of their libraries. */
  private classesNaming(owners: number[], names: string[]): { file: string; named: string[] }[] {
    const { entries, index } = this.space;
    const libraries = new Set(owners.flatMap((owner) => this.librariesOf(owner)));
    if (this.left === 0 || libraries.size === 0) return [];
    const kin = [...entries.keys()].filter(
      (owner) => !owners.includes(owner) && this.librariesOf(owner).some((each) => libraries.has(each)),
    );
    const files = [...owners, ...kin].flatMap((owner) => index.classesOf(owner).map((file) => ({ owner, file })));
    const isLikely = ({ file }: { file: string }): boolean => LIKELY_READER.test(baseName(file));
    const chosen = [...files.filter(isLikely), ...files.filter((each) => !isLikely(each))].slice(
      0,
      Math.min(MOST_READ.each, this.left),
    );
    this.left -= chosen.length;
    return chosen.flatMap(({ owner, file }) => {
      const named = withScratch(() => {
        const bytes = ifReadable(() => entries[owner].container.find(file)?.read(LIMITS.classBytes));
        return names.filter((name) => bytes?.includes(name));
      });
      return named.length === 0 ? [] : { file, named };
    });
  }

  private readonly librariesOf = memoised((owner: number): string[] => {
    const libraries: string[] = [];
    // Neighbouring folders mostly lie in one library.
    for (const folder of this.space.index.foldersOf(owner).keys())
      if (!folder.startsWith(`${libraries.at(-1)}/`) && !/^(META-INF|$)/.test(folder))
        libraries.push(libraryOf(`${folder}/A`));
    return libraries;
  });

  private readingIn(clazz: ClassInfo, name: string): Reading {
    const file = this.linker.fileOf(clazz);
    const readings: Reading[] = [];
    for (let method = file.fieldCount; method < file.memberStarts.length; method++) {
      const code = Code.of(file, method);
      for (let at = code?.start ?? 0; code !== undefined && at < code.end; at = code.next(at)) {
        const isConstant = file.bytes[at] === OP.ldc || file.bytes[at] === OP.ldcW;
        const text =
          isConstant && file.pool.tag(code.constant(at)) === TAG.string ? file.pool.string(code.constant(at)) : "";
        // Spring's spelling for every copy.
        if (text.replace("*:/", "*:") === `classpath*:${name}`) readings.push("every");
        else if (text.replace(/^(classpath:)?\/?/, "") === name)
          readings.push(this.readingFrom(clazz, code, at, MOST_DEPTH));
      }
    }
    return readings.includes("first") ? "first" : readings.find(Boolean);
  }

  /** The first call from a place in some code that reads a resource, itself or through a helper that takes a text. */
  private readingFrom(clazz: ClassInfo, code: Code, start: number, depth: number): Reading {
    const { linker } = this;
    const file = linker.fileOf(clazz);
    for (let at = start; at < code.end; at = code.next(at)) {
      const opcode = file.bytes[at];
      const isCall = opcode >= OP.invokevirtual && opcode <= OP.invokeinterface;
      const call = isCall ? referenceAt(file, code.constant(at), USES[opcode], linker.symbols) : undefined;
      if (call === undefined || !linker.slots(call.descriptor).parameters.includes("java/lang/String")) continue;
      const name = linker.symbols.text(call.name);
      if (READS_EVERY.test(name)) return "every";
      if (READS_FIRST.test(name)) return "first";
      const owner = depth > 0 ? linker.classpathClass(call.owner) : undefined;
      const target = owner && linker.resolve(linker.ancestry(owner) ?? [owner], call.name, call.descriptor);
      const inner = isOnClasspath(target?.holder)
        ? Code.of(linker.fileOf(target.holder), target.member.position)
        : undefined;
      const reading = target && inner && this.readingFrom(target.holder, inner, inner.start, depth - 1);
      if (reading !== undefined) return reading;
    }
    return undefined;
  }
}
