// Puts the boot layer ahead of a classpath: the entries of both, each offering what a class loader would find there.

import { binaryName, isClassFile, packageOf } from "../classfile/class-names.js";
import type { Classpath, ClasspathEntry, OpenEntry, Runtime, SkippedEntry } from "../classpath/entry.js";
import type { Launch, ModuleOptions } from "../classpath/launch.js";
import type { Container, Listing } from "../containers/container.js";
import type { Jdk } from "../jdk/jdk.js";
import type { Entry } from "../report.js";
import { inHashOrder } from "../system/collections.js";
import { shortPath } from "../system/platform.js";
import { BootLayer, isModule } from "./boot-layer.js";
import type { Module } from "./module.js";

/** The JVM keeps the modules of its application class loader in a hash table, with about this many of the JDK's. */
const TOOL_MODULES = 16;
const MODULE_ORDER = "the module path";

export interface Layered {
  launch: Launch;
  classpath: Classpath;
  jdk: Jdk | undefined;
  layer: BootLayer;
}

export function layered(
  launch: Launch,
  options: ModuleOptions,
  classpath: Classpath,
  jdk: Jdk | undefined,
  runtime: Runtime,
): Layered {
  const layer = new BootLayer(options, launch, jdk, runtime);
  const onClasspath = new Set(classpath.searched.map(({ location }) => location));
  const listed: ClasspathEntry[] = [];
  const opened: OpenEntry[] = [];

  function place(
    entry: OpenEntry,
    module: Module | undefined,
    kind: NonNullable<Entry["module"]>["kind"],
    name: string,
  ): void {
    const { location, origin } = entry;
    const resolved = module !== undefined && layer.isResolved(module);
    const about = { name, kind, version: kind === "patch" ? undefined : module?.info.version, resolved };
    const skip = (status: SkippedEntry["status"], reason: string): void => {
      listed.push({ location, kind: entry.kind, origin, module: about, status, reason, advice: "", isExpected: true });
    };
    const hider = module?.hiddenBy?.location;
    if (hider === location || (resolved && opened.some((each) => each.location === location)))
      skip("repeated", "it is listed already");
    else if (hider !== undefined) skip("hidden", `${shortPath(hider, launch.cwd)} has its name, and comes first`);
    else if (!resolved) skip("unresolved", kind === "patch" ? "its module is not resolved" : "no root module needs it");
    else {
      const offers = (file: string): boolean => {
        const owner = layer.ownerOf(packageOf(file));
        return (
          owner === undefined ||
          (owner === module && (isClassFile(file) || layer.showsResources(owner, packageOf(file))))
        );
      };
      // What its module keeps to itself is still found on the classpath, if it is there too.
      const container = onClasspath.has(location) ? entry.container : narrowed(entry.container, offers);
      opened.push({ ...entry, module: about, container, order: { group: MODULE_ORDER, member: name } });
      listed.push(opened[opened.length - 1]);
    }
  }

  for (const [name, patches] of layer.patches) {
    for (const patch of patches) {
      if (patch.status === "ok") place(patch, layer.resolved.get(name), "patch", name);
      else listed.push(patch);
    }
  }
  for (const member of layer.members) {
    if (!isModule(member)) listed.push(member);
    else if (member.entry) place(member.entry, member, member.isAutomatic ? "automatic" : "explicit", member.name);
  }

  const asModule = new Set(opened.map(({ location }) => location));
  const rest = classpath.entries.map((entry): ClasspathEntry => {
    if (entry.status !== "ok" || !asModule.has(entry.location)) return entry;
    const { location, kind, origin } = entry;
    return {
      location,
      kind,
      origin,
      status: "repeated",
      reason: "its classes load from the module path",
      advice: "Remove it from the classpath.",
    };
  });
  const isBoot = (entry: ClasspathEntry): boolean => entry.origin.kind === "boot";
  const among = <T extends ClasspathEntry>(others: T[], modules: T[]): T[] => [
    ...others.filter(isBoot),
    ...modules,
    ...others.filter((entry) => !isBoot(entry)),
  ];
  let capacity = 64;
  while (opened.length + TOOL_MODULES >= capacity * 0.75) capacity *= 2;
  const searched = among(
    classpath.searched.filter(({ location }) => !asModule.has(location)),
    inHashOrder(opened, ({ module }) => module?.name ?? "", capacity),
  );

  const declared = layer.resolved.get(options.main ?? "")?.info.mainClass;
  return {
    launch:
      options.main === undefined
        ? launch
        : { ...launch, main: { name: launch.main?.name ?? (declared && binaryName(declared)) } },
    classpath: { entries: among(rest, listed), searched, notices: classpath.notices },
    jdk: jdk?.modules?.resolving(
      new Set([...layer.resolved.values()].flatMap(({ name, entry }) => (entry ? [] : name))),
    ),
    layer,
  };
}

function narrowed(whole: Container, offers: (name: string) => boolean): Container {
  let listing: Listing | undefined;
  return {
    find: (name) => (offers(name) ? whole.find(name) : undefined),
    list() {
      if (listing === undefined) {
        listing = { ...whole.list(), names: whole.list().names.copy() };
        const { names } = listing;
        for (let at = 0; at < names.count; at++) if (!names.isFolder(at) && !offers(names.name(at))) names.hide(at);
      }
      return listing;
    },
  };
}
