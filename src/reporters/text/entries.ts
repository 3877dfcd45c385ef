// The text of `--entries`.
import type { Entry, Report } from "../../report.js";
import { artifactWords } from "../digest.js";
import type { Cell, Page } from "./page.js";

export function writeEntries(page: Page, { entries }: Report): void {
  let position = 0;
  const rows = entries.map((entry): Cell[] => {
    const { location, status, origin, reason, artifact, module } = entry;
    const path = status === "unexpanded" ? origin.from : page.path(location);
    const source = module === undefined ? sourceWords(page, entry) : moduleWords(module);
    if (status === "unresolved" || status === "hidden")
      return [[status, "yellow"], path, [source, "dim"], reason ?? ""];
    if (status !== "ok")
      return [["skipped", status === "repeated" ? "dim" : "yellow"], path, [source, "dim"], reason ?? ""];
    const embeds = artifact?.embeds.length
      ? `(embeds ${artifact.embeds.length === 1 ? artifact.embeds[0] : `${artifact.embeds.length} others`})`
      : "";
    return [
      module ? ["resolved", "green"] : String(++position),
      path,
      [source, "dim"],
      [`${artifactWords(entry)} ${embeds}`.trim(), "dim"],
    ];
  });
  page.table(0, rows);
}

function moduleWords({ name, kind, version }: NonNullable<Entry["module"]>): string {
  return `${{ explicit: "", automatic: "automatic ", patch: "patch of the " }[kind]}module ${name}${version === undefined ? "" : `@${version}`}`;
}

function sourceWords(page: Page, { origin: { kind, from }, location, status, broughtIn }: Entry): string {
  if (broughtIn !== undefined) return `from ${broughtIn.path.slice(0, -1).join(" → ")}`;
  switch (kind) {
    case "element":
      if (from === "") return "from an empty element";
      return status === "unexpanded" || from === location || from === page.path(location) ? "" : `from ${from}`;
    case "manifest":
      return `from the manifest of ${page.path(from)}`;
    case "index":
      return `from the index of ${page.path(from)}`;
    case "server":
      return "from the server";
    case "scan":
      return "";
    case "nested":
      return location.startsWith(from) ? "" : `from ${from}`;
    default:
      return `from ${page.path(from)}`;
  }
}
