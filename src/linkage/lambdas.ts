// The class that the JVM makes for a lambda or a method reference, and why it may refuse to.
import { binaryName } from "../classfile/class-names.js";
import type { Lambda } from "../summaries/handles.js";
import { type ClassInfo, isOnClasspath, lambdaClass } from "./class-info.js";
import type { Linker } from "./linker.js";
import { changed, type Problem, supertypeProblems } from "./problems.js";

/** There is no class where its interfaces are all the JDK's, or where the JVM refuses to make it. */
export function linkLambda(
  linker: Linker,
  host: ClassInfo,
  lambda: Lambda,
): { clazz?: ClassInfo; problems: Problem[] } {
  const problems = conversionProblems(linker, lambda);
  const interfaces = lambda.interfaces.map((each) => linker.symbols.text(each));
  if (!interfaces.some((each) => isOnClasspath(linker.classOf(each)))) return { problems };
  const clazz = lambdaClass(host, interfaces, lambda.name, lambda.descriptors);
  clazz.linker = linker;
  // An interface that does not load is reported where the call site names it.
  const refusals = supertypeProblems(linker, clazz).filter(
    ({ rule, thrown }) => rule === "incompatible-change" && thrown === undefined,
  );
  return { clazz: refusals.length === 0 ? clazz : undefined, problems: [...problems, ...refusals] };
}

/** Each object that the lambda is given must still be of the type that its method takes. */
function conversionProblems(linker: Linker, { conversions }: Lambda): Problem[] {
  const problems: Problem[] = [];
  for (let at = 0; at < conversions.length; at += 2) {
    const clazz = linker.classAt(conversions[at]);
    const target = linker.classAt(conversions[at + 1]);
    if (!isOnClasspath(clazz) || target === undefined || linker.ancestry(clazz)?.includes(target) !== false) continue;
    const detail = `is no ${binaryName(target.name)}, and a method reference takes it for one`;
    problems.push({ ...changed(clazz.name, detail), other: target.name });
  }
  return problems;
}
