// The entries that a fix is about. Every report may need this, and so it stands apart from the making of changes.

import type { Change } from "./change.js";

/** Those that a fix removes, or else the first that it replaces. What else it changes only follows from that. */
export function changedEntries(changes: readonly Change[]): string[] {
  const [first] = changes;
  if (first?.kind === "replace") return [first.entry];
  return first?.kind === "remove" ? changes.flatMap((change) => (change.kind === "remove" ? change.entry : [])) : [];
}
