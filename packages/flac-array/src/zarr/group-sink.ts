import {
  bytesOf,
  CodecError,
  concatBytes,
  dataTypeOf,
  invalidField,
} from "@scicodecs/core/internal";
import {
  type Column,
  DATASET_NAMES,
  type GroupContents,
  VERSION_ATTRIBUTE,
} from "@scicodecs/format/internal";
import { BlockFiller } from "../group/block-filler.js";
import { evenChunkLength, type GroupPlan, type GroupSink } from "../group/container.js";
import { forEachConcurrently } from "./concurrency.js";
import { joinMembers, type Members } from "./json-members.js";
import { attributesIn, type ZarrNode } from "./node.js";
import { deleteArray, plainMetadata } from "./plain-array.js";

const CHUNK_BYTES = 2 ** 20;

const NEW_GROUP: [string, string][] = [
  ["zarr_format", "3"],
  ["node_type", '"group"'],
];

/** Writes a flacarray into a Zarr v3 group, which it creates if there is none. */
export class ZarrSink implements GroupSink {
  #present: string[] = [];
  #chunks!: BlockFiller;
  #chunksWritten = 0;

  /** `openedAttributes`, those of the caller's group object, are kept up to date. */
  constructor(
    private readonly node: ZarrNode,
    private readonly openedAttributes: Record<string, unknown> = {},
  ) {
    if (typeof node.store.set !== "function") {
      throw invalidField("the group's store", "one that can be written to", node.store);
    }
  }

  async occupants(): Promise<string[]> {
    const attributes = attributesIn(await this.#groupMetadata());
    const found = await Promise.all(
      DATASET_NAMES.map((name) => this.node.has(`${name}/zarr.json`)),
    );
    this.#present = DATASET_NAMES.filter((_, at) => found[at]);
    return [...(attributes.has(VERSION_ATTRIBUTE) ? [VERSION_ATTRIBUTE] : []), ...this.#present];
  }

  async begin({ columnTypes, whole }: GroupPlan): Promise<void> {
    const canDelete = typeof this.node.store.delete === "function";
    const leftOver = this.#present.find((name) => name !== "compressed" && !(name in columnTypes));
    if (leftOver && !canDelete) {
      throw new CodecError(
        "invalid_config",
        `${leftOver} must go, but this store has no delete method; write to another group`,
      );
    }
    this.#chunks = new BlockFiller(evenChunkLength(whole?.byteLength, CHUNK_BYTES));
    await this.#editAttributes((attributes) => attributes.delete(VERSION_ATTRIBUTE));
    delete this.openedAttributes[VERSION_ATTRIBUTE];
    if (canDelete) for (const name of this.#present) await deleteArray(this.node.child(name));
  }

  async append(streams: readonly Uint8Array[]): Promise<void> {
    await forEachConcurrently(this.#chunks.add(streams), (chunk) => this.#writeChunk(chunk));
  }

  async finish({ columns, attributes }: GroupContents): Promise<void> {
    const { blockLength } = this.#chunks;
    const rest = this.#chunks.takeRest();
    const length = this.#chunksWritten * blockLength + rest.length;
    // A lone chunk needs no padding.
    const chunkLength = Math.max(1, Math.min(length, blockLength));
    const padding = new Uint8Array(chunkLength - rest.length);
    if (rest.length > 0) await this.#writeChunk(concatBytes([rest, padding]));
    const compressed = { dataType: "uint8", shape: [length], chunkShape: [chunkLength] };
    await this.node.write("compressed/zarr.json", plainMetadata({ ...compressed, attributes: {} }));
    await Promise.all(columns.map((column) => this.#writeColumn(column)));
    await this.#editAttributes((stored) => {
      for (const [name, value] of Object.entries(attributes))
        stored.set(name, JSON.stringify(value));
    });
    Object.assign(this.openedAttributes, attributes);
  }

  #writeChunk(chunk: Uint8Array): Promise<void> {
    return this.node.write(`compressed/c.${this.#chunksWritten++}`, chunk);
  }

  async #writeColumn({ name, data, shape, attributes }: Column): Promise<void> {
    const chunkName = ["c", ...shape.map(() => 0)].join(".");
    if (data.length > 0) await this.node.write(`${name}/${chunkName}`, bytesOf(data).slice());
    const chunkShape = shape.map((extent) => Math.max(1, extent));
    const metadata = plainMetadata({ dataType: dataTypeOf(data), shape, chunkShape, attributes });
    await this.node.write(`${name}/zarr.json`, metadata);
  }

  async #groupMetadata(): Promise<Members> {
    const metadata = await this.node.members("zarr.json");
    if (metadata?.get("node_type") === '"group"') return metadata;
    const isV2 =
      !metadata && ((await this.node.has(".zgroup")) || (await this.node.has(".zarray")));
    if (!metadata && !isV2) return new Map(NEW_GROUP);
    throw new CodecError(
      "invalid_config",
      `${this.node.path} is ${isV2 ? "a node of Zarr v2" : "an array"}; ` +
        "write the flacarray to a v3 group, or to a place that is free",
    );
  }

  async #editAttributes(edit: (attributes: Members) => unknown): Promise<void> {
    const metadata = await this.#groupMetadata();
    const attributes = attributesIn(metadata);
    edit(attributes);
    metadata.set("attributes", joinMembers(attributes, "  "));
    // This copy of the children's metadata no longer holds, and readers would prefer it.
    metadata.delete("consolidated_metadata");
    await this.node.write("zarr.json", joinMembers(metadata));
  }
}
