// The entries of a classpath: those that the JVM searches, and those that it skips.
import type { Container } from "../containers/container.js";
import type { Zip } from "../containers/zip.js";
import type { Entry, Origin } from "../report.js";
import type { Element, Notice } from "./launch.js";
import type { Manifest } from "./manifest.js";

interface Placed {
  location: string;
  kind: Entry["kind"];
  origin: Origin;
  module?: Entry["module"];
}

export interface OpenEntry extends Placed {
  status: "ok";
  container: Container;
  zip?: Zip;
  manifest?: Manifest;
  loader?: Element["loader"];
  own: boolean;
  overrides?: boolean;
  /** Within one group, entries of different members may change places on another machine. */
  order?: { group: string; member: string };
}

export interface SkippedEntry extends Placed {
  status: Exclude<Entry["status"], "ok">;
  reason: string;
  advice: string;
  /** Where an unreadable archive can still be searched for a name. */
  file?: string;
  /** Nothing that needs a finding: a folder that a build makes only when needed, say. */
  isExpected?: boolean;
}

export type ClasspathEntry = OpenEntry | SkippedEntry;

export interface Classpath {
  /** In search order. */
  entries: ClasspathEntry[];
  searched: OpenEntry[];
  notices: Notice[];
}

/** A trial of a fix has mostly the same entries as its launch, and takes their contents as they are. */
export interface Opened {
  entry: OpenEntry;
  /** All that decided what it offers. */
  settings: readonly unknown[];
}

/** What of the JVM bears on how it reads entries. */
export interface Runtime {
  /** The JDK's release, if known. */
  feature: number | undefined;
  /** The newest multi-release version that counts; below 9, none does. */
  jarVersion: number;
  /** Whether the question will list every entry, which makes it worth keeping their names in memory. */
  listsAll: boolean;
  /** Whether a folder is listed only to help with a miss, and so need not be listed whole. */
  glances: boolean;
  /** What the question has opened already, under its location. */
  opened?: Map<string, Opened>;
}

/** Whether another of `entries` could come before the first on a different machine. */
export function restsOnOrder(entries: readonly Pick<OpenEntry, "order">[]): boolean {
  const first = entries[0]?.order;
  return (
    first !== undefined && entries.some(({ order }) => order?.group === first.group && order.member !== first.member)
  );
}

export function isLegacy({ feature }: Runtime): boolean {
  return feature !== undefined && feature < 9;
}

export function locationsOf(entries: readonly { location: string }[]): string[] {
  return entries.map(({ location }) => location);
}
