// Expands `dir/*` as the `java` launcher does, and explains elements that only look like patterns.

import { causeOf } from "../errors.js";
import { absolutePath, namesInDirectoryOrder, statOf } from "../system/files.js";
import { hasForeignSeparator, inQuotes, PLATFORM, wildcardPrefix } from "../system/platform.js";
import type { SkippedEntry } from "./entry.js";
import type { Element, Launch } from "./launch.js";

type Place = Pick<Launch, "cwd" | "files">;
type Verdict = Pick<SkippedEntry, "status" | "reason" | "advice">;

/** A wildcard with no match stays as it is, and so does one that names a file called `*`. */
export function expandWildcard(element: Element, place: Place): Element[] {
  const prefix = element.expands ? wildcardPrefix(element.path) : undefined;
  if (prefix === undefined || statOf(reachable(element.path, place)) !== undefined) return [element];
  const { jars } = jarsIn(prefix, place);
  if (jars.length === 0) return [element];
  const origin = { kind: "wildcard", from: element.path } as const;
  return jars.map((name) => ({ ...element, path: prefix + name, origin, orderGroup: element.path, expands: false }));
}

function reachable(path: string, { cwd, files }: Place): string {
  return files.reach(files.canonical(absolutePath(path, cwd)));
}

export function jarsIn(prefix: string, place: Place): { jars: string[]; cause?: string } {
  try {
    const names = namesInDirectoryOrder(reachable(prefix, place));
    return { jars: names.filter((name) => /\.(jar|JAR)$/.test(name) && !name.includes(PLATFORM.separator)) };
  } catch (error) {
    return { jars: [], cause: causeOf(error) };
  }
}

/** Why an element names no file, where the way it is written tells. */
export function diagnoseElement({ path, expands }: Element, place: Place): Verdict | undefined {
  const literal = (reason: string, advice: string): Verdict => ({ status: "unexpanded", reason, advice });
  const prefix = wildcardPrefix(path);
  if (hasForeignSeparator(path)) {
    return literal(
      `Java separates elements with "${PLATFORM.separator}" on this system, and takes this as one name`,
      `Join the elements with "${PLATFORM.separator}".`,
    );
  }
  if (/^["']|["']$/.test(path)) return literal("Java takes the quotes as part of the name", "Remove the quotes.");
  if (path.startsWith("~")) {
    return literal(
      "only a shell expands ~, and not here",
      PLATFORM.windows ? "Write the full path." : "Write $HOME outside single quotes, or the full path.",
    );
  }
  if (/\$[{(\w]|%\w+%/.test(path)) {
    return literal(
      "Java does not substitute variables",
      PLATFORM.windows
        ? "Let the shell expand it: cmd.exe takes %NAME%, and PowerShell $env:NAME in double quotes."
        : "Let the shell expand it: use double quotes, not single ones.",
    );
  }
  if (path !== path.trim()) return literal("Java keeps the white space around it", "Remove the white space.");
  if (prefix !== undefined && !/[*?]/.test(prefix)) {
    if (!expands) return literal("Java expands wildcards only in -cp and CLASSPATH", "List the jars, or use -cp.");
    const { cause } = jarsIn(prefix, place);
    const reason = cause === undefined ? "its folder holds no .jar file" : `its folder cannot be read: ${cause}`;
    return { status: "missing", reason, advice: "Correct the path, or remove it from the classpath." };
  }
  if (/[*?]/.test(path)) {
    const folder = path.slice(0, path.search(/[^/\\]*[*?]/));
    return literal(
      "Java expands only a lone * at the end of an element",
      `Write ${inQuotes(`${folder}*`)} to take every jar in it.`,
    );
  }
  if (path.includes("!/")) return literal("Java does not look inside an archive for entries", "Try --jar or --scan.");
  if (/\.jar,/.test(path))
    return literal("a comma separates nothing", `Join the elements with "${PLATFORM.separator}".`);
  return undefined;
}
