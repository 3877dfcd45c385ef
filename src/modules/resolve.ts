// Resolution, as `java.lang.module.Configuration` does it: which modules there are, and which reads which.

import stronglyConnected from "strongly-connected-components";
import { binaryName, packageOf } from "../classfile/class-names.js";
import { isGranted } from "../classfile/module-info.js";
import { append, groupBy } from "../system/collections.js";
import type { Finder, LayerProblem, Module, Split } from "./module.js";

/** With `binds`, the providers of each service that a resolved module uses are resolved too. */
export function resolveModules(
  finder: Finder,
  roots: Iterable<string>,
  binds: boolean,
  onMissing: (name: string, requiredBy: Module | undefined) => void,
): Map<string, Module> {
  const resolved = new Map<string, Module>();
  const add = (module: Module): unknown => resolved.has(module.name) || resolved.set(module.name, module);
  const need = (name: string, by?: Module): void => {
    const found = finder.find(name);
    if (found === undefined) onMissing(name, by);
    else add(found);
  };
  for (const name of roots) need(name);
  const observable = binds ? finder.all() : [];
  let hasAutomatic = false;
  for (const module of resolved.values()) {
    if (module.isAutomatic && !hasAutomatic) {
      hasAutomatic = true;
      for (const other of finder.all()) if (other.isAutomatic) add(other);
    }
    const { requires, uses } = module.info;
    for (const { name, isStatic } of requires) if (!isStatic) need(name, module);
    for (const other of uses.length === 0 ? [] : observable)
      if (uses.some((service) => other.info.provides.has(service))) add(other);
  }
  return resolved;
}

/** The modules that one reads. A module that is required statically counts once something else has resolved it. */
export function readBy(module: Module, resolved: ReadonlyMap<string, Module>): Set<Module> {
  if (module.isAutomatic) return new Set(resolved.values());
  const read = new Set(module.info.requires.flatMap(({ name }) => resolved.get(name) ?? []));
  let hasAutomatic = false;
  for (const { info, isAutomatic } of read) {
    for (const { name, isTransitive } of info.requires) {
      const implied = isTransitive ? resolved.get(name) : undefined;
      if (implied !== undefined) read.add(implied);
    }
    for (const other of isAutomatic && !hasAutomatic ? resolved.values() : []) if (other.isAutomatic) read.add(other);
    hasAutomatic ||= isAutomatic;
  }
  return read.add(module);
}

export function isExportedTo({ isAutomatic, info }: Module, packageName: string, reader: string | undefined): boolean {
  return isAutomatic || isGranted(info.exports, packageName, reader);
}

/** The packages that several of these modules hold, by the modules that share them. */
export function splitsAmong(modules: Iterable<Module>): Split[] {
  const holders = new Map<string, Module[]>();
  for (const module of modules) for (const name of module.packages) append(holders, name, module);
  const shared = [...holders].filter(([, all]) => all.length > 1);
  return Array.from(groupBy(shared, ([, all]) => all.map(({ name }) => name).join()).values(), (group) => ({
    kind: "split",
    modules: group[0][1],
    packages: group.map(([name]) => name).sort(),
  }));
}

/** Whether one of these modules gets a package from two. */
export function isSeenTwice(packageName: string, modules: ReadonlyMap<string, Module>): boolean {
  return [...modules.values()].some((module) => suppliersOf(packageName, module, modules).length > 1);
}

function suppliersOf(packageName: string, module: Module, resolved: ReadonlyMap<string, Module>): Module[] {
  return [...readBy(module, resolved)].filter(
    (other) => other.packages.has(packageName) && (other === module || isExportedTo(other, packageName, module.name)),
  );
}

export function cyclesIn(resolved: ReadonlyMap<string, Module>): LayerProblem[] {
  const modules = [...resolved.values()];
  const positions = new Map(modules.map(({ name }, at) => [name, at]));
  const { components } = stronglyConnected(
    modules.map(({ info }) => info.requires.flatMap(({ name }) => positions.get(name) ?? [])),
  );
  return components
    .filter((group) => group.length > 1)
    .map((group) => ({ kind: "cycle", modules: group.sort((a, b) => a - b).map((at) => modules[at]) }));
}

/** Why the JVM rejects a module that it has resolved, apart from what it shares with another. */
export function whyRejected(
  module: Module,
  resolved: ReadonlyMap<string, Module>,
  isWhole: boolean,
): string | undefined {
  const reserved = [...module.packages].find((name) => /^java(\/|$)/.test(name));
  if (reserved !== undefined && module.entry !== undefined)
    return `it holds the package ${binaryName(reserved)}, which only the JDK may define`;
  // A module that is missing may be the one that would export it.
  if (module.isAutomatic || !isWhole) return undefined;
  const service = [...module.info.uses, ...module.info.provides.keys()].find(
    (name) => suppliersOf(packageOf(name), module, resolved).length === 0,
  );
  return service && `it declares the service ${binaryName(service)}, and reads no module that exports its package`;
}
