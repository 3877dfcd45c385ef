// The distinct errors of a log, each followed to its root cause, the one that stopped the program first.

import { JwhichError } from "../../errors.js";
import { unique } from "../../system/collections.js";
import { excerptsOf } from "./excerpts.js";
import { linesOf } from "./lines.js";
import { MESSAGE_SIGN } from "./message-forms.js";
import { missingIn } from "./phrases.js";
import { type Reading, readSighting } from "./readings.js";
import { chainsIn, rankOf, type Sighting, type StackFrame } from "./traces.js";

export const MOST_ERRORS = 200;
const MOST_UNKNOWN = 3;
const MOST_PLAIN_LINES = 2000;
const PLAIN_LINE = { frames: [], following: [], loaders: [], rank: 1, isCut: false, endsInSpace: false };

export interface LoggedError extends Reading, Pick<Sighting, "frames" | "following" | "endsInSpace"> {
  /** 0 for what ended the program, 2 for what it only warned of. */
  rank: number;
  /** For a failed initialiser: what it threw, where the log says. */
  root?: LoggedError;
  /** The class loaders on its stack that are not the JVM's own. */
  loaders: string[];
  /** The Maven plugin that it came from, as `group:name:version`. */
  plugin?: string;
}

export interface LoggedErrors {
  errors: LoggedError[];
  /** Whether the log held more than `MOST_ERRORS`. */
  isCut: boolean;
}

/** `pieces` are UTF-8. */
export function readLog(pieces: Iterable<Buffer>, label: string): LoggedErrors {
  const known = new Map<string, LoggedError>();
  let unknown: LoggedError[] = [];
  let isCut = false;
  let previous = "";
  const naming: string[] = [];
  function* lines(): Generator<string> {
    let left = MOST_PLAIN_LINES;
    for (const line of linesOf(excerptsOf(pieces))) {
      if (left-- > 0 && line.length < 1000 && namesSomethingMissing(line)) naming.push(line.trim());
      yield line;
    }
  }
  for (const chain of chainsIn(lines(), MESSAGE_SIGN)) {
    const same = JSON.stringify(
      chain.map(({ text, frames, following, before }) => [
        text,
        frames[0],
        frames.length === 0 && following,
        rankOf(before),
      ]),
    );
    const error = same === previous ? undefined : errorOf(chain);
    previous = same;
    if (error === undefined) continue;
    if (error.symptom.kind === "unknown") {
      if (!unknown.some(({ text }) => text === error.text))
        unknown = [...unknown, error].sort((a, b) => a.rank - b.rank).slice(0, MOST_UNKNOWN);
      continue;
    }
    const key = JSON.stringify([error.symptom, /^un(owned|named)/.test(error.symptom.kind) && error.frames[0]]);
    const first = known.get(key);
    isCut = first === undefined && known.size === MOST_ERRORS;
    if (isCut) break;
    const fuller = first === undefined || (first.frames.length === 0 && error.frames.length > 0) ? error : first;
    known.set(key, {
      ...fuller,
      rank: Math.min(error.rank, first?.rank ?? error.rank),
      plugin: first?.plugin ?? error.plugin,
      root: first?.root ?? error.root,
    });
  }

  const all = [...known.values()];
  const errors = all.filter((error) => !all.some((other) => other !== error && retells(error, other)));
  // An exception of no known form is looked into where nothing graver explains the end of the program.
  const gravest = Math.min(...errors.map(({ rank }) => rank));
  errors.push(...unknown.filter(({ rank }) => errors.length === 0 || (rank === 0 && gravest === 2)));
  // With no exception at all, a line may still say that something is missing.
  for (const text of errors.length === 0 ? unique(naming).slice(0, MOST_UNKNOWN) : [])
    errors.push({ text, symptom: { kind: "unknown" }, ...PLAIN_LINE });
  if (errors.length === 0) throw new JwhichError(noKnownErrorIn(label));
  return { errors: errors.sort((a, b) => a.rank - b.rank), isCut };
}

/** Whether an error only follows from another. If so, that one is as grave. */
function retells(error: LoggedError, other: LoggedError): boolean {
  const isRetold = followsFrom(error, other);
  if (isRetold) other.rank = Math.min(other.rank, error.rank);
  return isRetold;
}

