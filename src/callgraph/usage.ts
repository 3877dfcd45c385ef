// The last resort, for a jar that does not say what it needs: how much of it leans on a library that is absent.
// Authors keep an optional library to a few classes, and ask for it by name before they use it.

import { libraryOf, outerName } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import type { ClasspathClass } from "../linkage/class-info.js";
import type { Libraries } from "../linkage/libraries.js";
import { LEVEL } from "../summaries/edge-condition.js";
import { groupBy, memoised, remembered } from "../system/collections.js";
import type { Doubt } from "./doubt.js";
import type { LinkError } from "./link-errors.js";
import type { Reach } from "./reach.js";

/** Top-level classes that lean on a missing library. */
const USERS = { few: 4, several: 5, many: 10, throughout: 20 };
/** The same as a share of all the classes of the library that has them. */
const SHARE = { some: 0.03, large: 0.2, most: 0.5 };

export class Usage {
  /** The broken references of one library, in one entry, to one library that is missing. */
  private readonly uses: Map<string, LinkError[]>;

  constructor(
    private readonly reach: Reach,
    private readonly libraries: Libraries,
    linkErrors: LinkError[],
  ) {
    this.uses = groupBy(linkErrors, (way) => this.keyOf(way));
  }

  doubtAbout(way: LinkError, isProgramCode: boolean): Doubt | undefined {
    const doubt = this.doubtAboutUse(this.uses.get(this.keyOf(way)) ?? [way]);
    return isProgramCode && way.level < LEVEL.guessed && /^(little-used|guessed)$/.test(doubt?.kind ?? "")
      ? undefined
      : doubt;
  }

  /** For a library that the caller requires. Whoever leaves one out on purpose does not miss it much. */
  doubtAboutRequired(way: LinkError): Doubt | undefined {
    const { level, users, share } = this.measure(this.uses.get(this.keyOf(way)) ?? [way]);
    const isMissed = level <= LEVEL.direct || users >= USERS.few;
    return isMissed || share() >= 2 * SHARE.some ? undefined : { kind: "maybe-excluded" };
  }

  private readonly measure = memoised((linkErrors: LinkError[]) => {
    const library = this.libraries.of(linkErrors[0].problem.name);
    return {
      library,
      level: linkErrors.reduce<number>((least, way) => Math.min(least, way.level), LEVEL.handling),
      users: new Set(linkErrors.map((way) => outerName(`${way.from?.name}.class`))).size,
      share: memoised(() => this.libraries.shareOf(linkErrors[0].from as ClasspathClass, `${library}/`)),
    };
  });

  private keyOf({ problem, from }: LinkError): string {
    return [this.libraries.of(problem.name), from?.copy?.location, libraryOf(from?.name ?? "")].join("\0");
  }

  private readonly doubtAboutUse = memoised((linkErrors: LinkError[]): Doubt | undefined => {
    const { entry } = (linkErrors[0].from as ClasspathClass).copy;
    const { library, level, users, share } = this.measure(linkErrors);
    // Any object that is made may be taken for the receiver of a virtual call, which is little better than a guess.
    const isGuessed = level > LEVEL.direct;
    if (level === LEVEL.certain) return undefined;
    const probers = this.probers().get(library);
    if (probers?.has(entry) || linkErrors.every(({ isExpected }) => isExpected))
      return users >= USERS.throughout && share() >= SHARE.large
        ? undefined
        : { kind: "probed", entry: entry.location };
    if (probers !== undefined)
      return (!isGuessed && users >= USERS.many) || share() >= SHARE.most ? undefined : { kind: "probed-elsewhere" };
    if (isGuessed)
      return users >= (level < LEVEL.guessed ? USERS.several : USERS.throughout) || share() >= SHARE.large
        ? undefined
        : { kind: "guessed" };
    return users >= USERS.few || share() >= SHARE.some ? undefined : { kind: "little-used", entry: entry.location };
  });

  /** For each library, the entries whose code holds the name of a missing class of it. */
  private readonly probers = memoised((): Map<string, Set<OpenEntry | undefined>> => {
    const { index } = this.reach.linker.space;
    const probers = new Map<string, Set<OpenEntry | undefined>>();
    for (const [name, entries] of this.reach.askedFor()) {
      if (index.copiesOf(`${name}.class`).length > 0) continue;
      for (const entry of entries) remembered(probers, this.libraries.of(name), () => new Set()).add(entry);
    }
    return probers;
  });
}
