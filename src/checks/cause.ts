// What a check finds, before policy has decided how much of it counts.

import type { Finding, Item, Rule } from "../report.js";
import { remembered } from "../system/collections.js";

interface Heading
  extends Pick<Finding, "rule" | "message">,
    Partial<Pick<Finding, "severity" | "winner" | "culprits">> {
  /** A second rule that the items break, which takes over where it is configured to weigh more. */
  alsoBreaks?: Rule;
}

export type Body = Pick<Finding, "advice"> &
  Partial<Pick<Finding, "traits" | "details" | "fixes" | "culprits" | "declaredAt">>;

/** A body that takes reading to work out is a function, called only if the finding will be shown in full. */
export type Description = Heading & (Body | { body(): Body });

export interface Cause {
  entries: string[];
  items: Item[];
  /** The entries that win here or could on another machine. */
  winners?: string[];
  /** Whether it bears on the start of a program. Under `--start`, any other cause is a warning at most. */
  stops?: boolean;
  /**
   * Where a cause joins items of several rules and classes of several entries: the part that one item belongs to.
   * Ignores, severities and the baseline go by the parts, so that they hold however the blame falls.
   */
  partOf?(item: Item): { key: string; rule: Rule; entries: string[] };
  /** An ignore can take some of the items away, and the finding must then speak of those that are left. */
  describe(items: Item[]): Description;
}

/** A cause with no items. */
export function plainCause(entries: string[], description: Description): Cause {
  return { entries, items: [], describe: () => description };
}

/** Items gathered into one cause for each key and set of entries. */
export class Gathered {
  private readonly causes = new Map<string, Cause>();

  add(key: string, entries: string[], item: Item, describe: (items: Item[]) => Description): void {
    remembered(this.causes, [key, ...entries].join("\0"), (): Cause => ({ entries, items: [], describe })).items.push(
      item,
    );
  }

  all(): Cause[] {
    return [...this.causes.values()];
  }
}

/** The same cause, with more in its body. That is worked out only if the finding is shown in full. */
export function amended(cause: Cause, amend: (body: Body) => Partial<Body>): Cause {
  const describe = (items: Item[]): Description => {
    const description = cause.describe(items);
    const body = (): Body => {
      const own = { culprits: description.culprits, ...("body" in description ? description.body() : description) };
      return { ...own, ...amend(own) };
    };
    return { ...description, body };
  };
  return { ...cause, describe };
}
