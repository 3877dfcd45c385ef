// The rules about modules: what keeps them from starting, and what they hide.

import { binaryName, packagesOf } from "../classfile/class-names.js";
import { areAlike } from "../comparison/contents.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Matcher } from "../indexer/pattern.js";
import type { BootLayer } from "../modules/boot-layer.js";
import type { LayerProblem, Module, Split } from "../modules/module.js";
import { isOfJdk } from "../modules/module.js";
import { splitsAmong } from "../modules/resolve.js";
import type { Rule, Severity } from "../report.js";
import { agreeing, counted, listed } from "../system/wording.js";
import type { Cause } from "./cause.js";
import { Gathered } from "./cause.js";
import { FOR_SHARED_PACKAGE, forNewerCode } from "./fix-words.js";

/** What the JVM says before it loads a class. */
export function layerCause(space: ClassSpace, problem: LayerProblem): Cause {
  const cause = (
    rule: Rule,
    entries: string[],
    names: string[],
    message: string,
    advice: string,
    details?: string[],
  ): Cause => ({
    entries,
    items: names.map((name) => ({ name })),
    stops: true,
    describe: () => ({
      rule,
      severity: "error",
      message,
      advice,
      details,
      culprits: entries.filter((each) => !isOfJdk(each.slice("jrt:/".length))),
    }),
  });
  if (problem.kind === "unusable") {
    const { location, reason, isTooNew } = problem;
    const advice = isTooNew
      ? `${forNewerCode("it")}.`
      : /identifier/.test(reason)
        ? "Rename the file, give it an Automatic-Module-Name, or put it on the classpath."
        : "Take it off the module path. A jar that cannot be a module may still work on the classpath.";
    return cause(
      isTooNew ? "class-version" : "missing-module",
      [location],
      [],
      `java rejects ${space.label(location)} as a module: ${reason}`,
      advice,
    );
  }
  if (problem.kind === "not-found") {
    const { name, requiredBy } = problem;
    const asker = requiredBy === undefined ? "the command asks for" : `${moduleWords(space, requiredBy)} requires`;
    const limited = space.layer?.finder.find(name);
    const message = `The module ${name}, which ${asker}, is ${limited ? "left out by --limit-modules" : isOfJdk(name) ? "not in this JDK" : "not on the module path"}`;
    const advice = limited ? "Add it to --limit-modules." : "Put its jar on the module path.";
    return cause("missing-module", [], [name], message, advice);
  }
  const { modules } = problem;
  const entries = modules.map(({ location }) => location);
  if (problem.kind === "split") return { ...splitCause(space, problem, "error"), stops: true };
  return problem.kind === "twice"
    ? cause(
        "missing-module",
        entries,
        [modules[0].name],
        `${space.labelList(entries)} are each the module ${modules[0].name}, and java takes no two of a name from one folder`,
        "Keep one of them.",
      )
    : cause(
        "missing-module",
        entries,
        modules.map(({ name }) => name),
        `${listed(
          modules.map((each) => moduleWords(space, each)),
          5,
        )} require each other in a circle`,
        "Take one of those requires out, or use releases that were built together.",
      );
}

export function moduleWords(space: ClassSpace, { name, location }: Module): string {
  return location.startsWith("jrt:")
    ? `${isOfJdk(name) ? "the JDK's " : ""}${name}`
    : `${name} (${space.label(location)})`;
}

function splitCause(space: ClassSpace, { modules, packages }: Split, severity: Severity): Cause {
  const names = listed(modules.map((each) => moduleWords(space, each)));
  return {
    entries: modules.map(({ location }) => location),
    items: packages.map((name) => ({ name: `${name}/` })),
    describe: (items) => ({
      rule: "split-package",
      severity,
      culprits: modules.flatMap(({ entry }) => entry?.location ?? []),
      message: `The modules ${names} each hold ${listed(items.map(({ name }) => binaryName(name.slice(0, -1))))}`,
      details: [
        `A package may be in one module only, so java does not start${severity === "error" ? "" : " once both are resolved"}.`,
      ],
      advice: FOR_SHARED_PACKAGE,
    }),
  };
}

