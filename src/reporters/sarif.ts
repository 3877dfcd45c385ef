// SARIF 2.1.0, with the properties that GitHub requires.

import { RULES } from "../checks/rules.js";
import type { Finding, Report } from "../report.js";
import { groupBy } from "../system/collections.js";
import { pathWithin } from "../system/platform.js";
import { findingBody, policyLines } from "./digest.js";
import { inert, inertJson } from "./inert.js";
import type { Presentation } from "./presentation.js";

/** The file in the repository that a finding is shown on. GitHub rejects a whole upload over a result without one. */
export function placeOf(
  { items, declaredAt }: Finding,
  anchor: ReturnType<Presentation["anchor"]>,
): { file: string; line: number } {
  const source = items[0]?.source && pathWithin(anchor.root, items[0].source);
  const declaring = !source && !anchor.isChosen && declaredAt && pathWithin(anchor.root, declaredAt.file);
  return declaring ? { file: declaring, line: declaredAt.line } : { file: source || anchor.file, line: 1 };
}

export function sarif(report: Report, presentation: Presentation): string {
  const anchor = presentation.anchor();
  const byRule = groupBy(report.findings, ({ rule }) => rule);
  const rules = Array.from(byRule.keys(), (id) => {
    const { summary, severity } = RULES[id];
    return {
      id,
      shortDescription: { text: summary },
      fullDescription: { text: `${summary}.` },
      help: { text: `${summary}. Each result ends with its fix; an ignore in jwhich.json accepts it.` },
      defaultConfiguration: { level: severity },
    };
  });
  // Viewers read brackets as a link, and braces as a placeholder.
  const plain = (line: string): string => inert(line).replace(/[[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
  const results = report.findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
    level: finding.severity,
    message: { text: [`${finding.message}.`, ...findingBody(finding, presentation.cwd, 10)].map(plain).join("\n") },
    locations: [locationOf(placeOf(finding, anchor))],
    partialFingerprints: { primaryLocationLineHash: finding.fingerprint },
  }));
  const notifications = report.errors.map((error) => ({ level: "error", message: { text: plain(error) } }));
  const run = {
    tool: { driver: { name: "jwhich", version: presentation.version, rules } },
    invocations: [
      {
        executionSuccessful: report.outcome !== "incomplete",
        toolExecutionNotifications: notifications,
        toolConfigurationNotifications: policyLines(report, presentation.cwd).map((line) => ({
          level: "note",
          message: { text: plain(line) },
        })),
      },
    ],
    results,
  };
  return `${inertJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, 2)}\n`;
}

function locationOf({ file, line }: ReturnType<typeof placeOf>): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/") },
      region: { startLine: line, startColumn: 1, endLine: line, endColumn: 1 },
    },
  };
}
