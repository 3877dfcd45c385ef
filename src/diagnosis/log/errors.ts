// The distinct errors of a log, each followed to its root cause, the one that stopped the program first.

import { JwhichError } from "../../errors.js";
import { unique } from "../../system/collections.js";
import type { Claim } from "./claim.js";
import { classesIn, RESOURCE_NAME, SAYS_ABSENT } from "./claim.js";
import { JVM_FORMS } from "./jvm-forms.js";
import { JOINT, linesOf } from "./lines.js";
import { inFull, MESSAGE_FORMS, MESSAGE_SIGN } from "./message-forms.js";
import type { Sighting, StackFrame } from "./traces.js";
import { chainsIn } from "./traces.js";

export const MOST_ERRORS = 200;
const MOST_UNKNOWN = 3;
const MOST_PLAIN_LINES = 2000;

export interface LoggedError {
  /** As the JVM printed it, without the log's prefix. */
  text: string;
  claim: Claim;
  frames: StackFrame[];
  following: string[];
  /** 0 for what ended the program, 2 for what it only warned of. */
  rank: number;
  /** For a failed initialiser: what it threw, where the log says. */
  root?: LoggedError;
}

export interface LoggedErrors {
  errors: LoggedError[];
  /** Whether the log held more than `MOST_ERRORS`. */
  isCut: boolean;
}

