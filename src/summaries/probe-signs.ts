// What shows, in one class alone, that code may ask what the classpath has, or work by reflection.

import type { ClassFile } from "../classfile/class-file.js";
import { isClassLike } from "../classfile/class-names.js";
import { TAG } from "../classfile/constant-pool.js";
import { USE } from "../classfile/references.js";
import type { SymbolId, Symbols } from "../classfile/symbols.js";
import type { IntList } from "../system/int-list.js";
import { KIND, ROW, TRAIT } from "./layout.js";

const PROBING = /ClassNotFoundException|NoClassDefFoundError|LinkageError|NoSuchMethod/;
const ASKS =
  /^java\/(lang\/Class|lang\/ClassLoader|util\/ServiceLoader)\.(forName|load|get(Declared)?(Method|Field)$|get(System)?Resource)/;
const REFLECTS =
  /^java\/(lang\/(Class\.newInstance|reflect\/(Constructor\.newInstance|Method\.invoke)|invoke\/MethodHandles\$Lookup\.(findConstructor|findStatic|unreflect\w*))|util\/ServiceLoader\.load)$/;

/** Adds the classes whose names the file holds as text, and gives its traits. */
export function writeNames({ pool }: ClassFile, symbols: Symbols, out: IntList): number {
  let traits = 0;
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === TAG.class && pool.mayNameThrowable(index)) {
      const name = pool.name(index);
      if (PROBING.test(name)) traits |= TRAIT.probes;
      if (name === "java/lang/Throwable" || name === "java/lang/Error") traits |= TRAIT.mayCatchAll;
    }
    const text = tag === TAG.string ? pool.word(index) : "";
    if (text === "") continue;
    if (isClassLike(text)) {
      traits |= TRAIT.probes;
      out.push(symbols.of(text.replaceAll(".", "/")));
    } else if (text.startsWith("java.") && text.endsWith(".version")) traits |= TRAIT.asksJavaVersion;
  }
  return traits;
}

/** The flags of the row of a field or a method, which lies at `at`. */
export function signsOfRow(symbols: Symbols, words: Int32Array, at: number): number {
  const owner = words[at + ROW.owner];
  const uses = (words[at + ROW.kind] >> KIND.usesShift) & KIND.usesMask;
  const isInterfaceCall = uses === USE.instance && (words[at + ROW.kind] & KIND.tagMask) === TAG.interfaceMethodref;
  if (uses & USE.write || isInterfaceCall) return 0;
  if (!symbols.startsWith(owner, "java/"))
    return mayBeFlag(symbols, words[at + ROW.descriptor], (uses & USE.static) !== 0) ? KIND.mayBeFlag : 0;
  if (!isReflective(symbols, owner)) return 0;
  const member = `${symbols.decode(owner)}.${symbols.decode(words[at + ROW.name])}`;
  return (ASKS.test(member) ? KIND.asks : 0) | (REFLECTS.test(member) ? KIND.reflects : 0);
}

/** Only the members of these are held to the two patterns. The letter after `java/lang/` tells most classes apart. */
function isReflective(symbols: Symbols, owner: SymbolId): boolean {
  const letter = String.fromCharCode(symbols.bytes[symbols.startOf(owner) + "java/lang/".length]);
  if (letter === "C") return symbols.startsWith(owner, "java/lang/Class");
  if (letter === "r") return symbols.startsWith(owner, "java/lang/reflect/");
  if (letter === "i") return symbols.startsWith(owner, "java/lang/invoke/MethodHandles");
  return letter === "S" && symbols.startsWith(owner, "java/util/ServiceLoader");
}

/** A flag is a boolean, or else static: an object, or a method that is given nothing and returns an object or nothing. */
export function mayBeFlag(symbols: Symbols, descriptor: SymbolId, isStatic: boolean): boolean {
  const { bytes } = symbols;
  const end = symbols.endOf(descriptor);
  const isAlone = end - symbols.startOf(descriptor) === 1;
  if (bytes[end - 1] === 0x5a && (isAlone || bytes[end - 2] === 0x29)) return true; // Z and )
  return (
    isStatic &&
    (symbols.startsWith(descriptor, "L") ||
      symbols.startsWith(descriptor, "()L") ||
      symbols.startsWith(descriptor, "()V"))
  );
}
