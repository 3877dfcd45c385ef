// Decodes one central directory record with yauzl: zip64 sizes and offsets, extra fields, and each form of timestamp.
import { Entry, RandomAccessReader, ZipFile } from "yauzl";
import { UnreadableError } from "../errors.js";

/** Shows yauzl the directory alone, from memory and at once, so it never applies its own idea of a valid archive. */
class DirectoryWindow extends RandomAccessReader {
  directory: Buffer = Buffer.alloc(0);
  start = 0;

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead: number) => void,
  ): void {
    const from = this.start + position;
    const copied = this.directory.copy(target, offset, from, from + length);
    // yauzl stops at the strong-encryption flag, which the JVM ignores.
    if (position === 0) target[offset + 8] &= ~0x40;
    done(null, copied);
  }
}

/** The wall-clock time in a record's time and date fields, read as UTC. */
export function dosTime(stamp: number): number {
  const record = Object.assign(new Entry(), { lastModFileDate: stamp >>> 16, lastModFileTime: stamp & 0xffff });
  return record.getLastModDate({ timezone: "UTC", forceDosFormat: true }).getTime();
}

const window = new DirectoryWindow();

export function decodeRecord(directory: Buffer, start: number): Entry {
  window.directory = directory;
  window.start = start;
  window.removeAllListeners();
  const zip = new ZipFile(window, 0, directory.length - start, 1, "", false, true, false, false);
  let outcome: Entry | Error | undefined;
  const keep = (result: Entry | Error): void => {
    outcome = result;
  };
  zip.on("entry", keep).on("error", keep).readEntry();
  if (outcome === undefined || outcome instanceof Error) {
    throw new UnreadableError(`its directory record is damaged (${outcome?.message})`);
  }
  return outcome;
}
