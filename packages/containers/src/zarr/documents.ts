import { CodecError } from "scicodecs";
import type { AbsolutePath, Readable } from "zarrita";
import { formatJson, isObject, parseJson, wholeFloatKeys } from "../json.js";
import { joinPath, nameOf, parentOf } from "../tree.js";
import type { Lister } from "./listing.js";

export type Document = Record<string, unknown>;

/** A node's metadata, from either version of Zarr. */
export interface NodeMetadata {
  version: 2 | 3;
  isArray: boolean;
  /** The key of `document`, for errors. */
  key: string;
  document: Document;
  attributes: Document;
  attributeTypes?: Record<string, "float64">;
}

const NAMES = ["zarr.json", ".zarray", ".zgroup", ".zattrs"];

/** A store's metadata files, each parsed once. */
export class Documents {
  readonly #parsed = new Map<string, Promise<Document | undefined>>();
  #consolidated: Map<string, Document> | undefined;
  #version: 2 | 3 | undefined;

  constructor(
    readonly store: Readable,
    readonly list: Lister | undefined,
  ) {}

  /** A store that can be listed goes by its own files, since the consolidated copy may be stale. */
  async consolidate(): Promise<void> {
    if (!this.list) this.#consolidated = await this.#consolidatedCopy();
  }

  async #consolidatedCopy(): Promise<Map<string, Document> | undefined> {
    const v3 = await this.probe("/zarr.json");
    const holder = v3 ? v3.consolidated_metadata : await this.probe("/.zmetadata");
    if (!isObject(holder) || !isObject(holder.metadata)) return undefined;
    const documents = new Map<string, Document>(v3 ? [["/zarr.json", v3]] : []);
    for (const [key, document] of Object.entries(holder.metadata)) {
      if (isObject(document)) documents.set(joinPath(key, v3 ? "zarr.json" : ""), document);
    }
    return documents;
  }

  get canList(): boolean {
    return Boolean(this.list ?? this.#consolidated);
  }

  #get(key: string): Promise<Document | undefined> {
    const isCopied = this.#consolidated && NAMES.includes(nameOf(key));
    if (isCopied) return Promise.resolve(this.#consolidated?.get(key));
    const parsed =
      this.#parsed.get(key) ??
      Promise.resolve(this.store.get(key as AbsolutePath)).then(
        (bytes) => bytes && parseJson(bytes, key.slice(1)),
      );
    this.#parsed.set(key, parsed);
    return parsed;
  }

  /** For a file that need not exist: buckets that forbid listing answer 403 in place of 404. */
  async probe(key: string): Promise<Document | undefined> {
    try {
      return await this.#get(key);
    } catch (error) {
      if (/status 403/.test(String(error))) return undefined;
      throw error;
    }
  }

  async node(path: string): Promise<NodeMetadata | undefined> {
    for (const name of NAMES.slice(this.#version === 2 ? 1 : 0, this.#version === 3 ? 1 : 3)) {
      const key = joinPath(path, name);
      const document = await this.probe(key);
      if (!document) continue;
      const version = name === "zarr.json" ? 3 : 2;
      checkKind(key.slice(1), document, version);
      this.#version ??= version;
      const stated =
        version === 3 ? document.attributes : await this.probe(joinPath(path, ".zattrs"));
      const isArray = name === ".zarray" || document.node_type === "array";
      const attributes = isObject(stated) ? stated : {};
      const floats = wholeFloatKeys(attributes).map((attribute) => [attribute, "float64"]);
      const attributeTypes = Object.fromEntries(floats);
      return { version, isArray, key: key.slice(1), document, attributes, attributeTypes };
    }
    return undefined;
  }

  /** The members that the consolidated metadata promises, and that a listed store lacks. */
  async vanished(): Promise<string[]> {
    const promised = this.list ? await this.#consolidatedCopy() : undefined;
    const lacking: string[] = [];
    for (const member of new Set([...(promised?.keys() ?? [])].map(parentOf))) {
      if (!(await this.node(member).catch(() => true))) lacking.push(member);
    }
    return lacking;
  }

  /** The names that may be members of a group, or undefined if there is no way to know. */
  async members(path: string): Promise<string[] | undefined> {
    if (!this.canList) return undefined;
    const folders = (await this.list?.(path))?.filter(({ size }) => size === undefined);
    const paths = [...(this.#consolidated?.keys() ?? [])].map(parentOf);
    const inside = paths.filter((other) => other !== "/" && parentOf(other) === path);
    return [...new Set(folders?.map(({ name }) => name) ?? inside.map(nameOf))].sort();
  }

  /**
   * The store from `path` down, as zarrita should see it: with plain JSON, and with no need to
   * resolve a path, which it does as a URL and so cuts at `#` or `?`.
   */
  storeAt(path: string, replaced: Record<string, Document> = {}): Readable {
    const { store } = this;
    const full = (key: string): AbsolutePath => joinPath(path, key) as AbsolutePath;
    return {
      get: async (key, options) => {
        if (!NAMES.includes(nameOf(key))) return store.get(full(key), options);
        const document = replaced[key] ?? (await this.probe(full(key)));
        return document && new TextEncoder().encode(formatJson(document, 0));
      },
      getRange:
        store.getRange &&
        (async (key, range, options) => store.getRange?.(full(key), range, options)),
    };
  }
}

function checkKind(key: string, { zarr_format, node_type }: Document, version: number): void {
  if (zarr_format !== version) {
    const code = Number(zarr_format) > 3 ? "unsupported_version" : "corrupt_data";
    const found = formatJson(zarr_format ?? null, 0);
    throw new CodecError(code, `${key} must have zarr_format ${version}, not ${found}`);
  }
  if (version === 2 || node_type === "array" || node_type === "group") return;
  throw new CodecError("corrupt_data", `${key} must have the node_type "array" or "group"`);
}
