// The JDK is the copy that does not fit: an API has left it, came after it, or was trimmed from it.

import { binaryName, packageOf, SERVICES } from "../../classfile/class-names.js";
import { parseCoordinates } from "../../classpath/artifact.js";
import { locationsOf } from "../../classpath/entry.js";
import type { Container } from "../../containers/container.js";
import type { Zip } from "../../containers/zip.js";
import { jdkModuleOf } from "../../ecosystem/jdk-modules.js";
import {
  COVARIANT_METHODS,
  IMPLEMENTATION_PACKAGES,
  NEEDS_NO_IMPLEMENTATION,
  type RemovedApi,
  removedApiOf,
} from "../../ecosystem/removed-apis.js";
import type { Need } from "../../fixes/candidates.js";
import type { Change } from "../../fixes/change.js";
import type { ClassSpace } from "../../indexer/class-space.js";
import { OBJECT } from "../../jdk/object.js";
import { isOnClasspath, moduleOfClass } from "../../linkage/class-info.js";
import { type Case, callerOf, topClass } from "../case.js";
import { type Answer, confirmed, likely, type MissingClass } from "../diagnosis.js";
import { findMember, memberOf, memberText } from "../examine.js";

export type JdkFact =
  | { kind: "removed-from-jdk"; removed: RemovedApi }
  | { kind: "trimmed-jdk" | "jdk-module-unresolved"; module: string }
  | { kind: "another-jdk-ran"; isCovariant: boolean }
  | { kind: "not-in-this-jdk" };

/** The JDK here has what the log's lacked. That says nothing against the classpath. */
export function anotherJdkRan(subject: Case<"missing-class" | "main-class" | "missing-member">): Answer<JdkFact> {
  const { symptom, space, linker, frames, error } = subject;
  const { owner } = symptom;
  const member = memberOf(symptom);
  const clazz = linker.classOf(owner);
  const holder = member ? clazz && findMember(linker, clazz, member)?.holder : clazz;
  const isInJdk = holder?.copy !== undefined && !isOnClasspath(holder) && holder.name !== OBJECT;
  const isUnchecked = member !== undefined && space.jdk === undefined && owner.startsWith("java/");
  const module = member || !isInJdk ? undefined : moduleOfClass(holder);
  if (error === undefined || (!isInJdk && !isUnchecked) || (module && space.layer)) return undefined;
  const caller = member ? topClass(subject) : callerOf(subject, owner);
  const about = {
    name: `${owner}.class`,
    member: member && memberText(linker, owner, member),
    loadedFrom: clazz?.copy?.location,
    caller,
  };
  const removed = member ? undefined : removedApiOf(owner);
  if (removed)
    return likely(
      "removed-from-jdk",
      { kind: "removed-from-jdk", removed },
      { ...about, goal: { fallback: requests(removed) } },
    );
  // With a main module, java resolves only what that requires.
  if (module && module !== "java.base" && frames.some((frame) => frame.module !== undefined))
    return likely("missing-module", { kind: "jdk-module-unresolved", module }, about);
  const isCovariant = COVARIANT_METHODS.test(`${owner}.${member?.name}`);
  const candidates: Change[] =
    space.jdk && space.launch.javaHome === undefined ? [{ kind: "jdk", jdk: space.jdk }] : [];
  return likely(
    "wrong-version",
    { kind: "another-jdk-ran", isCovariant },
    { ...about, culprits: caller && [caller.copy.location], goal: { candidates } },
  );
}

export function trimmedJdk({ space, candidates }: Case, { owner, shows, about }: MissingClass): Answer<JdkFact> {
  const module = jdkModuleOf(owner);
  if (module === undefined || space.jdk?.modules?.names.includes(module) !== false) return undefined;
  const goal = { shows, candidates: candidates.jdks(space, space.jdk.feature) };
  return confirmed("missing-module", { kind: "trimmed-jdk", module }, { ...about, root: module, goal });
}

/** No jar may define a class in a package of the JDK, so only another JDK can have it. */
export function notInThisJdk(
  { space, candidates }: Case,
  { owner, callers, shows, about }: MissingClass,
): Answer<JdkFact> {
  const { jdk } = space;
  const isOwned = owner.startsWith("java/") || (jdk?.ownsPackages && jdk.providerOf(packageOf(owner)) !== undefined);
  if (jdk === undefined || !isOwned || hasLeft(space, removedApiOf(owner))) return undefined;
  const goal = { shows, candidates: candidates.jdks(space, jdk.feature + 1) };
  return confirmed("wrong-version", { kind: "not-in-this-jdk" }, { ...about, culprits: locationsOf(callers), goal });
}

export function removedFromJdk(subject: Case, missing: MissingClass): Answer<JdkFact> {
  const { owner, shows, about } = missing;
  const removed = removedApiOf(owner);
  if (!hasLeft(subject.space, removed)) return undefined;
  const goal = { shows, candidates: withImplementation(subject, missing, removed), fallback: requests(removed) };
  return confirmed("removed-from-jdk", { kind: "removed-from-jdk", removed }, { ...about, root: removed.what, goal });
}

function hasLeft({ jdk }: ClassSpace, removed: RemovedApi | undefined): removed is RemovedApi {
  return removed !== undefined && removed.release <= (jdk?.feature ?? removed.release);
}

function requests({ artifacts = [] }: RemovedApi): Change[] {
  return artifacts.map((each) => ({ kind: "request", coordinates: parseCoordinates(each) }));
}

/** An API that left the JDK finds its implementation by name, which no link shows. So the two are added together, or not at all. */
export function* withImplementation(
  { space, candidates }: Case,
  { file, callers }: Need,
  removed: RemovedApi,
): Generator<Change[]> {
  const [api, ...implementations] = (removed.artifacts ?? []).map(parseCoordinates);
  const isServed = [...space.index.names(SERVICES + binaryName(packageOf(file)))].length > 0;
  const isNeeded = implementations.length > 0 && !isServed && !NEEDS_NO_IMPLEMENTATION.test(file);
  const holds = (_: Container, zip?: Zip): boolean => zip?.names.hasPrefix(IMPLEMENTATION_PACKAGES) === true;
  const [found] = isNeeded
    ? candidates.search.find({ name: file, holds, artifacts: implementations, isExact: true })
    : [];
  if (isNeeded && found === undefined) return;
  for (const change of candidates.additions(space, file, callers, api && [api]))
    yield found ? [change, { kind: "add", found }] : [change];
}
