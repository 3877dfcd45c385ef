// The three spellings of a class: its file `p/A.class`, its internal name `p/A` and its binary name `p.A`.

export function isClassFile(name: string): boolean {
  return name.endsWith(".class");
}

export function internalName(classFile: string): string {
  return classFile.slice(0, -".class".length);
}

/** From a class file's name or an internal name. */
export function binaryName(name: string): string {
  return (isClassFile(name) ? internalName(name) : name).replaceAll("/", ".");
}

let lastPackage = "";

/** The folder of any name, without its final slash. */
export function packageOf(name: string): string {
  // `lastIndexOf` leaves compiled code, and costs several times as much.
  let end = name.length - 1;
  while (end > 0 && name.charCodeAt(end) !== 0x2f) end--;
  // Neighbours mostly share theirs, and a map finds the same string without hashing it anew.
  if (lastPackage.length !== end || !name.startsWith(lastPackage)) lastPackage = name.slice(0, Math.max(end, 0));
  return lastPackage;
}

/** Each once. Neighbours mostly share theirs, which saves cutting it out of every name. */
export function packagesOf(files: readonly { name: string }[]): Set<string> {
  const packages = new Set<string>();
  let prefix = "\0";
  for (const { name } of files) {
    if (name.indexOf("/", prefix.length) < 0 && name.startsWith(prefix)) continue;
    prefix = name.slice(0, name.lastIndexOf("/") + 1);
    packages.add(prefix.slice(0, -1));
  }
  return packages;
}

/** The first two segments of a package, such as `org/apache`. */
export function rootOf(packageName: string): string {
  const second = packageName.indexOf("/", packageName.indexOf("/") + 1);
  return second < 0 ? packageName : packageName.slice(0, second);
}

export function baseName(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** The internal name of the top-level class that a class file belongs to, going by its `$`. */
export function outerName(classFile: string): string {
  const dollar = classFile.indexOf("$", classFile.lastIndexOf("/") + 2);
  return dollar < 0 ? internalName(classFile) : classFile.slice(0, dollar);
}

/** The class files that a dotted name may stand for: `p.A.B` is `p/A/B`, `p/A$B` or `p$A$B`. */
export function nestedSpellings(dotted: string): string[] {
  const parts = dotted.split(/[./]/);
  return parts.map((_, nested) => {
    const outer = parts.length - nested;
    return `${[parts.slice(0, outer).join("/"), ...parts.slice(outer)].join("$")}.class`;
  });
}

/** Whether a loader could be asked for this file as a class, unlike `META-INF/versions/9/p/A.class`. */
export function isLoadableName(name: string): boolean {
  return isClassFile(name) && !/^(META|BOOT|WEB)-INF\//.test(name) && !/$(?<=(^|\/)module-info\.class)/.test(name);
}

/** The same, without the file that holds only a package's annotations. */
export function isPackageMember(name: string): boolean {
  return isLoadableName(name) && !name.endsWith("package-info.class");
}

/** By convention, the names of classes are and those of packages are not. */
export function isCapitalised(word: string): boolean {
  return word.charAt(0) !== word.charAt(0).toLowerCase();
}

/** Whether a text is written as classes are named, with a package. */
export function isClassLike(text: string): boolean {
  return text.length < 250 && /^(?:[a-z_$][\w$]*\.)+[A-Z][\w$]*(?:\.[A-Z][\w$]*)?$/.test(text);
}

/** The leading packages that usually tell one library from another. */
export function libraryOf(name: string): string {
  const folder = packageOf(name);
  return (
    /^(org\/apache\/commons|com\/(google|sun|fasterxml)|org\/(apache|eclipse|codehaus|jboss)|[a-z]{2,3}|javax|jakarta)\/[^/]+|^[^/]*/.exec(
      folder,
    )?.[0] ?? folder
  );
}

export const SERVICES = "META-INF/services/";

/** The classes in a service file, as internal names. A byte-order mark counts as a part of the first. */
export function providersIn(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.replace(/#.*/, "").replace(/^[\0- ]+|[\0- ]+$/g, ""))
    .filter((line) => line !== "")
    .map((line) => line.replaceAll("/", "\\").replaceAll(".", "/"));
}
