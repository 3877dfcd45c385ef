// Whether an artifact could hold a package, going by its coordinates alone.

import type { PomDependency } from "../classpath/pom.js";

/** Words that tell no library from another. */
const COMMON = new Set(
  "org com net io api core java javax jakarta apache lib libs impl common commons base client spec runtime all github google".split(
    " ",
  ),
);

/** How well coordinates fit a package; 0 for not at all. */
export function likeness(coordinates: Pick<PomDependency, "group" | "name">, packageName: string): number {
  return likenessTo(coordinates)(packageName);
}

/** The same for many packages. */
export function likenessTo({ group, name }: Pick<PomDependency, "group" | "name">): (packageName: string) => number {
  const [words, groupWords] = [wordsOf(name), wordsOf(group)];
  const prefix = `${group.replaceAll("-", ".")}.`;
  const stems = [...words, ...groupWords].map((word) => word.replace(/s$/, ""));
  return (packageName) => {
    const lower = packageName.toLowerCase();
    return stems.some((stem) => lower.includes(stem)) ? scoreOf(words, groupWords, prefix, lower.split("/")) : 0;
  };
}

function wordsOf(text: string): string[] {
  return text
    .toLowerCase()
    .replace(/_[\d.]+$/, "")
    .split(/[-._]/)
    .filter((word) => !COMMON.has(word) && word.length > 1);
}

function scoreOf(words: string[], groupWords: string[], prefix: string, segments: string[]): number {
  const isThere = (word: string): boolean =>
    segments.some((segment) => segment === word || (word.length > 3 && segment.startsWith(word.replace(/s$/, ""))));
  const isOfGroup = `${segments.join(".")}.`.startsWith(prefix) && groupWords.length > 0;
  const hits = words.filter(isThere).length;
  if (!isOfGroup && (hits === 0 || (hits < words.length && !groupWords.some(isThere)))) return 0;
  // A word that only starts a segment, as kotlin does kotlinx, fits less well.
  const partial = words.filter(
    (word) => isThere(word) && !segments.some((each) => [each, `${each}s`].includes(word)),
  ).length;
  return 1 + Number(isOfGroup) + 2 * hits - partial / 2 - (words.length - hits) / 10;
}
