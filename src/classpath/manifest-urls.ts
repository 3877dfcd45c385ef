// Resolves the tokens of a manifest's `Class-Path` as `java.net.URL` does. Node's `URL` differs in several ways.
import { fromUrlPath, PLATFORM, type Platform, toUrlPath } from "../system/platform.js";

export type Token =
  /** The final slash decides whether the JVM opens a folder or a jar, whatever is there. */
  | { kind: "file"; file: string; isFolder: boolean }
  /** The JVM passes over it. With `needsHandler`, only after it has loaded the code for that kind of URL. */
  | { kind: "ignored"; reason: string; needsHandler?: boolean }
  | { kind: "bad-escape" }
  | { kind: "unknown-scheme"; scheme: string };

export function classPathTokens(value: string | undefined): string[] {
  return (value ?? "").split(/[ \t\n\r\f]+/).filter((token) => token !== "");
}

/** `jar` is the path that the jar was opened by; links in it are not resolved. */
export function resolveToken(token: string, jar: string, platform: Platform = PLATFORM): Token {
  let rest = token.replace(/^url:/i, "").replace(/#.*/s, "");
  if (platform.windows) rest = rest.replaceAll("\\", "/");
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(rest)?.[1].toLowerCase();
  if (scheme !== undefined && scheme !== "file") {
    if (!["jar", "jrt", "http", "https", "ftp", "mailto", "jmod"].includes(scheme)) {
      return { kind: "unknown-scheme", scheme };
    }
    const needsHandler = scheme !== "jar" && scheme !== "jrt";
    return { kind: "ignored", reason: `the JVM ignores ${scheme}: URLs in a manifest`, needsHandler };
  }
  if (scheme !== undefined) rest = rest.slice("file:".length);

  const host = rest.startsWith("////") ? undefined : /^\/\/([^/?]*)/.exec(rest)?.[1];
  if (host !== undefined) rest = rest.slice(2 + host.length);
  if (!rest.startsWith("/") && host === undefined) {
    const base = toUrlPath(jar, platform).replaceAll("%", "%25");
    rest = rest === "" ? base : collapse(base.slice(0, base.lastIndexOf("/") + 1) + rest);
  }
  const isFolder = rest.endsWith("/");
  if (host && host.toLowerCase() !== "localhost" && !isFolder) {
    return { kind: "ignored", reason: "the JVM ignores a jar on another host" };
  }
  try {
    return { kind: "file", file: fromUrlPath(decodeURIComponent(rest), platform), isFolder };
  } catch {
    return { kind: "bad-escape" };
  }
}

/** Removes `.` and `..` as text. A path that ends in one of them is a folder. */
function collapse(urlPath: string): string {
  const kept: string[] = [];
  const segments = urlPath.split("/");
  for (const segment of segments) {
    if (segment === ".." && kept.length > 1) kept.pop();
    else if (segment !== "." && segment !== "..") kept.push(segment);
  }
  return kept.join("/") + (/^\.\.?$/.test(segments.at(-1) ?? "") ? "/" : "");
}