export function readLog(pieces: Iterable<string>, label: string): LoggedErrors {
  const known = new Map<string, LoggedError>();
  let unknown: LoggedError[] = [];
  let isCut = false;
  let previous = "";
  const naming: string[] = [];
  function* lines(): Generator<string> {
    let left = MOST_PLAIN_LINES;
    for (const line of linesOf(pieces, new RegExp(`Exception|Error|${MESSAGE_SIGN.source}`))) {
      if (left-- > 0 && line.length < 1000 && SAYS_ABSENT.test(line) && namesSomething(line)) naming.push(line.trim());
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
    if (error.claim.kind === "other") {
      if (!unknown.some(({ text }) => text === error.text))
        unknown = [...unknown, error].sort((a, b) => a.rank - b.rank).slice(0, MOST_UNKNOWN);
      continue;
    }
    const key = JSON.stringify([error.claim, /^un(owned|named)/.test(error.claim.kind) && error.frames[0]]);
    const first = known.get(key);
    isCut = first === undefined && known.size === MOST_ERRORS;
    if (isCut) break;
    const fuller = first === undefined || (first.frames.length === 0 && error.frames.length > 0) ? error : first;
    known.set(key, {
      ...fuller,
      rank: Math.min(error.rank, first?.rank ?? error.rank),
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
    errors.push({ text, claim: { kind: "other" }, frames: [], following: [], rank: 1 });
  if (errors.length === 0) {
    throw new JwhichError(noKnownErrorIn(label));
  }
  return { errors: errors.sort((a, b) => a.rank - b.rank), isCut };
}

/** Whether an error only follows from another. If so, that one is as grave. */
function retells({ text, claim, frames, rank, root }: LoggedError, other: LoggedError): boolean {
  const { kind } = other.claim;
  const isRetold =
    claim.kind === "initialiser"
      ? root === undefined &&
        (claim.owner === undefined
          ? kind === "initialiser"
          : other.frames.some(({ owner, method }) => owner === claim.owner && method === "<clinit>") &&
            kind !== "initialiser")
      : claim.kind === "symbol"
        ? claim.member === undefined && (kind === "package" || kind === "absent")
        : claim.kind === "logging"
          ? claim.fault === "none" && other.claim.kind === "logging"
          : /^un(owned|named)/.test(claim.kind) &&
            frames.length === 0 &&
            (other.text.startsWith(`${text}: `) || (other.frames.length > 0 && kind === claim.kind));
  if (isRetold) other.rank = Math.min(other.rank, rank);
  return isRetold;
}

function namesSomething(line: string): boolean {
  return classesIn(line).length > 0 || line.match(RESOURCE_NAME) !== null;
}

function rankOf(before: string): number {
  if (/Exception in thread "main"|^(Error|Fehler|Erreur ?|Errore|Erro|Fel): $/.test(before)) return 0;
  return /\b(WARN|WARNING|INFO|DEBUG|TRACE|FINE|SLF4J)\b/.test(before) ? 2 : 1;
}

function errorOf(chain: Sighting[]): LoggedError | undefined {
  const rank = chain[0].text.startsWith("The following method") ? 0 : rankOf(chain[0].before);
  const read = chain.map(
    (sighting): LoggedError => ({
      ...readSighting(sighting),
      frames: sighting.caller === undefined ? sighting.frames : [sighting.caller],
      following: sighting.following,
      rank,
    }),
  );
  const root = read[read.length - 1];
  const isVague = ({ claim }: LoggedError): boolean => /^(other|initialiser|unnamed)$/.test(claim.kind);
  const chosen = read.findLast((each) => !isVague(each)) ?? read.findLast(({ claim }) => claim.kind !== "other");
  if (chosen === undefined)
    return root.frames.length > 0 || /: .*[./]\w/.test(root.text)
      ? { ...root, frames: framesFrom(read, root) }
      : undefined;
  const { claim } = chosen;
  if (claim.kind === "initialiser") {
    const named = read
      .map((each) => each.claim)
      .find((each) => each.kind === "initialiser" && each.owner !== undefined);
    const owner = read
      .toReversed()
      .flatMap(({ frames }) => frames)
      .find(({ method }) => method === "<clinit>")?.owner;
    return {
      ...chosen,
      claim: owner === undefined ? (named ?? claim) : { ...claim, owner },
      root: root.claim.kind === "other" ? root : undefined,
    };
  }
  const unfit = read.find((each) => each.claim.kind === "bad-provider");
  if (unfit !== undefined && chosen.text.startsWith("NoSuchMethodException")) return unfit;
  if (claim.kind !== "absent") return { ...chosen, frames: framesFrom(read, chosen) };
  // An API that finds no provider tries a default one last, by a name that may be long gone.
  const unserved = read.find((each) => each.claim.kind === "no-provider");
  if (unserved !== undefined && !read.some(({ text }) => text.startsWith("NoClassDef"))) return unserved;
  // The JVM's own error has the frames of the code that needed the class. The launcher's tells that it was to be run.
  const telling =
    read.findLast(
      (each) => each.text.startsWith("NoClassDef") && JSON.stringify(each.claim) === JSON.stringify(claim),
    ) ?? chosen;
  const launcher = read.find((each) => each.claim.kind === "main-class" && each.claim.owner === claim.owner);
  return launcher ?? { ...telling, frames: framesFrom(read, telling) };
}

/** A cause leaves out the frames that it shares with the error that wraps it. */
function framesFrom(chain: LoggedError[], error: LoggedError): StackFrame[] {
  const outer = chain.slice(0, chain.indexOf(error) + 1).reverse();
  return unique(outer.map(({ frames }) => frames))
    .flat()
    .slice(0, 60);
}

const FORMS = [...JVM_FORMS, ...MESSAGE_FORMS];

/** A message may go on in the next lines. It is read alone first, unless it is plainly unfinished. */
function readSighting(sighting: Sighting): Pick<LoggedError, "text" | "claim"> {
  const own = inFull(sighting.text);
  const next = sighting.following.slice(0, 8).map((line) => line.replace(/^[>\s]+/, ""));
  const longer = next.map((_, at) => [own, ...next.slice(0, at + 1)].join(" "));
  const isUnfinished = (text: string): boolean =>
    /:$/.test(text) || text.split(/'(?!s |t )/).length % 2 === 0 || text.split("(").length > text.split(")").length;
  const texts = [own, ...longer].flatMap((text) => unique([text.replaceAll(JOINT, ""), text.replaceAll(JOINT, " ")]));
  let vague: Pick<LoggedError, "text" | "claim"> | undefined;
  for (const text of [...texts.filter((each) => !isUnfinished(each)), ...texts.filter(isUnfinished)]) {
    const claim = claimIn(text, sighting);
    if (claim !== undefined && (claim.kind !== "unnamed" || claim.owner || claim.member))
      return { text: text.slice(0, 2000), claim };
    vague ??= claim && { text: texts[0], claim };
    // Only the JVM's own wordings are known well enough to be looked for across lines.
    if (
      vague === undefined &&
      !/^(ClassNot|UnsupportedClass|Security|Linkage|ClassCast|ServiceConf|Inaccessible|SQL|MissingRes)/.test(own)
    )
      break;
  }
  return vague ?? { text: texts[0].slice(0, 2000), claim: { kind: "other" } };
}

function claimIn(text: string, sighting: Sighting): Claim | undefined {
  for (const { pattern, read } of FORMS) {
    const match = pattern.exec(text);
    const claim = match === null ? undefined : read(match.slice(1), { ...sighting, text });
    if (claim !== undefined) return claim;
  }
  return undefined;
}

export function noKnownErrorIn(label: string): string {
  return `${label} holds no class loading or linkage error that jwhich knows. Include the line that names it, such as java.lang.NoSuchMethodError: ...`;
}
