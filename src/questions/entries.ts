// `--entries`. The entries are in every report, so it has no work of its own.
import type { Asking } from "./asking.js";
import { unaskedBuildWork } from "./meant.js";

export function listingEntries(): Asking {
  return { question: "entries", work: (space, _, retype) => unaskedBuildWork(space, retype) };
}
