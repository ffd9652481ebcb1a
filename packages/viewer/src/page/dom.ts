type Tags = HTMLElementTagNameMap;
type Child = Node | string | false | undefined;

/** Strings become text nodes. All that a file says reaches the page this way, never as markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Omit<Tags[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): Tags[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) created.append(child);
  return created;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element("div", { className }, ...children);
}

export function button(text: string, onclick: () => void, name?: string): HTMLButtonElement {
  const naming = name ? { ariaLabel: name, title: name } : {};
  return element("button", { type: "button", onclick, ...naming }, text);
}

/** A labelled list that reports the position of the chosen option. */
export function chooser(
  label: string,
  options: string[],
  chosen: number,
  onChoose: (index: number) => void,
): HTMLLabelElement {
  const select = element("select", { ariaLabel: label, name: label });
  select.append(...options.map((option) => element("option", {}, option)));
  select.selectedIndex = chosen;
  select.onchange = () => onChoose(select.selectedIndex);
  return element("label", {}, label, select);
}

export function termList(className: string, rows: [string, Child][]): HTMLDListElement {
  const list = element("dl", { className });
  for (const [term, value] of rows) {
    if (value === false || value === undefined) continue;
    list.append(element("div", {}, element("dt", {}, term), element("dd", {}, value)));
  }
  return list;
}

export function errorLine(text = ""): HTMLParagraphElement {
  return element("p", { className: "error", role: "alert" }, text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
