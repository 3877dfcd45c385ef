// Annotations for GitHub Actions.

import type { Report } from "../report.js";
import { findingBody, policyLines, summaryOf } from "./digest.js";
import { inert } from "./inert.js";
import type { Presentation } from "./presentation.js";
import { placeOf } from "./sarif.js";

/** The runner cuts a longer message, and the fix stands at its end. */
const MOST_CHARACTERS = 4000;

export function github(report: Report, presentation: Presentation): string {
  const anchor = presentation.anchor();
  const data = (lines: string[]): string => lines.map((line) => inert(line).replaceAll("%", "%25")).join("%0A");
  const property = (text: string): string => data([text]).replaceAll(":", "%3A").replaceAll(",", "%2C");
  const annotations = report.findings.map((finding) => {
    const { severity, rule, message } = finding;
    const body = [5, 1].map((most) => [message, ...findingBody(finding, presentation.cwd, most)]);
    const lines = body[0].join("\n").length <= MOST_CHARACTERS ? body[0] : body[1];
    const { file, line } = placeOf(finding, anchor);
    const properties = `file=${property(file)},line=${line},title=${property(`jwhich: ${rule}`)}`;
    return `::${severity === "note" ? "notice" : severity} ${properties}::${data(lines)}`;
  });
  const errors = report.errors.map((error) => `::error title=jwhich::${data([error])}`);
  return `${[...errors, ...annotations, `jwhich: ${[summaryOf(report), ...policyLines(report, presentation.cwd).map(inert)].join(" ")}`].join("\n")}\n`;
}
