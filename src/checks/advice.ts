// What to do about entries that hide each other. An entry is dropped only where another holds all that it provides.

import { binaryName, isClassFile } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { restsOnOrder } from "../classpath/entry.js";
import { compareApis, covers } from "../comparison/api.js";
import { areAlike, Content } from "../comparison/contents.js";
import { exemptionOf } from "../comparison/harmless.js";
import type { Inheritance } from "../comparison/inherited.js";
import { withScratch } from "../containers/scratch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Artifact, Fix } from "../report.js";
import { compareVersions, remembered } from "../system/collections.js";
import { listed } from "../system/wording.js";
import { exclusionFixes } from "./build-text.js";
import type { Body } from "./cause.js";
import { FOR_TWO_VERSIONS } from "./fix-words.js";
import { BINDER, loggingOf, severalAdvice, standInAmong } from "./logging.js";

/** Each pair costs a comparison, and past this many entries no single removal is the fix. */
const MOST_ENTRIES = 4;
const MOST_EXAMPLES = 2;

interface Situation {
  hasClasses: boolean;
  /** Whether any shared class differs. */
  differs: boolean;
  isStale: boolean;
  /** Whether they are versions of one artifact. */
  isOneLibrary: boolean;
}

export interface Choice {
  /** Undefined where no one copy will do. */
  kept?: OpenEntry;
  reason: string;
  /** Set where no caller speaks for any of them. */
  isUnused?: boolean;
}

/** Says which copy the other entries need. `preferred` is kept where any would do. */
export interface Chooser {
  choose(rivals: OpenEntry[], preferred: OpenEntry): Choice | undefined;
}

export class Adviser {
  chooser: Chooser | undefined;
  private readonly losses = new Map<string, string | undefined>();

  constructor(
    private readonly space: ClassSpace,
    private readonly quick: boolean,
    private readonly inheritance: Inheritance,
  ) {}

