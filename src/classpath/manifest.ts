// Parses a jar's manifest as `java.util.jar.Manifest` does, with the faults that change what the JVM loads.
import type { Zip, ZipEntry } from "../containers/zip.js";
import { causeOf, UnreadableError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { numeral } from "../wording.js";

/** Headers by their lower-case name. */
export type Headers = Map<string, string>;

export interface Manifest {
  main: Headers;
  /** The named sections. */
  sections: Map<string, Headers>;
  /** Why Java cannot parse it, and whether that lies in the main section. */
  fault?: { cause: string; inMain: boolean };
  /** A header that stands twice in a section, which makes Java log a warning. */
  repeated?: { name: string; inMain: boolean };
  /** Java searches the raw bytes for these before it parses anything. */
  mentionsClassPath: boolean;
  mentionsMultiRelease: boolean;
  /** Hints that the jar may seal or sign its packages. */
  mentionsSealed: boolean;
  mentionsDigests: boolean;
}

/** With its terminator. */
const MOST_LINE_BYTES = 512;

/** The name's case is free, and of several the last counts. */
export function findManifest(zip: Zip): ZipEntry | undefined {
  const found = zip.metaInf.findLast(({ name }) => name.length === 20 && name.toUpperCase() === "META-INF/MANIFEST.MF");
  return found && zip.entry(found.position);
}

/** Throws an `UnreadableError` where the JVM would skip the whole jar. */
export function readManifestBytes(zip: Zip): Buffer | undefined {
  const entry = findManifest(zip);
  if (entry !== undefined && entry.size > LIMITS.manifestBytes) {
    throw new UnreadableError(`its manifest is over the JVM's limit of ${numeral(LIMITS.manifestBytes)} bytes`);
  }
  try {
    return entry?.readRecordedSize();
  } catch (error) {
    throw new UnreadableError(`its manifest cannot be read: ${causeOf(error)}`);
  }
}

export function readManifest(zip: Zip): Manifest | undefined {
  const bytes = readManifestBytes(zip);
  return bytes && parseManifest(bytes);
}

export function parseManifest(bytes: Buffer): Manifest {
  // One character for each byte: lines are joined before they are decoded.
  const text = bytes.toString("latin1");
  const manifest: Manifest = {
    main: new Map(),
    sections: new Map(),
    mentionsClassPath: /class-path: /i.test(text),
    mentionsMultiRelease: /multi-release: true/i.test(text),
    mentionsSealed: /sealed: true/i.test(text),
    mentionsDigests: /-digest: /i.test(text),
  };
  const { lines, unterminated } = splitLines(text);
  let section: Headers | undefined = manifest.main;
  for (let at = 0; at < lines.length; ) {
    const inMain = section === manifest.main;
    const first = at;
    const fail = (cause: string): Manifest => ({ ...manifest, fault: { cause: `line ${first + 1} ${cause}`, inMain } });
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
  return manifest?.mentionsMultiRelease === true && manifest.main.get("multi-release")?.toLowerCase() === "true";
}

/** Whether the JVM meets a fault while it opens the jar, and so skips all of it. */
export function dropsItsJar({ fault, mentionsClassPath, mentionsMultiRelease }: Manifest): boolean {
  return fault !== undefined && (mentionsClassPath || (mentionsMultiRelease && fault.inMain));
}

export function isSealed(manifest: Manifest | undefined, packageName: string): boolean {
  const value = manifest?.sections.get(`${packageName}/`)?.get("sealed") ?? manifest?.main.get("sealed");
  return value?.toLowerCase() === "true";
}
