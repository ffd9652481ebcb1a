import { CodecError, register } from "scicodecs";
import { openFlacArray } from "scicodecs/zarr";
import * as zarr from "zarrita";
import { failureAt, reasonOf } from "../errors.js";
import { flacGroupNode, isFlacGroup } from "../flac-group.js";
import type { Container, GroupNode, TreeNode } from "../model.js";
import { joinPath, otherNode } from "../tree.js";
import { zarrArray } from "./array.js";
import { Documents, type NodeMetadata } from "./documents.js";
import { type Lister, servedLister } from "./listing.js";

async function openMember(documents: Documents, path: string): Promise<TreeNode | undefined> {
  try {
    const metadata = await documents.node(path);
    return metadata && (await nodeOf(documents, path, metadata));
  } catch (error) {
    // One damaged member must not hide its siblings.
    if (error instanceof CodecError) return otherNode(path, reasonOf(error), true);
    throw error;
  }
}

async function nodeOf(documents: Documents, path: string, node: NodeMetadata): Promise<TreeNode> {
  if (node.isArray) {
    try {
      return zarrArray(documents, path, node);
    } catch (error) {
      throw failureAt(node.key, error);
    }
  }
  const member = (name: string): Promise<TreeNode | undefined> =>
    openMember(documents, joinPath(path, name));
  const group: GroupNode = {
    kind: "group",
    path,
    attributes: node.attributes,
    attributeTypes: node.attributeTypes,
    omitted: [],
    unlisted: !documents.canList,
    vanished: path === "/" ? () => documents.vanished() : undefined,
    async children() {
      const members: TreeNode[] = [];
      for (const name of (await documents.members(path)) ?? []) {
        const found = await member(name);
        if (found) members.push(found);
      }
      return members;
    },
  };
  if (!isFlacGroup(group)) return group;
  const store = documents.storeAt(path);
  const opened = await (node.version === 2
    ? zarr.open.v2(store, { kind: "group" })
    : zarr.open.v3(store, { kind: "group" }));
  return flacGroupNode(group, await openFlacArray(opened), member);
}

/** A Zarr v2 or v3 store. Without a lister, groups are listed from consolidated metadata. */
export async function openZarr(store: zarr.Readable, list?: Lister): Promise<Container> {
  if (!zarr.registry.has("zfp")) register(zarr.registry);
  const documents = new Documents(store, list);
  await documents.consolidate();
  const metadata = await documents.node("/");
  if (!metadata) {
    throw new CodecError(
      "unsupported_data",
      "no Zarr store is there: it has no zarr.json, .zarray or .zgroup that can be read",
    );
  }
  return {
    format: `Zarr v${metadata.version}`,
    root: await nodeOf(documents, "/", metadata),
    open: (path) => openMember(documents, joinPath(path)),
  };
}

/** A store on any web server. One that `scicodecs view` serves can be listed as well. */
export async function openZarrUrl(url: string | URL): Promise<Container> {
  const root = new URL(url);
  root.pathname = root.pathname.replace(/\/(zarr\.json|\.z(array|group|metadata))$/, "");
  const fetched = new zarr.FetchStore(root);
  // FetchStore takes a key for a URL.
  const escaped = (key: string): zarr.AbsolutePath =>
    key.split("/").map(encodeURIComponent).join("/") as zarr.AbsolutePath;
  const store: zarr.Readable = {
    get: (key, options) => fetched.get(escaped(key), { signal: options?.signal }),
    getRange: (key, range, options) =>
      fetched.getRange(escaped(key), range, { signal: options?.signal }),
  };
  const isLocal = ["127.0.0.1", "localhost", "[::1]"].includes(root.hostname);
  return openZarr(store, isLocal ? await servedLister(store) : undefined);
}
