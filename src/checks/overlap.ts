// Describes one set of entries that hide each other: its rule, its traits and what they mean.
import { isClassFile, packageOf } from "../classfile/class-names.js";
import { coordinatesOf } from "../classpath/artifact.js";
import { type OpenEntry, restsOnOrder } from "../classpath/entry.js";
import { remembered } from "../collections.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { areAlike } from "../indexer/compare.js";
import { datesOf, isSurelyOlder, mayHoldOlder } from "../indexer/dates.js";
import type { Artifact, Item, Rule, Trait } from "../report.js";
import { agreeing, counted, listed, numeral } from "../wording.js";
import { Adviser } from "./advice.js";
import type { Cause, Description } from "./cause.js";

export class Overlaps {
  private readonly adviser: Adviser;
  private readonly leftovers = new Map<number, Map<string, number>>();
  private readonly packages = new Map<number, string[]>();

  constructor(
    private readonly space: ClassSpace,
    private readonly quick: boolean,
  ) {
    this.adviser = new Adviser(space, quick);
  }

  causeOf(owners: number[], items: Item[]): Cause {
    const entries = owners.map((owner) => this.space.entries[owner]);
    const [first] = entries;
    const rivals = restsOnOrder(entries) ? entries.filter(({ order }) => order?.group === first.order?.group) : [first];
    return {
      entries: entries.map(({ location }) => location),
      items,
      winners: this.space.launch.ordered ? rivals.map(({ location }) => location) : undefined,
      describe: (kept) => this.describe(owners, entries, kept),
    };
  }

  private describe(owners: number[], entries: OpenEntry[], items: Item[]): Description {
    const { space } = this;
    const { ordered } = space.launch;
    const labels = entries.map(({ location }) => space.label(location));
    const classes = items.filter(({ name }) => isClassFile(name));
    const differing = items.filter(({ difference }) => difference !== "identical");
    const incompatible = classes.filter(({ difference }) => difference === "different-api").length;
    const resources = items.length - classes.length;
    const changed = differing.length - resources;

    const classRule: Rule =
      incompatible > 0 ? "incompatible-classes" : changed > 0 ? "different-classes" : "identical-classes";
    const rules: Rule[] = classes.length === 0 ? [] : [classRule];
    if (resources > 0) rules.splice(changed > 0 ? 1 : 0, 0, "different-resources");
    const what = listed([
      ...(classes.length > 0 ? [counted(classes.length, "class")] : []),
      ...(resources > 0 ? [counted(resources, "resource")] : []),
    ]);
    const share = (count: number): string =>
      count < items.length ? `, ${numeral(count)}` : agreeing(count, "", ", all");
    const how =
      incompatible > 0
        ? `${share(incompatible)} with a different API`
        : changed > 0
          ? `${share(changed)} with ${this.quick ? "different bytes" : "different code"}`
          : resources > 0
            ? `${share(resources)} with different content`
            : `${share(items.length)} with identical bytes`;
    const message = ordered
      ? `${labels[0]} hides ${what} of ${listed(labels.slice(1))}${how}`
      : `${listed(labels)} share ${what}${how}`;

    const changedClasses = differing.filter(({ name }) => isClassFile(name));
    const facts: [Trait, string | undefined][] = [
      ["stale", ordered ? this.staleness(entries, labels, differing) : undefined],
      ["mixed", ordered ? this.mixture(owners, labels, changedClasses) : undefined],
      ["order-dependent", restsOnOrder(entries) ? orderSentence(space, entries[0]) : undefined],
      ["version-clash", versionClash(entries.map((entry) => space.artifactOf(entry)))],
    ];
    const traits = facts.filter(([, sentence]) => sentence !== undefined).map(([trait]) => trait);
    const isBehind =
      traits.includes("stale") || (items.some(({ lacks }) => lacks?.length) && !items.some(({ adds }) => adds?.length));
    const bundling =
      classes.length === 0 || traits.includes("version-clash") ? undefined : this.bundling(owners, labels, isBehind);
    return {
      rule: rules[0],
      alsoBreaks: rules[1],
      message,
      traits,
      details: [bundling, ...facts.map(([, sentence]) => sentence)].filter((sentence) => sentence !== undefined),
      winner: ordered ? entries[0].location : undefined,
      ...this.adviser.advise(owners, {
        hasClasses: classes.length > 0,
        differs: changed > 0,
        isStale: traits.includes("stale"),
      }),
    };
  }

