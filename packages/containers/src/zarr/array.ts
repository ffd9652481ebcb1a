import { CodecError } from "scicodecs";
import * as zarr from "zarrita";
import { describeZarrCodec } from "../codecs/describe.js";
import { lackingCodec } from "../errors.js";
import type { ArrayNode, StoredSize } from "../model.js";
import {
  cellsOf,
  cellWithin,
  checkRegion,
  cutOut,
  gridOf,
  paste,
  unravel,
  viewOf,
  wholeRegion,
} from "../regions.js";
import { joinPath, noChildren } from "../tree.js";
import { countValues, newArray, unsupportedType } from "../values.js";
import { type ArrayMetadata, parseArrayMetadata } from "./array-metadata.js";
import { ChunkReader } from "./chunk-reader.js";
import type { Documents, NodeMetadata } from "./documents.js";
import { chunkBytesUnder } from "./listing.js";

/** Beside an array's metadata, `{ chunks: N }` records that all of its N chunks were written. */
export const RECEIPT_NAME = "scicodecs.json";

const SAMPLED_CHUNKS = 8;
const MOST_READS_AT_ONCE = 8;
const MOST_VALUES_AT_ONCE = 2 ** 21;

function whyUnreadable({ codecs, dataType, typeName }: ArrayMetadata): string | undefined {
  const lacking = codecs.find(({ name }) => !zarr.registry.has(name));
  if (lacking) return lackingCodec(lacking.name);
  return dataType ? unsupportedType(dataType) : `its values are ${typeName}, not real numbers`;
}

function lostChunk(key: string): CodecError {
  return new CodecError(
    "corrupt_data",
    `chunk ${key} is missing; restore it, or delete the array's ${RECEIPT_NAME} to read it as fill values`,
  );
}

async function sampledSize(reader: ChunkReader, grid: number[]): Promise<StoredSize> {
  const count = countValues(grid);
  const taken = Math.min(count, SAMPLED_CHUNKS);
  let bytes = 0;
  for (let i = 0; i < taken; i++) {
    const chunk = await reader.read(unravel(Math.floor(((i + 0.5) * count) / taken), grid));
    bytes += chunk?.storedBytes ?? 0;
  }
  return { bytes: Math.round((bytes * count) / (taken || 1)), estimated: taken < count };
}

async function readText(reader: ChunkReader, shape: number[]): Promise<string[]> {
  const array = await reader.open();
  if (shape.length === 0) return [String(await zarr.get(array))];
  const { data, stride } = await zarr.get(array);
  const texts = Array.from(data as Iterable<string>);
  const offset = (at: number[]): number => at.reduce((sum, n, axis) => sum + n * stride[axis], 0);
  return texts.map((_, index) => texts[offset(unravel(index, shape))] ?? "");
}

export function zarrArray(documents: Documents, path: string, node: NodeMetadata): ArrayNode {
  const metadata = parseArrayMetadata(node);
  const { keyPrefix: _prefix, separator: _separator, codecs, ...common } = metadata;
  const { shape, chunks, dataType = "uint8", fillValue } = metadata;
  const reader = new ChunkReader(documents, path, node, metadata);
  const unreadable = whyUnreadable(metadata);
  const reshaped = codecs.find(({ name }) => name === "reshape")?.configuration.shape;
  const encodedRank = Array.isArray(reshaped) ? reshaped.length : shape.length;
  const originOf = (coordinates: number[]): number[] => coordinates.map((n, i) => n * chunks[i]);
  const checkReadable = (): void => {
    if (unreadable) throw new CodecError("unsupported_data", unreadable);
  };
  const expectsEveryChunk = async (): Promise<boolean> => {
    const receipt = await documents.probe(joinPath(path, RECEIPT_NAME));
    return receipt?.chunks === countValues(gridOf(shape, chunks));
  };
  return {
    ...common,
    kind: "array",
    path,
    attributeTypes: node.attributeTypes,
    omitted: [],
    unreadable,
    codecs: codecs.flatMap((codec) => describeZarrCodec(codec, encodedRank) ?? []),
    children: noChildren,
    chunkKey: (coordinates) => reader.key(coordinates),
    readText: metadata.typeName === "string" ? () => readText(reader, shape) : undefined,
    async storedSize() {
      const { list } = documents;
      if (list) return { bytes: await chunkBytesUnder(list, path), estimated: false };
      return unreadable ? undefined : sampledSize(reader, gridOf(shape, chunks));
    },
    async readChunk(coordinates) {
      checkReadable();
      const chunk = await reader.read(coordinates);
      if (!chunk) return undefined;
      const part = cellWithin(wholeRegion(shape), chunks, coordinates);
      return cutOut(chunk.values, part.start, part, dataType);
    },
    expectsEveryChunk,
    async read(region, signal) {
      checkReadable();
      checkRegion(region, shape);
      const out = newArray(dataType, region.shape, fillValue);
      // The lanes share one generator, which the first failure closes for all.
      const parts = cellsOf(region, chunks);
      const lane = async (): Promise<void> => {
        for (const part of parts) {
          signal?.throwIfAborted();
          const chunk = await reader.read(part.coordinates, signal);
          if (!chunk && (await expectsEveryChunk())) throw lostChunk(reader.key(part.coordinates));
          if (!chunk) continue;
          const source = viewOf(chunk.values, originOf(part.coordinates), part);
          paste(viewOf(out, region.start, part), source);
        }
      };
      const length = Math.min(
        MOST_READS_AT_ONCE,
        Math.ceil(MOST_VALUES_AT_ONCE / countValues(chunks)),
      );
      await Promise.all(Array.from({ length }, lane));
      return out;
    },
  };
}
