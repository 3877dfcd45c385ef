// The scope `provided`, and Gradle's `compileOnly`. They are there for a WAR or a library, and not for a main method.

import { type Survey, survey } from "../callgraph/survey.js";
import type { Element } from "../classpath/launch.js";
import { JOB_HOSTS } from "../ecosystem/frameworks.js";
import { ClassSpace } from "../indexer/class-space.js";
import { Linker } from "../linkage/linker.js";
import { hasMainMethod } from "../linkage/main-class.js";
import { callersOf } from "../linkage/walk.js";
import { layered } from "../modules/layered.js";
import { groupBy } from "../system/collections.js";
import type { Fault } from "./fault.js";
import { itemOf } from "./linkage.js";

/** Each is followed on its own. */
const MOST_MAINS = 3;

/** The classpath as it is where the module runs. The same one where the build provides for nothing. */
export function withProvided(space: ClassSpace): ClassSpace {
  const { launch } = space;
  const { provided = [], file = "" } = launch.build ?? {};
  const elements = provided.map(
    (path): Element => ({ path, origin: { kind: "project", from: file }, own: false, optional: true }),
  );
  if (elements.length === 0) return space;
  return ClassSpace.open({ ...launch, elements: [...launch.elements, ...elements] }, space, { layering: layered });
}

/** `surveyed` is of the classpath with the provided jars, and `runtime` is the one without. */
export function providedFaults(runtime: ClassSpace, surveyed: Survey, ownClasses: string[]): Fault[] {
  const { linker, reach } = surveyed;
  const { build } = runtime.launch;
  const isProvided = (name: string): boolean => {
    const location = linker.classpathClass(name)?.copy.location;
    return location !== undefined && runtime.entryAt(location) === undefined;
  };
  const used = reach
    .usedClasses()
    .map(({ clazz }) => clazz.name)
    .filter(isProvided);
  if (build === undefined || build.isProvidedFor || used.length === 0 || used.some((name) => JOB_HOSTS.test(name)))
    return [];
  const mains = ownClasses.filter((name) => hasMainMethod(linker, name)).slice(0, MOST_MAINS);
  return mains.flatMap((main) => {
    const { failures, reach: ofMain } = survey(new Linker(runtime), { main, classes: [], scanned: [] });
    const lacked = failures.filter(({ reach: grade, name }) => grade === "reached" && isProvided(name));
    const byJar = groupBy(lacked, ({ name }) => linker.classpathClass(name)?.copy.location ?? "");
    return Array.from(
      byJar,
      ([jar, group]): Fault => ({
        rule: "missing-class",
        entries: callersOf(runtime, group),
        items: group.map((failure) => ({ ...itemOf(failure), chain: failure.way && ofMain.chainTo(failure.way.node) })),
        stops: true,
        culprits: [],
        fact: { kind: "only-provided", main, jar },
      }),
    );
  });
}
