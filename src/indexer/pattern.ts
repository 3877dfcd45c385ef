// NAME patterns. Glob libraries compile to regular expressions that backtrack without bound on many `*`, so this
// matcher keeps the set of places that the pattern has reached, and takes time in proportion to the name.
import { baseName, binaryName, isClassFile, nestedSpellings, outerName } from "../classfile/class-names.js";

export type Matcher = (name: string) => boolean;

/** `*` matches within one segment, `**` across segments, and `**` with its separator also matches no segment. */
export function globMatcher(pattern: string, separator = "/"): Matcher {
  const pieces = pattern.split(/(\*+)/);
  const [prefix, suffix] = [pieces[0], pieces[pieces.length - 1]];
  if (pieces.length === 1) return (name) => name === pattern;
  return (name) => {
    if (!name.startsWith(prefix) || !(name.endsWith(suffix) || name === suffix.slice(1))) return false;
    let places = [prefix.length];
    for (let at = 1; at < pieces.length && places.length > 0; at += 2) {
      const [crosses, literal] = [pieces[at].length > 1, pieces[at + 1]];
      const startsSegment = pieces[at - 1] === "" || pieces[at - 1].endsWith(separator);
      const mayVanish = crosses && startsSegment && literal.startsWith(separator);
      const next = new Set<number>();
      let scanned = -1;
      for (const place of places) {
        if (mayVanish && name.startsWith(literal.slice(1), place)) next.add(place + literal.length - 1);
        // An earlier place has run over this one, and stopped where this one would.
        if (place <= scanned) continue;
        for (let end = place; end <= name.length; end++) {
          scanned = end;
          if (name.startsWith(literal, end)) next.add(end + literal.length);
          if (!crosses && name[end] === separator) break;
        }
      }
      places = [...next].sort((a, b) => a - b);
    }
    return places.includes(name.length);
  };
}

/** A NAME without the wrappings that people paste: backslashes, a descriptor's `L;`, a leading slash. */
export function plainName(query: string): string {
  return query
    .trim()
    .replaceAll("\\", "/")
    .replace(/^\[*L(.+);$/s, "$1")
    .replace(/(\[\])+$/, "")
    .replace(/^\.?\/+/, "");
}

/** The class files that a plain NAME may stand for. */
export function classSpellings(plain: string): string[] {
  return nestedSpellings(plain.replace(/\.(class|java)$/, ""));
}

/**
 * Whether a file goes by a NAME in any of its forms. A class's NAME takes in its nested classes, and a package's
 * takes in the files directly in it.
 */
export function nameMatcher(query: string): Matcher {
  const plain = plainName(query);
  const isBare = !/[./]/.test(plain.replace(/\.class$/, ""));
  if (!plain.includes("*")) {
    const classes = new Set(classSpellings(plain));
    const folder = `${plain.replace(/\/$/, "").replaceAll(".", "/")}/`;
    return (name) => {
      if (name === plain || name === folder + baseName(name)) return true;
      if (!isClassFile(name)) return false;
      const forms = [name, `${outerName(name)}.class`];
      return forms.some((form) => classes.has(form) || (isBare && classes.has(baseName(form))));
    };
  }
  const asPath = globMatcher(plain);
  const asClass = globMatcher(plain.replace(/\.class$/, "").replaceAll("/", "."), ".");
  // `com.acme.**` takes in the package's resources too, but stops at the dot: `com.acmeco` is another package.
  const asPackage = /^[^/]*\.\*+$/.test(plain) ? globMatcher(plain.replaceAll(".", "/")) : undefined;
  return (name) => {
    if (asPath(name) || asPackage?.(name)) return true;
    if (!isClassFile(name)) return false;
    return asClass(binaryName(isBare ? baseName(name) : name));
  };
}

export function anyNameMatcher(queries: readonly string[]): Matcher {
  const matchers = queries.map(nameMatcher);
  return (name) => matchers.some((matches) => matches(name));
}
