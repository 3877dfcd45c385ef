// Makes the summary of a class: all that linking and the call graph need of it, as numbers. A summary depends on the
// class's bytes alone, so any thread can make it, and it serves every classpath that has the class.

import { annotationTypesOf } from "../classfile/annotations.js";
import { ClassFile, MEMBER_SIZE } from "../classfile/class-file.js";
import { isClassLike } from "../classfile/class-names.js";
import { Code, Effort } from "../classfile/code.js";
import { TAG } from "../classfile/constant-pool.js";
import { InnerConstants } from "../classfile/references.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import { INERT_ANNOTATIONS, indexFileIn } from "../ecosystem/frameworks.js";
import { causeOf, ifReadable } from "../errors.js";
import { IntList } from "../system/int-list.js";
import { AssignmentWriter } from "./assignments.js";
import type { Decided } from "./error-paths.js";
import { writeHandle } from "./handles.js";
import { DEPTH, HEAD, KIND, METHOD, ROW, TRAIT } from "./layout.js";
import { signsOfRow, writeNames } from "./probe-signs.js";
import { ReferenceRows } from "./reference-rows.js";
import { Rows } from "./rows.js";
import { SiteWriter } from "./sites.js";
import type { Summary } from "./summary.js";

export class Summariser {
  private readonly out = new IntList(1 << 14);
  private readonly rows = new Rows();
  private readonly sites: SiteWriter;
  private readonly assignments: AssignmentWriter;

  constructor(private readonly symbols: Symbols) {
    this.sites = new SiteWriter(symbols, this.rows, this.out);
    this.assignments = new AssignmentWriter(symbols, this.rows, this.out);
  }

  /** Good until the next call. It throws for a file that the JVM could not parse; damage in the code is only noted. */
  summarise(bytes: Buffer, depth: DEPTH): Int32Array {
    const { out } = this;
    const file = new ClassFile(bytes);
    out.length = HEAD.size;
    out.values.fill(0, 0, HEAD.size);
    out.values[HEAD.depth] = depth;
    this.writeOutline(file);
    this.begin(HEAD.references);
    const codes = depth < DEPTH.references ? [] : new ReferenceRows(file, this.symbols, out).write();
    out.values.fill(out.length, HEAD.handles, HEAD.size);
    if (depth >= DEPTH.code) this.writeCode(file, codes);
    this.begin(HEAD.end);
    return out.values.subarray(0, out.length);
  }

  /** A method's sites anew, once its probes have had their answers. `places` gets the place of each in the file. */
  sitesOf(summary: Summary, file: ClassFile, code: Code, decided: Decided, places: number[]): Int32Array {
    this.rows.take(summary.words, summary.startOf(HEAD.references), summary.endOf(HEAD.references));
    this.out.length = 0;
    this.sites.write(file, code, decided, places);
    return this.out.values.slice(0, this.out.length);
  }

  private begin(section: HEAD): void {
    this.out.values[section] = this.out.length;
  }

  private writeOutline(file: ClassFile): void {
    const { symbols, out } = this;
    const { pool } = file;
    const { values } = out;
    const nestHost = file.major >= 55 ? file.nestHost : undefined;
    const permitted = file.major >= 61 ? file.permittedSubclasses : undefined;
    const superclass = file.classConstant(1);
    values[HEAD.minor] = file.minor;
    values[HEAD.major] = file.major;
    values[HEAD.access] = file.access;
    values[HEAD.name] = file.nameSymbol(symbols);
    values[HEAD.superclass] = superclass === 0 ? 0 : pool.classSymbol(superclass, symbols);
    values[HEAD.nestHost] = nestHost === undefined ? 0 : symbols.of(nestHost);
    values[HEAD.traits] = permitted === undefined ? 0 : TRAIT.isSealed;
    this.begin(HEAD.interfaces);
    for (let at = 0; at < file.interfaceCount; at++) out.push(pool.classSymbol(file.classConstant(2 + at), symbols));
    this.begin(HEAD.permitted);
    if (permitted !== undefined) for (const name of permitted) out.push(symbols.of(name));
    this.begin(HEAD.members);
    for (const start of file.memberStarts) {
      out.push(pool.symbol(file.u2(start + 2), symbols));
      out.push(pool.symbol(file.u2(start + 4), symbols));
      out.push(file.u2(start));
    }
  }

