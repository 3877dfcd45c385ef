// What stops a compilation: an import that nothing provides.

import { binaryName, libraryOf, nestedSpellings, SERVICES } from "../classfile/class-names.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { guessedClass } from "../sources/source-names.js";
import type { SourceFile, SourceTree } from "../sources/source-tree.js";
import { groupBy } from "../system/collections.js";
import { counted } from "../system/wording.js";
import type { Cause } from "./cause.js";

export function importCauses(space: ClassSpace, tree: SourceTree, sources: SourceFile[]): Cause[] {
  const { compilation, isPartial } = space.launch;
  const exists = (name: string): boolean =>
    tree.sourceOf(name) !== undefined ||
    [name, name.replace(/(\$.*)?\.class$/, ".java")].some((file) => space.indexedCopies(file).length > 0);
  const hasPackage = (folder: string): boolean =>
    space.packages.byFolder.has(folder) ||
    space.jdk?.providerOf(folder) !== undefined ||
    tree.files.some(({ packageName }) => packageName === folder);
  const missing = sources.flatMap(({ imports, classes, file }) =>
    imports.flatMap(({ name, isStatic, isOnDemand }) => {
      const owner = isStatic && !isOnDemand ? name.replace(/\.[^.]*$/, "") : name;
      const path = owner.replaceAll(".", "/");
      // A nested class may be inherited, so the outermost one decides.
      const outer = guessedClass(owner);
      if (
        exists(outer) ||
        nestedSpellings(owner).some(exists) ||
        (isOnDemand && hasPackage(path)) ||
        space.jdk === undefined
      )
        return [];
      return { name: isOnDemand && !isStatic ? `${path}/` : outer, referencedBy: classes.slice(0, 1), source: file };
    }),
  );
  const mayBeMade =
    compilation?.hasProcessorPath ||
    isPartial ||
    space.index.copiesOf(`${SERVICES}javax.annotation.processing.Processor`).length > 0;
  return Array.from(
    groupBy(missing, ({ name }) => libraryOf(name)),
    ([library, items]) => ({
      entries: [],
      items,
      stops: true,
      describe: (kept) => ({
        rule: "missing-class",
        severity: mayBeMade ? "warning" : undefined,
        message: `The sources have ${counted(kept.length, "import")} from ${binaryName(library)} that nothing on the classpath provides`,
        details: mayBeMade ? ["An annotation processor, or a path that is not followed, may provide it."] : [],
        advice: "Add the library that has it. Give javac's output to jwhich --explain to look for the jar.",
      }),
    }),
  );
}
