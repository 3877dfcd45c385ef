// The advice that a check gives before the program runs, and `--explain` after it has failed.
import { binaryName } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";

export const FOR_THIS_JAVA = "Run the Java that the code was built for, or compile it with --release set to this one.";
export const FOR_TWO_VERSIONS = "Upgrade the user of the older one, or relocate one copy with a shading plugin.";
export const FOR_SHARED_PACKAGE = "Keep one of them, move both to the classpath, or join them with --patch-module.";
export const FOR_NO_MAIN = "Name the class that has the main method.";
export const FOR_MODULE_MAIN = "Give -m MODULE/CLASS, with the class's full name.";

/** `needed` is the release that it was compiled for, where that is one. */
export function forNewerCode(label: string, ran = "this one", needed?: string): string {
  return `Run ${needed === undefined ? "a newer Java" : `Java ${needed} or later`}, or use a build of ${label} for ${ran}`;
}

export function forWrongVersion(entry: OpenEntry | undefined, label: string, user = "the calling code"): string {
  return entry?.kind === "folder"
    ? `Clean and rebuild ${label}.`
    : `Use the version of ${label} that ${user} was compiled against, or compile that again.`;
}

export function forUndeclaredService(service: string): string {
  return `Add "uses ${binaryName(service)};" to its module-info.java. No option of java does the same.`;
}

export function forServerLibrary(label: string): string {
  return `Remove ${label} from the application, so that it uses its server's copy. In a build, give it the scope provided.`;
}
