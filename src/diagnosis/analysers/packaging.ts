// Signatures, split packages, other class loaders, and files that were not packed.

import type { Fault } from "../../checks/fault.js";
import { splitFaults } from "../../checks/packages.js";
import { isOfOtherApi, otherApiFault } from "../../checks/server.js";
import { baseName, binaryName, internalName, isClassFile } from "../../classfile/class-names.js";
import { type Coordinates, guessCoordinates, parseCoordinates } from "../../classpath/artifact.js";
import { locationsOf, type OpenEntry } from "../../classpath/entry.js";
import { signatureCheck } from "../../classpath/signature-check.js";
import { isSigned, signatureFiles } from "../../classpath/signatures.js";
import { isCopyOf } from "../../comparison/losses.js";
import { RESTARTING_LOADER, SERVLET_API } from "../../ecosystem/frameworks.js";
import { ifReadable } from "../../errors.js";
import { removals } from "../../fixes/candidates.js";
import type { Change } from "../../fixes/change.js";
import type { Shows } from "../../fixes/check-fix.js";
import type { Goal } from "../../fixes/fix-search.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import type { ClasspathClass } from "../../linkage/class-info.js";
import { type Case, topClass } from "../case.js";
import { type Answer, confirmed, type Diagnosis, likely, type MissingClass } from "../diagnosis.js";
import { type CommandFact, mistakeInCommand } from "./command.js";

export type PackagingFact =
  | { kind: "broken-signature"; entry: OpenEntry; reason: string; files: string[] }
  /** A check would find the same, and has the words for it. */
  | { kind: "fault"; fault: Fault }
  | { kind: "servlet-api-of-server"; own: string }
  | { kind: "two-loaders"; onClasspath: string[]; near: string[]; isServers: boolean; isRestarted: boolean }
  | { kind: "maven-plugin"; plugin: string; holder: Coordinates | undefined }
  /** `alike` are files of about that name. */
  | { kind: "missing-resource"; alike: string[] };

/** A plugin has a class loader of its own, which sees nothing of the project's classpath. */
export function mavenPlugin({ symptom, error, space, candidates }: Case): Answer<PackagingFact> {
  const plugin = error?.plugin;
  if (
    plugin === undefined ||
    space.entries.some((entry) => guessCoordinates(entry.location).name === parseCoordinates(plugin).name)
  )
    return undefined;
  const name = "owner" in symptom ? `${symptom.owner}.class` : undefined;
  const isMissing = symptom.kind === "missing-class";
  const [holder] =
    isMissing && name ? candidates.search.find({ name, holds: (container) => container.find(name) !== undefined }) : [];
  return likely(
    isMissing ? "missing-library" : "wrong-version",
    { kind: "maven-plugin", plugin, holder: holder?.coordinates },
    { name },
  );
}

export function brokenSignature({ symptom, space, candidates }: Case<"signature">): Answer<PackagingFact> {
  const faultOf = (entry: OpenEntry): string | undefined => {
    const check = isSigned(entry) ? signatureCheck(entry) : undefined;
    const resource = symptom.file === undefined ? undefined : entry.container.find(symptom.file);
    return check?.whole ?? (resource && ifReadable(() => check?.of(resource)));
  };
  const broken = symptom.entry ? [symptom.entry] : space.entries.filter(faultOf);
  const [entry] = broken;
  if (entry === undefined) return undefined;
  const version = space.artifactOf(entry)?.version;
  const originals = [...candidates.replacements(space, entry)].filter(
    ({ found }) => version && found.coordinates?.version === version,
  );
  const fact = { kind: "broken-signature", entry, reason: faultOf(entry) ?? "", files: signatureFiles(entry) } as const;
  const goal: Goal = { shows: (trial) => trial.space.entries.some(faultOf), candidates: originals };
  return confirmed("broken-signature", fact, { culprits: locationsOf(broken), goal });
}

export function splitPackage({ symptom: { folder }, space, error }: Case<"split">): Answer<PackagingFact> {
  const classesIn = ({ packages, entries, index }: ClassSpace): { name: string; entry: OpenEntry }[] =>
    packages
      .classesIn(packages.byFolder.get(folder) ?? [])
      .map(({ name, file }) => ({ name, entry: entries[index.ownerOf(file)] }));
  const splitIn = (each: ClassSpace): Fault | undefined => splitFaults(each, [{ folder, classes: classesIn(each) }])[0];
  const fault = splitIn(space);
  if (fault === undefined) return undefined;
  const [first, ...others] = fault.entries;
  // One of them may hold the whole package, and hide the others' part of it.
  const copies = fault.entries.filter((entry) =>
    fault.entries.some((other) => other !== entry && isCopyOf(space, space.positionOf(entry), space.positionOf(other))),
  );
  const candidates = [...removals(copies), ...others.map((entry): Change => ({ kind: "ahead", entry, of: first }))];
  const named = classesIn(space).filter(({ name }) => error?.text.includes(binaryName(name)));
  const shows: Shows = (trial) =>
    splitIn(trial.space) !== undefined || named.some(({ name }) => !trial.linker.loads(internalName(name)));
  return confirmed("split-package", { kind: "fault", fault }, { culprits: fault.entries, goal: { shows, candidates } });
}

