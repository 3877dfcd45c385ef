// Which entry is at fault for a failure, and whether another view of the classpath mends it.

import { ACC } from "../classfile/class-file.js";
import { libraryOf, packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import type { PomDependency } from "../classpath/pom.js";
import { groupBy, unique } from "../system/collections.js";
import { type ClassInfo, isOnClasspath, lambdaClass } from "./class-info.js";
import { Declarations } from "./declarations.js";
import { Libraries } from "./libraries.js";
import type { Linker } from "./linker.js";
import { Owners } from "./owners.js";
import { dispatchProblem, referenceProblem, supertypeProblems } from "./problems.js";
import type { Failure } from "./walk.js";

export class Blame {
  readonly libraries: Libraries;
  readonly declarations: Declarations;
  readonly owners: Owners;

  constructor(readonly linker: Linker) {
    this.libraries = new Libraries(linker.space);
    this.declarations = new Declarations(linker.space);
    this.owners = new Owners(linker.space, this.libraries, this.declarations);
  }

  /** For each failure, the location of the entry or JDK module to change. Undefined where a whole library is missing. */
  culpritsOf<T extends Failure>(failures: readonly T[]): Map<T, string | undefined> {
    const suspects = new Map(failures.map((failure) => [failure, this.suspectsOf(failure)]));
    const isAbsent = ({ name }: Failure): boolean => this.linker.classOf(name) === undefined;
    // What is surely at fault for one failure is the likeliest for another.
    const sure = (some: readonly T[]): Set<string> =>
      new Set(
        some.map((each) => suspects.get(each)?.likely ?? []).flatMap((likely) => (likely.length === 1 ? likely : [])),
      );
    const [known, changed] = [sure(failures), sure(failures.filter((failure) => !isAbsent(failure)))];
    const culprits = new Map<T, string | undefined>(
      Array.from(suspects, ([failure, { likely, possible = [] }]) => [
        failure,
        [...likely, ...possible].find((each) => known.has(each)) ?? likely[0],
      ]),
    );
    // A jar that shares packages with a missing one of its family is not at fault for those classes.
    const missing = new Set(
      failures.filter((failure) => culprits.get(failure) === undefined).map(({ name }) => libraryOf(name)),
    );
    for (const failure of failures) {
      const isShared =
        missing.has(libraryOf(failure.name)) && this.libraries.suppliersOf(packageOf(failure.name)).length > 0;
      if (isAbsent(failure) && isShared && !changed.has(culprits.get(failure) ?? "")) culprits.set(failure, undefined);
    }
    // A jar that is out of step with its family also misses what the others have dropped since.
    const blamed = groupBy(failures, (failure) => culprits.get(failure));
    for (const failure of failures) {
      const [user, ...others] = unique(Array.from(failure.referrers, ({ copy }) => copy?.location));
      const [own = [], theirs = []] = [blamed.get(user ?? ""), blamed.get(culprits.get(failure) ?? "")];
      const isFamily = own.some(({ name }) => libraryOf(name) === libraryOf(failure.name));
      if (others.length === 0 && theirs.length > 0 && own.length > theirs.length && isFamily)
        culprits.set(failure, user);
    }
    return culprits;
  }

  culpritOf(failure: Failure): string | undefined {
    return this.culpritsOf([failure]).get(failure);
  }

  private suspectsOf(failure: Failure): { likely: string[]; possible?: string[] } {
    const { linker } = this;
    const { rule, name, member, other } = failure;
    const clazz = linker.classOf(name);
    const users = [...failure.referrers].flatMap(({ copy }) => copy?.entry ?? []);
    const locationsOf = (entries: OpenEntry[]): string[] =>
      entries.filter((entry) => !users.includes(entry)).map(({ location }) => location);
    if (clazz?.copy === undefined) {
      // What only a deployment descriptor names is no sign of a wrong version.
      if (users.length === 0 && linker.space.launch.webXml !== undefined) return { likely: [] };
      const folder = packageOf(name);
      const near = locationsOf(this.libraries.suppliersOf(packageOf(this.libraries.of(name))));
      const isExplained = (): boolean =>
        [...failure.referrers].some(
          (caller) =>
            isOnClasspath(caller) && this.declarations.needOf(caller.copy.entry, caller.name, name) !== undefined,
        );
      const inJdk = linker.space.jdk?.providerOf(folder);
      const owners = locationsOf(
        (users.length > 0 ? unique(users) : [undefined]).flatMap((user) => this.owners.of(name, user)),
      );
      return {
        likely: inJdk ? [inJdk] : unique(owners),
        possible:
          libraryOf(`${packageOf(this.libraries.of(name))}/A`) === libraryOf(name) && near.length > 0 && !isExplained()
            ? near
            : [],
      };
    }
    const { location, entry } = clazz.copy;
    const declarer = other === undefined ? undefined : linker.classOf(other);
    // The user's own class is as it was compiled. What it implements has changed.
    if (member !== undefined && entry?.kind === "folder" && isOnClasspath(declarer))
      return { likely: [declarer.copy.location] };
    const isInherited =
      (rule === "missing-member" && member?.name !== "<init>") || (other !== undefined && member === undefined);
    if (!isInherited || entry === undefined) return { likely: [location] };

    const supertypes = linker
      .supertypes(clazz)
      .filter(isOnClasspath)
      .filter(({ copy }) => copy.entry !== entry);
    const symbol = linker.symbols.of(member?.name ?? "");
    const hasNamesake = ({ members }: ClassInfo): boolean =>
      members.withFlags(0, 0).some((each) => each.name === symbol);
    const above = unique([...supertypes.filter(hasNamesake), ...supertypes].map(({ copy }) => copy.location));
    // One compilation made a class and its users in the same entry agree, so what has changed lies above it.
    if (above.length > 0 && users.includes(entry))
      return { likely: supertypes.some(hasNamesake) ? above.slice(0, 1) : above };
    const wanted = (this.declarations.poms.of(entry)?.dependencies ?? []).filter((each) => this.isOutOfStep(each));
    const outOfStep = above.filter((each) =>
      wanted.some((dependency) => this.declarations.graph.entryFor(dependency)?.location === each),
    );
    if (hasNamesake(clazz)) return { likely: [location] };
    return {
      likely: unique([...outOfStep, ...(supertypes.some(hasNamesake) ? above.slice(0, 1) : []), location, ...above]),
    };
  }

  private isOutOfStep(dependency: PomDependency): boolean {
    const entry = this.declarations.graph.entryFor(dependency);
    const version = entry && this.linker.space.artifactOf(entry)?.version;
    return version !== undefined && dependency.version !== undefined && version !== dependency.version;
  }
}

/** Whether a failure is gone in another view of the classpath. A class with a missing supertype proves nothing. */
export function isMended(view: Linker, { name, member, other, reference, referrers, rule }: Failure): boolean {
  const clazz = view.classOf(name);
  const ancestry = clazz && view.ancestry(clazz);
  if (clazz === undefined || ancestry === undefined) return false;
  const [from] = [...referrers].map((each) => view.classOf(each.name) ?? each);
  if (reference !== undefined && from !== undefined) {
    const owner = view.classOf(reference.owner);
    return (owner === undefined || view.ancestry(owner) !== undefined) && !referenceProblem(view, from, reference);
  }
  const declarer = other === undefined ? undefined : view.classOf(other);
  if (declarer !== undefined && member === undefined) return ancestry.includes(declarer);
  const found =
    member && (declarer ?? clazz).members.find(view.symbols.of(member.name), view.symbols.of(member.descriptor));
  if (declarer !== undefined)
    return found === undefined || !dispatchProblem(view, clazz, { holder: declarer, member: found });
  if (found !== undefined && found.access & ACC.protected) return false;
  if (rule !== "incompatible-change" || from === undefined) return true;
  // Where the class that refers to it is no subtype, one of its lambdas is.
  const isSubtype = member !== undefined || view.supertypes(from).includes(clazz);
  const subtype = isSubtype ? from : lambdaClass(from, [name], view.symbols.of(""), []);
  return !supertypeProblems(view, subtype).some((problem) => problem.name === name);
}
