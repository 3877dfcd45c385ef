// Builds elements from text nodes alone, so that no name can become markup.

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  made.append(...children);
  return made;
}

export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector(`#${id}`) as T;
}

/** Fills `list` a page at a time, which keeps a report with tens of thousands of names quick. */
export function paged<T>(list: HTMLElement, values: T[], size: number, draw: (value: T) => HTMLElement): void {
  const addFrom = (start: number): HTMLElement | undefined => {
    const drawn = values.slice(start, start + size).map(draw);
    list.append(...drawn);
    const left = values.length - start - drawn.length;
    if (left > 0) {
      const more = element("button", "more", `Show more (${left.toLocaleString("en")} left)`);
      more.addEventListener("click", () => {
        more.remove();
        const first = addFrom(start + size);
        // The button is gone, so the keyboard carries on from the first new row.
        const target = first?.querySelector("summary") ?? first;
        if (target?.tagName !== "SUMMARY") target?.setAttribute("tabindex", "-1");
        target?.focus();
      });
      list.append(more);
    }
    return drawn[0];
  };
  list.replaceChildren();
  addFrom(0);
}
