import { showCount, showShape } from "../shared/format.js";
import type { NodeInfo } from "../shared/model.js";
import type { Connection } from "./connection.js";
import { box, button, element, errorLine, messageOf } from "./dom.js";

const ROWS_AT_ONCE = 500;

interface Row {
  link: HTMLButtonElement;
  expand?(): Promise<void>;
}

function captionOf({ array, other }: NodeInfo): string {
  if (!array) return other ? (other.damaged ? "damaged" : other.description) : "";
  const codecs = array.codecNames.join(" + ");
  return `${showShape(array.shape)} ${array.typeName}${codecs && `, ${codecs}`}`;
}

/** A file's nodes. A group's members are read when it is first opened. */
export class Tree {
  readonly element = element("ul", { className: "tree", onkeydown: (key) => this.#step(key) });
  readonly #rows = new Map<string, Row>();
  readonly #members = new Map<string, Promise<NodeInfo[]>>();
  #marked = "";

  constructor(
    private readonly connection: Connection,
    title: string,
    private readonly onSelect: (node: NodeInfo) => void,
  ) {
    const { root, format } = connection;
    this.element.append(this.#item(root, title, format));
    this.#rows.get(root.path)?.expand?.();
  }

  membersOf(path: string): Promise<NodeInfo[]> {
    const members = this.#members.get(path) ?? this.connection.reader.children(path);
    this.#members.set(path, members);
    members.catch(() => this.#members.delete(path));
    return members;
  }

  /** Highlights a node, and opens the groups above it. */
  async mark(path: string): Promise<void> {
    this.#rows.get(this.#marked)?.link.removeAttribute("aria-current");
    this.#marked = path;
    const names = path.split("/");
    for (let depth = 1; depth < names.length; depth++) {
      await this.#rows.get(names.slice(0, depth).join("/") || "/")?.expand?.();
    }
    this.#rows.get(this.#marked)?.link.setAttribute("aria-current", "true");
  }

  #step(event: KeyboardEvent): void {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const links = [...this.element.querySelectorAll<HTMLElement>(".link")];
    const visible = links.filter((link) => link.offsetParent);
    const current = (event.target as Element).parentElement?.querySelector<HTMLElement>(".link");
    if (current) visible[visible.indexOf(current) + direction]?.focus();
  }

  #item(node: NodeInfo, name: string, caption: string): HTMLLIElement {
    const link = element(
      "button",
      { type: "button", className: "link" },
      element("span", {}, name),
      caption && element("small", {}, caption),
    );
    const row: Row = { link };
    this.#rows.set(node.path, row);
    link.onclick = () => {
      this.onSelect(node);
      row.expand?.();
    };
    if (!node.hasChildren) return element("li", {}, box("row", link));

    const list = element("ul", { hidden: true });
    let filled: Promise<void> | undefined;
    const setOpen = async (isOpen: boolean): Promise<void> => {
      list.hidden = !isOpen;
      toggle.ariaExpanded = String(isOpen);
      filled ??= this.#fill(list, node).catch((error) => {
        filled = undefined;
        list.replaceChildren(element("li", {}, errorLine(messageOf(error))));
      });
      await filled;
    };
    const toggle = button("", () => setOpen(Boolean(list.hidden)), `Members of ${name}`);
    Object.assign(toggle, { className: "toggle", ariaExpanded: "false" });
    row.expand = () => setOpen(true);
    return element("li", {}, box("row", toggle, link), list);
  }

  async #fill(list: HTMLUListElement, { path, unlisted }: NodeInfo): Promise<void> {
    const remark = (text: string): HTMLElement => element("li", { className: "remark" }, text);
    list.replaceChildren(remark("Reading…"));
    const members = await this.membersOf(path);
    list.replaceChildren();
    if (members.length === 0) list.append(remark(unlisted ? "Cannot be listed" : "Empty"));
    this.#extend(list, members);
  }

  #extend(list: HTMLUListElement, members: NodeInfo[]): void {
    for (const member of members.slice(0, ROWS_AT_ONCE)) {
      list.append(this.#item(member, member.path.split("/").at(-1) ?? "", captionOf(member)));
    }
    const rest = members.slice(ROWS_AT_ONCE);
    if (rest.length === 0) return;
    const more = button(`${showCount(rest.length)} more`, () => {
      more.parentElement?.remove();
      this.#extend(list, rest);
      this.#rows.get(rest[0].path)?.link.focus();
    });
    list.append(element("li", {}, more));
  }
}