  advise(owners: number[], situation: Situation): Body {
    const { space } = this;
    const label = (owner: number): string => space.label(space.entries[owner].location);
    const answer = (advice: string, dropped: number[] = []): Body => ({
      advice,
      culprits: dropped.map((owner) => space.entries[owner].location),
      fixes: this.fixes(dropped, owners.slice(0, MOST_ENTRIES)),
    });
    if (!space.launch.ordered) return answer("This matters only where these archives meet on one classpath.");
    const entries = owners.map((owner) => space.entries[owner]);
    if (entries[0].loader === "extension")
      return {
        advice: `Remove ${label(owners[0])} from the JDK: its lib/ext comes before the classpath of every program.`,
        culprits: [entries[0].location],
      };
    // Nobody can choose the order inside a wildcard.
    const hasOrder = !restsOnOrder(entries);
    if (!situation.hasClasses) {
      return answer(
        `${hasOrder ? "Put the entry whose copy you want first, or remove" : "Remove"} the other copies. Accept it if each jar reads only its own.`,
      );
    }
    const logging = entries.every(({ container }) => container.find(BINDER)) ? loggingOf(space) : undefined;
    if (
      logging?.generation === "1.7" &&
      entries.every((entry) => logging.providers.includes(entry)) &&
      !situation.isOneLibrary
    )
      return severalAdvice(space, logging);
    if (owners.length > MOST_ENTRIES) return answer("Keep one of these entries. Compare two with jwhich --dupes A B.");
    if (this.quick && situation.differs)
      return answer("Run without --quick to see whether one entry can replace the other.");

    // Keeping the winner changes no behaviour, so it is the first choice unless it is the older one.
    const candidates = situation.isStale ? owners.slice(1) : owners;
    // Names are much cheaper to compare than APIs, so they rule candidates out first.
    const holdsAll = (kept: number, lossOf: (dropped: number) => string | undefined): boolean =>
      owners.every((other) => other === kept || lossOf(other) === undefined);
    const keeper = candidates.find(
      (kept) =>
        holdsAll(kept, (other) => this.lostFiles(other, kept)) && holdsAll(kept, (other) => this.loss(other, kept)),
    );
    if (keeper !== undefined) {
      const dropped = owners.filter((owner) => owner !== keeper);
      const isFolder = dropped.length === 1 && space.entries[dropped[0]].kind === "folder";
      const subject = dropped.length === 1 ? "it provides" : "they provide";
      const advice = `Remove ${listed(dropped.map(label))} from the classpath${isFolder ? ", or clean and rebuild it" : ""}: ${label(keeper)} holds all that ${subject}.`;
      return answer(advice, dropped);
    }
    const [winner, ...hidden] = owners;
    const versionOf = (entry: OpenEntry): string => space.artifactOf(entry)?.version ?? "";
    const [preferred] = situation.isOneLibrary
      ? entries.toSorted((a, b) => compareVersions(versionOf(b), versionOf(a)))
      : entries.slice(Number(situation.isStale));
    const standIn = standInAmong(space, entries);
    const choice = situation.differs ? this.chooser?.choose(entries, standIn ?? preferred) : undefined;
    if (standIn !== undefined && choice?.kept === standIn) {
      const replaced = owners.filter((owner) => space.entries[owner] !== standIn);
      return answer(
        `Remove ${label(replaced[0])}: ${space.label(standIn.location)} is made to take its place, and ${choice.isUnused ? choice.reason : "has all that the other entries use"}.`,
        replaced,
      );
    }
    if (choice !== undefined && (situation.isOneLibrary || !choice.isUnused)) {
      const { kept, reason } = choice;
      if (kept === undefined) return answer(`${reason}. ${FOR_TWO_VERSIONS}`);
      const others = owners.filter((owner) => space.entries[owner] !== kept);
      // An entry that holds more than this library is still needed for the rest.
      const isCopy = (owner: number): boolean =>
        space.entries[owner].kind === "archive" &&
        (situation.isOneLibrary || this.sharedPart(owner, space.positionOf(kept.location)) > 0.5);
      if (others.every(isCopy)) return answer(`Remove ${listed(others.map(label))}: ${reason}.`, others);
      const way =
        kept === entries[0] && hasOrder
          ? "The order is right. Accept it, or"
          : hasOrder
            ? `Put ${space.label(kept.location)} first, or`
            : "Directory order decides, so";
      return answer(`${reason}. ${way} take the shared classes out of ${listed(others.map(label))}.`);
    }
    const losing = (dropped: number, kept: number): string[] => {
      const lost = this.loss(dropped, kept);
      return lost === undefined ? [] : [`Dropping ${label(dropped)} would lose ${lost}.`];
    };
    const consequences = [...losing(winner, hidden[0]), ...hidden.flatMap((owner) => losing(owner, winner))];
    const remedy = !situation.differs
      ? "The shared classes are the same, so this is safe until one side changes."
      : space.entries[winner].kind === "folder"
        ? `Delete or rebuild the shared classes in ${label(winner)}, unless they are meant to override.`
        : choice?.isUnused
          ? "No other entry uses these classes, so put your own code on the classpath to learn which one it needs."
          : "To learn which one the other entries need, narrow --dupes with the NAME of one of these classes.";
    return answer([...consequences, remedy].join(" "));
  }

  private sharedPart(owner: number, other: number): number {
    const { index } = this.space;
    const [from, to] = index.filesOf(owner);
    let shared = 0;
    for (let file = from; file < to; file++) if (!index.isFolder(file) && index.counterpart(file, other) >= 0) shared++;
    return shared / index.fileCounts[owner];
  }

  /** What `dropped` provides and `kept` does not; undefined for nothing. */
  private loss(dropped: number, kept: number): string | undefined {
    return remembered(
      this.losses,
      `${dropped}:${kept}`,
      () => this.lostFiles(dropped, kept) ?? this.lostApi(dropped, kept),
    );
  }

