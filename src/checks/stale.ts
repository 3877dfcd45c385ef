// Compares sources with their classes: which are outdated, uncompiled or under the wrong root.

import path from "node:path";
import { baseName, binaryName, packageOf } from "../classfile/class-names.js";
import { datesOf } from "../comparison/dates.js";
import { isBehind, timestampOf } from "../containers/age.js";
import type { ClassSpace, Located } from "../indexer/class-space.js";
import type { Matcher } from "../indexer/pattern.js";
import type { SourceNames } from "../sources/source-names.js";
import type { SourceFile, SourceTree } from "../sources/source-tree.js";
import { append } from "../system/collections.js";
import { toUrlPath } from "../system/platform.js";
import { agreeing, counted } from "../system/wording.js";
import { type Cause, Gathered } from "./cause.js";

export interface StaleScope {
  matches: Matcher | undefined;
  /** Under `--from`: the sources where the code starts, and how to follow what they name. */
  from: { sources: SourceFile[]; names: SourceNames } | undefined;
}

/** `needed` are the sources that were looked at, current or not. */
export function staleCauses(
  space: ClassSpace,
  tree: SourceTree,
  { matches, from }: StaleScope,
): { causes: Cause[]; needed: SourceFile[] } {
  const gathered = new Gathered();
  const needed = new Set(from?.sources ?? tree.files);
  const users = new Map<SourceFile, SourceFile[]>();
  for (const source of from === undefined ? [] : needed) {
    for (const used of from?.names.sourcesOf(source) ?? []) {
      needed.add(used);
      append(users, used, source);
    }
  }
  const compiledCopy = (name: string): Located | undefined => {
    const copies = space.index.copiesOf(name);
    // javac writes to a folder, so that copy tells whether compiling is still due.
    return copies.find(({ entry }) => entry.kind === "folder") ?? copies[0];
  };
  const outdated = (source: SourceFile, name: string, { location }: Located, detail: string): void =>
    gathered.add("outdated", [location], { name, source: source.file, detail }, (items) => ({
      rule: "outdated-class",
      message: `${counted(items.length, "class")} in ${space.label(location)} ${agreeing(items.length, "is behind its source", "are behind their sources")}`,
      advice: "Compile again. --format paths prints the sources, ready for javac.",
    }));

  const due = new Set<SourceFile>();
  for (const source of needed) {
    const classes = source.classes.filter((name) => tree.sourceOf(name) === source);
    const info = `${source.packageName}/package-info.class`;
    // It yields a class only if it has annotations that are kept.
    if (baseName(source.name) === "package-info.java" && compiledCopy(info) !== undefined) classes.push(info);
    if (matches !== undefined && !classes.some(matches)) continue;
    checkRoot(space, source, gathered);
    const copies = classes.map(compiledCopy);
    const at = copies.findIndex((copy) => copy === undefined || isBehind(copy.resource, source.resource));
    const [name, copy] = [classes[Math.max(at, 0)], copies[Math.max(at, 0)]];
    if (at >= 0) due.add(source);
    if (at >= 0 && copy !== undefined) {
      const [sourceDate, classDate] = datesOf(source.resource, copy.resource);
      outdated(source, name, copy, `source ${sourceDate}, class ${classDate}`);
    } else if (at >= 0) {
      gathered.add("uncompiled", [source.root], { name, source: source.file }, (items) => ({
        rule: "uncompiled-source",
        message: `${counted(items.length, "source")} in ${space.label(source.root)} ${agreeing(items.length, "has", "have")} no class on the classpath`,
        advice: "Compile, or add the output folder to the classpath. --format paths prints the sources.",
      }));
    } else if (copy !== undefined && (!timestampOf(copy.resource) || !timestampOf(source.resource))) {
      gathered.add("undated", [copy.location], { name, detail: "date unknown" }, (items) => ({
        rule: "unmodelled",
        message: `Cannot tell whether ${counted(items.length, "class")} in ${space.label(copy.location)} ${agreeing(items.length, "is", "are")} current: the dates are placeholders`,
        advice: "Check the output folder of a local build, where files have real dates.",
      }));
    }
  }

  // What was compiled against an older source may hold its old constants and signatures.
  const dependents = (source: SourceFile, isAffected: (copy: Located) => boolean): void => {
    for (const user of users.get(source) ?? []) {
      const copy = user.classes.length === 0 || due.has(user) ? undefined : compiledCopy(user.classes[0]);
      if (copy === undefined || !isAffected(copy)) continue;
      due.add(user);
      outdated(user, user.classes[0], copy, `uses ${space.label(source.file)}, which has changed`);
    }
  };
  for (const source of users.keys()) dependents(source, (copy) => isBehind(copy.resource, source.resource));
  for (const source of due) dependents(source, () => true);

  return {
    causes: gathered.all(),
    needed: [...needed].filter(({ classes }) => matches === undefined || classes.some(matches)),
  };
}

function checkRoot(space: ClassSpace, source: SourceFile, gathered: Gathered): void {
  const { packageName, root, file, name, classes } = source;
  if (packageOf(name) === packageName || classes.length === 0) return;
  const folder = path.dirname(file);
  const hasRoot = packageName === "" || toUrlPath(folder).endsWith(`/${packageName}`);
  const right = hasRoot ? path.resolve(folder, ...packageName.split("/").map((segment) => segment && "..")) : undefined;
  const item = {
    name: classes[0],
    detail: `${space.label(file)} declares ${packageName ? `package ${binaryName(packageName)}` : "no package"}`,
  };
  gathered.add(`misplaced ${right}`, [root], item, (items) => ({
    rule: "misplaced-source",
    message: `The package ${agreeing(items.length, "line", "lines")} of ${counted(items.length, "source")} ${agreeing(items.length, "does", "do")} not fit the root ${space.label(root)}${right ? `: the right root is ${space.label(right)}` : ""}`,
    advice: right
      ? `Give --source-path ${space.label(right)}.`
      : "Move each file to the folder of its package, or correct its package line.",
  }));
}
