// Draws the classpath in search order, with a line from each entry to those that it hides.
import type { PageData } from "./data.js";
import { byId, element } from "./dom.js";

const ROW = 46;
const GUTTER = 84;
/** More lines than this are only a smear. Each entry's largest, and all of the chosen entry's, are always drawn. */
const MOST_ARCS = 300;
const RANKS = ["accepted", "note", "warning", "error"];

interface Hiding {
  winner: number;
  hidden: number;
  count: number;
  rank: number;
}

export function fileName(path: string): string {
  return /\.\w{3,4}$/.test(path) ? path.slice(path.search(/[^/\\]*$/)) : path;
}

export function drawOrder(
  { entries, findings }: PageData,
  onlyInvolved: boolean,
  chosen: number | undefined,
  choose: (entry: number) => void,
): void {
  const hidings = new Map<string, Hiding>();
  const ranks = new Map<number, number>();
  for (const { entries: involved, hides, items, severity } of findings) {
    const rank = RANKS.indexOf(severity);
    for (const entry of involved) ranks.set(entry, Math.max(ranks.get(entry) ?? 0, rank));
    for (const hidden of hides ? involved.slice(1) : []) {
      const key = `${involved[0]} ${hidden}`;
      const known = hidings.get(key) ?? { winner: involved[0], hidden, count: 0, rank };
      hidings.set(key, { ...known, count: known.count + items.length, rank: Math.max(known.rank, rank) });
    }
  }
  const largestFirst = [...hidings.values()].sort((a, b) => b.count - a.count);
  const [hiding, hiddenBy] = [entries.map((): Hiding[] => []), entries.map((): Hiding[] => [])];
  for (const each of largestFirst) {
    hiding[each.winner].push(each);
    hiddenBy[each.hidden].push(each);
  }
  const total = (list: Hiding[]): number => list.reduce((sum, { count }) => sum + count, 0);
  const others = (list: Hiding[], side: "winner" | "hidden"): string =>
    fileName(entries[list[0][side]].path) + (list.length > 1 ? ` and ${list.length - 1} more` : "");

  const shown = [...entries.keys()].filter((at) => !onlyInvolved || ranks.has(at));
  const rows = shown.map((at) => {
    const { path, artifact, files, skipped } = entries[at];
    const lost = total(hiddenBy[at]);
    const facts = [
      lost > 0 &&
        `${lost.toLocaleString("en")} of ${files.toLocaleString("en")} hidden by ${others(hiddenBy[at], "winner")}`,
      hiding[at].length > 0 && `hides ${total(hiding[at]).toLocaleString("en")} in ${others(hiding[at], "hidden")}`,
    ].filter(Boolean);
    const words = skipped === undefined ? facts.join("; ") || artifact : `skipped: ${skipped}`;
    const share = element("span", "");
    share.style.width = `${lost === 0 ? 0 : Math.max(4, (lost / files) * 100)}%`;
    const meter = element("span", files === 0 ? "" : "meter", share);
    const label = element("span", "label", element("span", "name", fileName(path)), element("span", "quiet", words));
    const button = element(
      "button",
      `entry ${RANKS[ranks.get(at) ?? -1] ?? ""}`,
      element("span", "position", String(at + 1)),
      label,
      meter,
    );
    button.title = `${path}\n${words}`;
    button.dataset.entry = String(at);
    // One stop for the Tab key; the arrow keys move within the list.
    button.tabIndex = at === (chosen !== undefined && shown.includes(chosen) ? chosen : shown[0]) ? 0 : -1;
    button.setAttribute("aria-pressed", String(at === chosen));
    button.addEventListener("click", () => choose(at));
    return element("li", skipped === undefined ? "" : "skipped", button);
  });
  byId("entries").replaceChildren(...rows);

  const middles = new Map(shown.map((at, row) => [at, row * ROW + ROW / 2]));
  const isChosen = ({ winner, hidden }: Hiding): boolean => winner === chosen || hidden === chosen;
  const drawn = [
    ...largestFirst.filter((each, at) => (at < MOST_ARCS || hiddenBy[each.hidden][0] === each) && !isChosen(each)),
    ...largestFirst.filter(isChosen),
  ];
  const svg = byId<SVGSVGElement>("arcs");
  svg.setAttribute("width", String(GUTTER));
  svg.setAttribute("height", String(shown.length * ROW));
  svg.replaceChildren(
    ...drawn.map((each) => {
      const [top, bottom] = [middles.get(each.winner) ?? 0, middles.get(each.hidden) ?? 0];
      const left = GUTTER - Math.min(GUTTER - 6, 12 + 11 * Math.log2((bottom - top) / ROW + 1));
      const bend = Math.min(GUTTER - left, (bottom - top) / 2);
      const arc = document.createElementNS("http://www.w3.org/2000/svg", "path");
      const tip = GUTTER - 3;
      arc.setAttribute(
        "d",
        `M${GUTTER} ${top}Q${left} ${top} ${left} ${top + bend}V${bottom - bend}Q${left} ${bottom} ${tip} ${bottom}m-6 -5l6 5l-6 5`,
      );
      arc.setAttribute("stroke-width", String(1.25 + Math.log10(each.count) * 0.7));
      arc.setAttribute(
        "class",
        `${RANKS[each.rank]} ${chosen === undefined ? "" : isChosen(each) ? "chosen" : "faded"}`,
      );
      return arc;
    }),
  );
}
