import { showBytes, showCount, showRounded, showShape } from "../shared/format.js";
import { type ArrayInfo, type NodeInfo, type Progress, product } from "../shared/model.js";
import type { Connection } from "./connection.js";
import { button, element, errorLine, messageOf, termList } from "./dom.js";
import { Explorer } from "./explorer.js";

const MOST_TEXTS = 1000;
const UNLISTED =
  "This store has no consolidated metadata, and a web server cannot list it. Type an array's " +
  "name under “Go to path”, or run zarr.consolidate_metadata on the store.";

const note = (text: string): HTMLElement => element("p", { className: "note" }, text);

async function ratioText({ reader }: Connection, path: string, raw = 0): Promise<string> {
  const size = await reader.storedSize(path);
  if (!size) return "unknown";
  if (size.bytes === 0) return size.estimated ? "unknown" : "nothing is stored";
  const about = size.estimated ? "about " : "";
  if (raw === 0) return `${about}${showBytes(size.bytes)} stored`;
  return `${about}${showRounded(raw / size.bytes)}× (${showBytes(raw)} in ${showBytes(size.bytes)})`;
}

function textList({ reader }: Connection, path: string, count: number): HTMLElement {
  if (count > MOST_TEXTS) return note(`It holds ${showCount(count)} strings, too many to show.`);
  const list = element("pre", { className: "texts" });
  reader.texts(path).then(
    (texts) => list.append(texts.join("\n")),
    (error) => list.replaceWith(errorLine(`Cannot read ${path}: ${messageOf(error)}`)),
  );
  return list;
}

function arrayView(connection: Connection, path: string, array: ArrayInfo, signal: AbortSignal) {
  const { shape, typeName, chunks, shards, unreadable } = array;
  const [ratio, time] = [element("span", {}, "…"), element("span", {}, "…")];
  const measure = async (): Promise<void> => {
    ratio.textContent = "…";
    ratio.textContent = await ratioText(connection, path, array.rawBytes).catch(
      (error) => `unknown: ${messageOf(error)}`,
    );
  };
  // The picture comes first, because measuring keeps the worker busy.
  let isMeasured = array.isSlowToMeasure;
  if (isMeasured) ratio.replaceChildren(button("Measure", measure));
  const onDrawn = (decoded?: Progress["decoded"]): void => {
    if (decoded?.bytes) {
      time.textContent = `${showRounded(decoded.milliseconds)} ms to read ${showBytes(decoded.bytes)}`;
    } else if (time.textContent === "…") time.textContent = decoded ? "already decoded" : "none";
    if (!isMeasured) measure();
    isMeasured = true;
  };

  const count = product(shape);
  let plain: HTMLElement | undefined;
  if (count === 0) plain = note("It holds no values.");
  else if (typeName === "string") plain = textList(connection, path, count);
  else if (unreadable) plain = errorLine(`Cannot read ${path}: ${unreadable}`);
  else if (shape.length === 0) plain = textList(connection, path, count);
  if (plain) onDrawn();

  const facts = termList("facts", [
    ["Shape", `${showShape(shape)} ${typeName}`],
    ["Chunks", chunks && showShape(chunks) + (shards ? ` in shards of ${showShape(shards)}` : "")],
    ["Codec", array.codec],
    ["Ratio", ratio],
    ["Decode time", !plain && time],
  ]);
  const packing = "Values are shown as stored: scale_factor and add_offset are not applied.";
  return [
    facts,
    array.isPacked && note(packing),
    plain ?? new Explorer({ connection, path, array, signal, onDrawn }).element,
  ];
}

/** All that is shown of one node. `signal` aborts when it leaves the screen. */
export function nodeView(connection: Connection, node: NodeInfo, signal: AbortSignal): Node[] {
  const { path, array, other, attributes } = node;
  const parts = [
    element("h2", {}, path),
    ...(array ? arrayView(connection, path, array, signal) : []),
    other && (other.damaged ? errorLine(other.description) : note(`It is ${other.description}.`)),
    node.unlisted && note(UNLISTED),
    element("h3", {}, attributes.length > 0 ? "Attributes" : "No attributes"),
    termList("attributes", attributes),
  ];
  return parts.filter((part) => part instanceof Node);
}
