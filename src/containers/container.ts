// What folders, archives and the JDK image have in common: list, find, read.

import type { NameTable } from "./name-table.js";
import type { Resource } from "./resource.js";
import type { Zip } from "./zip.js";

export interface Listing {
  /** A name that stands twice means its last file. An archive's may include folders, which `isFolder` tells. */
  names: NameTable;
  resource(position: number): Resource;
  /** What could not be listed, so that a check does not pass on part of a folder. */
  problems: { name: string; cause: string }[];
  /** Whether a bounded listing ended early. */
  isCut?: boolean;
  /** Whether it is a folder on a disk that takes a name in any case. */
  ignoresCase?: boolean;
  /** The archive whose positions these are. */
  zip?: Zip;
}

export interface Container {
  /** What the class loader would find under this name. */
  find(name: string): Resource | undefined;
  list(): Listing;
}
