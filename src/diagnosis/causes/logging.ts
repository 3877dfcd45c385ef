// SLF4J has no back end, several, or one for another generation of its API.

import { dependencyFixes } from "../../checks/build-text.js";
import type { Logging } from "../../checks/logging.js";
import {
  BINDER,
  byPreference,
  loggingOf,
  PROVIDER_FILE,
  severalAdvice,
  severalWords,
  strangerWords,
} from "../../checks/logging.js";
import { baseName } from "../../classfile/class-names.js";
import type { Coordinates } from "../../classpath/artifact.js";
import { coordinatesOf } from "../../classpath/artifact.js";
import type { OpenEntry } from "../../classpath/entry.js";
import type { Container } from "../../containers/container.js";
import type { Change } from "../../remedies/changed-launch.js";
import type { Goal } from "../../remedies/mender.js";
import type { Artifact } from "../../report.js";
import type { Case, Diagnosis } from "../case.js";
import type { Claim } from "../log/claim.js";
import { inCommand } from "./elements.js";

export function loggingBackEnd(subject: Case, { fault, wants }: Extract<Claim, { kind: "logging" }>): Diagnosis {
  const { space, mender } = subject;
  const logging = loggingOf(space);
  const likely = fault === "several" ? "several-providers" : fault === "none" ? "missing-provider" : "wrong-version";
  if (logging === undefined) {
    const fact = {
      none: "SLF4J found no back end",
      several: "SLF4J found more than one back end, or a bridge that leads back to itself",
      generation: "SLF4J's back end was made for another generation of its API",
    }[fault];
    return subject.cannotReproduce(subject.hasClasspath ? "SLF4J is not on it" : fact, likely);
  }
  const { api, providers, strangers } = logging;
  const isMet: Goal["isMet"] = (trial) => {
    const now = loggingOf(trial.space);
    return (
      now?.providers.length === 1 && now.loop === undefined && baseName(now.providers[0].location).includes(wants ?? "")
    );
  };
  const several = severalWords(space, logging);
  if (several !== undefined) {
    const ranked = byPreference(space, logging, wants);
    const without = (dropped: OpenEntry[]): Change[] =>
      dropped.map(({ location }) => ({ kind: "remove", entry: location }));
    const changes =
      ranked.length > 1
        ? ranked.map((kept) => without(ranked.filter((each) => each !== kept)))
        : [without(logging.loop?.slice(0, 1) ?? [])];
    const { advice, fixes, culprits } = severalAdvice(space, logging, wants);
    const remedy = subject.remedy({ isMet, changes }, { advice, fixes });
    const removed = remedy.changes.flatMap((change) => (change.kind === "remove" ? change.entry : []));
    return {
      verdict: "confirmed",
      cause: "several-providers",
      rule: "several-providers",
      culprits: removed.length > 0 ? removed : culprits,
      message: several,
      details: remedy.notes,
      root: "logging",
      ...remedy.words,
    };
  }
  if (providers.length === 1)
    return subject.cannotReproduce(`SLF4J has one back end, ${space.label(providers[0].location)}`, likely);

  const { version } = space.artifactOf(api) ?? {};
  const common = { verdict: "confirmed", rule: "missing-provider", root: "logging" } as const;
  const mistake = inCommand(subject, isMet);
  if (mistake !== undefined) return { ...mistake, ...common };
  if (strangers.length === 0) {
    const simple = { group: "org.slf4j", name: "slf4j-simple", version };
    const marker = logging.generation === "2.0" ? PROVIDER_FILE : BINDER;
    function* changes(): Generator<Change> {
      const wish = {
        name: BINDER,
        holds: (container: Container) => container.find(marker) !== undefined,
        artifacts: [simple],
      };
      for (const found of mender.search.findNear(wish))
        if (!found.path.includes("slf4j-nop")) yield { kind: "add", found };
      for (const found of mender.search.find({ ...wish, isExact: true })) yield { kind: "add", found };
    }
    const { words, notes } = subject.remedy(
      { isMet, changes: changes() },
      {
        advice: `Add one back end, such as Logback or ${coordinatesOf(simple)}.`,
        fixes: dependencyFixes(space, simple, false),
      },
    );
    return {
      ...common,
      cause: "missing-provider",
      message: `${space.label(api.location)} is only the API, and the classpath has no back end for it, so nothing is logged`,
      details: notes,
      ...words,
    };
  }
  const [stranger] = strangers;
  const versions = mender.versionsIn();
  const wanted =
    versions.outOfStep(stranger, [api])?.coordinates ?? backEndFor(space.artifactOf(stranger), logging.generation);
  function* changes(): Generator<Change> {
    yield* mender.replacements(space, stranger, wanted);
    yield* mender.replacements(space, api, versions.wantedFor(api, [stranger], "org/slf4j")?.coordinates);
  }
  const advice = `Use ${wanted?.version ? `${wanted.name} ${wanted.version}` : `a release of it for SLF4J ${logging.generation}`} in place of ${space.label(stranger.location)}.`;
  const {
    words,
    notes,
    changes: [first],
  } = subject.remedy(
    { isMet, changes: changes() },
    { advice, fixes: dependencyFixes(space, wanted, wanted?.name === space.artifactOf(stranger)?.name) },
  );
  return {
    ...common,
    cause: "wrong-version",
    culprits: [first?.kind === "replace" ? first.entry : stranger.location],
    message: strangerWords(space, logging),
    details: notes,
    ...words,
  };
}

/** Log4j has an artifact for each generation, and Logback a line of releases. */
function backEndFor(artifact: Artifact | undefined, generation: Logging["generation"]): Coordinates | undefined {
  if (artifact?.name.startsWith("log4j-slf4j"))
    return {
      group: "org.apache.logging.log4j",
      name: generation === "2.0" ? "log4j-slf4j2-impl" : "log4j-slf4j-impl",
      version: artifact.version,
    };
  return artifact?.name === "logback-classic"
    ? { group: "ch.qos.logback", name: artifact.name, version: generation === "2.0" ? "1.3.15" : "1.2.13" }
    : undefined;
}
