// The one place that reads the text files people hand to jwhich, in whatever encoding their tools saved them.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { causeOf, errorCode, ifReadable, JwhichError, UnreadableError } from "../errors.js";
import { firstOf } from "./collections.js";
import { statOf } from "./files.js";
import { LIMITS } from "./limits.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32";

/** By the byte-order mark, or else by where the zero bytes of ASCII text fall. */
export function detectEncoding(head: Buffer): Encoding {
  const [first, second, third, fourth] = head;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return "utf-32";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (second === 0 && (fourth ?? 0) === 0) return "utf-16le";
  if (first === 0 && (third ?? 0) === 0) return "utf-16be";
  return "utf-8";
}

/** For a file that Java reads in one fixed encoding: what shows that it was saved in another way. */
export function foreignEncoding(bytes: Buffer): string | undefined {
  const encoding = detectEncoding(bytes);
  if (encoding !== "utf-8") return `is in ${encoding.slice(0, 6).toUpperCase()}`;
  return bytes.toString("utf8", 0, 3) === "\ufeff" ? "starts with a byte-order mark" : undefined;
}

/** Refuses a legacy code page: guessing one would silently change file names. */
export function decodeText(bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32") throw new UnreadableError("it is UTF-32 or not text at all. Save it as UTF-8");
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const lines = bytes.toString("latin1").split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
    throw new UnreadableError(`line ${line} is not UTF-8, and its encoding cannot be told. Save the file as UTF-8`);
  }
  // Joined files can hold a mark at the start of any line.
  return new TextDecoder(encoding).decode(bytes).replace(/^\ufeff+/gm, "");
}

/** The bytes of a file, or of standard input for `-`, a piece at a time. With `spare`, each takes the place of the last. */
export function* readPieces(file: string, spare?: Buffer): Generator<Buffer> {
  const descriptor = file === "-" ? 0 : fs.openSync(file, "r");
  try {
    for (;;) {
      const piece = spare ?? Buffer.allocUnsafe(256 * 1024);
      const length = whenReady(() => fs.readSync(descriptor, piece));
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    if (file !== "-") fs.closeSync(descriptor);
  }
}

/** The start of a regular file, to tell its kind by. Unless it is UTF-16, each byte is one character. */
export function headOf(file: string): string | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  const [piece = Buffer.alloc(0)] = ifReadable(() => [...firstOf(readPieces(file), 1)]) ?? [];
  const head = piece.subarray(0, 4096);
  const encoding = detectEncoding(head);
  return new TextDecoder(encoding.startsWith("utf-16") ? encoding : "latin1").decode(head).replace(/^\xef\xbb\xbf/, "");
}

/** Repeats a read or write on a pipe that another program has put in non-blocking mode. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function readBytes(file: string): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  for (const piece of readPieces(file)) {
    size += piece.length;
    if (size > LIMITS.textBytes) throw new UnreadableError(`it is over jwhich's limit of ${LIMITS.textBytes} bytes`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** `role` says in the error what the file was meant to be, such as "the baseline". */
export function readTextFile(file: string, role: string): string {
  try {
    return decodeText(readBytes(file));
  } catch (error) {
    throw new JwhichError(`Cannot read ${role} ${file === "-" ? "from standard input" : file}: ${causeOf(error)}.`);
  }
}

/** Removes the colour codes that a captured terminal log holds. */
export function withoutColours(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what is being removed
  return text.replace(/\x1b\[[\d;]*[A-Za-z]/g, "");
}

export function withoutXmlComments(text: string): string {
  return text.replace(/<!--.*?(-->|$)/gs, "");
}
