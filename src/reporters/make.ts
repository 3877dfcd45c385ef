// Make rules for the class files of some sources: in the first folder of the classpath, or else beside the sources.

import path from "node:path";
import stronglyConnected from "strongly-connected-components";
import { baseName, internalName, packageOf } from "../classfile/class-names.js";
import { JwhichError } from "../errors.js";
import type { Report, Source } from "../report.js";
import { unique } from "../system/collections.js";
import { PLATFORM, shortPath, toUrlPath } from "../system/platform.js";
import { policyLines } from "./digest.js";
import { inert } from "./inert.js";
import type { Presentation } from "./presentation.js";

export function make(report: Report, { cwd, make: settings }: Presentation): string {
  const { variable = "CLASSES", hasRecipes = true, headers, isImplied } = settings ?? {};
  if (!/^[A-Za-z_][\w.-]*$/.test(variable))
    throw new JwhichError(`--make-variable takes a name such as APP_CLASSES, not "${variable}".`);
  const { sources: all } = report;
  const entries = isImplied ? [] : report.entries;
  // Before the first compilation, the folder is missing.
  const output = entries.find(
    ({ kind, status, location }) => kind === "folder" || (status === "missing" && !/\.(jar|zip)$|\*$/i.test(location)),
  );
  const sources = all.filter(({ classes, file }) => classes.length > 0 && path.basename(file) !== "module-info.java");
  if (sources.length === 0)
    throw new JwhichError("--format make needs Java sources as its targets, such as --deps src.");

  const plain = (file: string): string => {
    const short = shortPath(file, cwd).replaceAll(path.sep, "/");
    if (inert(short) !== short || /[%=;*?[\]\\|()]/.test(short)) {
      throw new JwhichError(
        `make cannot express the file name ${inert(short)}. Rename it, or work from a folder below it.`,
      );
    }
    return short.replaceAll("$", "$$$$");
  };
  const forMake = (file: string): string => plain(file).replace(/[ #:]/g, "\\$&");
  const forShell = (file: string): string =>
    /^[\w./+-]+$/.test(plain(file)) ? plain(file) : `'${plain(file).replaceAll("'", "'\\''")}'`;
  const classFiles = (at: number): string[] =>
    sources[at].classes.map((name) =>
      output ? path.join(output.location, name) : path.join(path.dirname(sources[at].file), baseName(name)),
    );
  const headerFiles = (at: number): string[] =>
    headers === undefined
      ? []
      : (sources[at].natives ?? []).map((name) =>
          path.resolve(cwd, headers, `${internalName(name).replace(/[/$]/g, "_")}.h`),
        );
  const recipe = (line: string): string[] => (hasRecipes ? [`\t${line}`] : []);

  const positions = new Map(sources.map(({ file }, at) => [file, at]));
  const uses = sources.map((source) => source.uses.flatMap((file) => positions.get(file) ?? []));
  // Sources that use each other are compiled together, by the rule of one class that stands for them all.
  const groups = stronglyConnected(uses).components.map((group) => group.sort((a, b) => a - b));
  const leaders = new Map(groups.flatMap((group) => group.map((at) => [at, classFiles(group[0])[0]])));

  const rules = groups.flatMap((group) => {
    const [leader, ...others] = group.flatMap(classFiles);
    const files = group.map((at) => sources[at].file);
    const needed = unique(group.flatMap((at) => uses[at]).map((at) => leaders.get(at) ?? leader)).filter(
      (file) => file !== leader,
    );
    // Without the flag, javac writes no class where the annotations are not kept, and make would try for ever.
    const flags = files.some((file) => file.endsWith("package-info.java")) ? " -Xpkginfo:always" : "";
    const natives = group.flatMap(headerFiles);
    const compile = `$(JAVACOMPILE)${flags}${natives.length === 0 ? "" : ` -h ${forShell(path.dirname(natives[0]))}`} ${files.map(forShell).join(" ")}`;
    return [
      ...["", `${forMake(leader)}: ${[...files, ...needed].map(forMake).join(" ")}`, ...recipe(compile)],
      // The same compilation makes these, at times a moment before the leader, so their dates must not count.
      ...others.flatMap((file) => [
        `${forMake(file)}: | ${forMake(leader)}`,
        ...recipe(`@test -f ${forShell(file)} || ${compile}`),
      ]),
      // C code depends on these, so their dates must count.
      ...natives.flatMap((file) => [
        `${forMake(file)}: ${forMake(leader)}`,
        ...recipe(`@test -f ${forShell(file)} || ${compile}; touch -c ${forShell(file)}`),
      ]),
    ];
  });
  const classPath = unique(
    [
      ...(output ? [output.location] : sources.map(rootOfSource)),
      ...entries.flatMap(({ status, location }) => (status === "ok" ? location : [])),
    ].map((location) => shortPath(location, cwd)),
  );
  const headerVariable = variable === "CLASSES" ? "HEADERS" : `${variable}_HEADERS`;
  const quoted = inert(classPath.join(PLATFORM.separator))
    .replaceAll("'", "'\\''")
    .replaceAll("$", "$$$$")
    .replaceAll("#", "\\#");
  return [
    "# Written by jwhich --deps --format make.",
    ...policyLines(report, cwd).map((line) => `# ${inert(line)}`),
    ...(hasRecipes
      ? [
          `JAVACOMPILE ?= javac${output ? ` -d ${forShell(output.location).replaceAll("#", "\\#")}` : ""} -cp '${quoted}'`,
        ]
      : []),
    "",
    [`${variable} =`, ...groups.flatMap((group) => group.flatMap(classFiles)).map(forMake)].join(" \\\n  "),
    ...(headers === undefined
      ? []
      : [
          [`${headerVariable} =`, ...groups.flatMap((group) => group.flatMap(headerFiles)).map(forMake)].join(
            " \\\n  ",
          ),
        ]),
    "",
    ".PHONY: jwhich-classes",
    `jwhich-classes: $(${variable})${headers === undefined ? "" : ` $(${headerVariable})`}`,
    ...rules,
    "",
  ].join("\n");
}

/** The folder where its package starts, or its own where the folders do not follow the package. */
function rootOfSource({ file, classes }: Source): string {
  const [folder, own] = [path.dirname(file), packageOf(classes[0])];
  return own !== "" && toUrlPath(folder).endsWith(`/${own}`) ? folder.slice(0, -own.length - 1) : folder;
}
