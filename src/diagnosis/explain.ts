// `--explain`: from the errors in a log to their causes, one explanation for each root.

import type { Body, Cause } from "../checks/cause.js";
import { plainCause } from "../checks/cause.js";
import { mainClassName } from "../classpath/launch.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { Linker } from "../linkage/linker.js";
import type { LayerProblem } from "../modules/module.js";
import type { Change } from "../remedies/changed-launch.js";
import type { SearchOptions } from "../remedies/search.js";
import type { Explanation, Rule } from "../report.js";
import { numeral } from "../system/wording.js";
import type { Diagnosis } from "./case.js";
import { Case, loads } from "./case.js";
import { absentClass } from "./causes/absent.js";
import { tooNew } from "./causes/class-version.js";
import { missingPackage, missingSymbol } from "./causes/compiler.js";
import { loggingBackEnd } from "./causes/logging.js";
import { wrongMainClass } from "./causes/main-class.js";
import { mismatch } from "./causes/mismatch.js";
import { closedPackage, failedLayer, ofLayerProblem, undeclaredUse } from "./causes/modules.js";
import { failedInitialiser, otherError } from "./causes/own.js";
import { brokenSignature, duplicateClass, missingResource, splitPackage, twoLoaders } from "./causes/packaging.js";
import { brokenProvider, missingProvider } from "./causes/providers.js";
import { otherApi } from "./causes/renamed.js";
import { unnamed, unownedField } from "./causes/unnamed.js";
import type { Claim } from "./log/claim.js";
import type { LoggedErrors } from "./log/errors.js";
import { MOST_ERRORS } from "./log/errors.js";

/** Fixes are looked for, for this many errors. The rest of a log follows from the first ones, as a rule. */
const MOST_MENDED = 8;

export interface Explained {
  explanations: Explanation[];
  causes: Cause[];
  /** Whether no error was of a known form, and the checks found nothing either. */
  isUnknown: boolean;
}

export function explainErrors(
  space: ClassSpace,
  { errors, isCut }: LoggedErrors,
  hasClasspath: boolean,
  options: SearchOptions & { names?: readonly string[] },
): Explained {
  const linker = new Linker(space);
  const byRoot = new Map<unknown, Explanation>();
  const causes: Cause[] = [];
  let settled: readonly Change[] | undefined;
  let isUnknown = true;
  for (const [at, error] of errors.entries()) {
    const subject = new Case(
      space,
      error,
      hasClasspath,
      options.names ?? [],
      at < MOST_MENDED || settled === undefined ? { ...options, settled } : { search: false },
      linker,
    );
    const { rule, root, isUnknown: isOdd, ...said } = diagnose(subject);
    if (isOdd && byRoot.size > 0) continue;
    settled ??= said.changes;
    isUnknown &&= isOdd === true;
    const explanation: Explanation = {
      error: error.text,
      verdict: said.verdict,
      cause: said.cause,
      name: said.name ?? null,
      member: said.member ?? null,
      loadedFrom: said.loadedFrom ?? null,
      providedBy: said.providedBy ?? [],
      caller: said.caller ?? null,
      culprits: said.culprits ?? [],
      message: said.message,
      details: said.details ?? [],
      advice: said.advice,
      fixes: said.fixes ?? [],
      alsoExplains: [],
    };
    const key = root === undefined ? explanation : `${said.cause} ${root}`;
    const first = byRoot.get(key);
    first?.alsoExplains.push(error.text);
    if (first !== undefined) continue;
    byRoot.set(key, explanation);
    if (said.verdict === "confirmed" && rule !== undefined) causes.push(findingFor(space, explanation, rule));
  }
  if (isCut) {
    const message = `The log holds more than ${numeral(MOST_ERRORS)} distinct errors, and only those are explained`;
    causes.push(plainCause([], { rule: "unmodelled", message, advice: "Mend these first, or run --linkage." }));
  }
  return { explanations: [...byRoot.values()], causes, isUnknown };
}

