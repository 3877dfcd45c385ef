// Loads classes as the JVM would, and finds their members by its rules (JVM specification 5.4.3 and 5.4.6).

import { ACC, type ClassFile } from "../classfile/class-file.js";
import { slotListsOf } from "../classfile/slots.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import { UnreadableError } from "../errors.js";
import type { ClassSpace, Located } from "../indexer/class-space.js";
import { OBJECT } from "../jdk/object.js";
import { DEPTH } from "../summaries/layout.js";
import type { Declared } from "../summaries/members.js";
import { Summaries } from "../summaries/summaries.js";
import type { Summary } from "../summaries/summary.js";
import { memoised, remembered } from "../system/collections.js";
import { PairMap } from "../system/pair-map.js";

import {
  type ClassInfo,
  type ClasspathClass,
  definedClass,
  isOnClasspath,
  objectClass,
  unreadClass,
} from "./class-info.js";

export interface Resolved {
  holder: ClassInfo;
  member: Declared;
}

/** Where the JDK is not checked, a name like these may be one of its classes. */
const JDK_LIKE = /^(java|javax|jdk|sun|com\/sun|org\/(w3c|xml|ietf)|netscape)\//;

const NO_PARENTS: readonly (ClassInfo | undefined)[] = [];
let walks = 0;
const FEW_CLASSES = 16;
const NO_FILE = "it has no class file";
const SUMMARIES = new WeakMap<ClassSpace["opened"], Summaries>();

export class Linker {
  /** Null for a class that nothing provides. */
  private readonly classInfos = new Map<string, ClassInfo | null>();
  /** For the symbol of a name, its place in `bySymbol`. */
  private readonly places = new PairMap();
  private readonly bySymbol: (ClassInfo | undefined)[] = [undefined];
  /** The steps of resolving one reference each ask for its class. */
  private lastName: string | undefined = undefined;
  private lastClass: ClassInfo | undefined = undefined;
  private readonly ancestries = new Map<ClassInfo, ClassInfo[] | undefined>();
  /** Hears of each class as it is defined. */
  onLoad: ((clazz: ClassInfo) => void) | undefined;
  /** How much of a class on the classpath is summarised as it loads. Asking for more later reads its file again. */
  depth: DEPTH = DEPTH.outline;

  readonly summaries: Summaries;
  readonly symbols: Symbols;
  readonly constructorName: SymbolId;
  private readonly initialiser: Pick<Declared, "name" | "descriptor">;

  constructor(
    readonly space: ClassSpace,
    private readonly base?: { linker: Linker; narrow(copies: Located[]): Located[] },
  ) {
    this.summaries = SUMMARIES.get(space.opened) ?? new Summaries(space.index);
    SUMMARIES.set(space.opened, this.summaries);
    this.symbols = this.summaries.symbols;
    this.constructorName = this.symbols.of("<init>");
    this.initialiser = { name: this.symbols.of("<clinit>"), descriptor: this.symbols.of("()V") };
  }

  initialiserOf({ members }: ClassInfo): Declared | undefined {
    return members.find(this.initialiser.name, this.initialiser.descriptor);
  }

  named({ name, descriptor }: Pick<Declared, "name" | "descriptor">): { name: string; descriptor: string } {
    return { name: this.symbols.text(name), descriptor: this.symbols.text(descriptor) };
  }

  /** The classes and arrays in a descriptor, with an empty text for any other slot. A field's type is its result. */
  slots(descriptor: SymbolId): Record<"parameters" | "result", string[]> {
    const { parameters, result } = slotListsOf(this.symbols, descriptor);
    const textOf = (type: number): string => (type > 0 ? this.symbols.text(type) : "");
    return { parameters: parameters.map(textOf), result: result.map(textOf) };
  }

  /** The classes of the classpath that were asked for so far, and load. */
  loaded(): ClassInfo[] {
    return [...this.classInfos.values()].filter(
      (clazz): clazz is ClassInfo => clazz?.copy?.entry !== undefined && clazz.failure === undefined,
    );
  }

  /** That of a class that has a file. It throws where that can no longer be read. */
  summaryOf({ summary }: ClassInfo, depth: DEPTH): Summary {
    if (summary !== undefined) this.summaries.complete(summary, depth);
    if (summary === undefined || summary.damage !== undefined) throw new UnreadableError(summary?.damage ?? NO_FILE);
    return summary;
  }

  /** For what a summary does not hold. */
  fileOf({ summary }: ClassInfo): ClassFile {
    if (summary === undefined) throw new UnreadableError(NO_FILE);
    return this.summaries.fileOf(summary);
  }

  /** A view of the classpath with one entry moved to its front. */
  preferring(entry: string): Linker {
    const narrow = (copies: Located[]): Located[] =>
      copies[0]?.entry && copies.some(({ location }) => location === entry)
        ? copies.filter(({ location }) => location === entry)
        : copies;
    return new Linker(this.space, { linker: this, narrow });
  }

