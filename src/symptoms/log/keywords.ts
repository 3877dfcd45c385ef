// The words without which no known form of error can match. They are taken from the patterns themselves, so that a new
// form needs no second entry.

import type { AST, RegExpParser as Parser } from "@eslint-community/regexpp";
import { unique } from "../../system/collections.js";

/** Quotes and punctuation are escaped in JSON and XML, so no keyword spans one. */
const PLAIN = /[\p{L}\d ]/u;

const MOST_SPELLINGS = 32;

/** Every match of one of the patterns holds one of these. */
export function keywordsOf(patterns: RegExp[]): string[] {
  // Not `import()`, since reading is synchronous, and only a long log needs it.
  const { RegExpParser } = require("@eslint-community/regexpp") as { RegExpParser: typeof Parser };
  const parser = new RegExpParser();
  const words = unique(patterns.flatMap(({ source }) => inAny(parser.parsePattern(source).alternatives)));
  return words.filter((word) => !words.some((other) => other !== word && word.includes(other)));
}

function inAny(alternatives: AST.Alternative[]): string[] {
  return alternatives.flatMap(inSequence);
}

/** Of all that a sequence requires, what is longest, and so rarest. An empty word where it requires nothing. */
function inSequence({ elements }: AST.Alternative): string[] {
  const choices = [[""]];
  let run = [""];
  for (const element of elements) {
    const spellings = spellingsOf(element);
    run = spellings && run.length * spellings.length <= MOST_SPELLINGS ? joined(run, spellings) : (spellings ?? [""]);
    choices.push(run.map((word) => word.trim()));
    const isGroup = element.type === "Group" || element.type === "CapturingGroup";
    const isAhead = element.type === "Assertion" && element.kind === "lookahead" && !element.negate;
    if (isGroup || isAhead) choices.push(inAny(element.alternatives));
  }
  const lengths = choices.map((words) => Math.min(...words.map((word) => Buffer.byteLength(word))));
  return choices[lengths.indexOf(Math.max(...lengths))];
}

/** All that an element can match, where that is a few plain words. */
function spellingsOf(element: AST.Element): string[] | undefined {
  if (element.type === "Character") {
    const letter = String.fromCodePoint(element.value);
    return PLAIN.test(letter) ? [letter] : undefined;
  }
  if (element.type === "Quantifier") {
    const inner = element.min === 0 && element.max === 1 ? spellingsOf(element.element) : undefined;
    return inner && ["", ...inner];
  }
  if (element.type !== "Group" && element.type !== "CapturingGroup") return undefined;
  const parts = element.alternatives.map(({ elements }) => elements.map(spellingsOf));
  return parts.flat().includes(undefined)
    ? undefined
    : (parts as string[][][]).flatMap((each) => each.reduce(joined, [""]));
}

function joined(starts: string[], ends: string[]): string[] {
  return starts.flatMap((start) => ends.map((end) => start + end));
}
