// What stops a program apart from its references: the command, the main class, signatures, services and seals.

import type { Survey } from "../callgraph/survey.js";
import { packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { mainClassName } from "../classpath/launch.js";
import { guardsPackages } from "../classpath/manifest.js";
import { signatureCheck } from "../classpath/signature-check.js";
import { isSigned } from "../classpath/signatures.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { classesInWebXml } from "../launch/application/web-xml.js";
import { isOnClasspath } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import { mainProblemOf } from "../linkage/main-class.js";
import { LEVEL } from "../summaries/edge-condition.js";
import type { Symptom } from "../symptoms/symptom.js";
import { groupBy } from "../system/collections.js";
import { type Fault, type FaultFact, plainFault } from "./fault.js";
import { splitFaults } from "./packages.js";

export function mainClassFaults(linker: Linker): Fault[] {
  const { launch, layer } = linker.space;
  const { failure, main, command } = launch;
  if (failure !== undefined) {
    const symptom = { kind: "jar-file", file: command?.main ?? "" } as const;
    const examine = command?.options.includes("-jar") ? () => ({ symptom }) : undefined;
    return [
      plainFault("cannot-start", [], { kind: "rejected-command", failure }, { stops: true, culprits: [], examine }),
    ];
  }
  // The JVM gets to the main class only once the modules have started.
  const found = main === undefined || layer?.problems.length ? undefined : mainClassProblem(linker);
  if (found === undefined) return [];
  const { entries, ...fact } = found;
  const owner = mainClassName(launch);
  const symptom: Symptom =
    owner === undefined
      ? { kind: "main-attribute", file: main?.header?.entry ?? "" }
      : { kind: linker.loads(owner) ? "no-main" : "main-class", owner };
  const items = owner === undefined ? [] : [{ name: `${owner}.class` }];
  return [{ rule: "cannot-start", entries, items, fact, culprits: entries, stops: true, examine: () => ({ symptom }) }];
}

function mainClassProblem(linker: Linker): (FaultFact & { kind: "main-class"; entries: string[] }) | undefined {
  const { launch, layer } = linker.space;
  const kind = "main-class";
  const name = mainClassName(launch);
  const archive = launch.main?.header === undefined ? [] : [launch.main.header.entry];
  const module = layer?.resolved.get(launch.modules?.main ?? "");
  if (name === undefined)
    return { kind, problem: "unnamed", module: module?.name, entries: module ? [module.location] : archive };
  const clazz = linker.classOf(name);
  if (module !== undefined && !(module.packages.has(packageOf(name)) && clazz))
    return { kind, problem: "missing", module: module.name, entries: [] };
  if (clazz?.copy === undefined)
    return linker.isUnchecked(name) ? undefined : { kind, problem: "missing", entries: archive };
  const entries = isOnClasspath(clazz) ? [clazz.copy.location] : [];
  // A class that is too new or damaged is reported as any other is.
  if (clazz.failure?.kind === "wrong-name" || clazz.failure?.kind === "blocked")
    return { kind, problem: "unloadable", reason: clazz.failure.reason, entries };
  const problem = clazz.failure === undefined ? mainProblemOf(linker, clazz) : undefined;
  return problem && { kind, problem, entries };
}

/** A server refuses to deploy such a WAR, and its listeners, filters and servlets cannot be known. */
export function webXmlFaults({ launch: { webXml } }: ClassSpace): Fault[] {
  if (webXml === undefined || classesInWebXml(webXml.bytes) !== undefined) return [];
  return [plainFault("cannot-start", [], { kind: "malformed-web-xml" }, { stops: true, culprits: [] })];
}

/** What the classes that a program reaches show, beside their references. */
export function reachedFaults(surveyed: Survey): Fault[] {
  return [...signatureFaults(surveyed), ...providerFaults(surveyed), ...reachedSplitFaults(surveyed)];
}

function signatureFaults({ reach }: Survey): Fault[] {
  const signed = reach
    .usedClasses()
    .filter(({ clazz: { copy } }) => copy?.entry?.loader !== "boot" && copy?.entry && isSigned(copy.entry));
  return [...groupBy(signed, ({ clazz }) => clazz.copy?.entry as OpenEntry)].flatMap(([entry, classes]): Fault | [] => {
    const check = signatureCheck(entry);
    const broken = classes.flatMap(({ clazz: { name, copy }, node }) => {
      const detail = check.whole ?? (copy && ifReadable(() => check.of(copy.resource)));
      return detail === undefined ? [] : { name: `${name}.class`, detail, node };
    });
    if (broken.length === 0) return [];
    const isSure =
      broken.some(({ node }) => reach.graph.levelOf(node) < LEVEL.guessed) && entry.origin.kind !== "nested";
    const isWhole = check.whole !== undefined;
    return {
      rule: "broken-signature",
      severity: isSure ? undefined : "warning",
      entries: [entry.location],
      items: (isWhole ? broken.slice(0, 1) : broken).map(({ node, ...item }) => ({
        ...item,
        chain: reach.chainTo(node),
      })),
      stops: true,
      fact: { kind: "broken-signature", isWhole },
      examine: () => ({ symptom: { kind: "signature", file: broken[0].name, entry } }),
    };
  });
}

function providerFaults({ reach, reflection }: Survey): Fault[] {
  const reached = reflection.brokenProviders.filter(({ node }) => reach.graph.isUnguarded(node));
  return Array.from(groupBy(reached, ({ location, file }) => `${location}\0${file}`).values(), (group) => {
    const [{ location, file, node, service, name: provider }] = group;
    return {
      rule: "broken-provider",
      severity: reach.graph.levelOf(node) < LEVEL.guessed ? undefined : "warning",
      entries: [location],
      items: group.map(({ name, detail }) => ({ name: `${name}.class`, detail, chain: reach.chainTo(node) })),
      stops: true,
      fact: { kind: "broken-provider", file },
      examine: () => ({ symptom: { kind: "bad-provider", service, provider, isForeign: false } }),
    };
  });
}

/** A package that the program reaches in two entries, across a seal or from two signers. */
function reachedSplitFaults({ linker, reach }: Survey): Fault[] {
  const reached = reach.usedClasses().flatMap(({ clazz, level }) => (level < LEVEL.guessed ? clazz : []));
  const packages = Array.from(
    groupBy(reached.filter(isOnClasspath), ({ packageName }) => packageName),
    ([folder, classes]) => ({
      folder,
      classes: classes.map(({ name, copy }) => ({ entry: copy.entry, name: `${name}.class` })),
    }),
  );
  const guarded = packages.filter(({ classes }) => classes.some(({ entry }) => guardsPackages(entry.manifest)));
  return splitFaults(linker.space, guarded).map((fault) => ({ ...fault, stops: true, severity: "error" }));
}
