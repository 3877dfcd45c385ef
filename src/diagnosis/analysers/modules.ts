// Modules that do not start, a module that is not resolved, and a package that is not read, exported or open.

import path from "node:path";
import { layerFault } from "../../checks/modules.js";
import { binaryName, packageOf } from "../../classfile/class-names.js";
import { locationsOf, type OpenEntry } from "../../classpath/entry.js";
import { REMOVED_APIS, type RemovedApi } from "../../ecosystem/removed-apis.js";
import type { Change } from "../../fixes/change.js";
import type { Shows } from "../../fixes/check-fix.js";
import { layerChanges, onClasspathAs, optionsFor } from "../../fixes/module-changes.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { moduleOfClass } from "../../linkage/class-info.js";
import type { Failure } from "../../linkage/walk.js";
import { moduleNameOf } from "../../modules/descriptor.js";
import { isOfJdk, type LayerProblem } from "../../modules/module.js";
import type { ErrorCause, Item, Rule } from "../../report.js";
import { type Case, topClass } from "../case.js";
import { type Answer, confirmed, likely, type MissingClass, undecided } from "../diagnosis.js";

export type ModuleFact =
  /** `onClasspath` are the entries that would be the missing module. */
  | {
      kind: "failed-layer";
      problem: LayerProblem;
      items: Item[];
      removed: RemovedApi | undefined;
      onClasspath: string[];
    }
  | { kind: "named-modules"; modules: { name: string; entries: string[] }[] }
  | { kind: "unresolved-module"; module: string; requiredBy: string | undefined }
  | { kind: "closed-package" | "undeclared-use" };

const CAUSES: Partial<Record<Rule, ErrorCause>> = {
  "split-package": "split-package",
  "class-version": "class-version",
};

export function failedLayer({ symptom, space, trial, candidates }: Case<"layer">): Answer<ModuleFact> {
  const problem =
    symptom.problem ??
    space.layer?.problems.find((each) => each.kind === symptom.fault && isNamed(space, each, symptom.names));
  if (problem === undefined) return undefined;
  const fault = layerFault(problem);
  const name = problem.kind === "not-found" ? problem.name : "";
  const removed = REMOVED_APIS.find(({ modules }) => modules?.includes(name));
  const onClasspath = locationsOf(onClasspathAs(space, name));
  const cause = removed ? "removed-from-jdk" : (CAUSES[fault.rule] ?? "missing-module");
  return confirmed(
    cause,
    { kind: "failed-layer", problem, items: fault.items, removed, onClasspath },
    {
      rule: fault.rule,
      culprits: [...(fault.culprits ?? []), ...onClasspath],
      callerEntry: problem.kind === "not-found" ? problem.requiredBy?.location : undefined,
      goal: {
        shows: (each) => Boolean(each.space.layer?.problems.length),
        candidates: layerChanges(candidates, trial, problem),
      },
    },
  );
}

function isNamed(space: ClassSpace, problem: LayerProblem, names: string[]): boolean {
  if (problem.kind === "not-found") return problem.name === names[0];
  const own =
    problem.kind === "unusable"
      ? [path.basename(problem.location), space.entryAt(problem.location)?.module?.name]
      : problem.modules.map(({ name }) => name);
  return names.length === 0 || names.some((name) => own.includes(name) || own.includes(path.basename(name)));
}

/** Without the module path, the names in the error can still be traced to their jars. */
export function namedModules({ symptom: { fault, names }, space }: Case<"layer">): Answer<ModuleFact> {
  if (space.layer !== undefined) return undefined;
  const entriesNamed = (name: string): OpenEntry[] =>
    space.entries.filter(
      (entry) => moduleNameOf(entry) === name || path.basename(entry.location) === path.basename(name),
    );
  const modules = names.map((name) => ({ name, entries: locationsOf(entriesNamed(name)) }));
  const culprits = fault === "not-found" ? [] : modules.flatMap(({ entries }) => entries);
  const cause = fault === "split" ? "split-package" : "missing-module";
  const fact = { kind: "named-modules", modules } as const;
  return culprits.length > 0
    ? likely(cause, fact, { culprits, rule: cause })
    : undecided(fact, { kind: "classpath" }, { cause });
}

/** The class is in a module that is there, and that nothing has asked for. */
export function unresolvedModule(
  { space, symptom }: Case,
  { file, owner, caller, shows, about }: MissingClass,
): Answer<ModuleFact> {
  const { layer, jdk } = space;
  const holder = jdk?.modules?.holderOf(packageOf(file));
  const inJdk = holder !== undefined && jdk?.modules?.filesOf(holder).find(file) ? holder : undefined;
  const module = layer ? layer.unresolvedHolderOf(file)?.name : inJdk;
  if (module === undefined) return undefined;
  const failures: Failure[] = symptom.failures ?? [
    { rule: "missing-class", name: owner, referrers: new Set(caller && [caller]) },
  ];
  const fallback: Change[] = [
    { kind: "option", words: layer ? optionsFor(space, failures) : ["--add-modules", module] },
  ];
  const fact = { kind: "unresolved-module", module, requiredBy: caller && moduleOfClass(caller) } as const;
  return confirmed("missing-module", fact, { ...about, root: module, goal: { shows, candidates: fallback, fallback } });
}

export function closedPackage(subject: Case<"closed">): Answer<ModuleFact> {
  const { symptom, space, trial, error } = subject;
  const { module, reader, folder, flag, failures } = symptom;
  const isDeep = flag === "--add-opens";
  const source = `${module}/${binaryName(folder)}`;
  const isModelled =
    space.layer?.ownerOf(folder)?.name === module && (reader === undefined || space.layer?.resolved.has(reader));
  const shows: Shows = ({ space: { layer, launch } }) =>
    layer && isModelled
      ? layer.barrier(reader, folder, isDeep) !== undefined
      : reader !== undefined || !(isDeep ? launch.opened : launch.exported)?.includes(source);
  if (!shows(trial)) return undefined;
  const own = [
    flag,
    flag === "--add-reads" ? `${reader}=${module ?? "ALL-UNNAMED"}` : `${source}=${reader ?? "ALL-UNNAMED"}`,
  ];
  // Linked code must also read the module, which reflection need not.
  const barrier =
    isModelled && error?.text.startsWith("IllegalAccessError") ? space.layer?.barrier(reader, folder) : undefined;
  const fallback: Change[] = [
    { kind: "option", words: failures ? optionsFor(space, failures) : (barrier?.options ?? own) },
  ];
  const isJdkToClasspath = reader === undefined && isOfJdk(module ?? "");
  const holder = space.layer?.resolved.get((flag === "--add-reads" ? reader : module) ?? "")?.entry;
  const isShown = (space.layer && isModelled) || isJdkToClasspath;
  return (isShown ? confirmed : likely)(
    "module-access",
    { kind: "closed-package" },
    {
      rule: isJdkToClasspath ? "incompatible-change" : "module-access",
      caller: topClass(subject),
      culprits: holder && [holder.location],
      goal: { shows: isShown ? shows : undefined, candidates: fallback, fallback },
    },
  );
}

export function undeclaredUse(subject: Case<"undeclared-use">): Answer<ModuleFact> {
  const { module, service } = subject.symptom;
  const user = subject.space.layer?.resolved.get(module);
  if (user?.info.uses.includes(service)) return undefined;
  return (user ? confirmed : likely)(
    "module-access",
    { kind: "undeclared-use" },
    { caller: topClass(subject), culprits: user && [user.location] },
  );
}
