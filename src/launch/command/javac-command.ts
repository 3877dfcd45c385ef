// `-- javac ARGS...`: the classpath and the source path of a compilation. Nothing is run.

import path from "node:path";
import type { Launch, Surroundings } from "../../classpath/launch.js";
import { classPathElements, launchOf, unmodelled, WouldNotStart } from "../../classpath/launch.js";
import { ifReadable } from "../../errors.js";
import { absolutePath } from "../../system/files.js";
import { inQuotes } from "../../system/platform.js";
import { readBytes } from "../../system/text-file.js";
import { splitArgumentFile, splitOptions } from "./argument-file.js";
import { argumentFileBytes } from "./java-options.js";
import { withModuleOptions } from "./module-options.js";

const SYNONYMS: Record<string, string> = {
  "-cp": "--class-path",
  "-classpath": "--class-path",
  "-sourcepath": "--source-path",
  "-processorpath": "--processor-path",
  "-p": "--module-path",
};
const TAKES_VALUE =
  /^(-[dsph]|-m|-encoding|-source|-target|-processor|-profile|-bootclasspath|-extdirs|-endorseddirs|-Xmax(errs|warns)|-Xstdout|--(?!enable-preview$|version$|help).*)$/;

export function launchFromJavac(given: readonly string[], place: Surroundings): Launch {
  const { env } = place;
  // The launcher expands wildcards, and it sees neither the variable nor the files, which javac reads itself.
  const words = [
    ...splitOptions(env.JDK_JAVAC_OPTIONS, "JDK_JAVAC_OPTIONS").map((word) => ({ word, expands: false })),
    ...given.flatMap((word) =>
      /^@[^@]/.test(word)
        ? splitArgumentFile(argumentFileBytes(word.slice(1), place)).map((each) => ({ word: each, expands: false }))
        : { word, expands: true },
    ),
  ];
  const values = new Map([["--class-path", { word: env.CLASSPATH ?? ".", expands: true }]]);
  const files: string[] = [];
  const options: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const { word, expands } = words[at];
    const [spelling, joined] = word.startsWith("--") ? word.split(/=(.*)/s) : [word];
    const flag = SYNONYMS[spelling] ?? spelling;
    if (!word.startsWith("-")) files.push(word);
    else if (joined !== undefined) values.set(flag, { word: joined, expands });
    else if (TAKES_VALUE.test(flag)) {
      if (++at === words.length) throw new WouldNotStart(`${word} has no value`, "Give it one.");
      values.set(flag, words[at]);
    }
    if (values.has(flag) && flag !== "--module") options.push(`${flag}=${values.get(flag)?.word}`);
  }
  const stray = files.find((file) => /\.jar$/i.test(file));
  if (stray !== undefined) {
    throw new WouldNotStart(
      `javac would take ${stray} for a source`,
      `If the shell expanded a wildcard, quote it: -cp ${inQuotes("lib/*")}.`,
    );
  }
  const { word: classPath = ".", expands } = values.get("--class-path") ?? {};
  const unfollowed = ["--module-source-path", "--patch-module", "--system", "-bootclasspath"].filter((flag) =>
    values.has(flag),
  );
  const launch = launchOf(classPathElements(classPath, expands), place, {
    description: "that of javac",
    notices: unfollowed.map((flag) =>
      unmodelled(`${flag} is not followed`, "The answer holds for names that it does not touch."),
    ),
    isPartial: unfollowed.length > 0,
    compilation: {
      files: files.filter((file) => file.endsWith(".java")),
      sourcePath: values.get("--source-path")?.word,
      output: values.get("-d")?.word,
      release: Number(values.get("--release")?.word) || undefined,
      hasProcessorPath: values.has("--processor-path") || values.has("-processor"),
    },
  });
  // For javac, a patch may be a folder of sources.
  const followed = options.filter((word) => !word.startsWith("--patch-module="));
  const needed = files
    .filter((file) => path.basename(file) === "module-info.java")
    .flatMap((file) => requiredIn(file, place));
  return withModuleOptions(launch, [...followed, ...needed.map((name) => `--add-modules=${name}`)]);
}

/** javac needs a module that is required statically too. */
function requiredIn(file: string, { cwd }: Surroundings): string[] {
  const text = (ifReadable(() => readBytes(absolutePath(file, cwd)).toString()) ?? "").replace(
    /\/\*.*?(\*\/|$)|\/\/[^\n]*/gs,
    " ",
  );
  return Array.from(text.matchAll(/\brequires\s+(?:(?:static|transitive)\s+)*([\w.$]+)\s*;/g), ([, name]) => name);
}
