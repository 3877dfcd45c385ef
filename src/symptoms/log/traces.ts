// From lines to the errors in them, each with its stack frames and the errors that caused it.
import { GAP, JOINT } from "./lines.js";

export interface StackFrame {
  /** An internal name. */
  owner: string;
  method: string;
  /** The file name of its jar, where the logger adds that. */
  jar?: string;
  /** Where its class is in a named module. */
  module?: string;
}

/** An exception, or a message of the launcher, the compiler or a framework. */
export interface Sighting {
  /** The line, from the exception's simple name or the message's first word on. */
  text: string;
  /** What stands before that on the line. */
  before: string;
  /** Whether the line ends in a space, which `text` leaves out. */
  endsInSpace: boolean;
  /** The next lines that are no frames. */
  following: string[];
  frames: StackFrame[];
  /** Where a report names the failing code, in place of frames. */
  caller?: StackFrame;
}

const THROWABLE = /(?<![\w$])(?:[a-z_][\w$]*\.)*([A-Z][\w$]*(?:Exception|Error))(?=:\s|:?\s*$)/g;
const FRAME =
  /(?:^|\s)at\s+(?:[\w.@$-]*\/)??(?:([\w.$]*)(?:@[\w.+-]*)?\/)?([^\s(/]+)(?:\/[^\s(.]+)?\.([^\s.(]+) ?\([^)]*\)(?:\s*~?\[(?:[^\]:]*[/\\])?([^\]:!/\\]+\.jar))?/;
const CAUSE =
  /(Caused by|Ursache|Causado por|Causé par ?|Causato da|原因|원인|Orsakades av|nested exception is|with root cause)\s?[:：]?\s*(?:[a-z_][\w$]*\.)*$/;
const MOST_FRAMES = 40;
const MOST_FOLLOWING = 60;
const MOST_TEXT = 4000;

/** Each chain runs from an error down to its root cause. `messages` finds the errors that name no exception. */
export function* chainsIn(lines: Iterable<string>, messages: RegExp): Generator<Sighting[]> {
  let chain: Sighting[] = [];
  /** Those of the last line that had any. The frames below it are theirs. */
  let open: Sighting[] = [];
  let previous = "";
  let reported: StackFrame | undefined;
  for (const whole of lines) {
    if (whole === GAP) {
      if (chain.length > 0) yield chain;
      [chain, open, previous] = [[], [], ""];
      continue;
    }
    const line = whole.length > MOST_TEXT ? around(whole) : whole;
    const plain = line.replaceAll(JOINT, "");
    const frame = plain.includes("at ") ? FRAME.exec(plain) : null;
    const found =
      frame !== null && !/Exception: |Error: /.test(plain.slice(0, frame.index))
        ? []
        : sightingsIn(line, plain, messages);
    // Spring Boot's report gives the caller ahead of the error.
    const bare = plain.endsWith(")") ? /(?:^|\s)([\w$.]+)\.([\w$<>]+)\(\w+\.\w+(?::\d+)?\)$/.exec(plain) : null;
    if (bare !== null && frame === null) reported = { owner: bare[1].replaceAll(".", "/"), method: bare[2] };
    if (found[0]?.text.startsWith("The following method")) found[0].caller = reported;
    if (found.length > 0) {
      const last = open.at(-1);
      // The launcher gives its cause on the next line, in any language.
      const isCause =
        CAUSE.test(found[0].before) ||
        // JAXB's exceptions give theirs below these words, and Gradle's below the usual ones.
        /(with linked exception|Caused by):\s*$/.test(previous) ||
        (last?.frames.length === 0 &&
          last.following.length === 0 &&
          /^[^.]+$|main class/.test(last.text.slice(0, 40)) &&
          /^\s+(java\.lang\.)?$/.test(found[0].before));
      for (const each of isCause ? [] : open)
        if (each.frames.length === 0 && each.following.length < MOST_FOLLOWING) each.following.push(line);
      if (!isCause || chain.length > 100) {
        if (chain.length > 0) yield chain;
        chain = [];
      }
      chain.push(...found);
      open = found;
    }
    for (const { frames, following } of found.length > 0 && frame === null ? [] : open) {
      if (frame !== null && frames.length < MOST_FRAMES)
        frames.push({
          owner: frame[2].replaceAll(".", "/"),
          method: frame[3],
          jar: frame[4],
          module: frame[1] || undefined,
        });
      else if (frame === null && frames.length === 0 && following.length < MOST_FOLLOWING) following.push(line);
    }
    previous = plain;
  }
  if (chain.length > 0) yield chain;
}

/** By what stands before an error on its line: 0 for what ended the program, 2 for what it only warned of. */
export function rankOf(before: string): number {
  if (/Exception in thread "main"|^(Error|Fehler|Erreur ?|Errore|Erro|Fel): $/.test(before)) return 0;
  return /\b(WARN|WARNING|INFO|DEBUG|TRACE|FINE|SLF4J)\b/.test(before) ? 2 : 1;
}

/** The part of an enormous line that may hold an error. */
function around(line: string): string {
  const at = line.search(/(Error|Exception): /);
  return line.slice(Math.max(at - 200, 0), Math.max(at, 0) + MOST_TEXT);
}

function sightingsIn(line: string, plain: string, messages: RegExp): Sighting[] {
  const starts = /Exception|Error/.test(plain)
    ? Array.from(plain.matchAll(THROWABLE), ({ index, 0: all, 1: name }) => index + all.length - name.length)
    : [];
  const message = messages.exec(plain)?.index;
  // A message within an exception's is read with that.
  if (message !== undefined && !(starts[0] < message)) starts.unshift(message);
  return starts.slice(0, 20).map((start) => {
    let at = 0;
    for (let seen = 0; seen < start; at++) if (line[at] !== JOINT) seen++;
    return {
      text: line
        .slice(line === plain ? start : at)
        .replace(/\]* with root cause\s*$/, "")
        .trimEnd(),
      before: plain.slice(0, start),
      endsInSpace: /\S[ \t]{1,3}$/.test(plain),
      following: [],
      frames: [],
    };
  });
}
