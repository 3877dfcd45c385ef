// Weighs a reference to a class or a member that this version of a library lacks, or has in another form.

import { releaseOf } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { SERVER_PACKAGES } from "../ecosystem/frameworks.js";
import type { Blame } from "../linkage/blame.js";
import { isOnClasspath } from "../linkage/class-info.js";
import { keyOf } from "../linkage/problems.js";
import { LEVEL } from "../summaries/edge-condition.js";
import { append, memoised, unique } from "../system/collections.js";
import type { Doubt } from "./doubt.js";
import type { LinkError } from "./link-errors.js";

/** With this many different references broken, a jar is broadly out of step, and some of them will be met. */
const BROADLY = 3;

/** The entry whose code expects something, and the others that decide whether it finds that. */
interface Parties {
  expecting: OpenEntry | undefined;
  others: OpenEntry[];
}

export class Mismatches {
  constructor(
    private readonly blame: Blame,
    /** All that are reached, be it behind a guard. */
    private readonly linkErrors: () => LinkError[],
  ) {}

  doubtAbout(way: LinkError): Doubt | undefined {
    if (this.isAsPublished(way)) return { kind: "as-published" };
    const { level } = way;
    if (level <= LEVEL.direct) return undefined;
    if (this.isMadeTogether(way)) return { kind: "as-published" };
    const isLikely = level === LEVEL.dispatched || this.isBroadlyOutOfStep(way);
    // A framework's release has chosen and tested these versions, so the reference is no doing of this classpath's.
    if (this.isChosenTogether(way)) return isLikely ? { kind: "chosen-together" } : { kind: "as-published" };
    if (isLikely) return undefined;
    return { kind: level === LEVEL.handling ? "error-path" : "guessed-mismatch" };
  }

  /** A jar against itself, or against the very versions that its POM asks for. Its user has nothing to mend. */
  private isAsPublished(way: LinkError): boolean {
    const { graph } = this.blame.declarations;
    const { expecting, others } = this.partiesOf(way);
    if (expecting === undefined || way.problem.rule === "class-version" || way.problem.isDamage) return false;
    return !graph.isProgram(expecting) && others.every((entry) => graph.releasedWith(expecting).has(entry));
  }

  /** Jars of one release that do not name each other, or a jar and the classes that a framework's build has rewritten. */
  private isMadeTogether(way: LinkError): boolean {
    const { space } = this.blame.linker;
    const { graph } = this.blame.declarations;
    const { expecting, others } = this.partiesOf(way);
    if (expecting === undefined || others.length === 0 || graph.isProgram(expecting)) return false;
    const release = releaseOf(space.artifactOf(expecting));
    const isSibling = (entry: OpenEntry): boolean =>
      release !== undefined &&
      way.level >= LEVEL.guessed &&
      releaseOf(space.artifactOf(entry)) === release &&
      !graph.requirementsOf(expecting).some((each) => each.entry === entry);
    return others.every((entry) => entry.overrides || graph.releasedWith(expecting).has(entry) || isSibling(entry));
  }

  private isChosenTogether(way: LinkError): boolean {
    const { expecting, others } = this.partiesOf(way);
    return (
      expecting !== undefined &&
      others.length > 0 &&
      this.blame.declarations.graph.isChosenTogether([expecting, others[0]])
    );
  }

  private isBroadlyOutOfStep(way: LinkError): boolean {
    const { expecting, others } = this.partiesOf(way);
    return [expecting, others[0]].some(
      (entry) => unique(this.brokenWith().get(entry) ?? []).length >= BROADLY && entry,
    );
  }

  /** For each entry, the references that are broken between it and another. */
  private readonly brokenWith = memoised((): Map<OpenEntry | undefined, string[]> => {
    const broken = new Map<OpenEntry | undefined, string[]>();
    for (const way of this.linkErrors().filter((each) => this.showsWrongVersion(each))) {
      const { expecting, others } = this.partiesOf(way);
      for (const entry of [expecting, others[0]]) append(broken, entry, keyOf(way.problem));
    }
    return broken;
  });

  private showsWrongVersion(way: LinkError): boolean {
    const { doubt, thrown, other = "" } = way.problem;
    const { expecting, others } = this.partiesOf(way);
    // A guard adapts to several versions, but hardly to one below what the caller requires.
    const isBehind = expecting && others[0] && this.blame.declarations.graph.isBehind(others[0], expecting);
    if (!way.isUnguarded && !isBehind) return false;
    // An implementation may predate the standard API beside it, and frameworks call what is new only when asked to.
    const predatesApi = thrown === "AbstractMethodError" && SERVER_PACKAGES.apis.test(other);
    return !(way.isExpected || doubt || predatesApi || this.isAsPublished(way) || this.isMadeTogether(way));
  }

  private readonly partiesOf = memoised(({ problem, from }: LinkError): Parties => {
    const { linker, owners } = this.blame;
    const [clazz, other] = [problem.name, problem.other].map((name) => linker.classpathClass(name));
    // A class that does not implement a method is itself what was built against something else.
    const expecting = (problem.other !== undefined && problem.member !== undefined ? clazz : from)?.copy?.entry;
    const involved = [other, clazz].flatMap((each) => (each ? linker.supertypes(each) : [])).filter(isOnClasspath);
    const holder = linker.classOf(problem.name)?.copy?.entry;
    const entries = holder ? [...involved.map(({ copy }) => copy.entry), holder] : owners.of(problem.name, expecting);
    return { expecting, others: unique(entries).filter((entry) => entry !== expecting) };
  });
}
