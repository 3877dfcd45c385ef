// The one copy of a library is of the wrong version.

import { dependencyFixes } from "../../checks/build-text.js";
import { forWrongVersion } from "../../checks/fix-words.js";
import { packageOf } from "../../classfile/class-names.js";
import type { OpenEntry } from "../../classpath/entry.js";
import { compareVersions } from "../../system/collections.js";
import type { Case, Diagnosis, Remedy } from "../case.js";

interface Misfit {
  atFault: OpenEntry;
  callers: OpenEntry[];
  owner: string;
  fact: string;
  remedy: Remedy;
  verb: string;
}

/** Says which version is wanted and how that is known, whether or not it is at hand. */
export function wrongVersion(
  { space, mender, hasClasspath }: Case,
  { atFault, callers, owner, fact, remedy, verb }: Misfit,
): Diagnosis {
  const versions = mender.versionsIn();
  const scala = versions.otherScala([atFault, ...callers]);
  const [first] = remedy.changes;
  // A caller that alone is out of step with the family of both is the one to change.
  const stray = callers
    .map((caller) => (caller === atFault || versions.outOfStep(atFault) ? undefined : versions.outOfStep(caller)))
    .find((each) => each && first?.kind !== "replace");
  const culprit =
    (first?.kind === "replace" ? space.entryAt(first.entry) : undefined) ?? scala?.entry ?? stray?.entry ?? atFault;
  const wanted =
    (scala?.entry === culprit ? scala : undefined) ??
    (stray?.entry === culprit ? stray : versions.wantedFor(culprit, callers, packageOf(owner)));
  const label = space.label(culprit.location);
  const present = space.artifactOf(culprit)?.version;
  const target =
    (first?.kind === "replace" ? first.found.coordinates?.version : undefined) ?? wanted?.coordinates.version;
  const order =
    present === undefined || target === undefined || scala !== undefined ? 0 : compareVersions(present, target);
  const others = callers.filter((caller) => caller !== culprit);
  const user = others.length === 0 ? undefined : space.label(others[0].location);
  const use = user === undefined ? undefined : `${user} ${verb} it`;
  const evidence =
    use && wanted?.why.startsWith(`${user} `) ? [`${use}, and${wanted.why.slice(user?.length)}`] : [use, wanted?.why];
  const fallback = wanted
    ? {
        advice: `Use ${wanted.coordinates.name} ${wanted.coordinates.version}${wanted.isRange ? " or a later one of that line" : ""} in place of ${label}.${hasClasspath && mender.search.isOn && remedy.notes.length === 0 ? " No copy of it is at hand." : ""}`,
        fixes: wanted.isRange
          ? []
          : dependencyFixes(space, wanted.coordinates, wanted.coordinates.name === space.artifactOf(culprit)?.name),
      }
    : {
        advice: `${forWrongVersion(culprit, label, user)}${culprit.kind === "folder" ? "" : " Nothing here says which it was."}`,
      };
  return {
    verdict: "confirmed",
    cause: "wrong-version",
    culprits: [culprit.location],
    message: fact,
    details: [
      ...[...evidence, order === 0 ? undefined : `${label} is too ${order < 0 ? "old" : "new"}`].flatMap((each) =>
        each ? `${each}.` : [],
      ),
      ...remedy.notes,
    ],
    root: present === undefined ? undefined : culprit.location,
    ...(first === undefined ? fallback : remedy.words),
  };
}
