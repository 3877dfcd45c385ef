// How the copies of many repeated names differ, by their contents.

import { isClassFile } from "../classfile/class-names.js";
import { ReadAhead } from "../containers/ahead/read-ahead.js";
import type { Resource } from "../containers/resource.js";
import { withScratch } from "../containers/scratch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Unreadables } from "../indexer/unreadables.js";
import type { Difference, Item } from "../report.js";
import type { Inherits } from "./api.js";
import { type Content, classDifferenceOf, contentsOf, isLarge, largeContents, worse } from "./contents.js";
import type { Inheritance } from "./inherited.js";

/** The names that exactly one set of entries shares, and the first file of each. */
export interface Shared {
  owners: number[];
  names: string[];
  firsts: number[];
}

/** `quick` trusts checksums and compares no APIs. `brief` tells whether APIs differ, and `full` in which members. */
type Depth = "quick" | "brief" | "full";

export class SharedContents {
  constructor(
    private readonly space: ClassSpace,
    private readonly inheritance: Inheritance,
    private readonly unreadables: Unreadables,
  ) {}

  async compare(sets: Shared[], depth: Depth): Promise<Map<Shared, Item[]>> {
    const isQuick = depth === "quick";
    const items = new Map(sets.map((shared) => [shared, [] as Item[]]));
    const steps = sets.flatMap((shared) =>
      shared.names.map((name, at) => ({ shared, name, first: shared.firsts[at] })),
    );
    const ahead = ReadAhead.of(isQuick ? [] : steps, ({ first, name }) =>
      isClassFile(name) ? distinctAmong(this.copiesOf(first)) : [],
    );
    for (let done = 0; done < steps.length; done++) {
      const { shared, first, name } = steps[done];
      ahead?.moveTo(done);
      this.space.progress?.("Comparing copies", done, steps.length);
      const copies = this.copiesOf(first);
      const item = isLarge(copies)
        ? this.itemOf(name, shared.owners, await largeContents(copies, isQuick), depth)
        : withScratch(() => this.itemOf(name, shared.owners, contentsOf(copies, isQuick), depth));
      if (item !== undefined) items.get(shared)?.push(item);
    }
    return items;
  }

  /** Adds the members to items that were compared in brief. */
  complete(owners: number[], items: Item[]): void {
    for (const item of items.filter(({ difference }) => difference === "same-api" || difference === "different-api")) {
      const copies = this.copiesOf(this.space.index.firstOf(item.name));
      Object.assign(
        item,
        withScratch(() => this.itemOf(item.name, owners, contentsOf(copies, false), "full")),
      );
    }
  }

  private copiesOf(first: number): Resource[] {
    const { index } = this.space;
    return index.filesFrom(first).map((file) => index.resourceOf(file));
  }

  /** The worst difference from the first copy, with the API changes against the first hidden copy that has more. */
  private itemOf(name: string, owners: number[], contents: Content[], depth: Depth): Item | undefined {
    const { entries } = this.space;
    const [first] = contents;
    const inheritsOf = (content: Content): Inherits => {
      const entry = entries[owners[contents.indexOf(content)]];
      return this.inheritance.of({ location: entry.location, entry, resource: content.resource }, content === first);
    };
    const item: Item & { difference: Difference } = { name, difference: "identical" };
    for (const other of contents.length === 2 ? contents : new Set(contents)) {
      if (other === first) continue;
      const isSettled = depth === "brief" ? item.difference === "different-api" : item.lacks?.length;
      // A later copy is parsed all the same, to learn of any damage.
      if (isSettled && other.file) continue;
      const found: ReturnType<typeof classDifferenceOf> =
        depth === "quick" || !isClassFile(name)
          ? { difference: "different" }
          : classDifferenceOf(first, other, () => [inheritsOf(first), inheritsOf(other)], depth === "brief");
      const difference = worse(item.difference, found.difference);
      if (item.lacks === undefined || found.difference === "different-api") Object.assign(item, found);
      item.difference = difference;
    }
    contents.forEach(({ problem }, at) => {
      if (problem !== undefined) this.unreadables.add(entries[owners[at]].location, name, problem);
    });
    // A copy that could not be read has a finding of its own, and proves no difference.
    const wasRead = (content: Content): boolean => content.problem === undefined || content.bytes !== undefined;
    return contents.every(wasRead) || new Set(contents.filter(wasRead)).size > 1 ? item : undefined;
  }
}

/** The copies whose APIs will be compared: one for each checksum, where there are several. */
function distinctAmong(copies: Resource[]): Resource[] {
  const checksums = copies.map(({ crc }) => crc);
  const distinct = copies.filter((_, at) => checksums.indexOf(checksums[at]) === at);
  return distinct.length > 1 ? distinct : [];
}
