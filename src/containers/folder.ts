// A folder on the classpath.

import fs from "node:fs";
import path from "node:path";
import { causeOf, ifReadable, UnreadableError } from "../errors.js";
import { compareText } from "../system/collections.js";
import { canonicalPath, statOf } from "../system/files.js";
import { FolderTree } from "../system/folder-tree.js";
import { LIMITS } from "../system/limits.js";
import { pathWithin } from "../system/platform.js";
import { FileBytes, piecesOf } from "./bytes.js";
import type { Container, Listing } from "./container.js";
import { NameTable } from "./name-table.js";
import { type Resource, type Timestamp, timestamp, tooLarge } from "./resource.js";

export class Folder implements Container {
  private listing: Listing | undefined;

  /** With `isGlanced`, a listing takes in the nearest files only: the folder may be a whole home. */
  constructor(
    readonly root: string,
    private readonly isGlanced = false,
  ) {}

  find(name: string): Resource | undefined {
    if (name.startsWith("/")) return undefined;
    // A name goes through the file system, but may not leave the root.
    const url = path.join(this.root, name);
    const file = url.endsWith(path.sep) ? url.slice(0, -1) : url;
    if (pathWithin(this.root, file) === undefined) return undefined;
    if (name.includes("..") && pathWithin(canonicalPath(this.root), canonicalPath(file)) === undefined)
      return undefined;
    const stats = statOf(file);
    return stats && new FolderFile(file, name, stats);
  }

  hasFilesIn(folder: string): boolean {
    if (!this.find(folder)?.isFolder) return false;
    const items = ifReadable(() => fs.readdirSync(path.join(this.root, folder), { withFileTypes: true }));
    return items?.some((item) => !item.isDirectory()) === true;
  }

  list(): Listing {
    if (this.listing === undefined) {
      const { names, ...rest } = this.isGlanced ? glance(this.root) : walkFolder(this.root);
      const resource = (position: number): Resource =>
        new FolderFile(path.join(this.root, names[position]), names[position]);
      this.listing = { names: NameTable.of(names), resource, ...rest, ignoresCase: ignoresCase(this.root, names) };
    }
    return this.listing;
  }
}

/** The disk decides, not the system: it does if a file answers to a spelling that no file has. */
function ignoresCase(root: string, names: string[]): boolean {
  const name = names.find((each) => /[a-z][^/]*$/i.test(each));
  const swapped = name?.replace(/[^/]*$/, (base) => (/[a-z]/.test(base) ? base.toUpperCase() : base.toLowerCase()));
  return swapped !== undefined && statOf(path.join(root, swapped)) !== undefined && !names.includes(swapped);
}

function glance(root: string): Pick<Listing, "problems" | "isCut"> & { names: string[] } {
  const tree = new FolderTree(LIMITS.glancedNames);
  const listed = [...tree.walk(root, (name) => !name.startsWith("."))];
  const names = listed.flatMap(({ prefix, files }) => files.map((name) => prefix + name));
  return { names, problems: [], isCut: tree.isCut };
}

/** How many paths may lead into one folder. Links can make exponentially many without forming a loop. */
const MOST_VISITS = 8;

/** Everything below a folder that is not a folder, sorted and with forward slashes. Follows links, but not loops. */
export function walkFolder(root: string): { names: string[]; problems: Listing["problems"] } {
  const names: string[] = [];
  const problems: Listing["problems"] = [];
  const above = new Set<string>();
  const visits = new Map<string, number>();

  function walk(folder: string, prefix: string): void {
    const { dev, ino } = fs.statSync(folder, { bigint: true });
    const identity = `${dev}:${ino}`;
    if (above.has(identity)) return;
    const visit = (visits.get(identity) ?? 0) + 1;
    visits.set(identity, visit);
    if (visit > MOST_VISITS) throw new UnreadableError(`more than ${MOST_VISITS} links lead to it`);
    const items = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
    above.add(identity);
    for (const item of items) {
      const file = path.join(folder, item.name);
      const kind = item.isSymbolicLink() ? statOf(file) : item;
      if (kind?.isDirectory()) enter(file, `${prefix}${item.name}/`);
      else if (kind !== undefined) names.push(prefix + item.name);
    }
    above.delete(identity);
  }

  function enter(folder: string, prefix: string): void {
    try {
      walk(folder, prefix);
    } catch (error) {
      problems.push({ name: prefix || "./", cause: causeOf(error) });
    }
  }

  enter(root, "");
  return { names, problems };
}

class FolderFile implements Resource {
  constructor(
    private readonly file: string,
    readonly path: string,
    private known?: fs.Stats,
  ) {}

  get size(): number {
    if (!this.stats.isFile() && !this.isFolder) throw new UnreadableError("it is a pipe, socket or device, not a file");
    return this.stats.size;
  }

  get isFolder(): boolean {
    return this.stats.isDirectory();
  }

  modified(): Timestamp {
    return timestamp(this.stats.mtimeMs, true);
  }

  read(limit: number): Buffer {
    if (this.size > limit) throw tooLarge(this.size, limit);
    const bytes = this.open();
    try {
      return bytes.read(0, bytes.size);
    } finally {
      bytes.close();
    }
  }

  isSame(other: Resource): boolean {
    return other instanceof FolderFile && other.file === this.file;
  }

  pieces(): AsyncIterable<Buffer> {
    return piecesOf(this.open());
  }

  private get stats(): fs.Stats {
    this.known ??= fs.statSync(this.file);
    return this.known;
  }

  private open(): FileBytes {
    if (this.stats.isDirectory()) throw new UnreadableError("it is a folder");

    return new FileBytes(this.file, this.stats);
  }
}
