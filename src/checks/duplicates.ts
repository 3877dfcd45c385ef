// Names that several entries hold: one cause for each set of entries, and one for each archive that repeats a name.
import { compareApis } from "../classfile/api.js";
import { isClassFile, isLoadableName, packageOf } from "../classfile/class-names.js";
import { append, remembered } from "../collections.js";
import { withScratch } from "../containers/scratch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { type Content, contentsOf, differenceOf, isLarge, largeContents, worse } from "../indexer/compare.js";
import { exemptionOf } from "../indexer/harmless.js";
import type { NameIndex } from "../indexer/name-index.js";
import type { Matcher } from "../indexer/pattern.js";
import type { Difference, HarmlessFile, Item, Report } from "../report.js";
import { counted } from "../wording.js";
import type { Cause } from "./cause.js";
import type { Unreadables } from "./entries.js";
import { Overlaps } from "./overlap.js";

export interface DuplicateSettings {
  quick: boolean;
  listsHarmless: boolean;
  matches: Matcher | undefined;
}

/** The names that exactly one set of entries shares, each with its first file. */
interface Shared {
  owners: number[];
  names: Map<string, number>;
}

export async function duplicateCauses(
  space: ClassSpace,
  { quick, listsHarmless, matches }: DuplicateSettings,
  unreadables: Unreadables,
): Promise<{ causes: Cause[]; harmless: Report["harmless"] }> {
  const { index, entries } = space;
  const harmless: Report["harmless"] = { count: 0, files: [] };
  const setAside = (name: string, owners: number[], why: Pick<HarmlessFile, "treatment" | "reason">): void => {
    harmless.count++;
    if (listsHarmless) harmless.files.push({ name, ...why, entries: owners.map((owner) => entries[owner].location) });
  };

  const sets = new Map<string, Shared>();
  const repeats = new Map<number, string[]>();
  let last: Shared | undefined;
  for (const first of index.repeated) {
    const name = index.nameOf(first);
    if (matches?.(name) === false) continue;
    const exemption = exemptionOf(name);
    // Of a merged file that one archive holds twice, only the last is read.
    const onRepeat = (file: number): unknown =>
      exemption?.treatment === "harmless" || append(repeats, index.ownerOf(file), name);
    const owners = index.filesFrom(first, onRepeat).map((file) => index.ownerOf(file));
    if (owners.length < 2) continue;
    if (exemption !== undefined) setAside(name, owners, exemption);
    else if (!isClassFile(name) || !space.launch.ordered || !space.blockedByJdk(packageOf(name), entries[owners[0]])) {
      // Neighbouring names mostly belong to one set, which saves making its key.
      if (last?.owners.length !== owners.length || last.owners.some((owner, at) => owner !== owners[at])) {
        last = remembered(sets, owners.join(), () => ({ owners, names: new Map() }));
      }
      last.names.set(name, first);
    }
  }

  const overlaps = new Overlaps(space, quick);
  const causes: Cause[] = [];
  let done = 0;
  for (const { owners, names } of sets.values()) {
    const items: Item[] = [];
    const areArchives = owners.every((owner) => entries[owner].zip !== undefined);
    for (const [name, first] of names) {
      space.progress?.("Comparing copies", done++, index.repeated.length);
      const files = index.filesFrom(first);
      let item: Item | undefined;
      if (quick && areArchives) item = { name, difference: haveOneChecksum(index, files) ? "identical" : "different" };
      else {
        const resources = files.map((file) => index.resourceOf(file));
        const judge = (contents: Content[]): Item | undefined => {
          const found = itemFor(name, contents, !quick && isClassFile(name));
          for (const [at, { problem }] of contents.entries()) {
            if (problem !== undefined) unreadables.add(entries[owners[at]].location, name, problem);
          }
          return found;
        };
        item = isLarge(resources)
          ? judge(await largeContents(resources, quick))
          : withScratch(() => judge(contentsOf(resources, quick)));
      }
      if (item === undefined) continue;
      if (item.difference !== "identical" || isLoadableName(name)) items.push(item);
      else setAside(name, owners, { treatment: "identical", reason: "every copy is the same" });
    }
    if (items.length > 0) causes.push(overlaps.causeOf(owners, items, names));
  }
  for (const [owner, names] of repeats) causes.push(repeatedNames(space, entries[owner].location, names));
  return { causes, harmless };
}

function haveOneChecksum(index: NameIndex, files: number[]): boolean {
  const { crc, size } = index.resourceOf(files[0]);
  return files.every((file) => {
    const other = index.resourceOf(file);
    return other.crc === crc && other.size === size;
  });
}

/** The worst difference from the first copy, with the API changes against the first hidden copy that has more. */
function itemFor(name: string, contents: Content[], byApi: boolean): Item | undefined {
  const [first] = contents;
  let difference: Difference = "identical";
  let changes: ReturnType<typeof compareApis> | undefined;
  for (const other of contents.length === 2 ? contents : new Set(contents)) {
    if (other === first) continue;
    const own = differenceOf(first, other, byApi);
    difference = worse(difference, own);
    const [a, b] = byApi ? [first.api, other.api] : [];
    if (a === undefined || b === undefined || changes?.lacks.length) continue;
    const found = compareApis(a, b);
    if (found.lacks.length + found.adds.length + found.changes.length > 0 && (!changes || own === "different-api")) {
      changes = found;
    }
  }
  // A copy that could not be read has a finding of its own, and proves no difference.
  const wasRead = (content: Content): boolean => content.problem === undefined || content.bytes !== undefined;
  if (!contents.every(wasRead) && new Set(contents.filter(wasRead)).size < 2) return undefined;
  return { name, difference, ...changes };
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