  private staleness(entries: OpenEntry[], labels: string[], differing: Item[]): string | undefined {
    const { index } = this.space;
    if (!entries.some((entry, at) => at > 0 && mayHoldOlder(entries[0], entry))) return undefined;
    for (const { name } of differing) {
      const [winner, ...hidden] = index.copiesOf(name).map(({ resource }) => resource);
      // With three copies, the one that differs need not be the newer one.
      const at = hidden.findIndex(
        (other) => (hidden.length === 1 || !areAlike(winner, other)) && isSurelyOlder(winner, other),
      );
      if (at < 0) continue;
      const [old, recent] = datesOf(winner, hidden[at]);
      return `The copy that loads is stale: it is from ${old}, and the one in ${labels[at + 1]} is from ${recent}.`;
    }
    return undefined;
  }

  /** Whether a hidden entry still supplies classes to a package in which it loses others. */
  private mixture(owners: number[], labels: string[], changed: Item[]): string | undefined {
    let packages: Set<string> | undefined;
    for (let at = 1; at < owners.length && changed.length > 0; at++) {
      let count = 0;
      for (const [folder, supplied] of this.leftoversOf(owners[at])) {
        packages ??= new Set(changed.map(({ name }) => packageOf(name)));
        if (packages.has(folder)) count += supplied;
      }
      if (count > 0) {
        return `The library is now a mixture of both: ${counted(count, "other class")} of the same packages still ${agreeing(count, "loads", "load")} from ${labels[at]}.`;
      }
    }
    return undefined;
  }

  /** For each package, how many of its classes load from an entry. */
  private leftoversOf(owner: number): Map<string, number> {
    const { index } = this.space;
    return remembered(this.leftovers, owner, () => {
      const counts = new Map<string, number>();
      const [from, to] = index.filesOf(owner);
      for (let file = from; file < to; file++) {
        if (!index.isFirst(file)) continue;
        const name = index.nameOf(file);
        // An anonymous class is of use only to its own outer class, which is hidden.
        if (isClassFile(name) && !/\$\d|-info\.class$/.test(name))
          counts.set(packageOf(name), (counts.get(packageOf(name)) ?? 0) + 1);
      }
      return counts;
    });
  }

  private bundling(owners: number[], labels: string[], isWinnerBehind: boolean): string | undefined {
    for (let at = 1; at < owners.length; at++) {
      if (this.bundles(owners[0], owners[at]))
        return `${labels[0]} bundles ${isWinnerBehind ? "an older" : "a"} copy of ${labels[at]}.`;
      if (this.bundles(owners[at], owners[0])) return `${labels[at]} bundles a copy of ${labels[0]}.`;
    }
    return undefined;
  }

  /** By its `pom.properties`, or by holding most of another jar's packages beside unrelated ones of its own. */
  private bundles(outer: number, inner: number): boolean {
    const [a, b] = [outer, inner].map((owner) => this.space.artifactOf(this.space.entries[owner]));
    if (a === undefined || b === undefined || a.name === b.name) return false;
    if (a.embeds.some((coordinates) => coordinates.split(":")[1] === b.name)) return true;
    const [all, bundled] = [this.packagesOf(outer), this.packagesOf(inner)];
    let root = bundled[0] ?? "";
    const isBelowRoot = (folder: string): boolean => folder === root || folder.startsWith(`${root}/`);
    while (root !== "" && !bundled.every(isBelowRoot)) root = packageOf(root);
    const held = bundled.filter((folder) => this.space.index.foldersOf(outer).has(folder));
    return root !== "" && held.length * 2 >= bundled.length && !all.every(isBelowRoot);
  }

  private packagesOf(owner: number): string[] {
    const { index } = this.space;
    return remembered(this.packages, owner, () =>
      [...index.foldersOf(owner)]
        .filter(
          ([folder, ranges]) =>
            !folder.startsWith("META-INF") &&
            folder !== "" &&
            ranges.some(([from, to]) => isClassFile(index.nameOf(from)) || isClassFile(index.nameOf(to - 1))),
        )
        .map(([folder]) => folder),
    );
  }
}

function orderSentence(space: ClassSpace, { order }: OpenEntry): string {
  return space.launch.inServer
    ? `The server decides the order of ${order?.group}, so another server or machine may load another copy.`
    : `Directory order in ${order?.group} picks the winner, so another machine may load another copy.`;
}

function versionClash(artifacts: (Artifact | undefined)[]): string | undefined {
  const firstByName = new Map<string, Artifact>();
  for (const artifact of artifacts) {
    if (artifact?.version === undefined) continue;
    const first = remembered(firstByName, `${artifact.name}:${artifact.classifier}`, () => artifact);
    if (first.version === artifact.version || (first.group && artifact.group && first.group !== artifact.group))
      continue;
    const guess = first.evidence === "guess" || artifact.evidence === "guess" ? ", going by their file names" : "";
    const name = coordinatesOf({ group: first.group ?? artifact.group, name: first.name });
    return `Two versions of ${name} are on the classpath${guess}: ${first.version} and ${artifact.version}.`;
  }
  return undefined;
}
