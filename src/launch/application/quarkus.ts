// A Quarkus fast-jar: a starter, and the jars beside it that its own class loader reads.

import path from "node:path";
import type { Element, Launch, Surroundings } from "../../classpath/launch.js";
import { walkFolder } from "../../containers/folder.js";
import { ifReadable } from "../../errors.js";
import { statOf } from "../../system/files.js";
import { readBytes } from "../../system/text-file.js";
import type { Application } from "./application.js";

export const QUARKUS_RUNNER = "quarkus-run.jar";
const ENTRY_POINT = "io.quarkus.bootstrap.runner.QuarkusEntryPoint";

/** Undefined for any other application. The starter's manifest names lib/boot, which therefore comes first. */
export function quarkusParts(
  { manifest, location, written }: Application,
  { files }: Surroundings,
): Pick<Launch, "elements" | "main" | "description"> | undefined {
  const root = path.dirname(location);
  const reach = (part: string): string => files.reach(path.join(root, part));
  if (manifest?.main.get("main-class")?.trim() !== ENTRY_POINT) return undefined;
  const jarsIn = (folder: string): string[] =>
    statOf(reach(folder)) === undefined
      ? []
      : walkFolder(reach(folder))
          .names.filter((name) => name.endsWith(".jar"))
          .map((name) => `${folder}/${name}`);
  const generated = ["quarkus/transformed-bytecode.jar", "quarkus/generated-bytecode.jar"].filter((jar) =>
    statOf(reach(jar)),
  );
  const found = [...generated, ...jarsIn("app"), ...jarsIn("lib/main")];
  if (found.length === 0) return undefined;
  // The format of this file changes, but it has always named the jars in their order. One that it lacks is never read.
  const record = ifReadable(() => readBytes(reach("quarkus/quarkus-application.dat"))) ?? Buffer.alloc(0);
  const placed = found.map((jar) => ({ jar, at: record.indexOf(jar) })).filter(({ at }) => at >= 0);
  const jars = placed.length === 0 ? found : placed.sort((a, b) => a.at - b.at).map(({ jar }) => jar);
  const elements = jars.map(
    (jar): Element => ({
      path: path.join(root, jar),
      origin: { kind: "nested", from: root },
      loader: "child",
      ignoresClassPath: true,
      own: jar.startsWith("app/"),
      overrides: generated.includes(jar),
    }),
  );
  // The main class is the first text in it.
  const name = /^.{8}\0.((?:[\w$]+\.)*[\w$]+)/s.exec(record.toString("latin1", 0, 300))?.[1].slice(0, record[9]);
  return {
    elements,
    main: name === undefined ? undefined : { name },
    description: `Quarkus fast-jar, as java -jar ${written} runs it`,
  };
}
