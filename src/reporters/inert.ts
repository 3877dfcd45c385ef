// Names come from archives that anyone can have made. These keep them text in every format.

/** Control characters, line and paragraph separators, direction overrides, and what XML forbids. */
const ACTIVE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being escaped
  /[\x00-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line that neither a terminal nor a CI runner acts on. Runners obey `::` at a line's start, and `##[` anywhere. */
export function inert(text: string): string {
  return text
    .replace(ACTIVE, (character) => NAMED[character] ?? unicodeEscape(character))
    .replace(/##(?=(vso)?\[)/gi, "#\\#")
    .replace(/^(\s*)::/, "$1:\\:");
}

/** JSON that parses to the same values, and is as safe to print or to embed in a page. */
export function inertJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]|#(?=#(vso)?\[)/gi,
    unicodeEscape,
  );
}

export function markup(text: string): string {
  return inert(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
