// Which jar on the classpath should have had a missing class. A like prefix does not make a jar its owner.

import { packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import type { Zip } from "../containers/zip.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { unique } from "../system/collections.js";
import { compareVersions } from "../system/version-order.js";
import type { Declarations } from "./declarations.js";
import type { Requirement } from "./dependency-graph.js";
import type { Libraries } from "./libraries.js";
import { likeness } from "./likeness.js";

export class Owners {
  constructor(
    private readonly space: ClassSpace,
    private readonly libraries: Libraries,
    private readonly declarations: Declarations,
  ) {}

  /** The entries that may have it in another version. None where its library is absent, or is the caller's own. */
  of(name: string, caller: OpenEntry | undefined): OpenEntry[] {
    const suppliers = packageOf(name) === "" ? [] : this.libraries.suppliersOf(packageOf(name));
    if (caller === undefined) return suppliers;
    const { graph, poms } = this.declarations;
    const outOfStep = graph
      .requirementsOf(caller)
      .filter((each) => each.entry !== undefined && !each.isBundled && !graph.releasedWith(caller).has(each.entry));
    const near = outOfStep.filter(({ entry }) => this.libraries.isNear(entry as OpenEntry, name));
    // The release that the caller asks for has the last word, where a repository has it.
    const asked = (each: Requirement): Zip | undefined => (each.version ? poms.releases().jarOf(each) : undefined);
    const proven = near.find((each) => asked(each)?.find(`${name}.class`));
    if (proven?.entry !== undefined) return [proven.entry];
    const unproven = near.filter((each) => asked(each) === undefined);
    const cleared = near.filter((each) => asked(each) !== undefined).map(({ entry }) => entry);
    // A package that the caller shares says little: the missing class may be a third jar's.
    const sharing = suppliers.includes(caller) ? unproven.flatMap(({ entry }) => entry ?? []) : suppliers;
    const suspects = [
      ...suppliers.filter((entry) => sharing.includes(entry) && !cleared.includes(entry)),
      ...unproven.flatMap((each) => (this.mayLackPackage(each, name) && each.entry) || []),
    ];
    return unique(suspects).filter(
      (entry) => !graph.releasedWith(caller).has(entry) && !this.isOfAbsentLibrary(name, caller, entry),
    );
  }

  /** A later minor release adds packages, and a later major one drops them. A patch does neither. */
  private mayLackPackage({ entry, version }: Requirement, name: string): boolean {
    const present = entry && this.space.artifactOf(entry)?.version;
    if (entry === undefined || present === undefined || version === undefined) return false;
    const lineOf = (each: string): string => each.split(/[.-]/, compareVersions(present, version) < 0 ? 2 : 1).join();
    return lineOf(present) !== lineOf(version) && this.libraries.holdsParentOf(entry, name);
  }

  /** Whether the caller names a library that is not there, and that fits the class better than `rival` does. */
  private isOfAbsentLibrary(name: string, caller: OpenEntry, rival: OpenEntry): boolean {
    const { declarations, space } = this;
    if (declarations.absentHolderOf(caller, name) !== undefined) return true;
    const best = declarations
      .dependenciesFor(caller, packageOf(name))
      .find((each) => each.scope !== "test" && declarations.graph.entryFor(each) === undefined);
    const { group = "", name: artifact = "" } = space.artifactOf(rival) ?? {};
    return best !== undefined && likeness(best, packageOf(name)) > likeness({ group, name: artifact }, packageOf(name));
  }
}
