// The rules about entries themselves: what the JVM skips, and what jwhich could not read or follow.

import path from "node:path";
import { baseName } from "../classfile/class-names.js";
import { isClassRoot } from "../classpath/class-folders.js";
import type { OpenEntry, SkippedEntry } from "../classpath/entry.js";
import { unmodelled } from "../classpath/launch.js";
import { jarsIn } from "../classpath/wildcard.js";
import type { ClassSpace } from "../indexer/class-space.js";
import type { Unreadables } from "../indexer/unreadables.js";
import type { Item } from "../report.js";
import { groupBy } from "../system/collections.js";
import { statOf } from "../system/files.js";
import { agreeing, counted, listed } from "../system/wording.js";
import { type Cause, plainCause } from "./cause.js";

/** Build tools put such files on classpaths, where they do no harm. */
const NOT_MEANT_AS_ARCHIVE =
  /\.(pom|xml|so(\.\d+)*|dll|dylib|jnilib|exe|txt|md|properties|json|ya?ml|module|sha1|asc|tar\.gz|tgz)$/i;

/** Without `readsManifests`, a malformed one is left to the look-up that meets it. */
export function entryCauses(space: ClassSpace, readsManifests: boolean): Cause[] {
  const { classpath, launch } = space;
  const skipped = classpath.entries.filter(
    (entry): entry is SkippedEntry => entry.status !== "ok" && !entry.isExpected,
  );
  const isUnmetReference = ({ status, origin }: SkippedEntry): boolean =>
    status === "missing" && origin.kind === "manifest";
  const references = groupBy(skipped.filter(isUnmetReference), ({ origin }) => origin.from);
  const causes = [
    ...skipped.filter((entry) => !isUnmetReference(entry)).map((entry) => skippedCause(space, entry)),
    ...Array.from(references, ([jar, entries]) => unmetReferences(space, jar, entries)),
    ...[...classpath.notices, ...replacedJars(space)].map(({ entries = [], ...notice }) => plainCause(entries, notice)),
  ];
  for (const { location, manifest, loader, zip } of launch.ordered ? space.entries : []) {
    const label = (): string => space.pathOf(location);
    if (readsManifests && manifest?.fault !== undefined && loader === undefined) {
      const message = `The classes of ${label()} cannot load, and still hide later copies: its manifest is malformed (${manifest.fault.cause})`;
      causes.push(
        plainCause([location], {
          rule: "unreadable-entry",
          message,
          advice: "Correct META-INF/MANIFEST.MF, and pack the jar again.",
        }),
      );
    }
    const isApplication =
      manifest?.mentions("start-class: ") || (/\.war$/i.test(location) && zip?.names.hasPrefix("WEB-INF/"));
    if (isApplication && !launch.elements.some((element) => element.loader === "child")) {
      const message = `${label()} is an application whose classes and libraries lie in folders where java -cp does not look`;
      const advice = `To see what it loads when it runs, use --jar ${space.quote(label())}.`;
      causes.push(plainCause([location], { rule: "unmodelled", severity: "note", message, advice }));
    }
  }
  for (const { location } of space.entries.filter((entry) => lacksWildcard(space, entry))) {
    const label = space.pathOf(location);
    const message = `${label} holds jars and no class, and Java does not look for jars in a folder`;
    const advice = `Write ${space.quote(path.join(label, "*"))} to take every jar in it.`;
    causes.push(plainCause([location], { rule: "unexpanded-entry", message, advice }));
  }
  if (launch.elements.some(({ path }) => path === "")) {
    const message = "The classpath has an empty element, which Java takes for the working directory";
    const advice = "Remove the stray separator, or write . if that is meant.";
    causes.push(plainCause([launch.files.canonical(launch.cwd)], { rule: "working-directory", message, advice }));
  }
  return causes;
}

/** Whether a folder was given for the sake of its jars. It may be there for its resources once those are listed too. */
export function lacksWildcard(space: ClassSpace, { kind, origin, location }: OpenEntry): boolean {
  if (kind !== "folder" || origin.kind !== "element") return false;
  const { launch } = space;
  const isListed = (jar: string): boolean => space.positionOf(launch.files.canonical(path.join(location, jar))) >= 0;
  const { jars } = jarsIn(`${location}/`, launch);
  return jars.length > 0 && !jars.some(isListed) && isClassRoot(launch.files.reach(location)) === false;
}

function skippedCause(space: ClassSpace, { location, status, origin, reason, advice }: SkippedEntry): Cause {
  const label = status === "unexpanded" ? origin.from : space.pathOf(location);
  const message = `${space.launch.ordered ? "The JVM skips" : "Cannot search"} ${label}: ${reason}`;
  if (status === "missing" || status === "unexpanded" || status === "repeated")
    return plainCause([location], { rule: `${status}-entry`, message, advice });
  if (location.endsWith(".class")) {
    return plainCause([location], {
      rule: "unreadable-entry",
      message,
      advice: "List the folder where its package starts.",
    });
  }
  const isHarmless = NOT_MEANT_AS_ARCHIVE.test(location);
  const lighter = isHarmless ? ({ severity: "note", advice: "Such a file adds nothing to a classpath." } as const) : {};
  return plainCause([location], { rule: "unreadable-entry", message, advice, ...lighter });
}

function unmetReferences(space: ClassSpace, jar: string, entries: SkippedEntry[]): Cause {
  return {
    entries: entries.map(({ location }) => location),
    items: [],
    describe: () => ({
      rule: "missing-entry",
      severity: "note",
      message:
        entries.length === 1
          ? `The JVM skips ${space.pathOf(entries[0].location)}, which the manifest of ${space.pathOf(jar)} names: ${entries[0].reason}`
          : `The manifest of ${space.pathOf(jar)} names ${counted(entries.length, "entry")} that the JVM skips: ${listed(entries.map(({ location }) => baseName(location) || location))}`,
      advice: entries[0].advice,
    }),
  };
}

/** Under a running JVM, the file on disk may no longer be the one that it loaded from. */
function replacedJars(space: ClassSpace): ReturnType<typeof unmodelled>[] {
  const { startedAt, replaced, files } = space.launch;
  if (startedAt === undefined) return [];
  const archives = space.classpath.entries.filter(({ kind }) => kind === "archive");
  return [...new Set(archives.map(({ location }) => location.split("!/")[0]))].flatMap((location) => {
    const label = space.pathOf(location);
    const advice = "Restart the JVM to run what is on disk.";
    if (replaced?.has(location)) {
      return [
        unmodelled(
          `${label} was replaced or deleted since the JVM started; shown is the old file, which it still has open`,
          advice,
          [location],
        ),
      ];
    }
    // The start time is known to a hundredth of a second.
    const isNewer = (statOf(files.reach(location))?.ctimeMs ?? 0) > startedAt + 20;
    return isNewer
      ? [
          unmodelled(`${label} was replaced or changed since the JVM started; shown is the new file`, advice, [
            location,
          ]),
        ]
      : [];
  });
}

export function unreadableCauses(space: ClassSpace, { byEntry }: Unreadables): Cause[] {
  return Array.from(byEntry, ([location, problems]) => ({
    entries: [location],
    items: Array.from(problems, ([name, detail]): Item => ({ name, detail })),
    describe: (items) => ({
      rule: "unreadable-entry",
      message:
        items.length === 1
          ? `${items[0].name} in ${space.pathOf(location)} was not checked: ${items[0].detail}`
          : `${counted(items.length, "file")} in ${space.pathOf(location)} cannot be read, and were not checked`,
      advice: `Build or download ${agreeing(items.length, "it", "them")} again, or grant read access.`,
    }),
  }));
}
