// Parses a jar's manifest as `java.util.jar.Manifest` does, with the faults that change what the JVM loads.

import { withScratch } from "../containers/scratch.js";
import type { Zip, ZipEntry } from "../containers/zip.js";
import { causeOf, UnreadableError } from "../errors.js";
import { unique } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import { numeral } from "../system/wording.js";

/** Headers by their lower-case name. */
export type Headers = Map<string, string>;

interface Parsed {
  main: Headers;
  /** The named sections. */
  sections: Map<string, Headers>;
  /** Why Java cannot parse it, and whether that lies in the main section. */
  fault?: { cause: string; inMain: boolean };
  /** A header that stands twice in a section, which makes Java log a warning. */
  repeated?: { name: string; inMain: boolean };
}

/** Java searches the raw bytes for the first two before it parses anything, and so does jwhich for all of them. */
const MENTIONS = /class-path: |multi-release: true|sealed: true|start-class: /gi;
/** After a line end: a line that is no header, or is at the start of a section and no name. Or a CR on its own. */
const DOUBTFUL_LINE = /\n(?:(?![\w-]{1,70}: | |\r?\n|$)|\r?\n(?!Name: |\r?\n|$))|\r[^\n]/;
const LONG_LINE = 500;

/** Parsed on first use: most manifests say nothing that bears on class loading, and some are very long. */
export class Manifest {
  /** One character for each byte: lines are joined before they are decoded. */
  private readonly text: string;
  private readonly mentioned: string[] | undefined;
  private known: Parsed | undefined;
  private isPlain: boolean | undefined;

  constructor(bytes: Buffer) {
    this.text = bytes.toString("latin1");
    const found = this.text.match(MENTIONS);
    this.mentioned = found === null ? undefined : unique(found.map((words) => words.toLowerCase()));
  }

  mentions(words: "class-path: " | "multi-release: true" | "sealed: true" | "start-class: "): boolean {
    return this.mentioned?.includes(words) === true;
  }

  get hasDigests(): boolean {
    return /-digest: /i.test(this.text);
  }

  get main(): Headers {
    return this.parsed.main;
  }

  get sections(): Parsed["sections"] {
    return this.parsed.sections;
  }

  /** Current JDKs treat a jar that is signed with a weaker digest as unsigned. */
  get hasStrongDigests(): boolean {
    return /\nSHA-(256|384|512)-Digest/.test(this.text);
  }

  hasSection(name: string): boolean {
    // Finding the line as the JDK's tools wrap it saves parsing a signed jar's thousands of sections.
    const line = Buffer.from(`Name: ${name}`).toString("latin1");
    const wrappedAt = (width: number): string =>
      `\n${[line.slice(0, width), ...(line.slice(width).match(new RegExp(`.{1,${width - 1}}`, "g")) ?? [])].join("\r\n ")}\r\nSHA`;
    return [72, 70].some((width) => this.text.includes(wrappedAt(width))) || this.sections.has(name);
  }

  get repeated(): Parsed["repeated"] {
    return this.parsed.repeated;
  }

  get fault(): Parsed["fault"] {
    this.isPlain ??= this.known === undefined && !needsCloserLook(this.text);
    return this.isPlain ? undefined : this.parsed.fault;
  }

  private get parsed(): Parsed {
    this.known ??= parse(this.text);
    return this.known;
  }
}

/** With its terminator. */
const MOST_LINE_BYTES = 512;

/** JDK 8 and 11 prefer the manifest whose name is in upper case, and 17 does not. */
const FIRST_TO_TAKE_LAST = 15;

/** The name's case is free, and of several the last counts. */
export function findManifest(zip: Zip): ZipEntry | undefined {
  return zip.findInAnyCase("META-INF/MANIFEST.MF");
}

/** Throws an `UnreadableError` where the JVM would skip the whole jar. */
export function readManifestBytes(zip: Zip, feature = Number.POSITIVE_INFINITY): Buffer | undefined {
  const entry = (feature < FIRST_TO_TAKE_LAST ? zip.find("META-INF/MANIFEST.MF") : undefined) ?? findManifest(zip);
  if (entry !== undefined && entry.size > LIMITS.manifestBytes) {
    throw new UnreadableError(`its manifest is over the JVM's limit of ${numeral(LIMITS.manifestBytes)} bytes`);
  }
  try {
    return feature < 9 ? entry?.read(entry.size) : entry?.readRecordedSize();
  } catch (error) {
    throw new UnreadableError(`its manifest cannot be read: ${causeOf(error)}`);
  }
}

/** `feature` is the release of the JDK. JDK 8 insists on the recorded size, and ends no line at a lone CR. */
export function readManifest(zip: Zip, feature = Number.POSITIVE_INFINITY): Manifest | undefined {
  return withScratch(() => {
    const bytes = readManifestBytes(zip, feature);
    return (
      bytes &&
      new Manifest(feature < 9 ? Buffer.from(bytes.toString("latin1").replace(/\r(?!\n)/g, "\t"), "latin1") : bytes)
    );
  });
}