/** For `--dupes`: modules that another hides, and packages that a module shares. */
export function moduleCauses(space: ClassSpace, layer: BootLayer, matches: Matcher | undefined): Cause[] {
  const observable = layer.finder.all();
  const dormant = splitsAmong(observable).filter(
    ({ modules }) => modules.filter((each) => layer.isResolved(each)).length < 2,
  );
  const isTwice = (module: Module): boolean =>
    layer.problems.some((each) => each.kind === "twice" && each.modules.includes(module));
  const hidden = layer.modules.filter(
    (each) => each.hiddenBy && each.hiddenBy.location !== each.location && !isTwice(each),
  );
  return [
    ...(matches
      ? []
      : [
          ...hidden.map((each) => hiddenCause(space, each)),
          ...dormant.map((each) => splitCause(space, each, "warning")),
        ]),
    ...ownedPackageCauses(space, layer, matches),
  ];
}

function hiddenCause(space: ClassSpace, module: Module): Cause {
  const winner = module.hiddenBy as Module;
  const entries = [winner.location, module.location];
  const versions = [winner, module].map(({ info }) => info.version);
  const severity = winner.entry === undefined ? "warning" : haveSameClasses(winner, module) ? "note" : undefined;
  return {
    entries,
    items: [{ name: module.name }],
    winners: [winner.location],
    describe: () => ({
      rule: "hidden-module",
      severity,
      winner: winner.location,
      culprits: [module.location],
      message: `${winner.entry ? space.label(winner.location) : "The JDK"} hides ${space.label(module.location)}: both are the module ${module.name}${severity === "note" ? ", with the same classes" : ""}`,
      details:
        versions.every(Boolean) && versions[0] !== versions[1]
          ? [`Version ${versions[0]} is found, and ${versions[1]} is never looked at.`]
          : [],
      advice: winner.entry
        ? "Remove the one that is not wanted: java takes the first module of a name, whole."
        : "Remove it, or give it with --upgrade-module-path.",
    }),
  };
}

function haveSameClasses(a: Module, b: Module): boolean {
  const [own, others] = [a, b].map(({ entry }) => {
    const names = entry?.container.list().names;
    return names?.containing(".class").map((position) => names.name(position)) ?? [];
  });
  return (
    own.length === others.length &&
    own.every((name) => {
      const [first, second] = [a, b].map(({ entry }) => entry?.container.find(name));
      return first !== undefined && second !== undefined && areAlike(first, second);
    })
  );
}

/** The classes on the classpath that a module keeps from loading, and does not have itself. */
function ownedPackageCauses(space: ClassSpace, layer: BootLayer, matches: Matcher | undefined): Cause[] {
  const { index, packages, entries } = space;
  const gathered = new Gathered();
  for (const [folder, runs] of packages.byFolder) {
    const owner = layer.ownerOf(folder);
    const outside = runs.filter((run) => (entries[run.owner].loader ?? "boot") === "boot");
    if (owner?.entry === undefined) continue;
    for (const { name, file } of packages.classesIn(outside).filter(({ name }) => matches?.(name) ?? true)) {
      const { location } = entries[index.ownerOf(file)];
      gathered.add("owned", [owner.location, location], { name }, (items) => ({
        rule: "split-package",
        culprits: [location],
        message: `${counted(items.length, "class")} of ${space.label(location)} never ${agreeing(items.length, "loads", "load")}: the module ${moduleWords(space, owner)} owns ${listed([...packagesOf(items)].map(binaryName))}`,
        advice: `Put both on the classpath, or add the classes to the module: ${space.quote("--patch-module", `${owner.name}=${space.pathOf(location)}`)}`,
      }));
    }
  }
  return gathered.all();
}
