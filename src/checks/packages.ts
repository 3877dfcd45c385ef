// Rules about whole packages: those that the JDK or a server keeps for itself, and sealed or signed ones that are split.

import { binaryName, packagesOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { guardsPackages, isSealed } from "../classpath/manifest.js";
import { signersOf } from "../classpath/signatures.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Run } from "../indexer/package-index.js";
import type { Matcher } from "../indexer/pattern.js";
import type { Item } from "../report.js";
import { append, groupBy, remembered } from "../system/collections.js";
import { agreeing, counted, listed } from "../system/wording.js";
import type { Cause } from "./cause.js";

export function jdkShadowedCauses(space: ClassSpace, matches: Matcher | undefined): Cause[] {
  const { index, packages, entries, jdk } = space;
  const mayBeTheJdks = (root: string): boolean =>
    root === "java" || root.startsWith("java/") || jdk?.mayProvideIn(root) === true;
  const byOwner = new Map<number, Item[]>();
  for (const folder of space.launch.ordered ? packages.foldersUnder(mayBeTheJdks) : []) {
    if (jdk?.providerOf(folder) === undefined && !/^java(\/|$)/.test(folder)) continue;
    for (const { name, file } of packages.classesIn(packages.byFolder.get(folder) ?? [])) {
      if (matches?.(name) === false) continue;
      const isInJdk = (jdk?.copies(name).length ?? 0) > 0;
      for (const copy of index.filesFrom(file)) {
        const owner = index.ownerOf(copy);
        if (entries[owner].overrides || entries[owner].loader === "server") continue;
        if (isInJdk) append(byOwner, owner, { name });
        else if (space.blockedByJdk(folder, entries[owner]) !== undefined) {
          append(byOwner, owner, { name, detail: "not in the JDK either, so it cannot load at all" });
        }
      }
    }
  }
  return [...byOwner]
    .sort(([a], [b]) => a - b)
    .map(([owner, items]): Cause => {
      const entry = entries[owner];
      const describe: Cause["describe"] = (kept) => ({
        rule: "jdk-shadowed",
        message: `${counted(kept.length, "class")} of ${space.label(entry.location)} never ${agreeing(kept.length, "loads", "load")}: the JDK owns ${packageList(kept)}`,
        advice: kept.some(({ detail }) => detail !== undefined)
          ? "Move the classes that the JDK lacks to a package of their own, or use a release of the library that has done so."
          : "The JDK has its own copy of each. Remove the entry if it provides nothing else.",
      });
      return { entries: [entry.location], items, describe };
    });
}

export function packageList(items: Item[]): string {
  return listed([...packagesOf(items)].map(binaryName));
}

/** The second class of such a package to load throws a SecurityException, whichever it is. `only` narrows the packages. */
export function splitPackageCauses(space: ClassSpace, only?: ReadonlySet<string>): Cause[] {
  const { entries } = space;
  const isGuarded = entries.map(({ manifest }) => space.launch.ordered && guardsPackages(manifest));
  if (!isGuarded.includes(true)) return [];
  const { packages } = space;
  const suppliers: Suppliers[] = [];
  const mayBeSplit = (runs: Run[]): boolean =>
    runs[0].owner !== runs[runs.length - 1].owner && runs.some(({ owner }) => isGuarded[owner]);
  for (const runs of [...packages.byFolder.values()].filter(mayBeSplit)) {
    const [{ folder, owner: firstOwner }] = runs;
    if (
      folder === "" ||
      /^META-INF(\/|$)/.test(folder) ||
      only?.has(folder) === false ||
      space.blockedByJdk(folder, entries[firstOwner])
    )
      continue;
    const classes = [...groupBy(runs, ({ owner }) => entries[owner])].flatMap(([entry, own]) =>
      packages.classesIn(own, 1).map(({ name }) => ({ entry, name })),
    );
    suppliers.push({ folder, classes });
  }
  return splitCauses(space, suppliers);
}

/** Some classes of one package, each with its entry. */
interface Suppliers {
  folder: string;
  classes: { entry: OpenEntry; name: string }[];
}

export function splitCauses(space: ClassSpace, packages: Suppliers[]): Cause[] {
  const splits = new Map<string, { locations: string[]; items: Item[] }>();
  for (const { folder, classes } of packages) {
    // Each class loader has packages of its own.
    for (const [loader, group] of groupBy(classes, ({ entry }) => entry.loader)) {
      const locations = space.inSearchOrder(group.map(({ entry }) => entry.location));
      if (group.length < 2 || loader === "boot" || loader === "module") continue;
      const sealer =
        locations.length < 2 || folder === "" ? undefined : group.find(({ entry }) => isSealed(entry.manifest, folder));
      const signers = new Set(group.map(({ entry, name }) => signersOf(entry, entry.container.find(name)?.path ?? "")));
      if (sealer === undefined && signers.size < 2) continue;
      const detail = sealer
        ? `sealed by ${space.label(sealer.entry.location)}`
        : "not signed by the same signers in each";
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
      culprits: locations,
      message: `${space.labelList(locations)} ${agreeing(locations.length, "supplies", "each supply")} classes of ${packageList(kept)}, which is ${kept[0].detail}`,
      details: ["Once a class of the package has loaded from one entry, one from another throws a SecurityException."],
      advice: "Take the whole package from one entry, or use jars that are sealed and signed alike.",
    }),
  }));
}
