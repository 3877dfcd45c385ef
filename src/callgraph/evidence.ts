// Weighs a broken reference that is reached and not guarded. A build tool resolved most classpaths, and their authors
// tested them. So it is an error only with a reason to believe that this very classpath broke it.

import { libraryOf, packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { SERVER_PACKAGES } from "../ecosystem/frameworks.js";
import { removedApiOf } from "../ecosystem/removed-apis.js";
import type { Blame } from "../linkage/blame.js";
import { type ClassInfo, type ClasspathClass, isOnClasspath } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { hasMainMethod } from "../linkage/main-class.js";
import { LEVEL } from "../summaries/edge-condition.js";
import { HEAD } from "../summaries/layout.js";
import { memoised } from "../system/collections.js";
import type { Doubt } from "./doubt.js";
import type { LinkError } from "./link-errors.js";
import { Mismatches } from "./mismatches.js";
import { JAVA_VERSION, type Reach } from "./reach.js";
import type { Roots } from "./roots.js";
import { Usage } from "./usage.js";

/** The last version of class files whose compiler may have taken Java EE's APIs from the JDK. */
const JAVA_8 = 52;

export class Evidence {
  private readonly linker: Linker;
  private readonly chosen: Set<string>;
  private readonly usage: Usage;
  private readonly mismatches: Mismatches;

  constructor(
    private readonly reach: Reach,
    private readonly blame: Blame,
    private readonly roots: Roots,
    linkErrors: LinkError[],
  ) {
    this.linker = reach.linker;
    this.chosen = new Set(roots.classes);
    const linked = linkErrors.filter(({ problem }) => problem.thrown !== "ClassNotFoundException");
    const absent = linked.filter((way) => way.isUnguarded && this.isOfAbsentLibrary(way));
    this.usage = new Usage(reach, blame.libraries, absent);
    this.mismatches = new Mismatches(blame, () =>
      linked.filter((way) => !this.isOfAbsentLibrary(way) && !this.isOfJdk(way.problem.name)),
    );
  }

  /** Why the program may well run with it. Undefined where it counts as a failure. */
  readonly doubtAbout = memoised((way: LinkError): Doubt | undefined => {
    const { problem, from, level } = way;
    const clazz = this.linker.classOf(problem.name);
    const ofServer = clazz === undefined ? this.doubtAboutServer(way) : undefined;
    if (ofServer !== undefined) return ofServer;
    if (level === LEVEL.certain || (problem.isDamage && level < LEVEL.guessed)) return undefined;
    if (problem.thrown === "ClassNotFoundException") return { kind: "by-name" };
    if (clazz === undefined && this.isOptionOfSibling(way)) return { kind: "in-sibling" };
    if (this.isOwn(from) || (problem.other !== undefined && this.isOwn(clazz))) return undefined;
    if (problem.rule === "module-access") return level < LEVEL.guessed ? undefined : { kind: "guessed" };
    return this.isOfAbsentLibrary(way) ? this.doubtAboutAbsence(way) : this.doubtAboutMismatch(way, clazz);
  });

  private isOwn(clazz: ClassInfo | undefined): boolean {
    return clazz !== undefined && (clazz.copy?.entry?.kind === "folder" || this.chosen.has(clazz.name));
  }

  /** A server that is not named may bring the APIs of Jakarta EE, and the classes of its own that a descriptor names. */
  private doubtAboutServer({ problem: { name }, from }: LinkError): Doubt | undefined {
    const { server } = this.linker.space.launch;
    if (server === undefined || server.name !== undefined) return undefined;
    if (SERVER_PACKAGES.apis.test(name) || (from === undefined && SERVER_PACKAGES.containers.test(name)))
      return { kind: "from-server" };
    return from === undefined && SERVER_PACKAGES.implementations.test(name) ? { kind: "from-full-server" } : undefined;
  }

  /**
   * The build has resolved all that another of its modules requires, and that module is checked for itself. What it
   * lacks here it leaves to its users, which only a program's own plain calls show to be needed.
   */
  private isOptionOfSibling(way: LinkError): boolean {
    const isSibling = this.linker.space.launch.build?.siblings.has(way.from?.copy?.location ?? "") === true;
    return isSibling && this.isOfAbsentLibrary(way) && !(way.level <= LEVEL.direct && this.isProgram());
  }

  private readonly isProgram = memoised(
    (): boolean => this.roots.isProgram === true || this.roots.classes.some((name) => hasMainMethod(this.linker, name)),
  );

  private readonly isOfAbsentLibrary = memoised(({ problem, from }: LinkError): boolean => {
    const { name, thrown } = problem;
    const isAbsent = isOnClasspath(from) && thrown === undefined && this.linker.classOf(name) === undefined;
    return (
      isAbsent &&
      !this.isOfJdk(name) &&
      this.blame.owners.of(name, from.copy.entry).every((entry) => entry === from.copy.entry)
    );
  });

  private isOfJdk(name: string): boolean {
    return /^(java|jdk|sun)\//.test(name) || this.linker.space.jdk?.providerOf(packageOf(name)) !== undefined;
  }

  private doubtAboutAbsence(way: LinkError): Doubt | undefined {
    const { name } = way.problem;
    const from = way.from as ClasspathClass;
    const { entry } = from.copy;
    if (this.linker.space.launch.build?.siblings.has(entry.location)) return undefined;
    const need = this.blame.declarations.needOf(entry, from.name, name);
    if (need === "required" && this.linker.space.launch.isPruned) return this.usage.doubtAbout(way, false);
    if (need === "required") return this.mayBeExcluded(way, entry) ? this.usage.doubtAboutRequired(way) : undefined;
    // No POM of its time had to name what the JDK then had.
    const wasInJdk = need === "undeclared" && removedApiOf(name) && (from.summary?.head(HEAD.major) ?? 0) <= JAVA_8;
    // What a program leaves to whatever runs it, nothing here supplies.
    const isLeftToNobody = this.isProgramCode(from) && (need === "undeclared" || need === "provided");
    if (need !== undefined && !wasInJdk && !isLeftToNobody) return { kind: need, entry: entry.location };
    return this.usage.doubtAbout(way, this.isProgramCode(from));
  }

  /** In a jar, the user's own code is the packages of the main class, unless that jar is one that somebody published. */
  private isProgramCode({ name, copy: { entry } }: ClasspathClass): boolean {
    const main = this.linker.classpathClass(this.roots.main);
    const isBeside = main?.copy.entry === entry && libraryOf(main.name) === libraryOf(name);
    return isBeside && !this.blame.declarations.poms.isInRepository(entry);
  }

  /** Away from a repository, a library without a POM cannot be asked whether it leaves another's dependency out. */
  private mayBeExcluded({ level }: LinkError, entry: OpenEntry): boolean {
    const { poms, graph } = this.blame.declarations;
    const isSilent = (each: OpenEntry): boolean => !graph.isProgram(each) && poms.of(each) === undefined;
    const others = this.linker.space.entries.filter((each) => each !== entry);
    return level > LEVEL.direct && !poms.isInRepository(entry) && others.some(isSilent);
  }

  private doubtAboutMismatch(way: LinkError, clazz: ClassInfo | undefined): Doubt | undefined {
    const { problem, from, level, isExpected } = way;
    if (problem.doubt !== undefined) return { kind: problem.doubt };
    if (problem.rule === "class-version") {
      const others = this.reach
        .usedClasses()
        .filter(({ clazz: each }) => each.copy?.location === clazz?.copy?.location);
      if (others.length > 0) return { kind: "chosen-at-run-time" };
    }
    if (this.isOfJdk(problem.name)) {
      const isAware = this.reach.askedFor().get(JAVA_VERSION)?.has(from?.copy?.entry);
      return level > LEVEL.direct || isAware || isExpected ? { kind: "per-release" } : undefined;
    }
    return isExpected ? { kind: "expected" } : this.mismatches.doubtAbout(way);
  }
}
