// The words for entries that hide each other.

import type { FaultFact, OverlapTrait } from "../../checks/fault.js";
import { coordinatesOf } from "../../classpath/artifact.js";
import { locationsOf, restsOnOrder } from "../../classpath/entry.js";
import { type Loss, MOST_COMPARED, MOST_LOST_FILES } from "../../comparison/losses.js";
import type { DuplicateFact } from "../../diagnosis/analysers/duplicates.js";
import { changedEntries } from "../../fixes/changed-entries.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import type { Artifact } from "../../report.js";
import type { Symptom } from "../../symptoms/symptom.js";
import { unique } from "../../system/collections.js";
import { agreeing, counted, listed, numeral } from "../../system/wording.js";
import type { DiagnosisContext, FaultContext, Snippet, Wording, Words } from "./words.js";
import { displayName, sentences } from "./words.js";

export function overlapWords(
  { classes, differing, incompatible, isQuick }: FaultFact & { kind: "overlap" },
  context: FaultContext,
): Words {
  const { space, entries, items, label } = context;
  const resources = items.length - classes;
  const what = listed(
    sentences([classes > 0 && counted(classes, "class"), resources > 0 && counted(resources, "resource")]),
  );
  const ways: [count: number, way: string][] = [
    [incompatible, "a different API"],
    [differing - resources, isQuick ? "different bytes" : "different code"],
    [resources, "different content"],
  ];
  const [count, way] = ways.find(([each]) => each > 0) ?? [items.length, "identical bytes"];
  const how = `${count < items.length ? `, ${numeral(count)}` : agreeing(count, "", ", all")} with ${way}`;
  return {
    message: space.launch.ordered
      ? `${label} hides ${what} of ${space.labelList(entries.slice(1))}${how}`
      : `${space.labelList(entries)} share ${what}${how}`,
  };
}

export const TRAITS: Wording<OverlapTrait, ClassSpace, string> = {
  bundling: ({ outer, inner, isOlder }, space) =>
    `${space.label(outer)} bundles ${isOlder ? "an older" : "a"} copy of ${space.label(inner)}.`,
  stale: ({ dates, newer }, space) =>
    `The copy that loads is stale: it is from ${dates[0]}, and the one in ${space.label(newer)} is from ${dates[1]}.`,
  mixed: ({ classes, entry }, space) =>
    `The library is now a mixture of both: ${counted(classes, "other class")} of the same packages still ${agreeing(classes, "loads", "load")} from ${space.label(entry)}.`,
  "order-dependent": ({ entry: { order, loader } }, space) => {
    if (loader === "module")
      return "Java promises no order among modules, so adding or renaming one may change which copy loads.";
    return space.launch.server
      ? `The server decides the order of ${order?.group}, so another server or machine may load another copy.`
      : `Directory order in ${order?.group} picks the winner, so another machine may load another copy.`;
  },
  "version-clash": ({ artifacts: [first, second] }) => {
    const guess = first.evidence === "guess" || second.evidence === "guess" ? ", going by their file names" : "";
    const name = coordinatesOf({ group: first.group ?? second.group, name: first.name });
    return `Two versions of ${name} are on the classpath${guess}: ${first.version} and ${second.version}.`;
  },
};

export const DUPLICATES: Wording<DuplicateFact, DiagnosisContext> = {
  "duplicate-in-build": ({ holders }, { name }) => ({
    message: `${name} is in ${holders}`,
    advice: "Keep one of them, and exclude the other where it is pulled in. jwhich --dupes on their jars says which.",
  }),
  "redundant-copy": (fact, { space, outcome: { symptom, fix } }) => {
    const overlap = symptom as Symptom<"overlap">;
    const dropped = changedEntries(fix?.changes ?? []);
    const { kept = "", reason } = fact.preferred ?? {};
    const isFolder = space.entryAt(dropped[0])?.kind === "folder";
    const isKept = fix !== undefined && !dropped.includes(kept);
    const entries = overlap.entries.filter(({ location }) => dropped.length === 0 || dropped.includes(location));
    return {
      message: "These entries hide each other",
      details: [
        isKept &&
          reason === "holds-all" &&
          `${space.label(kept)} holds all that ${space.labelList(dropped)} ${agreeing(dropped.length, "provides", "provide")}.`,
        isKept &&
          reason === "stands-in" &&
          `${space.label(kept)} is made to take the place of ${space.labelList(dropped)}.`,
        fix !== undefined && fact.callers === 0 && "No other entry uses these classes.",
      ],
      advice: isFolder ? `Or clean and rebuild ${space.label(dropped[0])}.` : overlapAdvice(space, overlap, fact),
      isLasting: isFolder,
      // A build has said who pulls each in.
      fixes: space.launch.build
        ? []
        : tracingCommands(entries.slice(0, MOST_COMPARED).flatMap((entry) => space.artifactOf(entry) ?? [])),
    };
  },
};

/** Where no entry can be dropped. */
function overlapAdvice(
  space: ClassSpace,
  overlap: Symptom<"overlap">,
  { losses, callers }: DuplicateFact & { kind: "redundant-copy" },
): string {
  const { entries, hasClasses, differs, isQuick } = overlap;
  const [winner] = entries;
  if (!space.launch.ordered) return "This matters only where these archives meet on one classpath.";
  if (winner.loader === "extension")
    return `Remove ${space.label(winner.location)} from the JDK: its lib/ext comes before the classpath of every program.`;
  // Nobody can choose the order inside a wildcard.
  const ordering = restsOnOrder(entries) ? "Remove" : "Put the entry whose copy you want first, or remove";
  if (!hasClasses) return `${ordering} the other copies. Accept it if each jar reads only its own.`;
  if (entries.length > MOST_COMPARED) return "Keep one of these entries. Compare two with jwhich --dupes A B.";
  if (isQuick && differs) return "Run without --quick to see whether one entry can replace the other.";
  const costs = losses
    .map(
      ({ entry, loss }) => `Dropping ${space.label(entry)} would ${loss.isAdded ? "add" : "lose"} ${lossWords(loss)}. `,
    )
    .join("");
  if (!differs) return `${costs}The shared classes are the same, so this is safe until one side changes.`;
  if (winner.kind === "folder")
    return `${costs}Delete or rebuild the shared classes in ${space.label(winner.location)}, unless they are meant to override.`;
  if (callers === undefined)
    return `${costs}To learn which one the other entries need, narrow --dupes with the NAME of one of these classes.`;
  if (callers === 0)
    return `${costs}No other entry uses these classes, so put your own code on the classpath to learn which one it needs.`;
  return `${costs}No caller needs a hidden copy. Accept it, or take the shared classes out of ${space.labelList(locationsOf(entries.slice(1)))}.`;
}

function lossWords({ files, declaration }: Loss): string {
  const names = files.map((file, at) => (at < MOST_LOST_FILES - 1 ? displayName(file) : "more"));
  return declaration === undefined ? listed(names) : `${declaration} in ${names[0]}`;
}

function tracingCommands(artifacts: Artifact[]): Snippet[] {
  const keys = unique(artifacts.flatMap(({ group, name }) => (group ? `${group}:${name}` : [])));
  const insights = keys.map((key) => `gradle dependencyInsight --configuration runtimeClasspath --dependency ${key}`);
  if (keys.length === 0) return [];
  return [
    { kind: "command", title: "Who pulls it in, with Maven", text: `mvn dependency:tree -Dincludes=${keys.join(",")}` },
    { kind: "command", title: "Who pulls it in, with Gradle", text: insights.join("\n") },
  ];
}
