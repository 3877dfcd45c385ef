// `--cp-file`: a classpath as people and build tools save one.

import { classPathElements, type Launch, launchOf, type Surroundings } from "../classpath/launch.js";
import { JwhichError } from "../errors.js";
import { absolutePath } from "../system/files.js";
import { splitPathList } from "../system/platform.js";
import { readTextFile, withoutColours } from "../system/text-file.js";

const LOG_LINE = /^\[(INFO|WARNING|WARN|ERROR|DEBUG)\]/;

export function launchFromFile(file: string, place: Surroundings): Launch {
  const text = readTextFile(file === "-" ? file : absolutePath(file, place.cwd), "the classpath file");
  return launchOf(classPathElements(parseClasspathFile(text, file === "-" ? "Standard input" : file)), place);
}

export function parseClasspathFile(text: string, label: string): string[] {
  if (text.includes("\0")) throw new JwhichError(`${label} is not a text file. To inspect a jar, use -cp or --jar.`);
  const all = withoutColours(text)
    .replace(/\cZ\s*$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const isLog = all.some((line) => LOG_LINE.test(line));
  const lines = (isLog ? classpathInMavenLog(all, label) : all).filter((line) => line !== "" && !line.startsWith("#"));
  if (lines.length === 0) throw new JwhichError(`${label} holds no classpath. Check the command that wrote it.`);
  return lines.flatMap((line) => {
    const paths = splitPathList(
      unquote(
        line.replace(/^@?set +"(classpath=.*)"$/i, "$1").replace(/^(export +|@?set +|\$env:)?classpath *= */i, ""),
      ),
    ).map((path) => unquote(path.trim()));
    // With one entry a line, a separator at a line's edge only joins the lines.
    return lines.length === 1 ? paths : paths.filter((path) => path !== "");
  });
}

function unquote(text: string): string {
  return /^("[^"]*"|'[^']*')$/.test(text) ? text.slice(1, -1) : text;
}

/** What `mvn dependency:build-classpath` prints after its heading. */
function classpathInMavenLog(lines: string[], label: string): string[] {
  const found = lines.filter((_, at) => lines[at - 1]?.endsWith("Dependencies classpath:"));
  if (found.length === 1 && !LOG_LINE.test(found[0])) return found;
  const firstError = lines.find((line) => line.startsWith("[ERROR]"));
  const content =
    found.length > 1
      ? `the classpaths of ${found.length} modules`
      : `no classpath${firstError ? ` (${firstError})` : ""}`;
  throw new JwhichError(
    `${label} is a Maven log with ${content}. Save one classpath with -Dmdep.outputFile=FILE, or use --project.`,
  );
}
