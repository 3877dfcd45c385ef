// One file of a folder, an archive or the JDK image.

import { UnreadableError } from "../errors.js";
import { numeral } from "../system/wording.js";
import type { OnDisk } from "./bytes.js";

export interface Timestamp {
  /** Milliseconds since 1970. Without a zone, the wall-clock time read as UTC. */
  time: number;
  zoned: boolean;
  /** A build that gives all its files one date takes it from a commit or a release, so they are no older than that. */
  meaning: "exact" | "earliest" | "none";
}

/** One file in a container. Its reads throw an `UnreadableError` or a system error. */
export interface Resource {
  /** Where it really lies; in a multi-release jar that can differ from the name it answers to. */
  readonly path: string;
  readonly size: number;
  /** A class loader finds folders too. */
  readonly isFolder?: boolean;
  /** Known without reading, in archives only. */
  readonly crc?: number;
  modified(): Timestamp;
  /** The whole content. Refuses one of more than `limit` bytes. `stored` saves reading those again. */
  read(limit: number, stored?: Buffer): Buffer;
  pieces(): AsyncIterable<Buffer>;
  /** The bytes as stored, where equal ones prove equal content with no inflating. */
  stored?(): Buffer;
  /** Whether the other is this very file, of an archive or an image that was opened once. */
  isSame(other: Resource): boolean;
  /** Says that it will be read soon, so that it can be inflated meanwhile. */
  announce?(ahead: Ahead): void;
}

/** Where an entry lies whose data another thread could inflate. `start` is that of its local header. */
export interface Deflated extends Record<"start" | "nameLength" | "storedSize" | "size", number> {
  onDisk: OnDisk;
}

export interface Ahead {
  /** Gives the number of its job, or -1 where it is not taken. */
  add(entry: Deflated): number;
  /** The content, if that is at hand. */
  take(job: number): Buffer | undefined;
}

/** Reproducible builds and container images date their files 1970 or 1980. */
export function timestamp(time: number, zoned: boolean, isFixed = false): Timestamp {
  const isPlausible = time >= Date.UTC(1981, 0, 1) && time < Date.UTC(10_000, 0, 1);
  return { time, zoned, meaning: !isPlausible ? "none" : isFixed ? "earliest" : "exact" };
}

/** One such file must not end the run: its size may be no more than damage. */
export function tooLarge(size: number, limit: number, subject = "its size"): UnreadableError {
  return new UnreadableError(`${subject} is given as ${numeral(size)} bytes, over jwhich's limit of ${numeral(limit)}`);
}
