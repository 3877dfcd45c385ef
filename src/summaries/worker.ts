// A thread that summarises the classes which the main thread will soon need. It passes over whatever is out of the
// ordinary, which the main thread then meets and reports itself.
import { workerData } from "node:worker_threads";
import { TAG } from "../classfile/constant-pool.js";
import { type SymbolId, Symbols } from "../classfile/symbols.js";
import { type FileBytes, limitOpenFiles, reopened } from "../containers/bytes.js";
import { storedData } from "../containers/entry-data.js";
import { inflate } from "../containers/inflate.js";
import { withScratch } from "../containers/scratch.js";
import { remembered } from "../system/collections.js";
import { CONDITION_BITS } from "./edge-condition.js";
import { readHandle } from "./handles.js";
import { FILE, fileOfClass, HINT, HINTS, publish, type Shared, STATE, takeHint } from "./job-table.js";
import { DEPTH, HEAD, KIND, METHOD, ROW, SITE, SITE_KIND } from "./layout.js";
import { Summariser } from "./summariser.js";

/** A main thread that asks for nothing for this long has had its answer. */
const PATIENCE_MS = 5000;
const SEEN_BITS = 15;

const shared = workerData as Shared & { openFiles: number };
const { results, states, files, hints } = shared;
const symbols = new Symbols(shared.symbols);
const summariser = new Summariser(symbols);
const archives = new Map<number, FileBytes | undefined>();
const open = (archive: number): FileBytes | undefined => reopened(JSON.parse(symbols.decode(archive)));
/** The latest name of each hash that was wanted. */
const seen = new Int32Array(1 << SEEN_BITS);

/** Gives where the summary starts, or 0. */
function summarise(file: number, depth: DEPTH): number {
  const at = file * FILE.size;
  const bytes = files[at + FILE.archive] === 0 ? undefined : remembered(archives, files[at + FILE.archive], open);
  if (bytes === undefined) return 0;
  const size = files[at + FILE.inflatedSize];
  const stored = storedData(bytes, files[at + FILE.start], files[at + FILE.nameLength], files[at + FILE.storedSize]);
  const content = inflate(stored, size);
  return content.length === size ? publish(results, summariser.summarise(content, depth)) : 0;
}

/** The same, unless another thread has come first. */
function claim(file: number, depth: DEPTH): number {
  if (Atomics.compareExchange(states, file, STATE.free, STATE.running) !== STATE.free) return 0;
  let start = 0;
  try {
    start = withScratch(() => summarise(file, depth));
  } catch {
    // The main thread does it again, and says what is wrong.
  }
  Atomics.store(states, file, start || STATE.passed);
  Atomics.notify(states, file);
  return start;
}

/** A class is loaded with its supertypes. */
function want(name: SymbolId): void {
  const slot = Math.imul(name, 0x9e3779b1 | 0) >>> (32 - SEEN_BITS);
  if (name <= 0 || seen[slot] === name) return;
  seen[slot] = name;
  const file = fileOfClass(shared, symbols, name);
  const start = file < 0 ? 0 : claim(file, DEPTH.code);
  if (start === 0) return;
  want(results[start + HEAD.superclass]);
  for (let at = results[start + HEAD.interfaces]; at < results[start + HEAD.permitted]; at++) want(results[start + at]);
}

function wantUsed(start: number, position: number): void {
  const method = start + results[start + HEAD.methods] + position * METHOD.size + METHOD.firstSite;
  const sites = start + results[start + HEAD.sites];
  for (let site = sites + results[method]; site < sites + results[method + METHOD.size]; site += SITE.size) {
    const subject = results[site + SITE.subject];
    const kind = results[site + SITE.condition] >> CONDITION_BITS;
    if (kind === SITE_KIND.className) want(subject);
    if (kind >= SITE_KIND.className) continue;
    wantReferenced(start, subject & SITE.rowMask);
  }
}

function wantReferenced(start: number, row: number): void {
  const at = start + results[start + HEAD.references] + row * ROW.size;
  if ((results[at + ROW.kind] & KIND.tagMask) < TAG.nameAndType) want(results[at + ROW.owner]);
  else if (results[at + ROW.descriptor] === 0)
    for (const each of readHandle(results, start + results[at + ROW.owner]).references)
      if (each < 0) want(-each);
      else wantReferenced(start, each);
}

function wantAssigned(start: number): void {
  for (let at = start + results[start + HEAD.assignments]; at < start + results[start + HEAD.names]; at += 2) {
    if (results[at] === 0 || results[at + 1] < 0) continue;
    want(results[at]);
    want(results[at + 1]);
  }
}

limitOpenFiles(shared.openFiles);
for (let isWanted = true; isWanted; ) {
  const added = Atomics.load(hints, HINTS.added);
  const hint = takeHint(hints);
  if (hint < 0) isWanted = Atomics.wait(hints, HINTS.added, added, PATIENCE_MS) !== "timed-out";
  else if (hints[hint + 1] === HINT.file) claim(hints[hint], DEPTH.references);
  else if (hints[hint + 1] === HINT.assigned) wantAssigned(hints[hint]);
  else wantUsed(hints[hint], hints[hint + 1]);
}
