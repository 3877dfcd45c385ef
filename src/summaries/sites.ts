// The instructions of one method that can lead somewhere, each with how surely it runs and what would catch its failure.
import type { ClassFile } from "../classfile/class-file.js";
import { isClassLike } from "../classfile/class-names.js";
import { type Code, damagedCode, Effort, FLOW, FLOWS, OP } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { USES } from "../classfile/references.js";
import type { Symbols } from "../classfile/symbols.js";
import { indexFileIn } from "../ecosystem/frameworks.js";
import { IntList } from "../system/int-list.js";
import { type Catch, catchesOf, recoversFromLinkage } from "./catches.js";
import { atMost, CONDITION_BITS, conditionOf, EVERY_ERROR, LEVEL, levelIn } from "./edge-condition.js";
import { type Decided, ErrorPaths } from "./error-paths.js";
import { KIND, METHOD_TRAIT, ROW, SITE, SITE_KIND } from "./layout.js";
import type { Rows } from "./rows.js";

/** A name that goes to one of these next is only compared or printed. */
const ONLY_TEXT =
  /^java\/(lang\/(String|StringBuilder|StringBuffer)|io\/Print(Stream|Writer)|util\/logging\/Logger)$|(Exception|Error)$/;

/** An instruction that names a constant. `expected` are the errors that a handler names, only to throw another. */
enum USE_OF {
  at = 0,
  condition = 1,
  expected = 2,
  size = 3,
}
const USES_IN_METHOD = new IntList();

/** For each row, the last run of sites that had it. In a run, the handlers are the same and no site is surer than the last. */
const LAST_RUN = new Int32Array(1 << SITE.rowBits);
let run = 0;

export class SiteWriter {
  private readonly errorPaths = new ErrorPaths();

  constructor(
    private readonly symbols: Symbols,
    private readonly rows: Rows,
    private readonly out: IntList,
  ) {}

  /** Adds a method's sites, and gives its traits. With `decided`, it keeps every use, and adds the place of each to `places`. */
  write(file: ClassFile, code: Code, decided?: Decided, places?: number[]): number {
    const effort = new Effort();
    const catches = catchesOf(file, code, effort);
    this.findUses(file, code, catches, decided, effort);
    const { values, length } = USES_IN_METHOD;
    let traits = recoversFromLinkage(catches) ? METHOD_TRAIT.tries : 0;
    for (let use = 0; use < length; use += USE_OF.size) {
      if (use === 0 || decided !== undefined || startsRun(values, use)) run = (run + 1) | 0;
      const before = this.out.length;
      traits |= this.addUse(file, code, use);
      for (let at = before; places !== undefined && at < this.out.length; at += SITE.size)
        places.push(values[use + USE_OF.at]);
    }
    return traits;
  }

  private findUses(
    file: ClassFile,
    code: Code,
    catches: readonly Catch[],
    decided: Decided | undefined,
    effort: Effort,
  ): void {
    const { bytes, start, end } = code;
    const { errorPaths } = this;
    errorPaths.begin(file, code, decided);
    USES_IN_METHOD.length = 0;
    // An instruction is certain unless something before it can jump over it, or return.
    let skippedUntil = start;
    for (let at = start, flow = 0, blockStart = 0; at < end; at = code.next(at)) {
      const opcode = bytes[at];
      const isLive = decided === undefined || decided.live[at - start] === 1;
      if (flow !== 0 || errorPaths.entries[at - start] !== 0) {
        errorPaths.startBlock(at - start, (flow & FLOW.stops) === 0);
        blockStart = USES_IN_METHOD.length;
      }
      flow = FLOWS[opcode];
      if (USES[opcode] !== 0) {
        // A cast or a test of null does not load the class.
        const maySkip = at < skippedUntil || opcode === OP.checkcast || opcode === OP.instanceof;
        const level = errorPaths.isInHandler ? LEVEL.handling : maySkip ? LEVEL.direct : LEVEL.certain;
        if (catches.length > 0) effort.spend(catches.length);
        noteUse(at, isLive ? level : LEVEL.guarded, catches);
      } else if (flow & FLOW.jumps) {
        for (const target of code.targets(at)) {
          errorPaths.jumpTo(target - start);
          if (isLive && !isDecided(code, at, target, decided)) skippedUntil = Math.max(skippedUntil, target);
        }
      } else if (isLive && opcode === OP.athrow && at < skippedUntil) markAsHandling(blockStart);
      else if (isLive && flow !== 0 && opcode !== OP.ret) skippedUntil = end;
    }
  }

