// Opens one folder or archive as the JVM would, or says why the JVM skips it.

import fs from "node:fs";
import { Archive } from "../containers/archive.js";
import { FileBytes } from "../containers/bytes.js";
import type { Container } from "../containers/container.js";
import { Folder } from "../containers/folder.js";
import { Zip, type ZipFacts } from "../containers/zip.js";
import { causeOf, errorCode, UnreadableError } from "../errors.js";
import { type ClasspathEntry, isLegacy, type OpenEntry, type Runtime, type SkippedEntry } from "./entry.js";
import type { Element, Launch } from "./launch.js";
import { dropsItsJar, isMultiRelease, type Manifest, readManifest } from "./manifest.js";
import { diagnoseElement } from "./wildcard.js";

/** An element on its way to becoming an entry. */
export interface Candidate {
  element: Element;
  /** The path that the JVM opens it by, which is the base of its own `Class-Path`. */
  openedBy: string;
  location: string;
  /** Set where a URL, not the file's type, decides how it is opened. */
  isFolder?: boolean;
  offers?(name: string): boolean;
  order?: OpenEntry["order"];
}

/** Zip checks tightened between the two releases that were observed, 17 and 25. */
export const FIRST_STRICT_RELEASE = 22;

export function openEntry(candidate: Candidate, launch: Launch, runtime: Runtime): ClasspathEntry {
  const { element, location, isFolder, offers = element.offers } = candidate;
  const { feature, jarVersion, glances, opened } = runtime;
  const file = launch.replaced?.get(location) ?? launch.files.reach(location);
  const settings = [
    file,
    isFolder,
    offers,
    element.loader,
    element.nested,
    launch.ordered,
    feature,
    jarVersion,
    glances,
  ];
  const known = opened?.get(location);
  if (known?.settings.every((each, at) => each === settings[at])) return entryOf(candidate, known.entry);
  const entry = openAnew(candidate, file, launch, runtime);
  if (entry.status === "ok") opened?.set(location, { entry, settings });
  return entry;
}

function entryOf(
  { element, location, order }: Candidate,
  { kind, container, zip, manifest }: Pick<OpenEntry, "kind" | "container" | "zip" | "manifest">,
): OpenEntry {
  const { origin, loader, overrides, own = kind === "folder" } = element;
  return { location, kind, origin, status: "ok", loader, order, own, overrides, container, zip, manifest };
}

function openAnew(candidate: Candidate, file: string, launch: Launch, runtime: Runtime): ClasspathEntry {
  const { element, location, isFolder } = candidate;
  const { origin, loader, nested } = element;
  const skip = (verdict: Pick<SkippedEntry, "status" | "reason" | "advice"> & Partial<SkippedEntry>): SkippedEntry => ({
    location,
    kind: "unknown",
    origin,
    ...verdict,
  });

  let stats: fs.Stats | undefined;
  try {
    stats = nested ? undefined : fs.statSync(file);
  } catch (error) {
    const reason = causeOf(error);
    if (errorCode(error) === "EACCES") return skip({ status: "unreadable", reason, advice: "Grant read access." });
    const diagnosis = origin.kind === "element" ? diagnoseElement(element, launch) : undefined;
    const advice =
      origin.kind === "manifest"
        ? "Nothing is wrong if the classpath has that library under another name."
        : "Correct the path, or remove it from the classpath.";
    return skip(diagnosis ?? { status: "missing", reason, advice, isExpected: element.optional });
  }
  if (stats !== undefined && isFolder !== undefined && isFolder !== stats.isDirectory()) {
    const reason = isFolder ? "its final slash makes it a folder, but it is a file" : "a folder needs a final slash";
    return skip({ status: "missing", reason, advice: "Correct the manifest's Class-Path." });
  }

  const kind = stats?.isDirectory() || nested?.root ? "folder" : "archive";
  const opened = (container: Container, zip?: Zip, manifest?: Manifest): OpenEntry =>
    entryOf(candidate, { kind, container, zip, manifest });
  try {
    if (launch.ordered && /[\u{10000}-\u{10ffff}]/u.test(location)) {
      throw new UnreadableError("Java cannot open a path with a character above U+FFFF, such as an emoji");
    }
    if (stats?.isDirectory()) {
      fs.accessSync(file, fs.constants.X_OK);
      return opened(new Folder(file, runtime.glances));
    }
    const zip = nested
      ? nested.open()
      : openZip(file, location, stats, { isFleeting: !runtime.listsAll, isLenient: isLegacy(runtime) });
    if (nested?.root) return opened(new Archive(zip, { root: nested.root }));
    if (zip.laxity !== undefined && (runtime.feature ?? FIRST_STRICT_RELEASE) >= FIRST_STRICT_RELEASE) {
      throw new UnreadableError(zip.laxity);
    }
    const manifest = readManifest(zip, runtime.feature);
    if (manifest !== undefined && dropsItsJar(manifest, isLegacy(runtime))) {
      throw new UnreadableError(`its manifest is malformed: ${manifest.fault?.cause}`);
    }
    // The boot loader takes classes from the base of a multi-release jar.
    const isVersioned = isMultiRelease(manifest) && runtime.jarVersion >= 9 && loader !== "boot";
    const release = isVersioned ? runtime.jarVersion : undefined;
    return opened(new Archive(zip, { release, offers: candidate.offers ?? element.offers }), zip, manifest);
  } catch (error) {
    const reason = causeOf(error);
    const advice = /^(EACCES|EPERM)$/.test(errorCode(error) ?? "")
      ? "Grant read access."
      : "Download or build it again.";
    const isFile = stats?.isFile() === true;
    return skip({
      status: "unreadable",
      kind: isFile || !stats ? kind : "unknown",
      reason,
      advice,
      file: isFile ? file : undefined,
    });
  }
}

export function openZip(file: string, location: string, stats = fs.statSync(file), facts?: ZipFacts): Zip {
  if (!stats.isFile()) throw new UnreadableError("it is a pipe, socket or device, not a file");
  return new Zip(new FileBytes(file, stats), location, { writtenAt: stats.mtimeMs, ...facts });
}
