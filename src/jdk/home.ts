// Tells a JDK's folder.

import path from "node:path";
import { canonicalPath, statOf } from "../system/files.js";

/** The home that a `java` executable belongs to, if it is not a wrapper script. */
export function homeOf(java: string): string {
  return path.dirname(path.dirname(canonicalPath(java)));
}

export function isJavaHome(home: string): boolean {
  return ["lib/modules", "lib/rt.jar", "jre/lib/rt.jar"].some((file) => statOf(path.join(home, file))?.isFile());
}
