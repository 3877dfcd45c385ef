// References that do not link, and that the program can do without. JSON holds them all. People get their count.
import type { Finding, Report } from "../report.js";
import { agreeing, counted } from "../system/wording.js";

/** A report as people are shown it. */
export interface Shown extends Report {
  looseEnds?: { count: number; areListed: boolean };
}

export function folded(report: Report, listsAll: boolean): Shown {
  const { findings, reach, failOn } = report;
  if (reach === null && report.question !== "compare") return report;
  const isLoose = ({ severity, items }: Finding): boolean =>
    severity === "note" && items[0]?.rule !== undefined && (reach === null || items[0].reach !== undefined);
  const count = findings.filter(isLoose).reduce((sum, { items }) => sum + items.length, reach?.guarded.length ?? 0);
  const areListed = listsAll || failOn === "note";
  return {
    ...report,
    findings: areListed ? findings : findings.filter((finding) => !isLoose(finding)),
    looseEnds: { count, areListed },
  };
}

/** What was followed, and what was found beside it. */
export function reachLine({ reach, looseEnds }: Shown): string[] {
  const { count = 0, areListed } = looseEnds ?? {};
  const hint = areListed ? "" : " (--all lists them)";
  if (reach === null)
    return count === 0
      ? []
      : [`${counted(count, "new broken reference")} ${agreeing(count, "looks", "look")} optional${hint}.`];
  if (reach.classes === 0) return [];
  const followed = `Followed ${counted(reach.classes, "class")} from ${reach.roots}.`;
  if (count === 0) return [followed];
  const which = `${counted(count, "broken reference")}${reach.isWhole ? "" : " in them"} ${agreeing(count, "is", "are")} guarded, optional or never reached`;
  return [`${followed} ${which}${hint}.`];
}
