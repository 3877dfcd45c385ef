// Errors that do not say which class is at fault. The code that failed is linked, and what fails there is the error.

import { internalName } from "../../classfile/class-names.js";
import { TAG } from "../../classfile/constant-pool.js";
import { ifReadable } from "../../errors.js";
import { resolveName } from "../../indexer/resolve-name.js";
import { Blame } from "../../linkage/blame.js";
import { thrownBy } from "../../linkage/problems.js";
import type { Failure } from "../../linkage/walk.js";
import { DEPTH } from "../../summaries/layout.js";
import { symptomOf } from "../../symptoms/symptom.js";
import { type Case, failuresIn, GENERATED_CLASS, topClass } from "../case.js";
import type { Referral } from "../diagnosis.js";
import { examine, memberOf } from "../examine.js";
import { isMismatch } from "./mismatch.js";

export function referralFor({ linker }: Case, failure: Failure, more?: Partial<Referral>): Referral {
  return { referTo: symptomOf(linker, [failure], new Blame(linker).culpritOf(failure)), ...more };
}

/** A class that is made while the program runs is on no classpath. */
export function generatedClass({ symptom }: Case): Referral | undefined {
  const isGenerated =
    isMismatch(symptom) &&
    !symptom.failures &&
    GENERATED_CLASS.test(`${symptom.owner} ${"other" in symptom && symptom.other}`);
  return isGenerated
    ? { referTo: { kind: "unnamed", thrown: undefined, memberName: memberOf(symptom)?.name } }
    : undefined;
}

export function failedInitialiser(subject: Case<"initialiser">): Referral | undefined {
  const { symptom, linker, error } = subject;
  const { owner } = symptom;
  const about = { name: owner && `${owner}.class`, loadedFrom: linker.classpathClass(owner)?.copy.location };
  const note = { kind: "failed-initialiser", owner, thrown: error?.root?.text } as const;
  if (error?.root !== undefined) return { referTo: error.root.symptom, error: error.root, note, about };
  const [failure] = owner === undefined ? [] : failuresIn(subject, [{ owner, method: "<clinit>" }]);
  if (owner === undefined || error === undefined || failure === undefined) return undefined;
  return referralFor(subject, failure, { note });
}

export function unnamedError(subject: Case<"unnamed">): Referral | undefined {
  const { frames, space, trial } = subject;
  const { thrown, from, memberName } = subject.symptom;
  // For conflicting defaults the JVM makes a method that only throws, and that is the top frame.
  const depth = memberName !== undefined && frames[0]?.method === memberName ? 2 : 1;
  const methods = [...(from === undefined ? [] : [{ owner: from, method: "<init>" }]), ...frames.slice(0, depth)];
  if (!space.launch.ordered || methods.length === 0) return undefined;
  // Which error a changed declaration gives can depend on the JVM's release.
  const isAlike = (failure: Failure): boolean =>
    failure.rule === "incompatible-change" &&
    failure.thrown === undefined &&
    /^(Incompatible|Verify|Abstract)/.test(thrown ?? "");
  const fits = (failure: Failure): boolean =>
    (thrown === undefined || thrownBy(failure) === thrown || isAlike(failure)) &&
    (memberName === undefined || failure.member?.name === memberName);
  const isOnStack = ({ referrers }: Failure): boolean =>
    [...referrers].some(({ name }) => methods.some(({ owner }) => owner === name));
  // The object of a virtual call may have been made anywhere, so the whole program is followed where the stack is not enough.
  const failure = failuresIn(subject, methods).find(fits) ?? trial.obstacles.all.filter(fits).find(isOnStack);
  return failure && referralFor(subject, failure);
}

/** Up to JDK 17 the error names only the field. The class is the one that the failing code asks for it. */
export function unownedField(subject: Case<"unowned-field">): Referral | undefined {
  const { symptom, space, linker, trial, frames, owners = [], hasClasspath } = subject;
  const top = topClass(subject);
  const given = owners.flatMap((query) => {
    const resolution = resolveName(space, query);
    return (resolution.kind === "files" ? resolution.names : [resolution.name]).map(internalName);
  });
  const used = (top && ifReadable(() => linker.summaryOf(top, DEPTH.code).references())) ?? [];
  const broken = frames.length > 0 || given.length > 0 || !hasClasspath ? [] : trial.obstacles.all;
  const fields = [
    ...given.map((owner) => ({ owner, member: { name: symptom.field, descriptor: "" } })),
    ...used
      .filter(({ tag }) => tag === TAG.fieldref)
      .map((each) => ({ owner: each.owner, member: linker.named(each) })),
    ...broken.flatMap(({ name, member }) => (member ? { owner: name, member } : [])),
  ].flatMap((field) => (field.member.name === symptom.field ? ({ kind: "missing-member", ...field } as const) : []));
  const referTo = fields.find((field) => examine(linker, field) === "faulty") ?? fields[0];
  return referTo && { referTo };
}
