// Names that several entries hold: one cause for each set of entries, and one for each archive that repeats a name.

import { isClassFile, isLoadableName } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { exemptionOf } from "../comparison/harmless.js";
import type { Shared } from "../comparison/shared.js";
import { SharedContents } from "../comparison/shared.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { NameIndex } from "../indexer/name-index.js";
import type { Matcher } from "../indexer/pattern.js";
import type { Unreadables } from "../indexer/unreadables.js";
import type { HarmlessFile, Item, Report } from "../report.js";
import { append, remembered } from "../system/collections.js";
import { counted } from "../system/wording.js";
import type { Chooser } from "./advice.js";
import type { Cause } from "./cause.js";
import { Overlaps } from "./overlap.js";

export interface DuplicateSettings {
  quick: boolean;
  /** Set where only this many findings are shown with their members. */
  mostInFull: number | undefined;
  listsHarmless: boolean;
  matches: Matcher | undefined;
  /** Given the sets of entries whose classes differ. Undefined where choosing among them would take too long. */
  chooserFor(rivalries: OpenEntry[][]): Promise<Chooser | undefined>;
}

type SetAside = (name: string, owners: number[], why: Pick<HarmlessFile, "treatment" | "reason">) => void;

export async function duplicateCauses(
  space: ClassSpace,
  { quick, mostInFull, listsHarmless, matches, chooserFor }: DuplicateSettings,
  unreadables: Unreadables,
): Promise<{ causes: Cause[]; harmless: Report["harmless"] }> {
  const { index, entries } = space;
  const harmless: Report["harmless"] = { count: 0, files: [] };
  const setAside: SetAside = (name, owners, why) => {
    harmless.count++;
    if (listsHarmless) harmless.files.push({ name, ...why, entries: owners.map((owner) => entries[owner].location) });
  };
  const { sets, repeats } = sharedNames(space, matches, setAside);

  const overlaps = new Overlaps(space, quick);
  const causes: Cause[] = [];
  const isByChecksum = ({ owners }: Shared): boolean =>
    quick && owners.every((owner) => index.listings[owner].zip !== undefined);
  // What is shown is then compared twice, which pays only where most is not.
  const depth = quick ? "quick" : mostInFull !== undefined && sets.length > mostInFull * 10 ? "brief" : "full";
  const contents = new SharedContents(space, overlaps.inheritance, unreadables);
  const byContent = await contents.compare(
    sets.filter((each) => !isByChecksum(each)),
    depth,
  );
  if (depth === "brief") overlaps.complete = (owners, items) => contents.complete(owners, items);
  for (const shared of sets) {
    const { owners } = shared;
    const compared = byContent.get(shared) ?? compareChecksums(index, shared);
    const items = compared.filter(({ name, difference }) => {
      if (difference !== "identical" || isLoadableName(name)) return true;
      setAside(name, owners, { treatment: "identical", reason: "every copy is the same" });
      return false;
    });
    if (items.length > 0) causes.push(overlaps.causeOf(owners, items));
  }
  const rivalries = causes.filter(({ items }) =>
    items.some(({ name, difference }) => difference !== "identical" && isClassFile(name)),
  );
  if (!quick && space.launch.ordered && rivalries.length > 0) {
    overlaps.adviser.chooser = await chooserFor(
      rivalries.map((cause) => cause.entries.flatMap((location) => space.entryAt(location) ?? [])),
    );
  }
  // Where the text is folded, the conflicts that break linking are the ones to show.
  const breaksApi = new Set(
    causes.filter(({ items }) => items.some(({ difference }) => difference === "different-api")),
  );
  causes.sort((a, b) => Number(breaksApi.has(b)) - Number(breaksApi.has(a)));
  for (const [owner, names] of repeats) causes.push(repeatedNames(space, entries[owner].location, names));
  return { causes, harmless };
}

/** Sorts the repeated names by the entries that hold them. `repeats` are those that one archive holds twice. */
function sharedNames(
  space: ClassSpace,
  matches: Matcher | undefined,
  setAside: SetAside,
): { sets: Shared[]; repeats: Map<number, string[]> } {
  const { index, entries } = space;
  const sets = new Map<string, Shared>();
  const repeats = new Map<number, string[]>();
  const sharedBy = (owners: number[]): Shared =>
    remembered(sets, owners.join(), () => ({ owners, names: [], firsts: [] }));
  let last: Shared | undefined;
  const { runs } = space.packages;
  let [run, judgedRun, isBlocked] = [0, -1, false];
  for (let at = 0; at < index.repeated.length; at++) {
    const first = index.repeated[at];
    const name = index.nameOf(first);
    if (matches?.(name) === false) continue;
    const exemption = exemptionOf(name);
    // Neighbouring names mostly have one set of entries, which saves working it out again.
    let owners = last?.owners ?? [];
    if (!index.isHeldBy(first, owners)) {
      const twice: number[] = [];
      owners = index.filesFrom(first, twice).map((file) => index.ownerOf(file));
      // Of a merged file that one archive holds twice, only the last is read.
      if (exemption?.treatment !== "harmless") for (const owner of twice) append(repeats, owner, name);
    }
    if (owners.length < 2) continue;
    // What an application shares with its server has a rule of its own.
    if (space.launch.server?.name && owners.filter((owner) => entries[owner].loader !== "server").length < 2) continue;
    // An override hides its original on purpose. A third copy is still one too many.
    if (exemption === undefined && owners.filter((owner) => !entries[owner].overrides).length < 2) {
      setAside(name, owners, { treatment: "harmless", reason: "the first copy overrides the others on purpose" });
      continue;
    }
    if (exemption !== undefined) {
      setAside(name, owners, exemption);
      continue;
    }
    while (runs[run].to <= first) run++;
    if (run !== judgedRun) {
      judgedRun = run;
      isBlocked = space.launch.ordered && space.blockedByJdk(runs[run].folder, entries[owners[0]]) !== undefined;
    }
    if (owners !== last?.owners) last = sharedBy(owners);
    if (isBlocked && isClassFile(name)) continue;
    last.names.push(name);
    last.firsts.push(first);
  }
  return { sets: [...sets.values()], repeats };
}

function compareChecksums(index: NameIndex, { names, firsts }: Shared): Item[] {
  return names.map((name, at) => ({ name, difference: index.hasOneChecksum(firsts[at]) ? "identical" : "different" }));
}

function repeatedNames(space: ClassSpace, location: string, names: string[]): Cause {
  return {
    entries: [location],
    items: [...new Set(names)].map((name) => ({ name })),
    describe: (items) => ({
      rule: "repeated-name",
      message: `${space.label(location)} holds ${counted(items.length, "name")} more than once; the JVM reads only the last of each`,
      advice: "Correct the build that packs it. With Gradle, set duplicatesStrategy on the jar task.",
    }),
  };
}
