import { cellsOf, cutOut, failureAt, type Region, showRegion } from "@scicodecs/containers";
import type { StridedArray } from "scicodecs";
import { Refusal } from "../errors.js";
import { putInStore } from "../files.js";
import { type FlatFile, writeFlat } from "../flat-file.js";
import { type ArrayAddress, arrayAt } from "../input/open.js";
import {
  combine,
  compare,
  type Difference,
  findMissing,
  indexIn,
  NO_DIFFERENCE,
  showLoss,
  type Value,
} from "../work/compare.js";
import { discarded } from "../work/garbage.js";
import { coderFor, type Encoding } from "./coders.js";

/** How an array's pieces are encoded, and where they go. */
export interface Recipe {
  encoding: Encoding;
  /** The shape of a piece. Without it, a whole tile is one. */
  chunks?: number[];
  /** Without it, the pieces return to the main thread. */
  destination?: { store: string; array: string } | FlatFile;
  /** Set for a codec that cannot hold missing values: what to use in its place. */
  ifMissing?: string;
}

export interface TileRequest extends Recipe {
  source: ArrayAddress;
  tile: Region;
  missing: Value[];
}

export interface Piece extends Region {
  bytes: Uint8Array;
  /** The exact length of a run of zfp blocks. */
  bits?: number;
}

export interface TileResult {
  difference: Difference;
  rawBytes: number;
  pieces: Piece[];
}

function refuseMissing({ data }: StridedArray, { tile, missing, ifMissing }: TileRequest): void {
  const position = ifMissing ? findMissing(data, missing) : -1;
  if (position < 0) return;
  const what = missing.includes(data[position])
    ? `the fill value ${data[position]}`
    : data[position];
  throw new Refusal(`${what} at [${indexIn(tile, position).join(", ")}] ${ifMissing}`);
}

/** Reads a tile, encodes its pieces, and decodes each again to see what it costs. */
export async function convertTile(request: TileRequest): Promise<TileResult> {
  const { tile, chunks, destination, missing } = request;
  const source = await arrayAt(request.source);
  const values = await source.read(tile);
  refuseMissing(values, request);
  const coder = await coderFor(request.encoding, source.dataType);
  const result: TileResult = {
    difference: NO_DIFFERENCE,
    rawBytes: values.data.byteLength,
    pieces: [],
  };
  for (const part of chunks ? cellsOf(tile, chunks) : [{ ...tile, coordinates: [] }]) {
    const original = cutOut(values, tile.start, part, source.dataType);
    const bytes = await coder.encode(original).catch((error: unknown) => {
      const failure = failureAt(`in the part ${showRegion(part)}`, error, "unsupported_data");
      throw failure.code === "invalid_config" ? error : failure;
    });
    const decoded = await coder.decode(bytes, part.shape);
    const back = cutOut(decoded, part.start, part, source.dataType);
    const difference = compare(original.data, back.data, missing, part);
    if (difference.lost) {
      throw new Refusal(
        `the missing value ${showLoss(difference.lost)}; leave out the lossy setting to keep it`,
      );
    }
    result.difference = combine(result.difference, difference);
    if (!destination) result.pieces.push({ ...part, bytes, bits: decoded.bitsRead });
    else if ("dataOffset" in destination) writeFlat(destination, part, bytes);
    else
      putInStore(destination.store, [destination.array, "c", ...part.coordinates].join("/"), bytes);
    discarded(original.data.byteLength);
  }
  return result;
}
