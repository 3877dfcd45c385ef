// Writes a file whole or not at all.

import fs from "node:fs";
import path from "node:path";
import { causeOf, JwhichError } from "../errors.js";
import { canonicalPath, statOf } from "./files.js";
import { PLATFORM } from "./platform.js";

export function writeAtomically(file: string, text: string): void {
  if (PLATFORM.windows && /^nul$/i.test(path.basename(file))) return;
  const stats = statOf(file);
  // Renaming would replace a link, so the file that it leads to is written.
  const target = canonicalPath(file);
  const temporary = `${target}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (stats !== undefined && !stats.isFile()) {
      fs.writeFileSync(file, text);
      return;
    }
    fs.writeFileSync(temporary, text, { flag: "wx", mode: stats?.mode });
    fs.renameSync(temporary, target);
  } catch (error) {
    if (statOf(temporary) !== undefined) fs.unlinkSync(temporary);
    const cause = causeOf(error).replace("it does not exist", "its folder does not exist");
    throw new JwhichError(`Cannot write ${file}: ${cause}. Nothing was changed; mend that, or choose another place.`);
  }
}
