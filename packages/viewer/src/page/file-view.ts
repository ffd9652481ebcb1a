import { type NodeInfo, product } from "../shared/model.js";
import type { Connection } from "./connection.js";
import { element, errorLine, messageOf } from "./dom.js";
import { nodeView } from "./node-view.js";
import { Tree } from "./tree.js";

const MOST_GROUPS_SEARCHED = 8;

interface FileViewOptions {
  title: string;
  /** The node to show first. */
  path?: string;
  onSelect(path: string): void;
  /** Aborts when another file takes this one's place. */
  signal: AbortSignal;
}

function valueCount({ array }: NodeInfo): number {
  return array && !array.unreadable ? product(array.shape) : 0;
}

/** The largest array of the first group that has any, so that a file opens on a picture. */
async function likeliestNode(tree: Tree, root: NodeInfo): Promise<NodeInfo> {
  const groups = root.hasChildren ? [root] : [];
  for (const [searched, group] of groups.entries()) {
    if (searched === MOST_GROUPS_SEARCHED) break;
    const members = await tree.membersOf(group.path).catch(() => []);
    const [largest] = members.toSorted((a, b) => valueCount(b) - valueCount(a));
    if (largest && valueCount(largest) > 1) return largest;
    for (const member of members) if (member.hasChildren) groups.push(member);
  }
  return root;
}

/** The tree, and beside it the chosen node. */
export async function showFile(
  parent: HTMLElement,
  connection: Connection,
  { title, path, onSelect, signal }: FileViewOptions,
): Promise<void> {
  const panel = element("section", { className: "node" });
  const failure = errorLine();
  let selection: AbortController | undefined;
  signal.addEventListener("abort", () => selection?.abort());

  const select = (node: NodeInfo): void => {
    selection?.abort();
    selection = new AbortController();
    failure.textContent = "";
    panel.replaceChildren(...nodeView(connection, node, selection.signal));
    tree.mark(node.path);
    onSelect(node.path);
  };
  const goTo = (wanted: string): Promise<void> =>
    connection.reader.find(wanted).then(select, (error) => {
      failure.textContent = `Cannot open ${wanted}: ${messageOf(error)}`;
    });

  const tree = new Tree(connection, title, select);
  const input = element("input", { ariaLabel: "Go to path", placeholder: "Go to path" });
  const form = element("form", {}, input);
  form.onsubmit = (event) => {
    event.preventDefault();
    goTo(input.value);
  };
  const navigation = element("nav", { ariaLabel: "Contents" }, tree.element, form, failure);
  parent.replaceChildren(navigation, panel);

  if (path) return goTo(path);
  const likeliest = await likeliestNode(tree, connection.root);
  if (!selection && !signal.aborted) select(likeliest);
}