  /** A view of the classpath without some entries. */
  without(entries: readonly string[]): Linker {
    return new Linker(this.space, {
      linker: this,
      narrow: (copies) => copies.filter(({ location }) => !entries.includes(location)),
    });
  }

  /** Undefined where nothing provides the class. */
  classOf(name: string): ClassInfo | undefined {
    if (name === this.lastName) return this.lastClass;
    let clazz = this.classInfos.get(name);
    if (clazz === undefined) {
      clazz = this.load(name) ?? null;
      this.classInfos.set(clazz?.name ?? name, clazz);
      if (clazz !== null) this.onLoad?.(clazz);
    }
    this.lastName = name;
    this.lastClass = clazz ?? undefined;
    return this.lastClass;
  }

  /** The same for the symbol of its name. */
  classAt(name: SymbolId): ClassInfo | undefined {
    const place = this.places.get(name, 0);
    if (place !== 0) return this.bySymbol[place];
    const clazz = this.classOf(this.symbols.text(name));
    this.places.set(name, 0, this.bySymbol.push(clazz) - 1);
    return clazz;
  }

  /** The class, if it loads from an entry and not from the JDK. */
  classpathClass(name: string | undefined): ClasspathClass | undefined {
    const clazz = name === undefined ? undefined : this.classOf(name);
    return isOnClasspath(clazz) && clazz.failure === undefined ? clazz : undefined;
  }

  loads(name: string): boolean {
    const clazz = this.classOf(name);
    return clazz !== undefined && clazz.failure === undefined;
  }

  isUnchecked(name: string): boolean {
    return (this.space.jdk === undefined && JDK_LIKE.test(name)) || this.isOfUnnamedServer(name);
  }

  private isOfUnnamedServer(name: string): boolean {
    const { server } = this.space.launch;
    return server?.name === undefined && server?.comesFirst.test(name) === true;
  }

  /** The class, its superclasses, then all their interfaces. Undefined unless every one of them loads. */
  ancestry(clazz: ClassInfo): ClassInfo[] | undefined {
    // A view shares most of its classes with its base, in which they may have other supertypes.
    if (clazz.linker !== this) return remembered(this.ancestries, clazz, this.findAncestry);
    if (clazz.ancestry === undefined) clazz.ancestry = this.findAncestry(clazz) ?? null;
    return clazz.ancestry ?? undefined;
  }

  private readonly findAncestry = (clazz: ClassInfo): ClassInfo[] | undefined => {
    // Most classes only add themselves to their superclass's list.
    const parent = clazz.interfaces.length === 0 ? this.parentsOf(clazz)[0] : undefined;
    if (parent?.linker === this && parent.ancestry) return [clazz].concat(parent.ancestry);
    const all = this.lineageOf(clazz);
    for (const each of all) if (each === undefined || each.failure !== undefined) return undefined;
    return this.isCircular(clazz, all) ? undefined : (all.slice() as ClassInfo[]);
  };

  /** The same with a gap for each missing one. */
  supertypes(clazz: ClassInfo): (ClassInfo | undefined)[] {
    return this.lineageOf(clazz).map((each) => (each?.isUnread ? undefined : each));
  }

  /** It loops rather than recurses, since a hierarchy may be circular. */
  private lineageOf(clazz: ClassInfo): (ClassInfo | undefined)[] {
    const walk = ++walks;
    const all: (ClassInfo | undefined)[] = [];
    for (let each: ClassInfo | undefined = clazz; each?.lastWalk !== walk; each = this.parentsOf(each)[0]) {
      all.push(each);
      if (each !== undefined) each.lastWalk = walk;
      if (each?.superclass === undefined) break;
    }
    for (const each of all) {
      const parents = each === undefined ? NO_PARENTS : this.parentsOf(each);
      for (let at = each?.superclass === undefined ? 0 : 1; at < parents.length; at++) {
        const parent = parents[at];
        if (parent?.lastWalk !== walk) all.push(parent);
        if (parent !== undefined) parent.lastWalk = walk;
      }
    }
    return all;
  }

  /** Its superclass, if it has one, and then its interfaces. */
  parentsOf(clazz: ClassInfo): readonly (ClassInfo | undefined)[] {
    if (clazz.linker === this && clazz.parents !== undefined) return clazz.parents;
    const { superclass, interfaces } = clazz;
    const first = superclass === undefined ? 0 : 1;
    const parents = new Array<ClassInfo | undefined>(first + interfaces.length);
    for (let at = 0; at < parents.length; at++) {
      const name = at < first ? (superclass as string) : interfaces[at - first];
      parents[at] = this.classOf(name) ?? this.serverClass(name);
    }
    if (clazz.linker === this) clazz.parents = parents;
    return parents;
  }

