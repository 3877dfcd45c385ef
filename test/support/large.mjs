// Classpaths with enough classes for other threads to be started.
import { callingClass, classFile } from "./zip.mjs";

/** Every class differs. In the old one, each thousandth lacks its superclass and one is damaged. */
export function withLargeJars(world) {
  const classes = (version) =>
    Array.from({ length: 6000 }, (_, at) => {
      const superclass = version === 1 && at % 1000 === 0 ? `gone/Base${at}` : undefined;
      const bytes = classFile(`p/C${at}`, { tag: `${version} `.repeat(500), superclass });
      return [`p/C${at}.class`, version === 1 && at === 5555 ? bytes.subarray(0, 40) : bytes];
    });
  return world.jar("large-1.jar", [], { more: classes(1) }).jar("large-2.jar", [], { more: classes(2) });
}

export const PROGRAM_SIZE = 16_000;

/** `app.C0` calls all of its classes, as a tree. The last calls a method that ink-1.jar lacks and ink-2.jar has. */
export function withLargeProgram(world) {
  const classes = Array.from({ length: PROGRAM_SIZE }, (_, at) => {
    const below = [1, 2, 3, 4].map((child) => at * 4 + child).filter((child) => child < PROGRAM_SIZE);
    const callees = at === PROGRAM_SIZE - 1 ? ["org/ink/Pen.curve"] : below.map((child) => `app/C${child}`);
    return [`app/C${at}.class`, callingClass(`app/C${at}`, callees)];
  });
  const pen = (method) => ({ more: [["org/ink/Pen.class", callingClass("org/ink/Pen", [], method)]] });
  return world
    .jar("app.jar", [], { more: classes })
    .jar("ink-1.jar", [], pen("line"))
    .jar("spare/ink-2.jar", [], pen("curve"));
}