  private writeCode(file: ClassFile, codes: readonly (Code | undefined)[]): void {
    const { symbols, out } = this;
    const end = out.length;
    this.rows.take(out.values, out.values[HEAD.references], end);
    this.completeRows(file, end);
    // The list may have moved, but the rows no longer change.
    this.rows.take(out.values, out.values[HEAD.references], end);
    this.writeMethods(file, codes);
    this.begin(HEAD.assignments);
    try {
      this.assignments.write(file, codes);
    } catch (error) {
      out.values[HEAD.assignmentDamage] = symbols.of(causeOf(error));
      out.length = out.values[HEAD.assignments];
    }
    this.begin(HEAD.names);
    const traits = (ifReadable(() => writeNames(file, symbols, out)) ?? 0) | annotationTraitsOf(file);
    out.values[HEAD.traits] |= traits;
  }

  private completeRows(file: ClassFile, end: number): void {
    const { symbols, out } = this;
    const effort = new Effort();
    for (let at = out.values[HEAD.references]; at < end; at += ROW.size) {
      const kind = out.values[at + ROW.kind];
      const tag = kind & KIND.tagMask;
      if (tag > TAG.nameAndType) this.completeHandle(file, at, effort);
      else if (tag !== TAG.class) out.values[at + ROW.kind] = kind | signsOfRow(symbols, out.values, at);
    }
  }

  private completeHandle(file: ClassFile, at: number, effort: Effort): void {
    const { symbols, out } = this;
    const index = out.values[at + ROW.kind] >> KIND.constantShift;
    try {
      out.values[at + ROW.owner] = out.length;
      writeHandle(file, symbols, this.rows, index, effort, out);
      out.values[at + ROW.name] = this.fileNamedBy(file, index);
    } catch (error) {
      out.values[at + ROW.descriptor] = symbols.of(causeOf(error));
    }
  }

  /** The constant start of a concatenation may be the folder of some indexes. */
  private fileNamedBy(file: ClassFile, index: number): SymbolId {
    const { pool } = file;
    const recipe = pool.tag(index) === TAG.invokeDynamic ? InnerConstants.of(file).bootstrapOf(index)[1] : undefined;
    if (recipe === undefined || pool.tag(recipe) !== TAG.string) return 0;
    const [text] = pool.string(recipe).split("\u0001", 1);
    return indexFileIn(text) === undefined || isClassLike(text) ? 0 : this.symbols.of(text);
  }

  private writeMethods(file: ClassFile, codes: readonly (Code | undefined)[]): void {
    const { out } = this;
    this.begin(HEAD.methods);
    const methods = out.extend((codes.length + 1) * METHOD.size);
    this.begin(HEAD.sites);
    for (let member = 0; member <= codes.length; member++) {
      const first = out.length;
      let traits = 0;
      try {
        const code =
          member < file.fieldCount || member === codes.length ? undefined : (codes[member] ?? Code.of(file, member));
        if (code !== undefined) traits = this.sites.write(file, code);
      } catch (error) {
        traits = -this.symbols.of(causeOf(error));
        out.length = first;
      }
      out.values[methods + member * METHOD.size + METHOD.firstSite] = first - out.values[HEAD.sites];
      out.values[methods + member * METHOD.size + METHOD.traits] = traits;
    }
  }
}

function annotationTraitsOf(file: ClassFile): number {
  if (!file.pool.hasText("RuntimeVisibleAnnotations")) return 0;
  const isActedOn = (type: string): boolean => !INERT_ANNOTATIONS.test(type);
  const isAnnotated = (attributesAt: number): boolean => annotationTypesOf(file, { attributesAt }).some(isActedOn);
  const traits = ifReadable(() => {
    if (isAnnotated(file.attributesAt)) return TRAIT.isAnnotated | TRAIT.hasAnnotations;
    return file.memberStarts.some((start) => isAnnotated(start + MEMBER_SIZE)) ? TRAIT.hasAnnotations : 0;
  });
  // Whoever reads damaged ones in full reports them.
  return traits ?? TRAIT.hasAnnotations;
}
