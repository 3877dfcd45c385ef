// Which entry of a new classpath is which of the old: by their files, their coordinates, or most of their classes.

import { append, groupBy } from "../system/collections.js";
import { exemptionOf } from "./harmless.js";
import type { Stock } from "./inventory.js";

export function haveSameFiles({ files: a }: Stock, { files: b }: Stock): boolean {
  if (a === b || a.size !== b.size) return a === b;
  for (const [name, crc] of a) if (b.get(name) !== crc) return false;
  return true;
}

export function fileNameOf({ location }: Stock): string {
  return location.slice(location.search(/[^/\\]*$/));
}

/** From each old entry that is still there to what it has become. */
export function pairsOf(before: Stock[], after: Stock[]): Map<Stock, Stock> {
  const pairs = new Map<Stock, Stock>();
  const taken = new Set<Stock>();
  const left = (): [Stock[], Stock[]] => [
    before.filter((each) => !pairs.has(each)),
    after.filter((each) => !taken.has(each)),
  ];
  const pair = (old: Stock, next: Stock | undefined): void => {
    if (next === undefined || pairs.has(old) || taken.has(next)) return;
    pairs.set(old, next);
    taken.add(next);
  };
  const pairBy = (keyOf: (stock: Stock) => unknown, fits: (old: Stock, next: Stock) => boolean): void => {
    const [olds, news] = left();
    const candidates = groupBy(news, keyOf);
    for (const old of olds)
      pair(
        old,
        candidates.get(keyOf(old))?.find((next) => !taken.has(next) && fits(old, next)),
      );
  };
  const areOfOneGroup = ({ artifact: a }: Stock, { artifact: b }: Stock): boolean =>
    a !== undefined && b !== undefined && (a.group ?? b.group) === (b.group ?? a.group);

  pairBy(
    ({ location }) => location,
    () => true,
  );
  pairBy(fileNameOf, haveSameFiles);
  pairBy(fileNameOf, areOfOneGroup);
  pairBy(({ artifact }) => `${artifact?.name}:${artifact?.classifier}`, areOfOneGroup);
  pairBy(
    ({ files }) => files.size,
    (old, next) => old.files.size > 0 && haveSameFiles(old, next),
  );
  for (const { old, next } of likeliestPairs(...left())) pair(old, next);
  // A jar that has lost its name still holds its pom.properties.
  pairBy(
    ({ artifact }) => artifact?.embeds.map((each) => each.split(":", 2).join()).join(),
    (old) => Boolean(old.artifact?.embeds.length),
  );
  pairBy(fileNameOf, (old, next) => old.kind === "folder" && next.kind === "folder");
  if (before.length === 1 && after.length === 1) pair(before[0], after[0]);
  return pairs;
}

/** Those that share most of their own names, the closest first. */
function likeliestPairs(olds: Stock[], news: Stock[]): { old: Stock; next: Stock; share: number }[] {
  const namesOf = ({ files }: Stock): string[] =>
    [...files.keys()].filter((name) => exemptionOf(name) === undefined && !name.startsWith("META-INF/"));
  const holders = new Map<string, Stock[]>();
  const sizes = new Map<Stock, number>();
  for (const next of olds.length === 0 ? [] : news) {
    const names = namesOf(next);
    sizes.set(next, names.length);
    for (const name of names) append(holders, name, next);
  }
  return olds
    .flatMap((old) => {
      const names = namesOf(old);
      const shared = groupBy(
        names.flatMap((name) => holders.get(name) ?? []),
        (next) => next,
      );
      return Array.from(shared, ([next, { length }]) => {
        const [least, most] = [names.length, sizes.get(next) ?? 0].sort((a, b) => a - b);
        // A fat jar that has taken a library in is no new version of it.
        return { old, next, share: length * 2 >= least && length * 5 >= most ? length / most : 0 };
      });
    })
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
}