  private lostFiles(dropped: number, kept: number): string | undefined {
    return remembered(this.losses, `files ${dropped}:${kept}`, () => this.findLostFiles(dropped, kept));
  }

  private findLostFiles(dropped: number, kept: number): string | undefined {
    const { index } = this.space;
    const lost: string[] = [];
    const [from, to] = index.filesOf(dropped);
    for (let file = from; file < to && lost.length <= MOST_EXAMPLES; file++) {
      if (index.isFolder(file) || index.counterpart(file, kept) >= 0) continue;
      const name = index.nameOf(file);
      // Nothing outside its own outer class can use an anonymous class.
      if (exemptionOf(name)?.treatment === "harmless" || (isClassFile(name) && /\$\d/.test(name))) continue;
      // Nor is the source of a class that the other entry has compiled a loss.
      if (name.endsWith(".java") && this.space.entries[kept].container.find(name.replace(/java$/, "class"))) continue;
      lost.push(isClassFile(name) ? binaryName(name) : name);
    }
    if (lost.length > MOST_EXAMPLES) lost[MOST_EXAMPLES] = "more";
    return lost.length === 0 ? undefined : listed(lost);
  }

  private lostApi(dropped: number, kept: number): string | undefined {
    const { index } = this.space;
    const [from, to] = index.filesOf(dropped);
    for (let file = from; file < to; file++) {
      const counterpart = index.counterpart(file, kept);
      if (counterpart < 0) continue;
      const [own, other] = [index.resourceOf(file), index.resourceOf(counterpart)];
      if (areAlike(own, other)) continue;
      const name = index.nameOf(file);
      if (exemptionOf(name) !== undefined || /\$\d/.test(name)) continue;
      // A hidden resource is unused already. One that is read, and lies at the root as settings do, would be replaced.
      if (!isClassFile(name) && dropped < kept && !name.includes("/")) return `its ${name}`;
      if (!isClassFile(name)) continue;
      const [wanted, offered] = this.quick ? [] : withScratch(() => [new Content(own).api, new Content(other).api]);
      if (wanted === undefined || offered === undefined) return `its ${binaryName(name)}`;
      const entry = this.space.entries[kept];
      const inherits = this.inheritance.of({ location: entry.location, entry, resource: other }, false);
      if (covers(offered, wanted, inherits)) continue;
      const { lacks, changes } = compareApis(offered, wanted, [inherits, () => undefined]);
      return `${lacks[0] ?? changes[0]?.other} in ${binaryName(name)}`;
    }
    return undefined;
  }

  private fixes(dropped: number[], all: number[]): Fix[] {
    const { space } = this;
    const known = (owners: number[]): Artifact[] => {
      const artifacts = owners.flatMap((owner) => space.artifactOf(space.entries[owner]) ?? []);
      return [
        ...new Map(artifacts.filter(({ group }) => group).map((each) => [`${each.group}:${each.name}`, each])).values(),
      ];
    };
    const traced = known(dropped.length > 0 ? dropped : all).map(({ group, name }) => `${group}:${name}`);
    const insights = traced.map(
      (each) => `gradle dependencyInsight --configuration runtimeClasspath --dependency ${each}`,
    );
    const tracing: Fix[] = [
      {
        kind: "command",
        title: "Who pulls it in, with Maven",
        text: `mvn dependency:tree -Dincludes=${traced.join(",")}`,
      },
      { kind: "command", title: "Who pulls it in, with Gradle", text: insights.join("\n") },
    ];
    return [
      ...new Map(
        dropped
          .flatMap((owner) => exclusionFixes(space, space.entries[owner]))
          .map((fix) => [fix.title + fix.text, fix]),
      ).values(),
      // A build has said who pulls it in.
      ...(traced.length === 0 || space.launch.build ? [] : tracing),
    ];
  }
}
