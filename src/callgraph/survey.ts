// All that fails to link on a classpath, each failure graded by how the program reaches it.

import type { ClassSpace } from "../indexer/class-space.js";
import { Blame } from "../linkage/blame.js";
import { Linker } from "../linkage/linker.js";
import { keyOf } from "../linkage/problems.js";
import type { Users } from "../linkage/users.js";
import type { Failure } from "../linkage/walk.js";
import type { Item } from "../report.js";
import { groupBy } from "../system/collections.js";
import { type Doubt, isWarning } from "./doubt.js";
import { Evidence } from "./evidence.js";
import type { LinkError } from "./link-errors.js";
import { Reach } from "./reach.js";
import { Reflection } from "./reflection.js";
import { type Roots, spreadFrom } from "./roots.js";

export type Grade = NonNullable<Item["reach"]>;

export interface Graded extends Failure {
  /** Undefined where there is no root to reach anything from. */
  reach?: Grade;
  /** Why a failure that is reached may not stop the program. */
  reason?: Doubt;
  /** The way in which it is reached best. */
  way?: LinkError;
}

export interface Survey {
  linker: Linker;
  reach: Reach;
  reflection: Reflection;
  blame: Blame;
  /** Those that are reached, if only behind a guard. */
  failures: Graded[];
}

export function survey(linker: Linker, roots: Roots): Survey {
  const reach = new Reach(linker);
  const reflection = new Reflection(reach);
  spreadFrom(reach, reflection, roots);
  const blame = new Blame(linker);
  const linkErrors = reach.linkErrors.reached();
  const evidence = new Evidence(reach, blame, roots, linkErrors);
  const failures = Array.from(groupBy(linkErrors, ({ problem }) => keyOf(problem)).values(), (ways): Graded => {
    const open = ways.filter(({ isUnguarded }) => isUnguarded).sort((a, b) => a.level - b.level);
    const real = open.filter((way) => evidence.doubtAbout(way) === undefined);
    const warning = open.filter((way) => isWarning(evidence.doubtAbout(way)));
    const counted = [real, warning, open].find((each) => each.length > 0) ?? ways;
    const [way] = counted;
    return {
      ...way.problem,
      referrers: new Set(counted.flatMap(({ from }) => from ?? [])),
      reference: way.reference,
      reach: real.length > 0 ? "reached" : open.length > 0 ? "doubtful" : "guarded",
      reason: real.length === 0 && open.length > 0 ? evidence.doubtAbout(way) : undefined,
      way,
    };
  });
  return { linker, reach, reflection, failures, blame };
}

/** How far up from a broken reference its guard is looked for. */
const MOST_GUARDING = 400;

/**
 * Of the failures in some classes, those that their own library reaches only behind a guard. The roots are those
 * classes, and what leads to them within their entries.
 */
export function guardedIn(space: ClassSpace, users: Users, classes: string[]): Graded[] {
  const entryOf = (name: string): string | undefined => space.index.copiesOf(`${name}.class`)[0]?.location;
  const entries = new Set(classes.map(entryOf));
  const roots = new Set(classes);
  for (let added = classes; added.length > 0 && roots.size < classes.length + MOST_GUARDING; ) {
    added = users.naming(added).filter((name) => !roots.has(name) && entries.has(entryOf(name)));
    for (const name of added) roots.add(name);
  }
  return survey(new Linker(space), { classes: [...roots], scanned: [] }).failures.filter(
    ({ reach }) => reach === "guarded",
  );
}
