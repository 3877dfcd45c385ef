// Describes one set of entries that hide each other: its rule, its traits and what they mean.

import { isClassFile, packageOf, packagesOf } from "../classfile/class-names.js";
import { coordinatesOf } from "../classpath/artifact.js";
import { type OpenEntry, restsOnOrder } from "../classpath/entry.js";
import { areAlike } from "../comparison/contents.js";
import { datesOf, mayHoldOlder } from "../comparison/dates.js";
import { Inheritance } from "../comparison/inherited.js";
import { isSurelyOlder } from "../containers/age.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Run } from "../indexer/package-index.js";
import type { Artifact, Item, Rule, Trait } from "../report.js";
import { groupBy, remembered } from "../system/collections.js";
import { agreeing, counted, listed, numeral } from "../system/wording.js";
import { Adviser } from "./advice.js";
import type { Body, Cause, Description } from "./cause.js";

export class Overlaps {
  readonly adviser: Adviser;
  readonly inheritance: Inheritance;
  /** Set where items lack their members until their finding is shown. */
  complete: ((owners: number[], items: Item[]) => void) | undefined;
  private readonly runsByOwner = new Map<string, Map<number, Run[]>>();
  private readonly supplied = new Map<Run, number>();
  private readonly packages = new Map<number, string[]>();

  constructor(
    private readonly space: ClassSpace,
    private readonly quick: boolean,
  ) {
    this.inheritance = new Inheritance(space);
    this.adviser = new Adviser(space, quick, this.inheritance);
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
    const locations = entries.map(({ location }) => location);
    let classes = 0;
    let incompatible = 0;
    let differing = 0;
    for (let at = 0; at < items.length; at++) {
      const { name, difference } = items[at];
      if (isClassFile(name)) classes++;
      if (difference !== "identical") differing++;
      if (difference === "different-api") incompatible++;
    }
    const resources = items.length - classes;
    const changed = differing - resources;

    const classRule: Rule =
      incompatible > 0 ? "incompatible-classes" : changed > 0 ? "different-classes" : "identical-classes";
    const rules: Rule[] = classes === 0 ? [] : [classRule];
    if (resources > 0) rules.splice(changed > 0 ? 1 : 0, 0, "different-resources");
    const what = listed([
      ...(classes > 0 ? [counted(classes, "class")] : []),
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
      ? `${space.label(locations[0])} hides ${what} of ${space.labelList(locations.slice(1))}${how}`
      : `${space.labelList(locations)} share ${what}${how}`;

    const body = (): Body => this.bodyOf(owners, entries, items, classes > 0);
    return { rule: rules[0], alsoBreaks: rules[1], message, winner: ordered ? locations[0] : undefined, body };
  }

  private bodyOf(owners: number[], entries: OpenEntry[], items: Item[], hasClasses: boolean): Body {
    const { space } = this;
    const { ordered } = space.launch;
    this.complete?.(owners, items);
    const differing = items.filter(({ difference }) => difference !== "identical");
    const changedClasses = differing.filter(({ name }) => isClassFile(name));
    const facts: [Trait, string | undefined][] = [
      ["stale", ordered ? this.staleness(entries, differing) : undefined],
      ["mixed", ordered ? this.mixture(owners, changedClasses) : undefined],
      ["order-dependent", restsOnOrder(entries) ? orderSentence(space, entries[0]) : undefined],
      ["version-clash", versionClash(entries.map((entry) => space.artifactOf(entry)))],
    ];
    const traits = facts.filter(([, sentence]) => sentence !== undefined).map(([trait]) => trait);
    const isBehind =
      traits.includes("stale") || (items.some(({ lacks }) => lacks?.length) && !items.some(({ adds }) => adds?.length));
    const bundling = !hasClasses || traits.includes("version-clash") ? undefined : this.bundling(owners, isBehind);
    return {
      traits,
      details: [bundling, ...facts.map(([, sentence]) => sentence)].filter((sentence) => sentence !== undefined),
      ...this.adviser.advise(owners, {
        hasClasses,
        differs: changedClasses.length > 0,
        isStale: traits.includes("stale"),
        isOneLibrary: traits.includes("version-clash"),
      }),
    };
  }

  private staleness(entries: OpenEntry[], differing: Item[]): string | undefined {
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
      return `The copy that loads is stale: it is from ${old}, and the one in ${this.space.label(entries[at + 1].location)} is from ${recent}.`;
    }
    return undefined;
  }

  /** Whether a hidden entry still supplies classes to a package in which it loses others. */
  private mixture(owners: number[], changed: Item[]): string | undefined {
    const suppliers = Array.from(packagesOf(changed), (folder) => remembered(this.runsByOwner, folder, this.groupRuns));
    for (let at = 1; at < owners.length && changed.length > 0; at++) {
      let count = 0;
      for (const runs of suppliers) {
        for (const run of runs.get(owners[at]) ?? []) count += remembered(this.supplied, run, this.countClasses);
      }
      if (count > 0) {
        return `The library is now a mixture of both: ${counted(count, "other class")} of the same packages still ${agreeing(count, "loads", "load")} from ${this.labelOf(owners[at])}.`;
      }
    }
    return undefined;
  }

  private readonly groupRuns = (folder: string): Map<number, Run[]> =>
    groupBy(this.space.packages.byFolder.get(folder) ?? [], ({ owner }) => owner);

  /** An anonymous class is of use only to its own outer class, which is hidden. */
  private readonly countClasses = (run: Run): number =>
    this.space.packages.classesIn([run]).filter(({ name }) => !/\$\d/.test(name)).length;

  private bundling(owners: number[], isWinnerBehind: boolean): string | undefined {
    const [winner, ...hidden] = owners;
    for (const other of hidden) {
      if (this.bundles(winner, other)) {
        return `${this.labelOf(winner)} bundles ${isWinnerBehind ? "an older" : "a"} copy of ${this.labelOf(other)}.`;
      }
      if (this.bundles(other, winner)) return `${this.labelOf(other)} bundles a copy of ${this.labelOf(winner)}.`;
    }
    return undefined;
  }

  private labelOf(owner: number): string {
    return this.space.label(this.space.entries[owner].location);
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

function orderSentence(space: ClassSpace, { order, loader }: OpenEntry): string {
  if (loader === "module")
    return "Java promises no order among modules, so adding or renaming one may change which copy loads.";
  return space.launch.server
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
