// The lines of a log, in any usual encoding and out of any usual wrapping, without keeping the log in memory.
import { causeOf, JwhichError } from "../../errors.js";
import type { Progress } from "../../system/progress.js";
import { detectEncoding, readPieces, withoutColours } from "../../system/text-file.js";
import { textOfRecord } from "./records.js";

/** Where a line was broken to fit a width. A space may or may not have stood there. */
export const JOINT = "\u200b";
/** A line that stands for a part of the log which was passed over. */
export const GAP = "\0";
const MOST_LINE = 4 * 1024 * 1024;
export const USUAL_WIDTHS = [72, 76, 78, 79, 80, 100, 119, 120, 132];
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const ESCAPES: Record<string, string> = { n: "\n", r: "", t: "\t" };

/** As UTF-8. Each piece is good until the next is asked for. */
export function* piecesOfFile(file: string, progress?: Progress): Generator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let bytes = 0;
  try {
    for (const piece of readPieces(file, Buffer.allocUnsafeSlow(256 * 1024))) {
      if (bytes === 0 && detectEncoding(piece).startsWith("utf-16")) decoder = new TextDecoder(detectEncoding(piece));
      const hasMark = bytes === 0 && piece.toString("utf8", 0, 3) === "\ufeff";
      bytes += piece.length;
      progress?.("Reading the log, in MB", Math.floor(bytes / 1e6));
      // A legacy code page garbles only what is not ASCII.
      const text = decoder ? Buffer.from(decoder.decode(piece, { stream: true })) : piece.subarray(hasMark ? 3 : 0);
      // With its zero bytes gone, ASCII in UTF-32 reads as UTF-8, and so does a log that changes to UTF-16 midway.
      yield text.includes(0) ? Buffer.from(text.toString("latin1").replaceAll("\0", ""), "latin1") : text;
    }
  } catch (error) {
    throw new JwhichError(
      `Cannot read ${file === "-" ? "standard input" : file}: ${causeOf(error)}. Give a log file, or - to paste one.`,
    );
  }
}

export function* linesOf(excerpts: Iterable<string>): Generator<string> {
  let rest = "";
  for (const excerpt of excerpts) {
    rest += excerpt;
    // Wrapping shows only in many lines together.
    if (rest.length < 1024 * 1024) continue;
    const end = rest.lastIndexOf("\n") + 1 || (rest.length > MOST_LINE ? rest.length - 4096 : 0);
    if (end > 0) yield* unwrapped(rest.slice(0, end), 0);
    rest = rest.slice(end);
  }
  yield* unwrapped(rest, 0);
}

function* unwrapped(text: string, depth: number): Generator<string> {
  // A web page or a chat turns spaces into no-break ones, and straight quotes into curly ones.
  const physical = withoutColours(text)
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\u201c\u201d]/g, '"')
    .split(/\r\n?|\n/);
  const lines = rejoined(text.includes("NativeCommandError") ? outOfPowerShell(physical) : physical);
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    // A record that is printed over many lines ends at the margin where it starts.
    const end = depth === 0 && /^[[{]\s*$/.test(line) ? closingLine(lines, at) : at;
    const inner =
      depth > 3 ? undefined : textOfRecord(end === at ? line.replaceAll(JOINT, "") : lines.slice(at, end + 1).join(""));
    if (inner !== undefined) at = end;
    const plain = inner ?? (depth > 3 ? line : withoutEscapes(withoutMarkup(line)));
    if (plain === line) yield line;
    else yield* unwrapped(plain, depth + 1);
  }
}

function closingLine(lines: string[], start: number): number {
  for (let at = start + 1; at < lines.length; at++)
    if (/^\S/.test(lines[at])) return /^[\]}]/.test(lines[at]) ? at : start;
  return start;
}

/**
 * PowerShell makes a record of a program's first line of errors: the program's name in front, broken at the window's
 * edge or at the space before it, and followed by the place in the script.
 */
function outOfPowerShell(lines: string[]): string[] {
  const kept: string[] = [];
  let isInRecord = false;
  for (const line of lines) {
    const isPlace = /^(\s*\+ |(At|In|Au|En) .*:\d+ \S+ ?: ?\d+\s*$)/.test(line);
    const starts = /^\S+ : /.test(line);
    if (isInRecord && !isPlace && !starts && line.trim() !== "")
      kept[kept.length - 1] += (kept[kept.length - 1].endsWith(" ") ? "" : JOINT) + line;
    else if (!isPlace) kept.push(starts ? line.replace(/^\S+ : /, "") : line);
    isInRecord = starts || (isInRecord && !isPlace && line.trim() !== "");
  }
  return kept;
}

/** A terminal breaks every longer line at one width, so no line is longer, and usually several are just as long. */
function rejoined(lines: string[]): string[] {
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  const full = new Set(lines.filter(({ length }) => length === width));
  if (
    width < 40 ||
    width > 250 ||
    !(USUAL_WIDTHS.includes(width) || full.size > 2 || (full.size > 1 && width % 10 === 0))
  )
    return lines;
  const joined: string[] = [];
  for (const [at, line] of lines.entries()) {
    // Lines that start alike are records of one length, and not the parts of one.
    const continues =
      lines[at - 1]?.length === width &&
      !lines[at - 1].startsWith(line.slice(0, 10)) &&
      !/^(\s+at |Caused by|Exception in|\t)/.test(line);
    if (continues) joined[joined.length - 1] += JOINT + line;
    else joined.push(line);
  }
  return joined;
}

/** Test reports in XML. Only the predefined entities are read. */
function withoutMarkup(line: string): string {
  if (!line.includes("<") && !line.includes("&")) return line;
  const attribute = (tag: string, name: string): string | undefined =>
    new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
  return line
    .replace(/<(?:error|failure|rerunError|flakyError|exception)\s(?:[^<>"]|"[^"<]*")*>/g, (tag) => {
      const [type, message] = [attribute(tag, "type") ?? attribute(tag, "class"), attribute(tag, "message")];
      return `\n${type === undefined || message?.startsWith(type) ? (message ?? "") : message === undefined ? type : `${type}: ${message}`}\n`;
    })
    .replace(
      /<!\[CDATA\[|\]\]>|<\/?(?:error|failure|message|full-stacktrace|stackTrace|system-(?:out|err)|br ?\/?|pre|p)>/g,
      "\n",
    )
    .replace(
      /&(?:#(\d{1,5})|#x([\da-f]{1,4})|(lt|gt|amp|quot|apos));/gi,
      (all, decimal?: string, hex?: string, name?: string) =>
        name === undefined
          ? String.fromCharCode(decimal === undefined ? Number.parseInt(hex ?? "", 16) : Number(decimal))
          : (ENTITIES[name] ?? all),
    );
}

/** What is left of JSON that does not parse, such as a record that was cut short, and syslog's octal escapes. */
function withoutEscapes(line: string): string {
  if (line.includes("#012")) return line.replaceAll("#012", "\n").replaceAll("#011", "\t");
  if (!/\\n\\t|\\[/"]|\\u00|\\n(?:"|\s*at |Caused)/.test(line)) return line;
  return line.replace(/\\(?:u([\da-fA-F]{4})|([nrt"/\\]))/g, (_, code?: string, letter = "") =>
    code === undefined ? (ESCAPES[letter] ?? letter) : String.fromCharCode(Number.parseInt(code, 16)),
  );
}
