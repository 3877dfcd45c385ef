// What an error says about the classpath, and the means to read that out of a wording.

import { isClassLike } from "../../classfile/class-names.js";
import { descriptorOf } from "../../classfile/java-syntax.js";
import type { Thrown } from "../../linkage/problems.js";
import type { LayerProblem } from "../../modules/module.js";
import { unique } from "../../system/collections.js";
import type { Sighting } from "./traces.js";

/** A method whose descriptor ends at `)` has no known return type; a member with an empty one has only its name. */
export interface Named {
  name: string;
  descriptor: string;
}

/** About one class that the JVM has, or cannot have. Class names are internal names. */
export type LinkClaim =
  | { kind: "absent" | "final" | "abstract-class" | "circular"; owner: string }
  | { kind: "missing-member" | "unimplemented" | "final-member"; owner: string; member: Named; other?: string }
  | { kind: "static"; owner: string; member: Named; isExpected: boolean }
  | { kind: "interface"; owner: string; isExpected: boolean }
  | { kind: "subtype" | "sealed"; owner: string; other: string; from?: string }
  | { kind: "access"; owner: string; member: Named | undefined; from: string }
  | { kind: "version"; owner: string; major: number; supported: number | undefined };

export type Claim =
  | LinkClaim
  | { kind: "main-class"; owner: string }
  | { kind: "no-main"; owner: string }
  | { kind: "duplicate"; owner: string }
  | { kind: "wrong-name"; owner: string; other: string }
  | { kind: "jar-file"; file: string }
  | { kind: "main-attribute"; file: string }
  | { kind: "initialiser"; owner: string | undefined }
  | { kind: "unowned-field"; field: string }
  /** Only the code that failed can tell which class is at fault. `owner` holds that code, where the error says. */
  | { kind: "unnamed"; thrown: Thrown | undefined; owner?: string; member?: string }
  | { kind: "two-loaders"; owner: string; loaders: string[] }
  | { kind: "signature"; file: string | undefined }
  | { kind: "split"; folder: string }
  | { kind: "resource"; name: string; isBundle: boolean }
  | { kind: "driver"; scheme: string }
  | { kind: "no-provider"; service: string }
  | { kind: "bad-provider"; service: string; provider: string; isForeign: boolean }
  | { kind: "logging"; fault: "none" | "several" | "generation"; wants?: string }
  /** `user` is the module that was refused, and `module` the one that has the package. Unset, each is the classpath. */
  | {
      kind: "closed";
      module?: string;
      user?: string;
      folder: string;
      flag: "--add-opens" | "--add-exports" | "--add-reads";
    }
  /** The modules did not start. `names` are the modules and the files that the error names. */
  | { kind: "layer"; fault: LayerProblem["kind"]; names: string[]; folder?: string }
  | { kind: "undeclared-use"; module: string; service: string }
  /** An application's class that its server takes for no servlet, filter or listener. */
  | { kind: "other-api"; owner: string }
  | { kind: "package"; folder: string; source: string | undefined }
  | { kind: "symbol"; owner: string; member: string | undefined; source: string | undefined }
  | { kind: "other" };

export type Reader = (groups: string[], sighting: Sighting) => Claim | undefined;

export interface Form {
  pattern: RegExp;
  read: Reader;
}

const CLASS = String.raw`[^\s'"(),;:\\<>[\]]*[^\s'"(),;:\\<>[\].]`;
/** `'void p.L.m(int)'`, `p.L.m(I)V` or `p.L.f`. */
const MEMBER = String.raw`'[^']+'|[^\s'"\\(]+(?:\([^)]*\)[^\s'"\\,]*)?`;

/** In `pattern`, CLASS and MEMBER stand for a group each. It is matched from the start, unless it starts with `.*?`. */
export function form(pattern: string, read: Reader): Form {
  return {
    pattern: new RegExp(
      `^${pattern.replaceAll("CLASS", () => `(${CLASS})`).replaceAll("MEMBER", () => `(${MEMBER})`)}`,
    ),
    read,
  };
}

export function internal(name: string): string {
  return name.replace(/^\[*L(.+);$/, "$1").replaceAll(".", "/");
}

export const SAYS_ABSENT =
  /not (?:be )?(?:found|find|exist|present|available|loaded|located?)|(?:cannot|can't|unable to|failed to|could not) (?:find|load|locate|instantiate|open|resolve)|missing|no such/i;
export const RESOURCE_NAME =
  /(?<![\w:/.])\/?(?:[\w.-]+\/)*[\w.-]+\.(?:properties|xml|ya?ml|json|conf|fxml|xsd|sql|txt|html|ftl|vm|csv)\b/g;

/** The names of classes in a sentence. A word without a package is never one. */
export function classesIn(text: string): string[] {
  const words = text.match(/[\w$]+(?:[./][\w$]+)+/g) ?? [];
  return unique(
    words
      .map((word) => word.replace(/\.class$/, "").replaceAll("/", "."))
      .filter(isClassLike)
      .map(internal),
  );
}

export function readMember(text: string): { owner: string; member: Named } | undefined {
  const match = /^(?:(\S+) )?(?:([^\s(]+)\.)?([^\s.(]+)(?:\(([^)]*)\)(\S*))?\.?$/.exec(text.replaceAll("'", ""));
  if (match === null) return undefined;
  const [, type, owner = "", name, parameters, returned] = match;
  // Reflection lists `Class.getName()` of each parameter, which for an array is its descriptor with dots.
  const each = (parameter: string): string =>
    parameter.startsWith("[") ? parameter.replaceAll(".", "/") : descriptorOf(parameter);
  const listed = (parameters ?? "").split(/,\s*/).filter((parameter) => parameter !== "");
  const result = type === undefined ? "" : descriptorOf(type);
  const isDescriptor = /^(\[*([BCDFIJSZV]|L[^;]+;))/.test(returned ?? "");
  const method = isDescriptor
    ? `(${parameters})${/^\[*(L[^;]+;|.)/.exec(returned)?.[0]}`
    : `(${listed.map(each).join("")})${result}`;
  return { owner: internal(owner), member: { name, descriptor: parameters === undefined ? result : method } };
}

export function memberClaim(
  kind: "missing-member" | "unimplemented" | "final-member",
  text: string,
  owner?: string,
): Claim | undefined {
  const found = readMember(text);
  const name = owner === undefined ? found?.owner : internal(owner);
  return found && name ? { kind, owner: name, member: found.member } : undefined;
}
