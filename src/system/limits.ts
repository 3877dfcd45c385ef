// Bounds that keep a hostile or broken input from using unbounded time or memory. All lie far above real use.
import { JwhichError } from "../errors.js";
import { numeral } from "./wording.js";

const MIB = 1024 * 1024;

export const LIMITS = {
  entries: 50_000,
  nestingDepth: 8,
  /** The JVM's own limit: it skips a jar with a larger manifest. */
  manifestBytes: 16_000_000,
  classBytes: 32 * MIB,
  /** One compressed archive inside another. A stored one is read in place and has no limit. */
  nestedArchiveBytes: 128 * MIB,
  /** All of those in one file together, beyond ten times its size. Archives barely compress, so only a bomb gets here. */
  nestedTotalBytes: 256 * MIB,
  directoryBytes: 256 * MIB,
  /** The distinct names and descriptors in all the classes that are linked. */
  symbolBytes: 512 * MIB,
  /** A configuration, baseline, classpath, argument or source file. */
  textBytes: 64 * MIB,
  /** All that a snapshot unpacks to. */
  snapshotBytes: 256 * MIB,
  /** The slots and instructions that following the methods of one class may take. */
  codeSteps: 30_000_000,
  /** The names that one search below a folder may list, where it only helps with an answer. */
  glancedNames: 30_000,
} as const;

export function overLimit(what: string, limit: number, unit: string, fix: string): JwhichError {
  // A line end in a message starts a new line, which a name from an archive must not.
  return new JwhichError(`${what.replaceAll("\n", "\\n")} is over jwhich's limit of ${numeral(limit)} ${unit}. ${fix}`);
}
