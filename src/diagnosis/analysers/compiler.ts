// What `javac` cannot find: a package, a class or a member.

import path from "node:path";
import { binaryName, internalName, outerName, packageOf } from "../../classfile/class-names.js";
import { ifReadable } from "../../errors.js";
import { removals } from "../../fixes/candidates.js";
import type { ClassSpace, Located } from "../../indexer/class-space.js";
import { withSimpleName } from "../../indexer/resolve-name.js";
import { type ClassInfo, isOnClasspath } from "../../linkage/class-info.js";
import { readJavaSource } from "../../sources/java-source.js";
import { guessedClass } from "../../sources/source-names.js";
import { SourceTree } from "../../sources/source-tree.js";
import { statOf } from "../../system/files.js";
import { LIMITS } from "../../system/limits.js";
import type { Case } from "../case.js";
import { type Answer, confirmed, type Referral, undecided } from "../diagnosis.js";
import { findMember } from "../examine.js";

export type CompilerFact =
  | { kind: "source-on-classpath"; source: string }
  /** `namesakes` are the classes of that simple name on the classpath. */
  | { kind: "symbol-of-sources"; type: string; memberName: string | undefined; namesakes: string[] };

/** An import says which class of a missing package is wanted. */
export function importedClass(subject: Case<"package">): Referral | undefined {
  const { folder, source } = subject.symptom;
  const imported = importsOf(subject, source).map((name) => name.replaceAll(".", "/"));
  const owner = imported.find((name) => packageOf(name) === folder);
  return owner === undefined || hasPackage(subject.space, folder)
    ? undefined
    : { referTo: { kind: "missing-class", owner } };
}

export function hasPackage({ packages, jdk }: ClassSpace, folder: string): boolean {
  return packages.byFolder.has(folder) || jdk?.providerOf(folder) !== undefined;
}

export function missingSymbol(subject: Case<"symbol">): Answer<CompilerFact> {
  const { symptom, space, linker } = subject;
  const { type, memberName, isMethod, source } = symptom;
  const imports = importsOf(subject, source);
  const named = type.includes(".") ? type : imports.find((name) => name.endsWith(`.${type}`));
  if (memberName === undefined)
    return named ? { referTo: { kind: "missing-class", owner: internalName(guessedClass(named)) } } : undefined;
  const files = named === undefined ? withSimpleName(space, `${type}.class`) : [guessedClass(named)];
  const classes = files.flatMap((file) => linker.classOf(internalName(file)) ?? []);
  const clazz =
    classes.find(({ packageName }) => imports.includes(binaryName(packageName))) ??
    classes.find(isOnClasspath) ??
    classes[0];
  // javac has found the type that it names. If that is not in a library, it is among the sources.
  if (clazz?.copy === undefined || (space.launch.build && clazz.copy.entry?.kind === "folder")) return undefined;
  const member = { name: memberName, descriptor: isMethod ? "(" : "" };
  const referral = { referTo: { kind: "missing-member", owner: clazz.name, member } } as const;
  return (findMember(linker, clazz, member) && sourceOnClasspath(space, clazz, memberName)) ?? referral;
}

/** Without a source path, javac compiles a source on the classpath in place of the class. */
function sourceOnClasspath(space: ClassSpace, { name, copy }: ClassInfo, member: string): Answer<CompilerFact> {
  const rivalIn = ({ launch, index }: ClassSpace): Located | undefined =>
    (launch.compilation?.sourcePath === undefined ? index.copiesOf(`${outerName(`${name}.class`)}.java`) : []).find(
      ({ resource }) => ifReadable(() => resource.read(LIMITS.textBytes).includes(member)) === false,
    );
  const { location, resource } = rivalIn(space) ?? {};
  if (location === undefined) return undefined;
  return confirmed(
    "shadowed-class",
    { kind: "source-on-classpath", source: resource?.path ?? "" },
    {
      rule: "shadowing-source",
      name: `${name}.class`,
      member,
      loadedFrom: location,
      providedBy: copy && [copy.location],
      culprits: [location],
      root: location,
      goal: {
        shows: (trial) => rivalIn(trial.space) !== undefined || !trial.linker.loads(name),
        candidates: removals([location]),
      },
    },
  );
}

export function symbolOfSources({ symptom: { type, memberName }, space }: Case<"symbol">): Answer<CompilerFact> {
  const namesakes = memberName === undefined ? withSimpleName(space, `${type}.class`) : [];
  return undecided(
    { kind: "symbol-of-sources", type, memberName, namesakes },
    { kind: "look-up", name: type },
    { root: "sources" },
  );
}

/** Those of the source that the error names, and those that the log quotes. */
function importsOf({ space, error }: Case, source: string | undefined): string[] {
  const quoted = readJavaSource(error?.following[0] ?? "").imports;
  const file = source === undefined ? undefined : path.resolve(space.launch.cwd, source);
  const written = (file && statOf(file)?.isFile() && new SourceTree().addFile(file)?.imports) || [];
  return [...quoted, ...written].map(({ name }) => name);
}
