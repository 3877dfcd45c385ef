// A launch with some changes made, and what would stop it, as far as the model shows.

import path from "node:path";
import type { Roots } from "../callgraph/roots.js";
import { type Graded, type Survey, survey } from "../callgraph/survey.js";
import type { Fault } from "../checks/fault.js";
import { importFaults } from "../checks/imports.js";
import { mainClassFaults, reachedFaults } from "../checks/launch.js";
import { layerFault } from "../checks/modules.js";
import { optionFaults } from "../checks/options.js";
import { packageOf } from "../classfile/class-names.js";
import { JwhichError } from "../errors.js";
import { ClassSpace } from "../indexer/class-space.js";
import { openJdk, UnreadJdk } from "../jdk/locate.js";
import type { Blame } from "../linkage/blame.js";
import { type ClasspathClass, isOnClasspath } from "../linkage/class-info.js";
import { Linker } from "../linkage/linker.js";
import { keyOf } from "../linkage/problems.js";
import type { Failure } from "../linkage/walk.js";
import { layered } from "../modules/layered.js";
import { SourceTree } from "../sources/source-tree.js";
import { type Change, changedLaunch } from "./change.js";

export interface Obstacles {
  /** Every failure that is reached, be it behind a guard. */
  all: Graded[];
  /** Of those, the ones that stop it, and the missing classes that a jar's own POM asks for. */
  failures: Graded[];
  culprits: Map<Graded, string | undefined>;
  /** Each thing that stops it, under a key that is the same in every trial. */
  stoppers: Map<string, Failure | Fault>;
  /** The classes that were followed, or under javac those that are compiled. */
  classes: string[];
}

/** Where the program starts on a classpath. A change may bring in new roots, such as a class that is loaded by name. */
export type RootsOf = (space: ClassSpace) => Partial<Roots> | undefined;

export class Trial {
  readonly space: ClassSpace;
  private known: Obstacles | undefined;

  /** `surveyed` is what a check has found already. */
  constructor(
    readonly linker: Linker,
    readonly rootsOf: RootsOf,
    readonly changes: readonly Change[] = [],
    private readonly surveyed?: Survey,
  ) {
    this.space = linker.space;
  }

  /** Undefined where a change cannot be made, or `java` would reject it. */
  with(changes: readonly Change[], rootsOf = this.rootsOf): Trial | undefined {
    const space = changes.reduce<ClassSpace | undefined>(
      (each, change) => each && changedSpace(each, change),
      this.space,
    );
    return space && new Trial(new Linker(space), rootsOf, [...this.changes, ...changes]);
  }

  /** Whether the roots are those of a whole program, so that what they do not reach is not expected to run. */
  get isWholeProgram(): boolean {
    const { main, classes = [] } = this.rootsOf(this.space) ?? {};
    return main !== undefined || classes.length > 0;
  }

  get obstacles(): Obstacles {
    const roots = this.space.launch.compilation || this.known ? undefined : this.rootsOf(this.space);
    this.known ??= obstaclesIn(this.surveyed ?? survey(this.linker, { classes: [], scanned: [], ...roots }));
    return this.known;
  }
}

function changedSpace(space: ClassSpace, change: Change): ClassSpace | undefined {
  try {
    const launch = changedLaunch(space, change);
    if (launch === undefined || launch.failure !== undefined) return undefined;
    const jdk = change.kind === "jdk" ? openJdk(change.jdk.home, launch.enablePreview) : space.jdk;
    if (jdk instanceof UnreadJdk) return undefined;
    const release = change.kind === "jdk" ? jdk?.feature : space.release;
    return ClassSpace.open(launch, { ...space, jdk, release }, { layering: layered });
  } catch (error) {
    if (error instanceof JwhichError) return undefined;
    throw error;
  }
}

function obstaclesIn(surveyed: Survey): Obstacles {
  const { linker, blame, reach, failures: all } = surveyed;
  const { space } = linker;
  const tree = new SourceTree();
  const sources = (space.launch.compilation?.files ?? []).flatMap(
    (file) => tree.addFile(path.resolve(space.cwd, file)) ?? [],
  );
  const faults = [
    ...(space.layer?.problems ?? []).map(layerFault),
    ...optionFaults(space),
    ...mainClassFaults(linker),
    ...reachedFaults(surveyed),
    ...importFaults(space, tree, sources),
  ];
  const stoppers = new Map<string, Failure | Fault>();
  for (const failure of all) if (failure.reach === "reached") stoppers.set(keyOf(failure), failure);
  for (const fault of faults.filter(({ severity = "error" }) => severity === "error"))
    for (const { name } of fault.items.length > 0 ? fault.items : [{ name: fault.entries.join() }])
      stoppers.set(`${fault.rule} ${name}`, fault);
  const failures = all.filter(
    (each) => each.reach === "reached" || (each.reach === "doubtful" && isRequired(blame, each)),
  );
  const classes = [
    ...reach.usedClasses().map(({ clazz }) => clazz.name),
    ...sources.flatMap((source) => source.classes),
  ];
  return { all, failures, culprits: blame.culpritsOf(failures), stoppers, classes };
}

/** Whether a missing class is of a library that its caller says it requires. */
function isRequired({ linker, declarations }: Blame, { name, referrers }: Failure): boolean {
  const requires = ({ name: caller, copy: { entry } }: ClasspathClass): boolean => {
    const need = declarations.needOf(entry, caller, name);
    // A jar that Gradle built has no POM inside, but often says what it imports.
    return need
      ? need === "required"
      : !declarations.poms.of(entry) && declarations.importOf(entry, packageOf(name)) !== undefined;
  };
  return linker.classOf(name) === undefined && [...referrers].filter(isOnClasspath).some(requires);
}
