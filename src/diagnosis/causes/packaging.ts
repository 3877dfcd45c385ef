// Signatures, split packages, two loaders, and files that were not packed.

import { forBuildTool } from "../../checks/build-text.js";
import type { Body, Cause, Description } from "../../checks/cause.js";
import { forServerLibrary } from "../../checks/fix-words.js";
import { signatureAdvice } from "../../checks/launch.js";
import { splitCauses } from "../../checks/packages.js";
import { baseName, binaryName, isClassFile } from "../../classfile/class-names.js";
import type { OpenEntry } from "../../classpath/entry.js";
import { signatureCheck } from "../../classpath/signature-check.js";
import { isSigned, signatureFiles } from "../../classpath/signatures.js";
import { ifReadable } from "../../errors.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import type { Change } from "../../remedies/changed-launch.js";
import type { Goal } from "../../remedies/mender.js";
import type { Fix } from "../../report.js";
import { listed } from "../../system/wording.js";
import type { Case, Diagnosis } from "../case.js";
import { inCommand } from "./elements.js";

export function brokenSignature(subject: Case, file: string | undefined): Diagnosis {
  const { space, mender } = subject;
  const faultOf = (entry: OpenEntry): string | undefined => {
    const check = isSigned(entry) ? signatureCheck(entry) : undefined;
    const resource = file === undefined ? undefined : entry.container.find(file);
    return check?.whole ?? (resource && ifReadable(() => check?.of(resource)));
  };
  const [entry, ...others] = space.entries.filter(faultOf);
  if (entry === undefined) {
    const diagnosis = subject.cannotReproduce(
      subject.hasClasspath
        ? "every signed jar on it matches its signature"
        : "A jar has kept signature files that do not match it, as a fat jar does",
      "broken-signature",
    );
    return subject.hasClasspath
      ? diagnosis
      : {
          ...diagnosis,
          advice:
            "Leave META-INF/*.SF, *.RSA, *.DSA and *.EC out when it is packed. Name the jar, and jwhich says which they are.",
        };
  }
  const files = signatureFiles(entry);
  const excludes = ["SF", "RSA", "DSA", "EC"].map((suffix) => `META-INF/*.${suffix}`);
  const fixes: Fix[] = [
    // zip takes a name for a pattern, and a leading dash for a flag.
    {
      kind: "command",
      title: "To drop them from this jar",
      text: space.quote(
        "zip",
        "-d",
        space.pathOf(entry.location).replace(/^-/, "./-"),
        ...excludes.filter((pattern) => files.some((name) => name.toUpperCase().endsWith(pattern.slice(10)))),
      ),
    },
    ...forBuildTool(space, [
      {
        kind: "maven",
        title: "In the shade plugin's <configuration>",
        text: `<filters><filter><artifact>*:*</artifact><excludes>${excludes.map((each) => `<exclude>${each}</exclude>`).join("")}</excludes></filter></filters>`,
      },
      {
        kind: "gradle",
        title: "In the task that packs it",
        text: `exclude(${excludes.map((each) => `"${each}"`).join(", ")})`,
      },
    ]),
  ];
  const isMet: Goal["isMet"] = (trial) => !trial.space.entries.some(faultOf);
  const version = space.artifactOf(entry)?.version;
  const originals = [...mender.replacements(space, entry)].filter(
    (change) => "found" in change && version !== undefined && change.found.coordinates?.version === version,
  );
  const { words } = subject.remedy({ isMet, changes: originals }, { advice: signatureAdvice(space, entry), fixes });
  const message = `${space.label(entry.location)} holds ${listed(files)}, and ${faultOf(entry)?.replace(/^it /, `${file} `)}`;
  return {
    verdict: "confirmed",
    cause: "broken-signature",
    rule: "broken-signature",
    culprits: [entry, ...others].map(({ location }) => location),
    message,
    ...words,
  };
}

export function splitPackage(subject: Case, folder: string): Diagnosis {
  const { space } = subject;
  const splitIn = (each: ClassSpace): Cause | undefined => {
    const classes = each.packages
      .classesIn(each.packages.byFolder.get(folder) ?? [])
      .map(({ name, file }) => ({ name, entry: each.entries[each.index.ownerOf(file)] }));
    return splitCauses(each, [{ folder, classes }])[0];
  };
  const split = splitIn(space);
  if (split === undefined)
    return subject.cannotReproduce(
      `the package ${binaryName(folder)} does not come from jars that are signed or sealed differently`,
      "split-package",
    );
  const { message, advice, details } = split.describe(split.items) as Description & Body;
  const { entries } = split;
  // One of them may hold the whole package, and hide the others' part of it.
  const changes = [
    ...entries.map((entry): Change => ({ kind: "remove", entry })),
    ...entries.slice(1).map((entry): Change => ({ kind: "ahead", entry, of: entries[0] })),
  ];
  const names = space.packages.classesIn(space.packages.byFolder.get(folder) ?? []).map(({ name }) => name);
  const isUsed = (name: string): boolean => subject.error.text.includes(binaryName(name));
  const isMet: Goal["isMet"] = (trial) =>
    splitIn(trial.space) === undefined &&
    names.filter(isUsed).every((name) => trial.space.index.copiesOf(name).length > 0);
  const { words } = subject.remedy({ isMet, changes }, { advice });
  return {
    verdict: "confirmed",
    cause: "split-package",
    rule: "split-package",
    culprits: entries,
    message,
    details,
    ...words,
  };
}

