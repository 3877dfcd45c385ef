// Reads `lib/modules`, the image that holds the classes of JDK 9 and later.

import zlib from "node:zlib";
import { UnreadableError } from "../errors.js";
import { LIMITS } from "../system/limits.js";
import type { Bytes } from "./bytes.js";
import type { Container, Listing } from "./container.js";
import { viewOf } from "./name-bytes.js";
import { NameTable } from "./name-table.js";
import { type Resource, type Timestamp, timestamp } from "./resource.js";

const MAGIC = 0xcafedada;
const COMPRESSED_MAGIC = 0xcafefafa;
const HEADER_SIZE = 28;
const PAGE = 4096;
/** More than any location takes, and than the usual string. */
const SHORT = 128;
const HASH_MULTIPLIER = 0x01000193;
/** Format 1.1 came with JDK 27. It adds copies for `--enable-preview`, and flags that tell of them. */
const [FORMAT_1_0, FORMAT_1_1] = [0x10000, 0x10001];
const PREVIEW = "META-INF/preview/";
const PACKAGE = { inPreview: 1, inNormal: 2, hasResources: 4 };

/** The attributes of a location, by their kind. The first four are offsets of strings. */
type Location = [
  end: number,
  module: number,
  parent: number,
  base: number,
  extension: number,
  offset: number,
  storedSize: number,
  size: number,
  previewFlags: number,
];

export class Jimage {
  private readonly index: Buffer;
  private readonly view: DataView;
  /** Which pages of the index have been read. A look-up needs a handful of its hundreds. */
  private readonly loaded: Uint8Array;
  private readonly littleEndian: boolean;
  private readonly slots: number;
  private readonly format: number;
  private listsAncestors: boolean | undefined;
  private readonly locationsStart: number;
  private readonly stringsStart: number;
  private readonly strings = new Map<number, string>();

  constructor(
    private readonly bytes: Bytes,
    private readonly enablePreview = false,
  ) {
    const header = viewOf(bytes.read(0, HEADER_SIZE));
    this.littleEndian = header.getUint32(0, true) === MAGIC;
    const field = (offset: number): number => header.getUint32(offset, this.littleEndian);
    if (field(0) !== MAGIC) throw new UnreadableError("it is not a JDK image");
    this.format = field(4);
    if (this.format !== FORMAT_1_0 && this.format !== FORMAT_1_1)
      throw new UnreadableError(
        `its image has the format ${field(4) >>> 16}.${field(4) & 0xffff}, and jwhich knows 1.0 and 1.1`,
      );
    this.slots = field(16); // length of the redirect table and of the offset table
    if (this.slots === 0) throw new UnreadableError("it is empty");
    this.locationsStart = HEADER_SIZE + this.slots * 8;
    this.stringsStart = this.locationsStart + field(20); // size of the locations
    const size = this.stringsStart + field(24); // size of the strings
    if (size > bytes.size || size > LIMITS.directoryBytes) throw new UnreadableError("its index is damaged");
    this.index = Buffer.alloc(size);
    this.loaded = new Uint8Array(Math.ceil(size / PAGE));
    this.view = viewOf(this.index);
  }

  find(module: string, name: string): Resource | undefined {
    return (this.hasPreviews ? this.findExactly(module, PREVIEW + name) : undefined) ?? this.findExactly(module, name);
  }

  filesOf(module: string): Container {
    let listing: Listing | undefined;
    const makeListing = (): Listing => {
      const names = this.list().flatMap((each) => (each.module === module ? each.name : []));
      return { names: NameTable.of(names), resource: (at) => this.find(module, names[at]) as Resource, problems: [] };
    };
    return {
      find: (name) => this.find(module, name),
      list() {
        listing ??= makeListing();
        return listing;
      },
    };
  }

  private get hasPreviews(): boolean {
    return this.enablePreview && this.format === FORMAT_1_1;
  }

  private findExactly(module: string, name: string): Resource | undefined {
    const fullName = Buffer.from(`/${module}/${name}`);
    const redirect = this.tableValue(hash(fullName) % this.slots);
    if (redirect === 0) return undefined;
    const location = this.location(redirect < 0 ? -1 - redirect : hash(fullName, redirect) % this.slots);
    // Absent names land on slots too.
    if (this.string(location[1]) !== module || this.nameOf(location) !== name) return undefined;
    return new ImageFile(this, name, location);
  }

  /** The modules that have a package, given with dots. Folders that only lead to other packages do not count. */
  modulesWith(packageName: string): string[] {
    const pairs = viewOf(this.find("packages", packageName)?.read(LIMITS.classBytes) ?? Buffer.alloc(0));
    const modules: string[] = [];
    for (let at = 0; at + 8 <= pairs.byteLength; at += 8) {
      const word = pairs.getUint32(at, this.littleEndian);
      const exists = word & (PACKAGE.inNormal | (this.hasPreviews ? PACKAGE.inPreview : 0));
      const isEmpty = this.format === FORMAT_1_0 ? word !== 0 : !exists || !(word & PACKAGE.hasResources);
      if (!isEmpty) modules.push(this.string(pairs.getUint32(at + 4, this.littleEndian)));
    }
    return modules;
  }

