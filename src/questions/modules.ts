// What every question adds where the launch has modules.

import type { Cause } from "../checks/cause.js";
import { amended } from "../checks/cause.js";
import { layerCause } from "../checks/modules.js";
import { packageOf } from "../classfile/class-names.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { LayerProblem } from "../modules/module.js";
import type { SearchOptions } from "../remedies/search.js";
import type { Explanation, Hint, Lookup, Question } from "../report.js";
import { unique } from "../system/collections.js";

/** Each takes a search and a trial, and the first fix often mends the rest. */
const MOST_MENDED = 2;

/** What keeps the modules from starting. A check also looks for a fix that works. */
export async function layerCauses(
  space: ClassSpace,
  question: Question,
  options: SearchOptions,
  explanations: Explanation[] = [],
): Promise<Cause[]> {
  // An explanation has made its own finding of the same.
  const isExplained = (problem: LayerProblem): boolean => {
    const { describe, items } = layerCause(space, problem);
    return explanations.some(({ message }) => message === describe(items).message);
  };
  const problems = (space.layer?.problems ?? []).filter((problem) => !isExplained(problem));
  const advising = question === "check" && problems.length > 0 ? await import("../diagnosis/explain.js") : undefined;
  return problems.map((problem, at) => {
    const cause = layerCause(space, problem);
    if (advising === undefined || at >= MOST_MENDED) return cause;
    return amended(cause, () => advising.layerAdvice(space, problem, options));
  });
}

/** The copies of a name that lie in a module, where no class loader finds them. */
export function moduleHints(space: ClassSpace, { name, copies }: Lookup): Hint[] {
  const { layer } = space;
  const dormant = layer?.unresolvedHolderOf(name);
  const modules = unique([...(layer?.modules ?? []), ...(dormant ? [dormant] : [])]);
  return modules.flatMap((module): Hint[] => {
    const { location, entry, hiddenBy } = module;
    const holds = module === dormant || entry?.container.find(name) !== undefined;
    if (!holds || copies.some((copy) => copy.entry === location)) return [];
    const owner = layer?.ownerOf(packageOf(name));
    const reason = hiddenBy
      ? `${space.pathOf(hiddenBy.location)} is the module ${module.name} too, and comes first.`
      : !layer?.isResolved(module)
        ? `its module is not resolved. ${space.quote("--add-modules", module.name)} resolves it.`
        : owner === module
          ? `the module ${module.name} does not open that package. Only its own code finds it, through Class.getResource.`
          : `the module ${owner?.name} owns that package.`;
    return [{ kind: "module", name, entry: location, message: `${space.pathOf(location)} has it, but ${reason}` }];
  });
}
