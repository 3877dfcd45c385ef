// Draws two classpaths side by side, with a line from each old entry to what it has become.
import type { PageData } from "./data.js";
import { byId, element } from "./dom.js";
import { fileName } from "./order.js";

const ROW = 28;
const WIDTH = 72;

export function drawSides({ entries, sides }: PageData, onlyChanged: boolean): void {
  const { before = [], changes = [] } = sides ?? {};
  const kindsOn = (side: "before" | "after"): Map<number | undefined, string> =>
    new Map(changes.toReversed().map((change) => [change[side], change.kind]));
  const [oldKinds, newKinds] = [kindsOn("before"), kindsOn("after")];
  const olds = [...before.keys()].filter(
    (at) => !onlyChanged || oldKinds.has(at) || newKinds.has(before[at].counterpart ?? -1),
  );
  const reached = new Set(olds.map((at) => before[at].counterpart));
  const news = [...entries.keys()].filter(
    (at) => entries[at].skipped === undefined && (!onlyChanged || newKinds.has(at) || reached.has(at)),
  );
  const row = (at: number, path: string, kind = ""): HTMLElement => {
    const made = element(
      "li",
      kind,
      element("span", "position", String(at + 1)),
      element("span", "name", fileName(path)),
      element("span", "kind", kind),
    );
    made.title = path;
    return made;
  };
  byId("before").replaceChildren(...olds.map((at) => row(at, before[at].path, oldKinds.get(at))));
  byId("after").replaceChildren(...news.map((at) => row(at, entries[at].path, newKinds.get(at))));

  const rows = new Map(news.map((at, position) => [at, position]));
  const svg = byId<SVGSVGElement>("links");
  svg.setAttribute("width", String(WIDTH));
  svg.setAttribute("height", String(Math.max(olds.length, news.length) * ROW));
  svg.replaceChildren(
    ...olds.flatMap((at, position) => {
      const target = rows.get(before[at].counterpart ?? -1);
      if (target === undefined) return [];
      const [from, to] = [position, target].map((each) => each * ROW + ROW / 2);
      const line = document.createElementNS("http://www.w3.org/2000/svg", "path");
      line.setAttribute("d", `M0 ${from}C${WIDTH / 2} ${from} ${WIDTH / 2} ${to} ${WIDTH} ${to}`);
      line.setAttribute("class", oldKinds.get(at) ?? "");
      return line;
    }),
  );
}
