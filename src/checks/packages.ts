// Rules about whole packages: those that the JDK or a server keeps for itself, and sealed or signed ones that are split.
import { binaryName, packageOf } from "../classfile/class-names.js";
import { guardsPackages, isSealed } from "../classpath/manifest.js";
import { signersOf } from "../classpath/signatures.js";
import { append, groupBy, remembered, unique } from "../collections.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Matcher } from "../indexer/pattern.js";
import type { Item } from "../report.js";
import { agreeing, counted, listed } from "../wording.js";
import type { Cause } from "./cause.js";

/** The packages that Tomcat looks for in its own libraries before it looks in the application. */
const SERVER_FIRST =
  /^((javax|jakarta)\/(annotation|el|servlet(?!\/jsp\/jstl)|websocket|security\/auth\/message)|org\/apache\/(catalina|coyote|el|jasper|juli|naming|tomcat(?!\/jdbc)))(\/|$)/;

export function jdkShadowedCauses(space: ClassSpace, matches: Matcher | undefined): Cause[] {
  const { index, jdk } = space;
  const mayBeTheJdks = (root: string): boolean =>
    root === "java" || root.startsWith("java/") || jdk?.mayProvideIn(root) === true;
  return (space.launch.ordered ? space.entries : []).flatMap((entry, owner): Cause[] => {
    const items: Item[] = [];
    for (const folder of index.listings[owner].names.foldersUnder(mayBeTheJdks)) {
      const isBlocked = space.blockedByJdk(folder, entry) !== undefined;
      if (!isBlocked && jdk?.providerOf(folder) === undefined) continue;
      for (const name of index.classesIn(owner, folder)) {
        const isInJdk = (jdk?.copies(name).length ?? 0) > 0;
        if (matches?.(name) === false || !(isBlocked || isInJdk)) continue;
        items.push(isInJdk ? { name } : { name, detail: "not in the JDK either, so it cannot load at all" });
      }
    }
    const describe: Cause["describe"] = (kept) => ({
      rule: "jdk-shadowed",
      message: `${counted(kept.length, "class")} of ${space.label(entry.location)} never ${agreeing(kept.length, "loads", "load")}: the JDK owns ${packageList(kept)}`,
      advice: kept.some(({ detail }) => detail !== undefined)
        ? "Move the classes that the JDK lacks to a package of their own, or use a release of the library that has done so."
        : "The JDK has its own copy of each. Remove the entry if it provides nothing else.",
    });
    return items.length === 0 ? [] : [{ entries: [entry.location], items, describe }];
  });
}

function packageList(items: Item[]): string {
  return listed(unique(items.map(({ name }) => binaryName(packageOf(name)))));
}

/** What a war holds of the packages that its server supplies first. */
export function serverFirstCauses(space: ClassSpace, matches: Matcher | undefined): Cause[] {
  return (space.launch.inServer ? space.entries : []).flatMap(({ location }, owner): Cause[] => {
    const folders = [...space.index.foldersOf(owner).keys()].filter((folder) => SERVER_FIRST.test(folder));
    const names = folders
      .flatMap((folder) => space.index.classesIn(owner, folder))
      .filter((name) => matches?.(name) ?? true);
    const describe: Cause["describe"] = (kept) => ({
      rule: "unmodelled",
      message: `${space.label(location)} has classes in ${packageList(kept)}, where the server's own copies come first`,
      advice: "If the server has them, give the dependency the scope provided.",
    });
    return names.length === 0 ? [] : [{ entries: [location], items: names.map((name) => ({ name })), describe }];
  });
}

/** The second class of such a package to load throws a SecurityException, whichever it is. `only` narrows the packages. */
export function splitPackageCauses(space: ClassSpace, only?: ReadonlySet<string>): Cause[] {
  const { index, entries } = space;
  const isGuarded = entries.map(({ manifest }) => space.launch.ordered && guardsPackages(manifest));
  if (!isGuarded.includes(true)) return [];
  // Only under a root that a guarded entry shares with another entry can a package be split.
  const byRoot = new Map<string, number[]>();
  index.listings.forEach(({ names }, owner) => {
    for (const root of names.roots()) append(byRoot, root, owner);
  });
  const isShared = (root: string): boolean => {
    const owners = byRoot.get(root) ?? [];
    return owners.length > 1 && !root.startsWith("META-INF") && owners.some((owner) => isGuarded[owner]);
  };
  const shared = new Set([...byRoot.keys()].filter(isShared));
  const holders = new Map<string, number[]>();
  index.listings.forEach(({ names }, owner) => {
    for (const folder of names.foldersUnder((root) => shared.has(root))) {
      if (only?.has(folder) !== false) append(holders, folder, owner);
    }
  });

  const splits = new Map<string, { locations: string[]; items: Item[] }>();
  for (const [folder, owners] of holders) {
    if (
      owners.length < 2 ||
      !owners.some((owner) => isGuarded[owner]) ||
      space.blockedByJdk(folder, entries[owners[0]])
    )
      continue;
    const suppliers = owners
      .map((owner) => ({ entry: entries[owner], names: index.classesIn(owner, folder, true) }))
      .filter(({ names, entry }) => names.length > 0 && entry.loader !== "boot");
    // Each class loader has packages of its own.
    for (const group of groupBy(suppliers, ({ entry }) => entry.loader).values()) {
      if (group.length < 2) continue;
      const sealer = group.find(({ entry }) => isSealed(entry.manifest, folder));
      const signers = new Set(
        group.map(({ entry, names }) => signersOf(entry, entry.container.find(names[0])?.path ?? "")),
      );
      if (sealer === undefined && signers.size < 2) continue;
      const detail = sealer
        ? `sealed by ${space.label(sealer.entry.location)}`
        : "not signed by the same signers in each";
      const locations = group.map(({ entry }) => entry.location);
      remembered(splits, locations.join("\0"), () => ({ locations, items: [] })).items.push({
        name: `${folder}/`,
        detail,
      });
    }
  }
  return Array.from(splits.values(), ({ locations, items }) => ({
    entries: locations,
    items,
    describe: (kept) => ({
      rule: "split-package",
      message: `${listed(locations.map((location) => space.label(location)))} each supply classes of ${packageList(kept)}, which is ${kept[0].detail}`,
      details: ["Once a class of the package has loaded from one entry, one from another throws a SecurityException."],
      advice: "Take the whole package from one entry, or use jars that are sealed and signed alike.",
    }),
  }));
}