  /** Gives the traits that the use gives its method. */
  private addUse(file: ClassFile, code: Code, use: number): number {
    const { values } = USES_IN_METHOD;
    const { rows } = this;
    const at = values[use + USE_OF.at];
    const condition = values[use + USE_OF.condition];
    const opcode = file.bytes[at];
    const index = code.constant(at);
    const tag = file.pool.tag(index);
    if (tag === TAG.string) return this.addText(file, code, use, file.pool.word(index));
    const row = rows.find(index, USES[opcode]);
    if (row < 0) {
      if (opcode >= OP.getstatic && opcode <= OP.invokestatic) throw damagedCode();
      return 0;
    }
    const isLiteral = tag === TAG.class && opcode <= OP.ldcW;
    if (LAST_RUN[row] !== run || isLiteral) {
      const subject = row | (values[use + USE_OF.expected] << SITE.rowBits);
      this.addSite(condition, isLiteral ? SITE_KIND.classLiteral : SITE_KIND.reference, subject);
    }
    LAST_RUN[row] = run;
    if (tag === TAG.invokeDynamic && rows.field(row, ROW.name) !== 0)
      this.addSite(condition, SITE_KIND.fileName, rows.field(row, ROW.name));
    const kind = rows.field(row, ROW.kind);
    return (kind & KIND.asks ? METHOD_TRAIT.asks : 0) | (kind & KIND.mayBeFlag ? METHOD_TRAIT.mayReadFlag : 0);
  }

  private addText(file: ClassFile, code: Code, use: number, text: string): number {
    const condition = USES_IN_METHOD.values[use + USE_OF.condition];
    if (text === "") return 0;
    if (!isClassLike(text)) {
      if (indexFileIn(text) !== undefined) this.addSite(condition, SITE_KIND.fileName, this.symbols.of(text));
      return 0;
    }
    if (!isOnlyText(file, code, use))
      this.addSite(condition, SITE_KIND.className, this.symbols.of(text.replaceAll(".", "/")));
    return METHOD_TRAIT.asks;
  }

  private addSite(condition: number, kind: SITE_KIND, subject: number): void {
    this.out.push(condition | (kind << CONDITION_BITS));
    this.out.push(subject);
  }
}

function isOnlyText({ bytes, pool }: ClassFile, code: Code, use: number): boolean {
  const { values, length } = USES_IN_METHOD;
  for (let next = use + USE_OF.size; next < Math.min(length, use + 4 * USE_OF.size); next += USE_OF.size) {
    const at = values[next + USE_OF.at];
    if (bytes[at] < OP.getstatic) continue;
    const isCall = bytes[at] >= OP.invokevirtual && bytes[at] <= OP.invokeinterface;
    return isCall && ONLY_TEXT.test(pool.name(pool.operand(code.constant(at))));
  }
  return false;
}

function noteUse(at: number, level: number, catches: readonly Catch[]): void {
  let caught = level === LEVEL.guarded ? EVERY_ERROR : 0;
  let caughtAsThrowable = 0;
  let expected = 0;
  for (let each = 0; each < catches.length; each++) {
    const { from, to, named, broad, recovers } = catches[each];
    if (at < from || at >= to) continue;
    if (recovers) caught |= named;
    if (recovers) caughtAsThrowable |= broad;
    else expected |= named;
  }
  const use = USES_IN_METHOD.extend(USE_OF.size);
  const { values } = USES_IN_METHOD;
  values[use + USE_OF.at] = at;
  values[use + USE_OF.condition] = conditionOf(level, caught, caughtAsThrowable);
  values[use + USE_OF.expected] = expected;
}

/** The uses from `first` on lead to a `throw`. */
function markAsHandling(first: number): void {
  const { values, length } = USES_IN_METHOD;
  for (let at = first + USE_OF.condition; at < length; at += USE_OF.size)
    values[at] = atMost(values[at], LEVEL.handling);
}

/** Of several uses under the same handlers, the first is the surest, and the others add nothing. */
function startsRun(values: Int32Array, use: number): boolean {
  const last = use - USE_OF.size;
  const [condition, before] = [values[use + USE_OF.condition], values[last + USE_OF.condition]];
  return (
    condition - levelIn(condition) !== before - levelIn(before) ||
    levelIn(condition) < levelIn(before) ||
    values[use + USE_OF.expected] !== values[last + USE_OF.expected]
  );
}

/** A branch that a probe has decided leaves no choice, and so skips nothing. */
function isDecided(code: Code, at: number, target: number, decided: Decided | undefined): boolean {
  return (
    decided !== undefined &&
    (decided.live[target - code.start] === 0 ||
      !decided.live.subarray(code.next(at) - code.start, target - code.start).includes(1))
  );
}
