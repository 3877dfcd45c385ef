// What the `java` launcher demands of a main class.

import { ACC } from "../classfile/class-file.js";
import { JAVAFX } from "../ecosystem/frameworks.js";
import { type ClassInfo, moduleOfClass } from "./class-info.js";
import type { Linker, Resolved } from "./linker.js";

export const FIRST_INSTANCE_MAIN = 25;
const FIRST_PREVIEW = 21;

function allowsInstanceMain({ space: { release, launch } }: Linker): boolean {
  return (
    release === undefined ||
    release >= FIRST_INSTANCE_MAIN ||
    (release >= FIRST_PREVIEW && launch.enablePreview === true)
  );
}

/** The method that the launcher settles on, whether or not it can then call it. */
export function mainMethodOf(
  linker: Linker,
  clazz: ClassInfo,
  isLenient = allowsInstanceMain(linker),
): Resolved | undefined {
  const { symbols } = linker;
  const ancestry = linker.ancestry(clazz) ?? [clazz];
  const wanted = ACC.public | ACC.static;
  return (isLenient ? ["([Ljava/lang/String;)V", "()V"] : ["([Ljava/lang/String;)V"])
    .map((descriptor) => linker.resolve(ancestry, symbols.of("main"), symbols.of(descriptor)))
    .find(
      (found) =>
        found !== undefined &&
        (isLenient ? !(found.member.access & ACC.private) : (found.member.access & wanted) === wanted),
    );
}

export function hasMainMethod(linker: Linker, name: string): boolean {
  const clazz = linker.classpathClass(name);
  return clazz !== undefined && mainMethodOf(linker, clazz)?.holder === clazz;
}

export type MainProblem = "no-method" | "needs-newer-java" | "javafx-on-classpath" | "abstract" | "no-constructor";

/** Why a class that loads cannot be started. The last two are about an instance main method. */
export function mainProblemOf(linker: Linker, clazz: ClassInfo): MainProblem | undefined {
  const ancestry = linker.ancestry(clazz);
  if (ancestry === undefined) return undefined;
  const application = ancestry.find(({ name }) => name === JAVAFX.application);
  if (application !== undefined) {
    const { jdk, release = 0 } = linker.space;
    return (jdk?.feature ?? release) >= 9 && moduleOfClass(application) !== JAVAFX.module
      ? "javafx-on-classpath"
      : undefined;
  }
  const found = mainMethodOf(linker, clazz);
  if (found === undefined) return mainMethodOf(linker, clazz, true) === undefined ? "no-method" : "needs-newer-java";
  if (found.member.access & ACC.static) return undefined;
  if (clazz.access & ACC.abstract) return "abstract";
  const plain = clazz.members.find(linker.constructorName, linker.symbols.of("()V"));
  return plain === undefined || plain.access & ACC.private ? "no-constructor" : undefined;
}
