// What a Java source file declares and names, from its tokens. It is not parsed, so it need not compile.

import { unique } from "../system/collections.js";

export interface JavaSource {
  /** With slashes. */
  packageName: string;
  /** Top-level and member types, as `Outer` and `Outer$Inner`. */
  types: string[];
  imports: { name: string; isStatic: boolean; isOnDemand: boolean }[];
  /** The dotted names in the code, such as `List` or `java.util.Map.Entry`. */
  names: Set<string>;
  /** The simple names that stand where only a type can. */
  typeNames: Set<string>;
  /** Local types and type parameters, which are no class of their own name. */
  localNames: Set<string>;
  hasAnnotations: boolean;
  /** Those of `types` that declare a native method. */
  nativeTypes: string[];
}

// Outside comments and literals, what is not ASCII can only be part of a name. Unicode classes would say so more
// exactly, but compiling them costs every start of the command several milliseconds.
const TOKEN = /\/\/|\/\*|"""|["'.{}()<>;,@*=]|[A-Za-z_$\u00a1-\ufefe][\w$\u00a1-\ufefe]*|\d[\w.]*/g;
const IDENTIFIER = /^[A-Za-z_$\u00a1-\ufefe]/;
const CLOSERS = new Map(Object.entries({ "//": "\n", "/*": "*/", '"""': '"""', '"': '"', "'": "'" }));
const BEFORE_A_TYPE = new Set(["new", "extends", "implements", "throws", "instanceof", "@"]);

/** Identifiers and the punctuation that gives them structure. Comments and literals are left out. */
function tokensOf(source: string): string[] {
  // Unicode escapes are translated before anything else, even inside comments.
  const text = source.replace(/\\(?:\\|u+([\da-fA-F]{4}))/g, (all, code?: string) =>
    code === undefined ? all : String.fromCharCode(Number.parseInt(code, 16)),
  );
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match !== null; match = TOKEN.exec(text)) {
    const [token] = match;
    const closer = CLOSERS.get(token);
    if (closer === undefined) {
      tokens.push(token);
      continue;
    }
    let at = TOKEN.lastIndex;
    const endsAtLine = closer.length === 1;
    while (at < text.length && !text.startsWith(closer, at) && !(endsAtLine && "\r\n".includes(text[at]))) {
      at += text[at] === "\\" && token[0] !== "/" ? 2 : 1;
    }
    TOKEN.lastIndex = at + closer.length;
    if (token[0] !== "/") tokens.push('"');
  }
  return tokens;
}

export function readJavaSource(text: string): JavaSource {
  const tokens = tokensOf(text);
  const source: JavaSource = {
    packageName: "",
    types: [],
    nativeTypes: [],
    imports: [],
    names: new Set(),
    typeNames: new Set(),
    localNames: new Set(),
    hasAnnotations: tokens.includes("@"),
  };
  const isIdentifier = (at: number): boolean => IDENTIFIER.test(tokens[at] ?? "");
  /** For each open brace, the member type whose body it starts, or undefined for any other block. */
  const open: (string | undefined)[] = [];
  let declared: string | undefined;
  let parentheses = 0;

  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const before = tokens[at - 1];
    const dottedFrom = (start: number): string => {
      const parts = [tokens[start] ?? ""];
      for (at = start; tokens[at + 1] === "." && (isIdentifier(at + 2) || tokens[at + 2] === "*"); at += 2)
        parts.push(tokens[at + 2]);
      return parts.join(".");
    };
    if (token === "(" || token === ")") parentheses += token === "(" ? 1 : -1;
    else if (token === "{") {
      // A brace inside a record's header belongs to an annotation.
      open.push(parentheses === 0 ? declared : undefined);
      if (parentheses === 0) declared = undefined;
    } else if (token === "}") open.pop();
    else if (!isIdentifier(at) || before === ".") continue;
    else if (token === "package") source.packageName = dottedFrom(at + 1).replaceAll(".", "/");
    else if (token === "native")
      source.nativeTypes = unique([...source.nativeTypes, ...open.slice(-1).flatMap((type) => type ?? [])]);
    else if (token === "import") {
      const isStatic = tokens[at + 1] === "static";
      const isModule = tokens[at + 1] === "module" && isIdentifier(at + 2);
      const name = dottedFrom(at + (isStatic || isModule ? 2 : 1));
      if (!isModule) source.imports.push({ name: name.replace(/\.\*$/, ""), isStatic, isOnDemand: name.endsWith("*") });
    } else if (declaresType(tokens, at) && isIdentifier(at + 1)) {
      const name = tokens[++at];
      const isMember = open.every((type) => type !== undefined);
      declared = isMember ? [...open.slice(-1), name].join("$") : undefined;
      if (declared === undefined) source.localNames.add(name);
      else source.types.push(declared);
    } else {
      const name = dottedFrom(at);
      source.names.add(name);
      const after = tokens[at + 1];
      if (!name.includes(".") && (before === "<" || before === ",") && ["extends", ",", ">"].includes(after))
        source.localNames.add(name);
      else if (
        BEFORE_A_TYPE.has(before) ||
        (isIdentifier(at + 1) && after !== "instanceof") ||
        after === "<" ||
        name.includes(".")
      ) {
        source.typeNames.add(name.split(".")[0]);
      }
    }
  }
  return source;
}

function declaresType(tokens: string[], at: number): boolean {
  // `record` is a keyword only in front of a name and a header.
  return (
    ["class", "interface", "enum"].includes(tokens[at]) ||
    (tokens[at] === "record" && /^[(<]$/.test(tokens[at + 2] ?? ""))
  );
}
