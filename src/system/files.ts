// File system questions that several stages ask, answered the way the JVM sees files.
import fs from "node:fs";
import path from "node:path";
import { ifReadable } from "../errors.js";
import { memoised } from "./collections.js";
import { executableNames, splitPathList } from "./platform.js";

export type Environment = Readonly<Record<string, string | undefined>>;

/** The files as the inspected JVM sees them, which differs from our view when it runs in a container. */
export interface FileView {
  /** The real path, as Java's `getCanonicalFile` gives it. */
  canonical(absolute: string): string;
  /** The path by which jwhich opens that file. */
  reach(location: string): string;
}

export const LOCAL_FILES: FileView = { canonical: canonicalPath, reach: (location) => location };

/** The same view, which asks the system only once for each path. */
export function remembering(view: FileView): FileView {
  return {
    canonical: memoised((absolute: string) => view.canonical(absolute)),
    reach: (location) => view.reach(location),
  };
}

/** Links resolve before `..` as far as the path exists; the rest collapses as text. */
export function canonicalPath(absolute: string): string {
  const missing: string[] = [];
  for (let head = absolute; ; head = path.dirname(head)) {
    const real = ifReadable(() => fs.realpathSync.native(head));
    if (real !== undefined) return missing.length === 0 ? real : path.resolve(real, ...missing.reverse());
    if (head === path.dirname(head)) return path.resolve(absolute);
    missing.push(path.basename(head));
  }
}

/** Unlike `path.resolve`, keeps `..`, whose meaning depends on the links before it. */
export function absolutePath(file: string, cwd: string): string {
  return path.isAbsolute(file) ? file : `${cwd}${path.sep}${file}`;
}

export function statOf(file: string): fs.Stats | undefined {
  return ifReadable(() => fs.statSync(file, { throwIfNoEntry: false }));
}

/** The names in a folder in raw directory order, which `readdirSync` would sort. */
export function namesInDirectoryOrder(folder: string): string[] {
  const directory = fs.opendirSync(folder, { bufferSize: 1024 });
  try {
    const names: string[] = [];
    for (let item = directory.readSync(); item !== null; item = directory.readSync()) names.push(item.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

/** The first of `names` that is a file in `folder` or in a folder above it. */
export function nearestFile(folder: string, names: string[]): string | undefined {
  for (let current = folder; ; current = path.dirname(current)) {
    const found = names.map((name) => path.join(current, name)).find((file) => statOf(file)?.isFile());
    if (found !== undefined || current === path.dirname(current)) return found;
  }
}

export function findOnPath(command: string, env: Environment): string | undefined {
  return splitPathList(env.PATH ?? env.Path ?? "")
    .filter((folder) => folder !== "")
    .flatMap((folder) => executableNames(command).map((name) => path.resolve(folder, name)))
    .find((file) => statOf(file)?.isFile());
}

/** Undefined for anything but a readable file of at most `most` bytes. */
export function readSmallFile(file: string, most: number): Buffer | undefined {
  const stats = statOf(file);
  return stats?.isFile() && stats.size <= most ? ifReadable(() => fs.readFileSync(file)) : undefined;
}

/** In order. None for a folder that cannot be listed. */
export function namesIn(folder: string): string[] {
  return (ifReadable(() => fs.readdirSync(folder)) ?? []).sort();
}