  private readonly serverClass = memoised((name: string) =>
    this.isOfUnnamedServer(name) ? unreadClass(name) : undefined,
  );

  isCircular(clazz: ClassInfo, supertypes: (ClassInfo | undefined)[]): boolean {
    for (const each of supertypes) if (each !== undefined && this.parentsOf(each).includes(clazz)) return true;
    return false;
  }

  /** `ancestry` is that of the class that the reference names. */
  resolve(ancestry: ClassInfo[], name: SymbolId, descriptor: SymbolId): Resolved | undefined {
    const owner = ancestry[0];
    // Most references name the class that declares their member.
    const own = owner.members.find(name, descriptor);
    if (own !== undefined) return { holder: owner, member: own };
    if (!this.symbols.isMethodDescriptor(descriptor)) return this.resolveField(ancestry, name, descriptor);
    let fromInterface: Resolved | undefined;
    for (const holder of ancestry) {
      const member = holder.members.find(name, descriptor) ?? signaturePolymorphic(holder, name);
      if (member === undefined) {
        if (name === this.constructorName) return undefined;
      } else if (holder === owner) return { holder, member };
      else if (holder.access & ACC.interface) {
        // A superinterface passes on neither its private nor its static methods.
        if (!(member.access & (ACC.private | ACC.static))) fromInterface ??= { holder, member };
      } else if (!(owner.access & ACC.interface) || (member.access & (ACC.public | ACC.static)) === ACC.public) {
        return { holder, member };
      }
    }
    return fromInterface;
  }

  /** Unlike a method, a field is looked for in a class's interfaces before its superclass. */
  private resolveField(ancestry: ClassInfo[], name: SymbolId, descriptor: SymbolId): Resolved | undefined {
    for (const level of ancestry) {
      const own = level.members.find(name, descriptor);
      if (own !== undefined) return { holder: level, member: own };
      for (const direct of level.interfaces) {
        const clazz = this.classOf(direct);
        for (const holder of (clazz && this.ancestry(clazz)) ?? []) {
          const member = holder.members.find(name, descriptor);
          if (member !== undefined) return { holder, member };
        }
      }
    }
    return undefined;
  }

  /** The method that a virtual call runs on an object of this class, if there is exactly one. */
  select(ancestry: ClassInfo[], { name, descriptor }: Declared): Resolved | undefined {
    for (const holder of ancestry) {
      if (holder.access & ACC.interface) break;
      const member = holder.members.find(name, descriptor);
      if (member !== undefined && !(member.access & (ACC.private | ACC.static)))
        return member.access & ACC.abstract ? undefined : { holder, member };
    }
    const found = this.implementations(ancestry, name, descriptor);
    return found.length === 1 ? found[0] : undefined;
  }

  /** The methods that a virtual call on this class could run. Exactly one is sound. */
  implementations(ancestry: ClassInfo[], name: SymbolId, descriptor: SymbolId): Resolved[] {
    const found: Resolved[] = [];
    for (const holder of ancestry) {
      const member = holder.members.find(name, descriptor);
      if (member === undefined || member.access & (ACC.private | ACC.static)) continue;
      // A class's method comes before any interface's.
      if (!(holder.access & ACC.interface)) return member.access & ACC.abstract ? [] : [{ holder, member }];
      found.push({ holder, member });
    }
    const isMostSpecific = ({ holder }: Resolved): boolean =>
      !found.some((other) => other.holder !== holder && this.ancestry(other.holder)?.includes(holder));

    return found.filter(isMostSpecific).filter(({ member }) => !(member.access & ACC.abstract));
  }

  private load(name: string): ClassInfo | undefined {
    const { space, base, summaries } = this;
    const fileName = `${name}.class`;
    // Most trials of a fix end after a few classes, and need no index.
    const all = this.classInfos.size < FEW_CLASSES ? space.anyCopies(fileName) : space.indexedCopies(fileName);
    const copies = base?.narrow(all) ?? all;
    if (base !== undefined && copies[0] === all[0]) return base.linker.classOf(name);
    const copy = space.decisive(fileName, copies);
    if (copy === undefined && name !== OBJECT) return undefined;
    const depth = copy?.entry === undefined ? DEPTH.outline : this.depth;
    const clazz = copy
      ? definedClass(space, name, copy, summaries.of(name, copy.resource, depth))
      : objectClass(this.symbols);
    clazz.linker = this;
    return clazz;
  }
}

/** Methods such as `MethodHandle.invokeExact` link with any descriptor. */
function signaturePolymorphic(clazz: ClassInfo, name: SymbolId): Declared | undefined {
  if (clazz.name !== "java/lang/invoke/MethodHandle" && clazz.name !== "java/lang/invoke/VarHandle") return undefined;
  const flags = ACC.native | ACC.varargs;
  return clazz.members.withFlags(flags, flags).find((member) => member.name === name);
}