/** The files show both loaders only for an application and its server. */
export function twoLoaders(subject: Case<"two-loaders">): Answer<PackagingFact> {
  const { symptom, space, candidates } = subject;
  const name = `${symptom.owner}.class`;
  const onClasspath = locationsOf(space.indexedCopies(name));
  const near = Array.from(candidates.search.nearWith(name), (found) => found.path);
  if (onClasspath.length + near.length === 0) return undefined;
  const own = onClasspath.filter((each) => space.entryAt(each)?.loader !== "server");
  const isServers = own.length > 0 && own.length < onClasspath.length;
  const isRestarted = symptom.loaders.some((loader) => RESTARTING_LOADER.test(loader));
  return (isServers ? confirmed : likely)(
    "two-loaders",
    { kind: "two-loaders", onClasspath, near, isServers, isRestarted },
    {
      name,
      loadedFrom: onClasspath[0],
      culprits: isServers ? own : [...onClasspath, ...near].slice(1),
      caller: topClass(subject),
    },
  );
}

export function lackedServletApi(subject: Case, { owner, caller, about }: MissingClass): Answer<PackagingFact> {
  const diagnosis = isOfOtherApi(subject.space, owner) ? writtenForOtherApi(subject, caller) : undefined;
  return diagnosis && { ...about, ...diagnosis };
}

/** The application is written for one name of the Servlet API, and its server has the other. */
export function otherServletApi(subject: Case<"other-api">): Answer<PackagingFact> {
  const { symptom, linker, error } = subject;
  const clazz = linker.classpathClass(symptom.owner);
  const api = clazz && linker.supertypes(clazz).find((each) => SERVLET_API.packages.test(each?.name ?? ""));
  const own = api?.name.split("/")[0];
  const isOther = clazz !== undefined && own !== undefined && !error?.text.includes(` ${own}.`);
  return (
    writtenForOtherApi(subject, clazz) ??
    (isOther
      ? likely(
          "renamed-package",
          { kind: "servlet-api-of-server", own },
          { caller: clazz, culprits: [clazz.copy.location] },
        )
      : undefined)
  );
}

function writtenForOtherApi(
  { space, linker }: Case,
  caller: ClasspathClass | undefined,
): Diagnosis<PackagingFact> | undefined {
  const fault = otherApiFault(linker, caller && linker.supertypes(caller));
  return (
    fault &&
    confirmed(
      "renamed-package",
      { kind: "fault", fault },
      { culprits: fault.culprits, caller, root: space.launch.server?.name },
    )
  );
}

export function missingResource(subject: Case<"resource">): Answer<PackagingFact | CommandFact> {
  const { symptom, space, trial, candidates, hasClasspath } = subject;
  const bundle = symptom.name.replaceAll(".", "/");
  const name = symptom.isBundle ? `${bundle}.properties` : symptom.name.replace(/^\/+/, "");
  const shows: Shows = (each) =>
    [name, ...(symptom.isBundle ? [`${bundle}.class`] : [])].every((file) => each.space.copies(file).length === 0);
  if (!hasClasspath || !shows(trial)) return undefined;
  const about = { name, caller: topClass(subject) };
  const stemOf = (file: string): string =>
    baseName(file)
      .toLowerCase()
      .replace(/(_\w+)?\.\w+$/, "");
  const stem = stemOf(symptom.isBundle ? name.replace(/\/properties(?=\.properties$)/, "") : name);
  const alike = [...space.index.names()].filter((other) => !isClassFile(other) && stemOf(other) === stem).slice(0, 3);
  // A file of that name in a repository is another library's.
  const near = Array.from(candidates.search.nearWith(name), (found): Change => ({ kind: "add", found }));
  return (
    mistakeInCommand(subject, { shows, about }) ??
    confirmed("missing-resource", { kind: "missing-resource", alike }, { ...about, goal: { shows, candidates: near } })
  );
}
