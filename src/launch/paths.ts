// Jars, folders and applications that are given as plain arguments.

import path from "node:path";
import { internalName } from "../classfile/class-names.js";
import { ARCHIVE_SUFFIX, isClassRoot, sampleClasses } from "../classpath/class-folders.js";
import type { Launch, Surroundings } from "../classpath/launch.js";
import { classPathElements, launchOf } from "../classpath/launch.js";
import { readManifest } from "../classpath/manifest.js";
import { openZip } from "../classpath/open-entry.js";
import { jarsIn } from "../classpath/wildcard.js";
import { ifReadable } from "../errors.js";
import { absolutePath, LOCAL_FILES, statOf } from "../system/files.js";
import { FolderTree } from "../system/folder-tree.js";
import { LIMITS } from "../system/limits.js";
import { pathWithin, splitPathList, wildcardPrefix } from "../system/platform.js";

/** Whether an argument is a PATH, and no NAME. */
export function isPath(word: string, cwd: string): boolean {
  const stats = statOf(absolutePath(word, cwd));
  if (word === "") return false;
  if (stats !== undefined) return stats.isDirectory() ? !isPackageFolder(word, cwd) : ARCHIVE_SUFFIX.test(word);
  const parts = splitPathList(word);
  if (parts.length > 1) return !word.includes("::") && parts.some((part) => isPath(part, cwd));
  const prefix = patternFolder(word);
  return prefix !== undefined && jarsIn(prefix, { cwd, files: LOCAL_FILES }).jars.length > 0;
}

/** `lib/*` or `lib/*.jar` that no shell has expanded. */
function patternFolder(word: string): string | undefined {
  return wildcardPrefix(word.replace(/\*\.jar$/, "*"));
}

function isPackageFolder(word: string, cwd: string): boolean {
  const folder = path.resolve(cwd, word);
  const name = pathWithin(cwd, folder);
  if (!name || path.isAbsolute(word)) return false;
  const [sample] = sampleClasses(folder, new FolderTree(LIMITS.glancedNames));
  return sample?.declared === internalName(`${name}/${sample?.name}`);
}

/** A folder that stands for its jars, and holds no class. */
export function isFolderOfJars(word: string, place: Pick<Launch, "cwd" | "files">): boolean {
  const folder = place.files.reach(place.files.canonical(absolutePath(word, place.cwd)));
  return jarsIn(`${word}/`, place).jars.length > 0 && isClassRoot(folder) === false;
}

/** `nested` where its classes lie inside it, and `runnable` for any other jar with a main class. */
export function applicationKind(word: string, place: Surroundings): "nested" | "runnable" | undefined {
  const file = absolutePath(word, place.cwd);
  const stats = statOf(file);
  if (stats?.isDirectory()) {
    const has = (name: string): boolean => statOf(path.join(file, name)) !== undefined;
    const isUnpacked =
      has("quarkus-run.jar") ||
      has("WEB-INF/lib") ||
      has("WEB-INF/classes") ||
      (has("BOOT-INF") && has("META-INF/MANIFEST.MF"));
    return isUnpacked ? "nested" : undefined;
  }
  return ifReadable(() => {
    const zip = openZip(file, file);
    const headers = readManifest(zip)?.main;
    const hasMain = headers?.has("main-class");
    if (/\.(war|ear)$/i.test(word) || (hasMain && headers?.has("start-class"))) return "nested";
    return hasMain ? "runnable" : undefined;
  });
}

export async function launchFromPaths(
  words: readonly string[],
  place: Surroundings,
  startsFirst: boolean,
): Promise<Launch> {
  const asJar = async (): Promise<Launch> => (await import("./application/jar.js")).launchFromJar(words[0], place);
  if (words.length === 1 && applicationKind(words[0], place) !== undefined) return asJar();
  const elements = words.flatMap((word) => {
    const stats = statOf(absolutePath(word, place.cwd));
    const prefix = patternFolder(word);
    // A path list is taken as java takes it.
    if (stats === undefined)
      return splitPathList(word).length > 1 || prefix === undefined ? splitPathList(word) : `${prefix}*`;
    if (!stats.isDirectory() || jarsIn(`${word}/`, place).jars.length === 0) return word;
    const wildcard = path.join(word, "*");
    return isClassRoot(absolutePath(word, place.cwd)) ? [word, wildcard] : wildcard;
  });
  // `jwhich app.jar lib` asks about the program in the first.
  const { main } =
    startsFirst && ARCHIVE_SUFFIX.test(words[0]) && applicationKind(words[0], place) === "runnable"
      ? await asJar()
      : {};
  return launchOf(classPathElements(elements), place, { main });
}