function followsFrom({ text, symptom, frames, root }: LoggedError, other: LoggedError): boolean {
  const { kind } = other.symptom;
  switch (symptom.kind) {
    case "initialiser": {
      const isInside = other.frames.some(({ owner, method }) => owner === symptom.owner && method === "<clinit>");
      return root === undefined && (kind === "initialiser" ? symptom.owner === undefined : isInside);
    }
    case "symbol":
      return symptom.memberName === undefined && (kind === "package" || kind === "missing-class");
    case "logging":
      return symptom.fault === "none" && kind === "logging";
    case "unnamed":
    case "unowned-field":
      return (
        frames.length === 0 &&
        (other.text.startsWith(`${text}: `) || (other.frames.length > 0 && kind === symptom.kind))
      );
    default:
      return false;
  }
}

function namesSomethingMissing(line: string): boolean {
  const { classes, resources } = missingIn(line);
  return classes.length + resources.length > 0;
}

function errorOf(chain: Sighting[]): LoggedError | undefined {
  const rank = chain[0].text.startsWith("The following method") ? 0 : rankOf(chain[0].before);
  const read = chain.map(
    (sighting): LoggedError => ({
      ...readSighting(sighting),
      frames: sighting.caller === undefined ? sighting.frames : [sighting.caller],
      following: sighting.following,
      endsInSpace: sighting.endsInSpace,
      rank,
      loaders: chain.flatMap(({ frames }) => frames.filter(isOtherLoader).map(({ owner }) => owner)),
      plugin: /while executing ([\w.-]+:[\w.-]+:[\w.-]+):/.exec(chain[0].before + chain[0].text)?.[1],
    }),
  );
  const root = read[read.length - 1];
  const isVague = ({ symptom }: LoggedError): boolean => /^(unknown|initialiser|unnamed)$/.test(symptom.kind);
  const chosen = read.findLast((each) => !isVague(each)) ?? read.findLast(({ symptom }) => symptom.kind !== "unknown");
  if (chosen === undefined)
    return root.frames.length > 0 || /: .*[./]\w/.test(root.text)
      ? { ...root, frames: framesFrom(read, root) }
      : undefined;
  const { symptom } = chosen;
  if (symptom.kind === "initialiser") {
    const named = read
      .map((each) => each.symptom)
      .find((each) => each.kind === "initialiser" && each.owner !== undefined);
    const owner = read
      .toReversed()
      .flatMap(({ frames }) => frames)
      .find(({ method }) => method === "<clinit>")?.owner;
    return {
      ...chosen,
      symptom: owner === undefined ? (named ?? symptom) : { ...symptom, owner },
      root: root.symptom.kind === "unknown" ? root : undefined,
    };
  }
  const unfit = read.find((each) => each.symptom.kind === "bad-provider");
  if (unfit !== undefined && chosen.text.startsWith("NoSuchMethodException")) return unfit;
  if (symptom.kind !== "missing-class") return { ...chosen, frames: framesFrom(read, chosen) };
  // An API that finds no provider tries a default one last, by a name that may be long gone.
  const unserved = read.find((each) => each.symptom.kind === "no-provider");
  if (unserved !== undefined && !read.some(({ text }) => text.startsWith("NoClassDef"))) return unserved;
  // The JVM's own error has the frames of the code that needed the class. The launcher's tells that it was to be run.
  const telling =
    read.findLast(
      (each) => each.text.startsWith("NoClassDef") && JSON.stringify(each.symptom) === JSON.stringify(symptom),
    ) ?? chosen;
  const launcher = read.find((each) => each.symptom.kind === "main-class" && each.symptom.owner === symptom.owner);
  return launcher ?? { ...telling, frames: framesFrom(read, telling) };
}

/** Since Java 9, whose frames name their module, the JVM's own loaders are no URLClassLoaders. */
function isOtherLoader({ owner, method, module }: StackFrame): boolean {
  if (!/^(load|find)Class$/.test(method)) return false;
  if (owner === "java/net/URLClassLoader") return module !== undefined;
  return !/^(jdk\/internal\/loader\/|sun\/misc\/Launcher|java\/lang\/ClassLoader)/.test(owner);
}

/** A cause leaves out the frames that it shares with the error that wraps it. */
function framesFrom(chain: LoggedError[], error: LoggedError): StackFrame[] {
  const outer = chain.slice(0, chain.indexOf(error) + 1).reverse();
  return unique(outer.map(({ frames }) => frames))
    .flat()
    .slice(0, 60);
}

export function noKnownErrorIn(label: string): string {
  return `${label} holds no class loading or linkage error that jwhich knows. Include the line that names it, such as java.lang.NoSuchMethodError: ...`;
}
