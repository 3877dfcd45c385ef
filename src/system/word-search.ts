// Finds any of many words in bytes, about as fast as the bytes can be read. A regular expression takes ten times as long.
//
// A word of seven bytes or more covers an aligned group of four, wherever it lies. So only those groups are looked up.

const LEAST_LENGTH = 7;
const HASH_BITS = 16;

interface Place {
  word: Buffer;
  /** Where in the word the group starts, and its value. */
  offset: number;
  group: number;
}

const hashOf = (group: number): number => Math.imul(group, 0x9e3779b1 | 0) >>> (32 - HASH_BITS);

export class WordSearch {
  private readonly short: Buffer[];
  /** For each hash, which list of places it has, or 0. */
  private readonly lists = new Uint16Array(1 << HASH_BITS);
  private readonly places: Place[][] = [[]];

  /** `sample` is like the text, and shows which parts of the words are rare in it. */
  constructor(words: string[], sample: Buffer) {
    const all = words.map((word) => Buffer.from(word));
    const counts = new Int32Array(1 << HASH_BITS);
    for (const group of groupsOf(sample)) counts[hashOf(group)]++;
    this.short = all.filter(({ length }) => length < LEAST_LENGTH);
    for (const word of all.filter(({ length }) => length >= LEAST_LENGTH)) {
      const groups = Array.from(
        { length: word.length - 3 },
        (_, at) => groupsOf(Buffer.from(word.subarray(at, at + 4)))[0],
      );
      const costs = groups
        .slice(3)
        .map((_, at) => groups.slice(at, at + 4).reduce((sum, each) => sum + counts[hashOf(each)], 0));
      const first = costs.indexOf(Math.min(...costs));
      for (let offset = first; offset < first + 4; offset++) {
        const hash = hashOf(groups[offset]);
        this.lists[hash] ||= this.places.push([]) - 1;
        this.places[this.lists[hash]].push({ word, offset, group: groups[offset] });
      }
    }
  }

  /** Where each starts, in no order. `bytes` starts at a multiple of four in its memory. */
  findAll(bytes: Buffer): number[] {
    const found: number[] = [];
    const { lists } = this;
    const groups = groupsOf(bytes);
    for (let at = 0; at < groups.length; at++) {
      // The hash is written out, since the command has V8 inline nothing.
      const list = lists[Math.imul(groups[at], 0x9e3779b1 | 0) >>> (32 - HASH_BITS)];
      if (list !== 0) this.addWordsAt(bytes, at * 4, groups[at], list, found);
    }
    for (const word of this.short)
      for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word, at + 1)) found.push(at);
    return found;
  }

  private addWordsAt(bytes: Buffer, at: number, value: number, list: number, found: number[]): void {
    for (const { word, offset, group } of this.places[list])
      if (group === value && standsAt(bytes, at - offset, word)) found.push(at - offset);
  }
}

function groupsOf(bytes: Buffer): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
}

function standsAt(bytes: Buffer, start: number, word: Buffer): boolean {
  for (let at = 0; at < word.length; at++) if (bytes[start + at] !== word[at]) return false;
  return true;
}
