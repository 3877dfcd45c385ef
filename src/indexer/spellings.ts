// On a disk that ignores case, a folder's file answers to every spelling of its name, and so hides them all.

import type { Listing } from "../containers/container.js";
import { NameTable } from "../containers/name-table.js";

/** Each file of such a folder by its name in lower case. */
export function foldedNames({ names }: Listing): Map<string, number> {
  return new Map(Array.from(names.starts.keys(), (position) => [names.name(position).toLowerCase(), position]));
}

/** Adds to each such folder the other spellings that its files have anywhere on the classpath. */
export function withOtherSpellings(listings: Listing[]): Listing[] {
  const folded = listings.map((listing) => (listing.ignoresCase ? foldedNames(listing) : undefined));
  // Few names share this mark, so few need a string.
  const markOf = ({ bytes, starts, lengths }: NameTable, at: number): number =>
    [0, lengths[at] >> 1, Math.max(lengths[at] - 7, 0)].reduce(
      (mark, offset) => mark * 32 + (bytes[starts[at] + offset] < 0x80 ? bytes[starts[at] + offset] & 31 : 0),
      lengths[at] & 0xff,
    );
  const marks = new Set(
    listings.flatMap(({ names }, owner) =>
      folded[owner] ? Array.from(names.starts.keys(), (at) => markOf(names, at)) : [],
    ),
  );
  const spellings = new Set<string>();
  for (const { names } of listings)
    for (let at = 0; at < names.count; at++)
      if (!names.isFolder(at) && marks.has(markOf(names, at))) spellings.add(names.name(at));

  return listings.map((listing, owner) => {
    const { names, resource } = listing;
    const others = [...(folded[owner] ? spellings : [])].flatMap((name) => {
      const position = folded[owner]?.get(name.toLowerCase());
      return position === undefined || names.name(position) === name ? [] : { name, position };
    });
    if (others.length === 0) return listing;
    const own = Array.from(names.starts.keys(), (position) => names.name(position));
    return {
      ...listing,
      names: NameTable.of([...own, ...others.map(({ name }) => name)]),
      resource: (at) => resource(at < own.length ? at : others[at - own.length].position),
    };
  });
}
