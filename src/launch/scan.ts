// `--scan`: every archive below a folder, nested ones too, in no order.

import path from "node:path";
import { ARCHIVE_SUFFIX } from "../classpath/class-folders.js";
import { type Element, type Launch, launchOf, type Notice, type Surroundings } from "../classpath/launch.js";
import { openZip } from "../classpath/open-entry.js";
import { walkFolder } from "../containers/folder.js";
import type { Zip } from "../containers/zip.js";
import { causeOf, JwhichError } from "../errors.js";
import { absolutePath, canonicalPath, statOf } from "../system/files.js";
import { LIMITS, overLimit } from "../system/limits.js";
import type { Progress } from "../system/progress.js";

export function launchFromScan(written: string, place: Surroundings, progress?: Progress): Launch {
  const root = canonicalPath(absolutePath(written, place.cwd));
  const stats = statOf(root);
  if (stats === undefined)
    throw new JwhichError(`Cannot scan ${written}: it does not exist. Give a folder or an archive.`);
  const { names, problems } = stats.isDirectory() ? walkFolder(root) : { names: [""], problems: [] };
  const files = new Set(
    names
      .filter((name) => name === "" || ARCHIVE_SUFFIX.test(name))
      .map((name) => canonicalPath(path.join(root, name))),
  );
  const elements: Element[] = [];
  const origin = { kind: "scan", from: written } as const;

  function add(location: string, open: () => Zip): void {
    if (elements.length >= LIMITS.entries) {
      throw overLimit(`The number of archives in ${written}`, LIMITS.entries, "entries", "Scan a smaller folder.");
    }
    progress?.("Scanning archives", elements.length);
    let zip: Zip;
    try {
      zip = open();
    } catch (error) {
      causeOf(error);
      // The expander meets the same failure, and reports it as it does for any entry.
      elements.push({ path: location, origin, nested: location.includes("!/") ? { open } : undefined });
      return;
    }
    const classFolders = [
      "BOOT-INF/classes/",
      "WEB-INF/classes/",
      ...(/\.jmod$/i.test(location) ? ["classes/"] : []),
    ].filter((folder) => zip.names.hasPrefix(folder));
    // Each of those folders is an entry of its own, and no file is to be found twice.
    const offers = (name: string): boolean => !classFolders.some((folder) => name.startsWith(folder));
    elements.push({
      path: location,
      origin,
      nested: { open: () => zip },
      offers: classFolders.length > 0 ? offers : undefined,
    });
    for (const folder of classFolders) {
      elements.push({ path: `${location}!/${folder.slice(0, -1)}`, origin, nested: { open: () => zip, root: folder } });
    }
    for (let position = 0; position < zip.names.count; position++) {
      const name = zip.names.name(position);
      if (ARCHIVE_SUFFIX.test(name)) add(`${location}!/${name}`, () => zip.nested(zip.entry(position)));
    }
  }

  for (const file of files) add(file, () => openZip(file, file));
  const notices = problems.map(
    ({ name, cause }): Notice => ({
      rule: "unreadable-entry",
      message: `${path.join(written, name)} was not scanned: ${cause}`,
      advice: "Grant read access, or scan a folder without it.",
    }),
  );
  if (elements.length === 0) {
    throw new JwhichError(
      `Found no jar, war, ear, aar, jmod or zip below ${written}. For a folder of classes, use -cp.`,
    );
  }
  return launchOf(elements, place, {
    notices,
    ordered: false,
    description: `a scan of ${written}, in no search order`,
  });
}