/** A main class that will not start, with the advice that `--explain` gives for the launcher's message about it. */
export function withAdvice(cause: Cause, linker: Linker, options: SearchOptions): Cause {
  const { space } = linker;
  const owner = mainClassName(space.launch);
  const file = space.launch.command?.main;
  if (owner === undefined && file === undefined) return cause;
  const claim: Claim =
    owner === undefined
      ? { kind: space.launch.failure ? "jar-file" : "main-attribute", file: file ?? "" }
      : { kind: loads(owner)({ linker }) ? "no-main" : "main-class", owner };
  const error = { text: "", claim, frames: [], following: [], rank: 0 };
  const { message, advice, fixes = [] } = diagnose(new Case(space, error, true, [], options, linker));
  const details = claim.kind === "main-class" && !message.startsWith("Nothing") ? [`${message}.`] : [];
  return fixes.length === 0
    ? cause
    : { ...cause, describe: (items) => ({ ...cause.describe(items), details, advice, fixes }) };
}

/** The advice that `--explain` gives for what keeps the modules from starting. */
export function layerAdvice(space: ClassSpace, problem: LayerProblem, options: SearchOptions): Body {
  const error = { text: "", claim: { kind: "other" } as const, frames: [], following: [], rank: 0 };
  return ofLayerProblem(new Case(space, error, true, [], options, new Linker(space)), problem);
}

function findingFor(space: ClassSpace, explanation: Explanation, rule: Rule): Cause {
  const { name, member, loadedFrom, providedBy, culprits, message, details, advice, fixes } = explanation;
  return {
    entries: space.inSearchOrder(
      loadedFrom === null ? culprits.filter((each) => space.entryAt(each)) : [loadedFrom, ...providedBy],
    ),
    items: name === null ? [] : [{ name, member: member ?? undefined }],
    describe: () => ({ rule, severity: "error", culprits, message, details, advice, fixes }),
  };
}

function diagnose(subject: Case): Diagnosis {
  const { claim } = subject.error;
  if (JSON.stringify(claim).includes("\ufffd") && claim.kind !== "bad-provider") {
    return {
      verdict: "undecided",
      cause: null,
      message: "A name in this error is not UTF-8, and its encoding cannot be told",
      advice: "Save the log as UTF-8.",
    };
  }
  switch (claim.kind) {
    case "absent":
    case "main-class": {
      const { launch } = subject.space;
      const isMain =
        claim.kind === "main-class" ||
        [launch.main?.name, launch.command?.main].some((name) => name?.replace(/[.\\]/g, "/") === claim.owner) ||
        /\/(class|java)$/.test(claim.owner);
      return (
        (isMain ? wrongMainClass(subject, { kind: "main-class", owner: claim.owner }) : undefined) ??
        absentClass(subject, claim.owner)
      );
    }
    case "no-main":
    case "wrong-name":
    case "jar-file":
    case "main-attribute":
      return wrongMainClass(subject, claim) as Diagnosis;
    case "version":
      return tooNew(subject, claim);
    case "initialiser":
      return failedInitialiser(subject, claim.owner);
    case "unowned-field":
      return unownedField(subject, claim.field);
    case "unnamed":
      return unnamed(subject, claim);
    case "two-loaders":
      return twoLoaders(subject, claim.owner, claim.loaders);
    case "duplicate":
      return duplicateClass(subject, claim.owner);
    case "signature":
      return brokenSignature(subject, claim.file);
    case "split":
      return splitPackage(subject, claim.folder);
    case "closed":
      return closedPackage(subject, claim);
    case "layer":
      return failedLayer(subject, claim);
    case "undeclared-use":
      return undeclaredUse(subject, claim);
    case "other-api":
      return otherApi(subject, claim.owner) ?? otherError(subject);
    case "resource":
      return missingResource(subject, claim.name, claim.isBundle);
    case "driver":
      return missingProvider(subject, "java/sql/Driver", claim.scheme.toLowerCase());
    case "no-provider":
      return missingProvider(subject, claim.service);
    case "bad-provider":
      return brokenProvider(subject, claim);
    case "logging":
      return loggingBackEnd(subject, claim);
    case "package":
      return missingPackage(subject, claim.folder, claim.source);
    case "symbol":
      return missingSymbol(subject, claim);
    case "other":
      return otherError(subject);
    default: {
      if (!/\$\$|\$Proxy\d/.test(claim.owner + ("other" in claim ? claim.other : ""))) return mismatch(subject, claim);
      const member = "member" in claim ? claim.member?.name : undefined;
      return unnamed(
        subject,
        { kind: "unnamed", thrown: undefined, member },
        "A class in this error is made while the program runs, so it is on no classpath",
      );
    }
  }
}
