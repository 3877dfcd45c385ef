// The sites of a method once its probes have had their answers, kept for as long as those answers hold.

import type { ClassFile } from "../classfile/class-file.js";
import { Code } from "../classfile/code.js";
import type { ClassInfo } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { DEPTH, SITE } from "../summaries/layout.js";
import type { Classes } from "./classes.js";
import type { LookUps } from "./look-ups.js";
import { type Probed, Probes } from "./probes.js";
import type { Naming, ProbedMethods, ProbedSites } from "./resolutions.js";

let surveys = 0;

export class ProbedCode {
  private readonly probes: Probes;
  private readonly survey = ++surveys;

  constructor(
    private readonly linker: Linker,
    private readonly classes: Classes,
    private readonly lookUps: LookUps,
  ) {
    this.probes = new Probes(linker, classes, lookUps);
  }

  /** Undefined for a method that asks nothing, as most do. */
  sitesOf(clazz: ClassInfo, method: number): ProbedSites | undefined {
    const kept = this.keptOf(clazz);
    if (kept.methods[method] !== undefined) return kept.methods[method] ?? undefined;
    const { mark } = this.lookUps;
    const probed = this.probes.follow(clazz, method);
    const sites = probed && this.sitesAfter(clazz, method, probed);
    for (const number of kept.restsOn) this.lookUps.repeat(number);
    kept.restsOn = this.lookUps.takeSince(mark);
    kept.methods[method] = sites ?? null;
    return sites;
  }

  private keptOf(clazz: ClassInfo): ProbedMethods {
    const record = this.classes.recordOf(clazz);
    if (record.probed?.checkedBy === this.survey) return record.probed;
    if (record.probed === undefined || !this.classes.areSame(record.probed.restsOn))
      record.probed = { restsOn: [], methods: new Array(clazz.members.count), checkedBy: 0 };
    record.probed.checkedBy = this.survey;
    return record.probed;
  }

  private sitesAfter(clazz: ClassInfo, method: number, { flow, namings }: Probed): ProbedSites {
    const { linker } = this;
    const file = linker.fileOf(clazz);
    const code = Code.of(file, method) as Code;
    const places: number[] = [];
    const words = linker.summaries.summariser.sitesOf(linker.summaryOf(clazz, DEPTH.code), file, code, flow, places);
    const bySite = namings.size === 0 ? undefined : new Map<number, Naming>();
    for (const [site, at] of bySite ? places.entries() : []) {
      const naming = namings.get(at);
      if (naming !== undefined)
        bySite?.set(site * SITE.size, { ...naming, isTolerant: naming.by === "service" && catchesAll(file, code, at) });
    }
    return { words, start: 0, end: words.length, namings: bySite };
  }
}

/** ServiceLoader fails as it is iterated, which may be anywhere after the call that names the service. */
function catchesAll({ pool }: ClassFile, { handlers }: Code, at: number): boolean {
  return handlers.some(
    ({ caught, to }) =>
      caught !== 0 && to > at && /\/(ServiceConfigurationError|Error|Throwable)$/.test(pool.name(caught)),
  );
}
