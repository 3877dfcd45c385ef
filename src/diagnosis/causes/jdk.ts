// The JDK is the copy that does not fit: an API has left it, or came after the release that ran.

import { dependencyFixes } from "../../checks/build-text.js";
import { FOR_THIS_JAVA } from "../../checks/fix-words.js";
import { binaryName, SERVICES } from "../../classfile/class-names.js";
import type { Coordinates } from "../../classpath/artifact.js";
import type { OpenEntry } from "../../classpath/entry.js";
import type { Container } from "../../containers/container.js";
import type { Zip } from "../../containers/zip.js";
import { isOnClasspath } from "../../linkage/linker.js";
import type { Change } from "../../remedies/changed-launch.js";
import type { Goal } from "../../remedies/mender.js";
import { jdksBeside } from "../../remedies/repositories.js";
import type { RemovedApi } from "../../remedies/tables/removed-apis.js";
import { REMOVED_APIS } from "../../remedies/tables/removed-apis.js";
import { firstOf } from "../../system/collections.js";
import { listed } from "../../system/wording.js";
import type { Case, Diagnosis } from "../case.js";

/** The JDK here has what the log's lacked. That says nothing against the classpath. */
export function otherJdk(subject: Case, owner: string, what: string): Diagnosis {
  const { space } = subject;
  const caller = subject.callerOf(owner, what !== binaryName(owner));
  const user = caller?.copy === undefined ? "The code" : space.label(caller.copy.location);
  const removed = REMOVED_APIS.find(({ pattern }) => pattern.test(owner));
  const common = { verdict: "confirmed", rule: "missing-class", caller: subject.caller(caller) } as const;
  if (removed !== undefined && what === binaryName(owner))
    return { ...common, cause: "removed-from-jdk", ...removedWords(subject, owner, removed) };
  const isCovariant =
    /^java\/nio\/\w*Buffer$/.test(owner) && /\b(flip|clear|position|limit|mark|reset|rewind)\(/.test(what);
  const tried =
    subject.hasClasspath && space.jdk !== undefined
      ? subject.mender.mend({ isMet: () => true, changes: [{ kind: "jdk", jdk: space.jdk }] })
      : { left: 0 };
  const { words } = subject.remedyOf(
    tried,
    { advice: `Run Java ${space.jdk?.feature ?? "of a later release"}.` },
    user,
  );
  return {
    ...common,
    cause: "wrong-version",
    rule: what === binaryName(owner) ? "missing-class" : "missing-member",
    culprits: isOnClasspath(caller) ? [caller.copy.location] : [],
    message: `The program ran on an older or trimmed Java, which lacks ${what}${space.jdk === undefined ? "" : `. Java ${space.jdk.feature} has it`}`,
    details: [
      `${user} was compiled on a newer JDK without --release. -source and -target alone still take the newer JDK's classes.`,
      ...(isCovariant
        ? [
            "Java 9 gave the buffers these methods with their own return type, so the same source needs them only if it is compiled there.",
          ]
        : []),
    ],
    ...words,
    advice: `${words.advice} Or compile it with --release set to the Java that must run it.`,
  };
}

export function removedWords(
  { space }: Case,
  owner: string,
  { what, release, artifacts, instead }: RemovedApi,
): Pick<Diagnosis, "message" | "advice" | "fixes"> {
  const advice = [
    artifacts.length === 0
      ? `Use a release of the library that does without it, or run a Java before ${release}.`
      : `Add ${listed(artifacts)}.`,
    instead ?? [],
  ]
    .flat()
    .join(" ");
  return {
    message: `${binaryName(owner)} is no longer in the JDK: ${what.replace(/^Th/, "th")} left it in Java ${release}`,
    advice,
    fixes: artifacts.flatMap((each) => dependencyFixes(space, parsed(each), false)),
  };
}

function parsed(coordinates: string): Coordinates {
  const [group, name, version] = coordinates.split(":");
  return { group, name, version };
}

export function newerJdks({ space, mender }: Case, least: number): Change[] {
  const installed = space.jdk === undefined || !mender.search.isOn ? [] : jdksBeside(space.jdk.home);
  return installed.filter(({ feature }) => feature >= least).map((jdk) => ({ kind: "jdk", jdk }));
}

/** An API that left the JDK finds its implementation by name, which no link shows. So that comes with it, if it is at hand. */
export function* withRuntime(
  { space, mender }: Case,
  file: string,
  callers: OpenEntry[],
  { artifacts }: RemovedApi,
): Generator<Change[]> {
  const [api, ...rest] = artifacts.map(parsed);
  const usesRuntime = !/DatatypeConverter|\/annotation\//.test(file);
  const holds = (_: Container, zip?: Zip): boolean => zip?.names.hasPrefix("com/sun/xml/") === true;
  const runtime =
    usesRuntime && rest.length > 0
      ? [...firstOf(mender.search.find({ name: file, holds, artifacts: rest, isExact: true }), 1)]
      : [];
  const isThere =
    rest.length === 0 || !usesRuntime || space.index.copiesOf(`${SERVICES}javax.xml.bind.JAXBContext`).length > 0;
  for (const change of isThere || runtime.length > 0 ? mender.additions(space, file, callers, api ? [api] : []) : []) {
    yield [change, ...(isThere ? [] : runtime.map((found): Change => ({ kind: "add", found })))];
  }
}

/** No jar may define a class in `java.*`, so only another JDK can have it. */
export function notInThisJdk(
  subject: Case,
  name: string,
  isMet: Goal["isMet"],
  caller: OpenEntry | undefined,
): Omit<Diagnosis, "verdict"> {
  const { space } = subject;
  const user = caller === undefined ? "The code" : space.label(caller.location);
  const { words, notes } = subject.remedy(
    { isMet, changes: newerJdks(subject, (space.jdk?.feature ?? 0) + 1) },
    { advice: FOR_THIS_JAVA },
  );
  return {
    cause: "wrong-version",
    culprits: caller === undefined ? [] : [caller.location],
    message: `Java ${space.jdk?.feature} lacks ${name}, and no jar can provide that`,
    details: [`${user} was compiled against another JDK, without --release, or this one is trimmed.`, ...notes],
    ...words,
  };
}