/** False where a manifest is sure to parse, which is told far sooner than it is parsed. */
function needsCloserLook(text: string): boolean {
  for (let start = 0; start + LONG_LINE < text.length; ) {
    const end = text.lastIndexOf("\n", start + LONG_LINE);
    if (end < start) return true;
    start = end + 1;
  }
  return !/^[\w-]{1,70}: /.test(text) || text.endsWith("\r") || DOUBTFUL_LINE.test(text);
}

function parse(text: string): Parsed {
  const manifest: Parsed = { main: new Map(), sections: new Map() };
  const { lines, unterminated } = splitLines(text);
  let section: Headers | undefined = manifest.main;
  for (let at = 0; at < lines.length; ) {
    const inMain = section === manifest.main;
    const first = at;
    const fail = (cause: string): Parsed => ({ ...manifest, fault: { cause: `line ${first + 1} ${cause}`, inMain } });
    let header = lines[at++];
    if (header === "") {
      section = undefined;
      continue;
    }
    if (header.length >= MOST_LINE_BYTES) return fail(`is longer than ${MOST_LINE_BYTES} bytes`);
    if (header.startsWith("\xef\xbb\xbf")) return fail("starts with a byte-order mark");
    if (header.startsWith(" ")) return fail("continues no header");
    const colon = header.indexOf(":");
    if (colon < 0 || header[colon + 1] !== " ") return fail('is not of the form "Name: value"');
    const name = header.slice(0, colon).toLowerCase();
    if (section === undefined && name !== "name") return fail('follows a blank line, but does not start with "Name: "');
    for (; lines[at]?.startsWith(" "); at++) {
      if (lines[at].length >= MOST_LINE_BYTES) return fail(`continues in a line of over ${MOST_LINE_BYTES} bytes`);
      header += lines[at].slice(1);
    }
    // A last line with no line end is dropped, and takes the header that it continues with it.
    if (at === lines.length && unterminated.startsWith(" ")) break;
    if (!/^[\w-]{1,70}$/.test(name)) return fail("has an invalid header name");
    const value = decode(header.slice(colon + 2));
    if (section === undefined) {
      section = manifest.sections.get(value) ?? new Map();
      manifest.sections.set(value, section);
      continue;
    }
    if (section.has(name) && at === first + 1) manifest.repeated ??= { name: header.slice(0, colon), inMain };
    section.set(name, value);
  }
  return manifest;
}

function splitLines(text: string): { lines: string[]; unterminated: string } {
  // Java's buffer ends after the CR of a 511-byte line, and the LF that is left then reads as a blank line.
  const lines = text.split(/\r\n?|\n/);
  if (lines.some((line) => line.length === MOST_LINE_BYTES - 1)) {
    lines.length = 0;
    const pieces = text.split(/(\r\n?|\n)/);
    for (let at = 0; at < pieces.length; at += 2) {
      lines.push(pieces[at]);
      if (pieces[at].length === MOST_LINE_BYTES - 1 && pieces[at + 1] === "\r\n") lines.push("");
    }
  }
  const unterminated = (lines.at(-1)?.length ?? 0) < MOST_LINE_BYTES ? (lines.pop() ?? "") : "";
  return { lines, unterminated };
}

function decode(latin1: string): string {
  return /[\x80-\xff]/.test(latin1) ? Buffer.from(latin1, "latin1").toString() : latin1;
}

export function isMultiRelease(manifest: Manifest | undefined): boolean {
  return (
    manifest?.mentions("multi-release: true") === true && manifest.main.get("multi-release")?.toLowerCase() === "true"
  );
}

/** Whether the JVM meets a fault while it opens the jar, and so skips all of it. */
export function dropsItsJar(manifest: Manifest, isLegacy: boolean): boolean {
  if (manifest.mentions("class-path: ")) return manifest.fault !== undefined;
  return !isLegacy && manifest.mentions("multi-release: true") && manifest.fault?.inMain === true;
}

export function classPathOf(manifest: Manifest | undefined): string | undefined {
  return manifest?.mentions("class-path: ") ? manifest.main.get("class-path") : undefined;
}

export function isSealed(manifest: Manifest | undefined, packageName: string): boolean {
  if (!manifest?.mentions("sealed: true")) return false;
  const value = manifest.sections.get(`${packageName}/`)?.get("sealed") ?? manifest.main.get("sealed");
  return value?.toLowerCase() === "true";
}

/** Whether the jar may seal or sign its packages. */
export function guardsPackages(manifest: Manifest | undefined): boolean {
  return manifest !== undefined && (manifest.mentions("sealed: true") || manifest.hasDigests);
}
