import type { Source } from "../shared/model.js";
import { connect } from "./connection.js";
import { messageOf } from "./dom.js";
import { showFile } from "./file-view.js";

const find = <Found extends HTMLElement>(selector: string): Found =>
  document.querySelector(selector) as Found;

const [urlInput, fileInput] = [find<HTMLInputElement>("#url"), find<HTMLInputElement>("#file")];
const [status, failure] = [find("#opening"), find("#failure")];
let shown: AbortController | undefined;
let opening: AbortController | undefined;

/** As a person would type it, unless its escapes are not UTF-8. */
function unescaped(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

/** Without a URL's query, which often holds a token. */
function nameOf(source: Source): string {
  if ("url" in source) return unescaped(source.url.split(/[?#]/)[0]);
  return "file" in source ? source.file.name : "Generated sample";
}

/** Keeps the page's address a link to what it shows. A local file can have none. */
function recordAddress(source: Source, path: string): void {
  const named = "url" in source ? source : { sample: "" };
  const query = "file" in source ? "" : `?${new URLSearchParams({ ...named, path })}`;
  history.replaceState(null, "", location.pathname + query);
}

function resolved(source: Source): Source {
  if (!("url" in source)) return source;
  const url = URL.canParse(source.url, location.href) && new URL(source.url, location.href);
  if (url && /^https?:$/.test(url.protocol)) return { url: url.href };
  throw new Error("give an address that starts with https:// or http://");
}

/** The file on screen stays until the new one has opened. */
async function open(source: Source, path?: string): Promise<void> {
  opening?.abort();
  const attempt = new AbortController();
  opening = attempt;
  const name = nameOf(source);
  status.textContent = `Opening ${name}…`;
  failure.textContent = "";
  try {
    const connection = await connect(resolved(source), attempt.signal);
    if (attempt.signal.aborted) return;
    shown?.abort();
    shown = attempt;
    const title = name.split("/").findLast(Boolean) ?? name;
    document.title = `${title} – scicodecs viewer`;
    urlInput.value = "url" in source ? source.url : "";
    const onSelect = (selected: string): void => recordAddress(source, selected);
    showFile(find("main"), connection, { title, path, onSelect, signal: attempt.signal });
  } catch (error) {
    if (attempt.signal.aborted) return;
    attempt.abort();
    failure.textContent = `Cannot open ${name}: ${messageOf(error)}`;
  }
  opening = undefined;
  status.textContent = "";
}

function drop(event: DragEvent): void {
  const transfer = event.dataTransfer;
  const file = transfer?.files[0];
  document.body.classList.remove("dragging");
  if (!file) return;
  event.preventDefault();
  if (!transfer.items[0].webkitGetAsEntry()?.isDirectory) return void open({ file });
  failure.textContent = `${file.name} is a folder. For a Zarr store, run scicodecs view on it.`;
}

const ACTIONS = { choose: () => fileInput.click(), sample: () => open({ sample: true }) };
for (const [name, action] of Object.entries(ACTIONS)) {
  for (const control of document.querySelectorAll(`[data-action=${name}]`)) {
    control.addEventListener("click", action);
  }
}
find("#address").onsubmit = (event) => {
  event.preventDefault();
  open({ url: urlInput.value.trim() });
};
fileInput.onchange = () => {
  const file = fileInput.files?.[0];
  if (file) open({ file });
  // So that the same file can be chosen again.
  fileInput.value = "";
};
document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = drop;

const query = new URLSearchParams(location.search);
const [url, path] = [query.get("url"), query.get("path") ?? undefined];
status.textContent = "";
urlInput.value = url ?? "";
if (url) open({ url }, path);
else if (query.has("sample")) open({ sample: true }, path);
