// The files that list classes: service files, and the indexes and settings through which frameworks find their parts.

import { ACC } from "../classfile/class-file.js";
import { baseName, binaryName, isClassLike, packageOf, providersIn, SERVICES } from "../classfile/class-names.js";
import { indexFileIn, NO_INDEX_FILES } from "../ecosystem/frameworks.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { groupBy, unique } from "../system/collections.js";
import { isOnClasspath } from "./class-info.js";
import type { Linker } from "./linker.js";

const MOST_BYTES = 1024 * 1024;

/** A class as a file lists it. */
export interface ListedClass {
  name: string;
  location: string;
  file: string;
}

export class Indexes {
  private metaInf: string[] | undefined;
  private serviceNames: Set<string> | undefined;
  private byJdkPackage: Map<string, string[]> | undefined;

  constructor(private readonly space: ClassSpace) {}

  hasService(name: string): boolean {
    return this.services().has(name);
  }

  /** The services that the JDK loads for the users of one of its packages, such as `java/sql`. */
  servicesOfJdk(packageName: string): string[] {
    this.byJdkPackage ??= groupBy(
      [...this.services()].filter(
        (name) => !/^java\/(lang|util)\/\w+$/.test(name) && this.space.jdk?.providerOf(packageOf(name)),
      ),
      (name) => packageOf(name).replace(/\/spi$/, ""),
    );
    return this.byJdkPackage.get(packageName) ?? [];
  }

  /** In the order of ServiceLoader. A module's providers are those that it declares, whatever a service file says. */
  providersOf(service: string): ListedClass[] {
    const { layer } = this.space;
    const file = SERVICES + binaryName(service);
    const declared = [...(layer?.resolved.values() ?? [])].flatMap(({ info, entry, isAutomatic }) =>
      ((entry && info.provides.get(service)) || []).map((name) => ({
        name,
        location: entry?.location ?? "",
        file: isAutomatic ? file : "module-info.class",
      })),
    );
    const isOfModule = (name: string): boolean =>
      this.space.index.copiesOf(`${name}.class`)[0]?.entry.module !== undefined;
    const listed = this.textsOf(file).flatMap(({ location, text }) =>
      providersIn(text).map((name) => ({ name, location, file })),
    );
    return [...declared, ...listed.filter(({ name }) => layer === undefined || !isOfModule(name))];
  }

  /** What a constant may stand for: a file, or the files of a folder under META-INF whose name it goes on to make. */
  filesNamedBy(text: string): string[] {
    const name = indexFileIn(text);
    if (name === undefined) return [];
    if (this.space.index.copiesOf(name).length > 0) return [name];
    const folder = `${name.replace(/\/$/, "")}/`;
    return name.startsWith("META-INF/")
      ? this.underMetaInf().filter((file) => file.startsWith(folder) && !NO_INDEX_FILES.test(file))
      : [];
  }

  /**
   * Every name of a class in a text file that code has found by `constant`. A key tells who wants a class: it starts a
   * line such as `a.Key=b.One,b.Two`, or is the name of a file such as `a.Key.imports`, which the code goes on to make.
   */
  classesIn(file: string, constant: string): { name: string; key?: string }[] {
    const stem = baseName(file).replace(/\.[a-z]+$/, "");
    const key = isClassLike(stem) && !constant.includes(stem) ? stem.replaceAll(".", "/") : undefined;
    return this.textsOf(file).flatMap(({ text }) => {
      const lines = text.includes("\0") ? [] : text.replace(/<!--.*?(-->|$)|^[ \t]*#[^\n]*|\\\r?\n/gms, "").split("\n");
      return lines.flatMap((line) => {
        const names = line
          .split(/[^\w$.]+/)
          .filter(isClassLike)
          .map((name) => name.replaceAll(".", "/"));
        const isKeyed = names.length > 1 && line.replace(/\s/g, "").startsWith(`${binaryName(names[0])}=`);
        return isKeyed ? names.slice(1).map((name) => ({ name, key: names[0] })) : names.map((name) => ({ name, key }));
      });
    });
  }

  private textsOf(file: string): { location: string; text: string }[] {
    return this.space.index.copiesOf(file).map(({ location, resource }) => ({
      location,
      text: ifReadable(() => resource.read(MOST_BYTES).toString()) ?? "",
    }));
  }

  private underMetaInf(): string[] {
    const { index, entries } = this.space;
    // An archive has these at hand, which saves a search of all its names.
    this.metaInf ??= unique(
      entries.flatMap(({ zip }, owner) => {
        const { names } = index.listings[owner];
        return (
          zip?.metaInf.map(({ name }) => name) ?? names.containing("META-INF/").map((position) => names.name(position))
        );
      }),
    );
    return this.metaInf;
  }

  private services(): Set<string> {
    this.serviceNames ??= new Set([
      ...(this.space.layer?.modules ?? []).flatMap(({ info }) => [...info.provides.keys()]),
      ...this.underMetaInf()
        .filter((file) => packageOf(file) === SERVICES.slice(0, -1))
        .map((file) => baseName(file).replaceAll(".", "/")),
    ]);
    return this.serviceNames;
  }
}

/** Why ServiceLoader rejects a provider, leaving aside what keeps any class from loading. */
export function providerProblem(linker: Linker, service: string, name: string): string | undefined {
  const clazz = linker.classOf(name);
  if (name.startsWith("\ufeff")) return "follows a byte-order mark, which Java takes for a part of the name";
  if (clazz === undefined) return linker.isUnchecked(name) ? undefined : "is not on the classpath";
  const ancestry = isOnClasspath(clazz) ? linker.ancestry(clazz) : undefined;
  if (ancestry === undefined) return undefined;
  const factory = linker.symbols.of("provider");
  const isMade = clazz.members
    .withFlags(ACC.public | ACC.static, ACC.public | ACC.static)
    .some((each) => each.name === factory);
  if (isMade && clazz.copy?.entry?.module?.kind === "explicit") return undefined;
  if (!ancestry.some((each) => each.name === service)) return `is no ${binaryName(service)}`;
  const constructs = (clazz.members.find(linker.constructorName, linker.symbols.of("()V"))?.access ?? 0) & ACC.public;
  if (!constructs) return "has no public constructor without parameters";
  return clazz.access & ACC.abstract ? "is abstract" : clazz.access & ACC.public ? undefined : "is not public";
}
