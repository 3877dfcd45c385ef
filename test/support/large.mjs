// Two versions of a library with enough classes for a second thread to be started.
import { classFile } from "./zip.mjs";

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
