// The parts of a long log that are worth parsing: its start, its end, and what lies around each error that is new.
// The rest is only searched, as bytes.

import { WordSearch } from "../../system/word-search.js";
import { JVM_FORMS } from "./jvm-forms.js";
import { keywordsOf } from "./keywords.js";
import { GAP } from "./lines.js";
import { MESSAGE_SIGN } from "./message-forms.js";
import { rankOf } from "./traces.js";

/** A block ends with a line. The longest chain of causes mostly fits into one. */
const BLOCK_SIZE = 128 * 1024;
/** In blocks. */
const [START, END] = [4, 2];
/** An exception of no known form counts only where nothing else is found, so this many places of those are enough. */
const MOST_ORDINARY = 4;
const ORDINARY = ["Exception", "Error"];
/** Whatever its form, this ended a program. */
const FATAL = 'in thread "main"';
/** Some errors give their subject on the next lines. Each first line is read with this many different ones. */
const MOST_SEQUELS = 20;
const MOST_REMEMBERED = 100_000;
const CONTEXT = 400;

/** `pieces` are UTF-8, and each is good until the next is asked for. */
export function* excerptsOf(pieces: Iterable<Buffer>): Generator<string> {
  let finder: Finder | undefined;
  let count = 0;
  /** The latest blocks that were not taken, and how many to come are taken in any case. */
  const passed: Buffer[] = [];
  let [isCut, due] = [false, START];
  for (const block of blocksOf(pieces)) {
    if (++count > START) finder ??= new Finder(block);
    if (finder?.hasNewError(block)) due = 2;
    if (due === 0) {
      passed.push(block);
      if (passed.length > END) isCut = passed.shift() !== undefined;
      continue;
    }
    due--;
    if (isCut || passed.length > 1) yield `\n${GAP}\n`;
    for (const each of [...passed.splice(0).slice(-1), block]) yield each.toString();
    isCut = false;
  }
  if (isCut) yield `\n${GAP}\n`;
  for (const block of passed) yield block.toString();
}

/** Each is good until `END` more have been asked for. Fresh memory for each would cost more than all else. */
function* blocksOf(pieces: Iterable<Buffer>): Generator<Buffer> {
  const ring = Array.from({ length: END + 2 }, () => Buffer.allocUnsafeSlow(BLOCK_SIZE));
  let [block, filled] = [ring[0], 0];
  for (const piece of pieces)
    for (let at = 0; at < piece.length; ) {
      const copied = piece.copy(block, filled, at);
      at += copied;
      filled += copied;
      if (filled < BLOCK_SIZE) continue;
      const end = endOf(block);
      yield block.subarray(0, end);
      const next = ring[(ring.indexOf(block) + 1) % ring.length];
      filled = block.copy(next, 0, end);
      block = next;
    }
  yield block.subarray(0, filled);
}

/** After the last line, or in an enormous one at some punctuation, which no keyword and no character spans. */
function endOf(block: Buffer): number {
  const [line = -1, ...marks] = ["\n", ",", ".", "("].map((mark) => block.lastIndexOf(mark));
  return (line >= BLOCK_SIZE / 2 ? line : Math.max(line, ...marks)) + 1 || BLOCK_SIZE;
}

class Finder {
  private readonly known: WordSearch;
  private readonly ordinary: WordSearch;
  private ordinaryLeft = MOST_ORDINARY;
  /** By the first line of each error, what has followed it. */
  private readonly seen = new Map<string, Set<string>>();

  constructor(sample: Buffer) {
    this.known = new WordSearch(
      [FATAL, ...keywordsOf([...JVM_FORMS.map(({ pattern }) => pattern), MESSAGE_SIGN])],
      sample,
    );
    this.ordinary = new WordSearch(ORDINARY, sample);
  }

  hasNewError(block: Buffer): boolean {
    const countIn = (search: WordSearch, most: number): number =>
      search.findAll(block).filter((at) => this.isNew(block, at, most)).length;
    if (countIn(this.known, MOST_SEQUELS) > 0) return true;
    if (this.ordinaryLeft === 0 || countIn(this.ordinary, 1) === 0) return false;
    this.ordinaryLeft--;
    return true;
  }

  private isNew(block: Buffer, at: number, mostSequels: number): boolean {
    const head = block.toString("latin1", Math.max(at - CONTEXT, 0), at);
    const before = head.slice(head.lastIndexOf("\n") + 1);
    // A keyword may stand in the middle of a message, after the name of its subject.
    const lead = /(?:Error|Exception): .*$|[\w$.]*$/.exec(before.slice(-CONTEXT / 2))?.[0] ?? "";
    const text = block.toString("latin1", at, at + CONTEXT);
    const end = text.search(/\n|\\n|",|$/);
    const line = `${rankOf(before)} ${lead}${text.slice(0, end)}`;
    const sequels = this.seen.get(line) ?? new Set();
    if (sequels.size >= mostSequels) return false;
    // Times and identifiers differ each time.
    const sequel = text.slice(end).replace(/[\da-f]*\d[\da-f]*/g, "");
    if (sequels.has(sequel)) return false;
    // A short keyword is also an ordinary word.
    const words = Buffer.from(before + text.slice(0, end), "latin1").toString();
    if (!/Error|Exception/.test(words) && !MESSAGE_SIGN.test(words)) return false;
    if (this.seen.size < MOST_REMEMBERED) this.seen.set(line, sequels.add(sequel));
    return true;
  }
}
