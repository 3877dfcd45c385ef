// What is wrong, as a log reports it or as a check foresees it. Class names are internal names.

import { packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { moduleOfClass } from "../linkage/class-info.js";
import type { Linker } from "../linkage/linker.js";
import type { Failure } from "../linkage/walk.js";
import type { LayerProblem } from "../modules/module.js";
import type { Thrown } from "../summaries/edge-condition.js";

/** A method whose descriptor ends at `)` has no known return type; a member with an empty one has only its name. */
export interface MemberRef {
  name: string;
  descriptor: string;
}

/** A class that loads, and is not as its caller expects. */
export type Mismatch =
  | { kind: "final" | "abstract-class" | "circular"; owner: string }
  | { kind: "missing-member" | "unimplemented" | "final-member"; owner: string; member: MemberRef; other?: string }
  | { kind: "static"; owner: string; member: MemberRef; isExpected: boolean }
  | { kind: "interface"; owner: string; isExpected: boolean }
  | { kind: "subtype" | "sealed"; owner: string; other: string; from?: string }
  | { kind: "access"; owner: string; member: MemberRef | undefined; from: string }
  /** Any of those, as the linker has found it. */
  | { kind: "link-error"; owner: string; member: MemberRef | undefined; failure: Failure };

type Kinds =
  | Mismatch
  /** `isRetold`: a framework says so, and may say the same of a class that is there and fails. */
  | { kind: "missing-class"; owner: string; isRetold?: boolean }
  | { kind: "main-class" | "no-main" | "preview"; owner: string }
  /** A build tool has refused two copies. `holders` is its own list of where they are. */
  | { kind: "duplicate"; owner: string; holders: string | undefined }
  | { kind: "version"; owner: string; major: number; supported: number | undefined }
  | { kind: "wrong-name"; owner: string; other: string }
  | { kind: "jar-file" | "main-attribute"; file: string }
  /** `java` has refused an option, or JavaFX outside the module path. */
  | { kind: "options" | "javafx" }
  | { kind: "initialiser"; owner: string | undefined }
  | { kind: "unowned-field"; field: string }
  /** Only the code that failed can tell which class is at fault. `from` holds that code, where the error says. */
  | { kind: "unnamed"; thrown: Thrown | undefined; from?: string; memberName?: string }
  | { kind: "two-loaders"; owner: string; loaders: string[] }
  | { kind: "signature"; file: string | undefined; entry?: OpenEntry }
  | { kind: "split"; folder: string }
  | { kind: "resource"; name: string; isBundle: boolean }
  /** `scheme` is that of a JDBC URL. It is empty where the error hides the URL. */
  | { kind: "no-provider"; service: string; scheme?: string }
  | { kind: "bad-provider"; service: string; provider: string; isForeign: boolean }
  | { kind: "logging"; fault: "none" | "several" | "generation"; wants?: string }
  /** `reader` is the module that was refused, and `module` the one that has the package. Unset, each is the classpath. */
  | { kind: "closed"; module?: string; reader?: string; folder: string; flag: `--add-${"opens" | "exports" | "reads"}` }
  /** The modules did not start. `names` are the modules and the files that the error names. */
  | { kind: "layer"; fault: LayerProblem["kind"]; names: string[]; folder?: string; problem?: LayerProblem }
  | { kind: "undeclared-use"; module: string; service: string }
  /** An application's class that its server takes for no servlet, filter or listener. */
  | { kind: "other-api"; owner: string }
  | { kind: "package"; folder: string; source: string | undefined }
  | { kind: "symbol"; type: string; memberName: string | undefined; isMethod: boolean; source: string | undefined }
  /** Entries that hide each other's files, in search order. `differs` is about their shared classes. */
  | ({ kind: "overlap"; entries: OpenEntry[] } & Record<
      "hasClasses" | "differs" | "isStale" | "isOneLibrary" | "isQuick",
      boolean
    >)
  | { kind: "unknown" };

/** Where the linker raised it, `failures` are all that have this cause, and `culprit` is the entry that it blames. */
export type Symptom<Kind = Kinds["kind"]> = Kinds & { kind: Kind; failures?: Failure[]; culprit?: string };

/** The error that the JVM would throw for the first of some failures. */
export function symptomOf(linker: Linker, failures: Failure[], culprit?: string): Symptom {
  const [failure] = failures;
  const { rule, name: owner, member, options, doubt } = failure;
  const about = { owner, failures, culprit };
  const copy = linker.classOf(owner)?.copy;
  if (rule === "missing-class") return { kind: "missing-class", ...about };
  if (rule === "missing-member" && member !== undefined) return { kind: "missing-member", member, ...about };
  if (rule === "class-version") {
    const major = (copy && linker.space.load(`${owner}.class`, copy).file?.major) ?? 0;
    return { kind: "version", major, supported: (linker.space.release ?? 0) + 44, ...about };
  }
  if (rule !== "module-access" && doubt !== "internal-api") return { kind: "link-error", member, failure, ...about };
  const [reader, module] = [[...failure.referrers][0], linker.classOf(owner)].map(
    (each) => each && moduleOfClass(each),
  );
  if (rule === "module-access" && options === undefined)
    return { kind: "undeclared-use", module: reader ?? "", service: owner, failures };
  const flag = options?.[0] === "--add-reads" ? "--add-reads" : "--add-exports";
  return { kind: "closed", module, reader, folder: packageOf(owner), flag, failures };
}
