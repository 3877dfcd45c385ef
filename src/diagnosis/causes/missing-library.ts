// Nothing provides a class, and no entry is of the wrong version: a jar is missing, or is named wrongly.

import path from "node:path";
import { dependencyFixes } from "../../checks/build-text.js";
import { splitFileName } from "../../classpath/artifact.js";
import type { ClasspathEntry, OpenEntry } from "../../classpath/entry.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import type { Change } from "../../remedies/changed-launch.js";
import type { Goal } from "../../remedies/mender.js";
import type { Found } from "../../remedies/search.js";
import type { Hint } from "../../report.js";
import { firstOf } from "../../system/collections.js";
import { nearNames } from "../../system/near-names.js";
import { shortPath } from "../../system/platform.js";
import type { Case, Diagnosis, Remedy } from "../case.js";

export const PUT_IT_THERE = "Put that on the classpath. Give the java command after --, and jwhich corrects it.";

interface Lack {
  file: string;
  /** The class or package, in words. */
  name: string;
  isMet: Goal["isMet"];
  callers: OpenEntry[];
  /** Who needs it, in words. */
  needs: string[];
  hints: Hint[];
  remedy: Remedy;
  /** How the wanted version is known. */
  why: string | undefined;
  library: string;
}

export function missingLibrary(
  subject: Case,
  { file, name, isMet, callers, needs, hints, remedy, why, library }: Lack,
): Omit<Diagnosis, "verdict"> {
  const { space, mender } = subject;
  const [first] = remedy.changes;
  const found = first?.kind === "add" ? first.found : undefined;
  const stale = found && staleEntryFor(space, found);
  if (found !== undefined && stale !== undefined) {
    const rewrite: Change = {
      kind: "rewrite",
      written: stale.origin.from,
      paths: [shortPath(found.path, space.launch.cwd)],
    };
    const { words } =
      stale.origin.kind === "element" ? subject.remedy({ isMet, changes: [rewrite] }, remedy.words) : remedy;
    const naming =
      stale.origin.kind === "element" ? "The classpath" : `The manifest of ${space.label(stale.origin.from)}`;
    const message = `${naming} names ${space.pathOf(stale.location)}, ${stale.location.includes("*") && stale.origin.kind === "manifest" ? "and a Class-Path takes no wildcard" : "which does not exist"}. ${name} is in ${space.pathOf(found.path)}`;
    return {
      cause: "wrong-entry",
      message,
      details: needs,
      culprits: [stale.origin.kind === "element" ? stale.location : stale.origin.from],
      root: stale.location,
      ...words,
    };
  }
  const isWorkingFolder = found?.path === space.launch.cwd;
  const places = subject.hasClasspath
    ? []
    : [...firstOf(mender.additions(space, file, callers), 3)].flatMap((change) =>
        "found" in change ? change.found : [],
      );
  return {
    cause: isWorkingFolder ? "wrong-entry" : "missing-library",
    message: isWorkingFolder
      ? `${name} is in the working folder, which a classpath leaves out unless it lists "."`
      : `Nothing on ${subject.hasClasspath ? "this classpath provides" : "the classpath that ran provided"} ${name}`,
    details: [
      ...needs,
      ...(why === undefined ? [] : [`${why}.`]),
      ...places.map(({ path: place }) => `It is in ${space.pathOf(place)}.`),
      ...(first === undefined ? hints.map(({ message }) => message) : []),
      ...(subject.hasClasspath ? [] : subject.loggedJars()),
      ...remedy.notes,
    ],
    root: found?.path ?? library,
    ...remedy.words,
    ...(places.length === 0
      ? {}
      : {
          advice: PUT_IT_THERE,
          fixes: dependencyFixes(space, places[0].coordinates, false),
        }),
  };
}

/** An element that names this jar in another version or another folder, and gives nothing. */
function staleEntryFor({ classpath }: ClassSpace, found: Found): ClasspathEntry | undefined {
  const nameOf = (file: string): string => splitFileName(path.parse(file).name).name.toLowerCase();
  return classpath.entries.find(
    ({ status, location, origin }) =>
      status === "missing" &&
      /^(element|manifest)$/.test(origin.kind) &&
      found.repository === undefined &&
      (nearNames(nameOf(location), [nameOf(found.path)], 1).length > 0 ||
        (location.includes("*") && path.dirname(location) === path.dirname(found.path))),
  );
}
