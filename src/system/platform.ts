// Everything that differs between Unix and Windows about classpaths and paths.
import path from "node:path";

export interface Platform {
  windows: boolean;
  /** Joins the elements of a classpath. */
  separator: ":" | ";";
  path: path.PlatformPath;
}

const POSIX: Platform = { windows: false, separator: ":", path: path.posix };
export const WINDOWS: Platform = { windows: true, separator: ";", path: path.win32 };
export const PLATFORM: Platform = path.sep === "\\" ? WINDOWS : POSIX;

export function splitPathList(list: string, platform: Platform = PLATFORM): string[] {
  return list.split(platform.separator);
}

/** What precedes the `*` of a wildcard element; undefined when the element is not one. */
export function wildcardPrefix(element: string, platform: Platform = PLATFORM): string | undefined {
  const isWildcard = element === "*" || element.endsWith("/*") || (platform.windows && element.endsWith("\\*"));
  return isWildcard ? element.slice(0, -1) : undefined;
}

/** Whether an element looks like several, joined by the other system's separator. */
export function hasForeignSeparator(element: string, platform: Platform = PLATFORM): boolean {
  return platform.windows ? element.replace(/^["' ]*(\\\\[?.]\\)?[A-Za-z]:/, "").includes(":") : element.includes(";");
}

/** Windows drops the dots and spaces that end a path, and Node gets round that where Java does not. */
export function asJavaOpens(file: string, platform: Platform = PLATFORM): string {
  return platform.windows ? file.replace(/(?<=[^\\/. ])[. ]+$/, "") : file;
}

/** A word in the quotes that the system's shells have in common. */
export function inQuotes(word: string, platform: Platform = PLATFORM): string {
  return platform.windows ? `"${word}"` : `'${word}'`;
}

/** The path part of a `file:` URL, not yet percent-encoded. */
export function toUrlPath(file: string, platform: Platform = PLATFORM): string {
  if (!platform.windows) return file;
  const slashed = file.replaceAll("\\", "/");
  return slashed.startsWith("/") ? slashed : `/${slashed}`;
}

export function fromUrlPath(urlPath: string, platform: Platform = PLATFORM): string {
  return platform.windows ? urlPath.replace(/^\/(?=[A-Za-z]:)/, "").replaceAll("/", "\\") : urlPath;
}

/** The file names under which a command may be installed. */
export function executableNames(command: string, platform: Platform = PLATFORM): string[] {
  return platform.windows ? [".exe", ".cmd", ".bat"].map((suffix) => command + suffix) : [command];
}

/** `file` relative to `folder` with forward slashes; undefined when it lies outside. */
export function pathWithin(folder: string, file: string, platform: Platform = PLATFORM): string | undefined {
  const { relative, isAbsolute, sep } = platform.path;
  const inside = relative(folder, file);
  const isOutside = inside === ".." || inside.startsWith(`..${sep}`) || isAbsolute(inside);
  return isOutside ? undefined : inside.split(sep).join("/");
}

/** A location as people read it: relative to the working directory where that is shorter. */
export function shortPath(location: string, cwd: string, platform: Platform = PLATFORM): string {
  if (!platform.path.isAbsolute(location)) return location;
  const relative = platform.path.relative(cwd, location) || ".";
  return relative.length < location.length ? relative : location;
}
