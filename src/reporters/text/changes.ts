// The text of `--compare`: one line for each change.

import type { Change, Report } from "../../report.js";
import { digestChange } from "../digest.js";
import type { Page, Style } from "./page.js";

const STYLES: Record<Change["kind"], Style> = {
  added: "green",
  removed: "red",
  version: "cyan",
  content: "cyan",
  winner: "yellow",
  jdk: "yellow",
};

export function writeChanges(page: Page, { changes }: Report): void {
  const { listsItems, verbose } = page.presentation;
  page.gap();
  page.table(
    0,
    changes.map(({ kind, message }) => [[kind, STYLES[kind]], message]),
    (row) => {
      const { shown, hidden } = digestChange(changes[row], listsItems || verbose ? page.most(25) : 0);
      page.table(
        2,
        shown.map(({ title, state }) => [title, [state, "dim"]]),
        (at) => {
          for (const member of shown[at].members) page.line(4, member);
        },
      );
      if (shown.length > 0) page.more(2, hidden);
    },
  );
}