export function twoLoaders(subject: Case, owner: string, loaders: string[]): Diagnosis {
  const { space, mender } = subject;
  const file = `${owner}.class`;
  const listedCopies = space.indexedCopies(file).map(({ location }) => location);
  const near = [
    ...mender.search.findNear({ name: file, holds: (container) => container.find(file) !== undefined }),
  ].map((found) => found.path);
  const holders = [...listedCopies, ...near];
  const [inServer, inApplication] = [true, false].map((wanted) =>
    listedCopies.filter((each) => (space.entryAt(each)?.loader === "server") === wanted),
  );
  const isShared = inServer.length > 0 && inApplication.length > 0;
  const details = [
    ...(loaders.length === 0
      ? []
      : [
          `The loaders are ${listed(
            loaders.map((loader) => (loader === "'app'" ? "the application's ('app')" : loader)),
            4,
          )}.`,
        ]),
    ...(listedCopies.length === 0
      ? []
      : [
          `On the classpath it is in ${listed(
            listedCopies.map((each) => space.pathOf(each)),
            5,
          )}.`,
        ]),
    ...(near.length === 0
      ? []
      : [
          `Off the classpath it is in ${listed(
            near.map((each) => space.pathOf(each)),
            5,
          )}.`,
        ]),
  ];
  const advice = isShared
    ? forServerLibrary(space.labelList(inApplication))
    : loaders.some((loader) => loader.includes("RestartClassLoader"))
      ? "Spring Boot's DevTools loads your classes anew on each restart. Set spring.devtools.restart.enabled=false, or name the library under restart.include in META-INF/spring-devtools.properties."
      : `Let one loader define it: take it out of the inner loader's jars (in Maven, the scope provided), and let that loader ask its parent.${holders.length < 2 ? " One jar can be read by both loaders." : ""}`;
  const message = `Two class loaders each define ${binaryName(owner)}, and to the JVM those are two classes`;
  return {
    verdict: "confirmed",
    cause: "two-loaders",
    rule: "incompatible-change",
    name: file,
    loadedFrom: listedCopies[0],
    culprits: isShared ? inApplication : holders.slice(1),
    caller: subject.caller(subject.callerOf(owner, true)),
    message,
    details,
    advice,
  };
}

export function duplicateClass(subject: Case, owner: string): Diagnosis {
  const { space, error } = subject;
  const copies = space.index.copiesOf(`${owner}.class`).map(({ location }) => location);
  const holders =
    copies.length > 1
      ? space.labelList(copies)
      : (/found in (?:the following )?modules:? (.+)/.exec(error.text)?.[1] ?? "two of the build's inputs");
  const advice =
    "Keep one of them, and exclude the other where it is pulled in. jwhich --dupes on their jars says which.";
  return {
    verdict: "confirmed",
    cause: "shadowed-class",
    rule: "different-classes",
    name: `${owner}.class`,
    culprits: copies.slice(1),
    message: `${binaryName(owner)} is in ${holders}`,
    root: holders,
    advice,
  };
}

export function missingResource(subject: Case, written: string, isBundle: boolean): Diagnosis {
  const { space, mender } = subject;
  const name = isBundle ? `${written.replaceAll(".", "/")}.properties` : written.replace(/^\/+/, "");
  const isMet: Goal["isMet"] = ({ space: each }) =>
    [name, ...(isBundle ? [name.replace(/properties$/, "class")] : [])].some((file) => each.copies(file).length > 0);
  const [copy] = space.copies(name);
  if (copy !== undefined && subject.hasClasspath)
    return {
      name,
      loadedFrom: copy.location,
      ...subject.cannotReproduce(`${name} is in ${space.pathOf(copy.location)}`, null),
    };
  const common = { name, rule: "missing-resource", caller: subject.caller(subject.callerOf("", true)) } as const;
  const mistake = inCommand(subject, isMet);
  if (mistake !== undefined) return { ...mistake, ...common };

  const stem = baseName(isBundle ? written.replace(/\.properties$/, "").replaceAll(".", "/") : name)
    .replace(/\.\w+$/, "")
    .toLowerCase();
  const isAlike = (other: string): boolean =>
    !isClassFile(other) &&
    baseName(other)
      .toLowerCase()
      .replace(/(_\w+)?\.\w+$/, "") === stem;
  const alike = [...space.index.names()]
    .filter(isAlike)
    .slice(0, 3)
    .map((other) => `${space.label(space.index.copiesOf(other)[0].location)} has ${other}.`);
  // A file of that name in some library is another's.
  function* changes(): Generator<Change> {
    for (const found of mender.search.findNear({ name, holds: (container) => container.find(name) !== undefined }))
      yield { kind: "add", found };
  }
  const advice =
    alike.length > 0
      ? `Ask for it by its whole path from the root of its entry${isBundle ? ", with dots and no suffix" : ""}, or move it.`
      : "Put the folder that holds it on the classpath, or pack it: Maven and Gradle take resources from src/main/resources only.";
  const { words, notes } = subject.remedy({ isMet, changes: changes() }, { advice });
  return {
    ...common,
    verdict: "confirmed",
    cause: "missing-resource",
    message: `The classpath has no ${name}`,
    details: [...alike, ...notes],
    ...words,
  };
}