  /** False where neither a package nor any below it is in the image. */
  mayHavePackagesIn(packageName: string): boolean {
    // The image lists the folders that lead to its packages, and `java` proves that this one does.
    this.listsAncestors ??= this.find("packages", "java") !== undefined;
    return !this.listsAncestors || this.find("packages", packageName) !== undefined;
  }

  /** The names of all resources, or of those whose file name without its suffix passes `hasBase`. */
  list(hasBase?: (base: string) => boolean): { module: string; name: string }[] {
    const resources: { module: string; name: string }[] = [];
    for (let slot = 0; slot < this.slots; slot++) {
      const location = this.location(slot);
      const module = this.string(location[1]);
      if (module === "" || module === "modules" || module === "packages") continue;
      if (hasBase?.(this.string(location[3])) === false) continue;
      const name = this.nameOf(location);
      const plain = name.startsWith(PREVIEW) ? name.slice(PREVIEW.length) : undefined;
      if (plain === undefined) resources.push({ module, name });
      else if (this.hasPreviews && !this.findExactly(module, plain)) resources.push({ module, name: plain });
    }
    return resources;
  }

  private load(at: number, length: number): void {
    for (let page = Math.floor(at / PAGE); page * PAGE < Math.min(at + length, this.index.length); page++) {
      if (this.loaded[page] === 1) continue;
      const start = page * PAGE;
      const target = this.index.subarray(start, start + PAGE);
      this.bytes.read(start, target.length, target);
      this.loaded[page] = 1;
    }
  }

  /** The redirect table and the offset table lie one after the other. */
  private tableValue(position: number): number {
    this.load(HEADER_SIZE + position * 4, 4);
    return this.view.getInt32(HEADER_SIZE + position * 4, this.littleEndian);
  }

  private location(slot: number): Location {
    if (slot >= this.slots) throw new UnreadableError("its index is damaged");
    const location: Location = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    let at = this.locationsStart + (this.tableValue(this.slots + slot) >>> 0);
    this.load(at, SHORT);
    for (;;) {
      const lead = this.index[at++];
      const kind = lead >>> 3;
      if (at > this.stringsStart || kind >= location.length) throw new UnreadableError("its index is damaged");
      if (kind === 0) return location;
      // Values are big-endian whatever the image's byte order.
      for (let left = (lead & 7) + 1; left > 0; left--) location[kind] = location[kind] * 256 + (this.index[at++] ?? 0);
    }
  }

  private string(offset: number): string {
    let text = this.strings.get(offset);
    if (text === undefined) {
      const start = this.stringsStart + offset;
      this.load(start, SHORT);
      // A page that is not loaded reads as the end of a string.
      if (this.index.indexOf(0, start) >= start + SHORT) this.load(start, 0x10000);
      const end = start < this.index.length ? this.index.indexOf(0, start) : -1;
      if (end < 0) throw new UnreadableError("its index is damaged");
      text = this.index.toString("utf8", start, end);
      this.strings.set(offset, text);
    }
    return text;
  }

  private nameOf([, , parent, base, extension]: Location): string {
    const [folder, suffix] = [this.string(parent), this.string(extension)];
    return `${folder && `${folder}/`}${this.string(base)}${suffix && `.${suffix}`}`;
  }

  content([, , , , , offset, storedSize, size]: Location): Buffer {
    let content = this.bytes.read(this.index.length + offset, storedSize || size);
    for (let layer = 0; storedSize > 0 && layer < 8 && content.length >= 29; layer++) {
      const header = viewOf(content);
      if (header.getUint32(0, this.littleEndian) !== COMPRESSED_MAGIC) break;
      const method = this.string(header.getUint32(20, this.littleEndian));
      if (method !== "zip") throw new UnreadableError(`it is compressed with ${method}, which jwhich cannot decode`);
      try {
        content = zlib.inflateSync(content.subarray(29), { maxOutputLength: LIMITS.classBytes });
      } catch {
        throw new UnreadableError("its compressed data is damaged");
      }
    }
    return content;
  }
}

class ImageFile implements Resource {
  constructor(
    private readonly image: Jimage,
    readonly path: string,
    private readonly location: Location,
  ) {}

  get size(): number {
    return this.location[7];
  }

  modified(): Timestamp {
    return timestamp(0, true);
  }

  read(): Buffer {
    return this.image.content(this.location);
  }

  isSame(other: Resource): boolean {
    return other instanceof ImageFile && other.image === this.image && other.location[5] === this.location[5];
  }

  async *pieces(): AsyncGenerator<Buffer> {
    yield this.read();
  }
}

function hash(name: Buffer, seed = HASH_MULTIPLIER): number {
  let value = seed;
  for (let at = 0; at < name.length; at++) value = Math.imul(value, HASH_MULTIPLIER) ^ name[at];
  return value & 0x7fffffff;
}
