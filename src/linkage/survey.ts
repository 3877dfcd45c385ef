// All that fails to link on a classpath, each failure graded by how the program reaches it.

import type { Item } from "../report.js";
import { groupBy } from "../system/collections.js";
import { Blame } from "./blame.js";
import type { Declarations } from "./declarations.js";
import type { Linker } from "./linker.js";
import { keyOf } from "./problems.js";
import { Evidence } from "./reach/evidence.js";
import type { Break } from "./reach/reach.js";
import { Reach } from "./reach/reach.js";
import { Reflection } from "./reach/reflection.js";
import type { Roots } from "./reach/roots.js";
import { spreadFrom } from "./reach/roots.js";
import type { Failure } from "./walk.js";

export type Grade = NonNullable<Item["reach"]>;

export interface Graded extends Failure {
  /** Undefined where there is no root to reach anything from. */
  reach?: Grade;
  /** Why a failure that is reached may not stop the program. */
  reason?: string;
  /** The way in which it is reached best. */
  way?: Break;
}

export interface Survey {
  linker: Linker;
  reach: Reach;
  reflection: Reflection;
  declarations: Declarations;
  blame: Blame;
  /** Those that are reached, if only behind a guard. */
  failures: Graded[];
}

export function survey(linker: Linker, roots: Roots): Survey {
  const reach = new Reach(linker);
  const reflection = new Reflection(reach);
  spreadFrom(reach, reflection, roots);
  const blame = new Blame(linker);
  const { libraries, declarations } = blame;
  const breaks = [...reach.breaks.values()].filter(({ exposure }) => exposure !== undefined);
  const evidence = new Evidence(reach, libraries, declarations, roots, breaks);
  const failures = Array.from(groupBy(breaks, ({ problem }) => keyOf(problem)).values(), (ways): Graded => {
    const open = ways.filter(({ isExposed }) => isExposed).sort((a, b) => a.level - b.level);
    const real = open.filter((way) => evidence.doubtAbout(way) === undefined);
    const counted = real.length > 0 ? real : open.length > 0 ? open : ways;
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
  return { linker, reach, reflection, declarations, failures, blame };
}
