import { writeFileSync } from "node:fs";
import { cellsOf, type Region, rawBytes, wholeRegion } from "@scicodecs/containers";
import type { FlatFile } from "../flat-file.js";
import type { Location } from "../input/locate.js";
import type { ArrayAddress } from "../input/open.js";
import { removeTree, type Session } from "../session.js";
import { combine, type Difference, NO_DIFFERENCE } from "../work/compare.js";
import { discarded } from "../work/garbage.js";
import { grainOf, type NumericArray, rereading, tileShape } from "../work/tiles.js";
import type { ArrayPlan } from "./plan.js";
import type { Piece, Recipe, TileRequest } from "./tile-job.js";

/** Beyond this, unpacking the input to a temporary file first is the quicker way. */
const MOST_REREADING = 4;
const WORTH_UNPACKING_BYTES = 2 ** 26;

export interface Share {
  rank: number;
  size: number;
}

/** Moves arrays through the pool, tile by tile, and keeps account of their errors. */
export class Copier {
  /** By the array's path in the output. */
  readonly differences = new Map<string, Difference>();
  readonly #advance: (bytes: number) => void;
  /** Counts on from one array to the next, so that small arrays do not all fall to one rank. */
  #tilesDealt = 0;

  constructor(
    private readonly session: Session,
    private readonly location: Location,
    totalBytes: number,
    readonly share: Share,
  ) {
    this.#advance = session.progress("Converting", totalBytes / share.size);
  }

  /** Ranks may differ in their cores, but must agree on the tiles. */
  get lanes(): number {
    return this.share.size > 1 ? 4 * this.share.size : this.session.pool.size;
  }

  *#requests(
    shape: number[],
    tile: number[],
    common: Omit<TileRequest, "tile">,
  ): Generator<TileRequest> {
    for (const { start, shape: extents } of cellsOf(wholeRegion(shape), tile)) {
      const region: Region = { start, shape: extents };
      if (this.#tilesDealt++ % this.share.size === this.share.rank)
        yield { ...common, tile: region };
    }
  }

  async #unpack(source: NumericArray, address: ArrayAddress, weight: number): Promise<FlatFile> {
    const { shape, dataType } = source;
    const destination = { path: this.session.scratchFile(), shape, dataType, dataOffset: 0 };
    writeFileSync(destination.path, "");
    const tile = tileShape(source, grainOf(source), this.lanes);
    const common = {
      source: address,
      encoding: { kind: "plain" } as const,
      destination,
      missing: [],
    };
    for await (const result of this.session.pool.map(
      "convertTile",
      this.#requests(shape, tile, common),
    )) {
      this.#advance(result.rawBytes * weight);
    }
    return destination;
  }

  /** The encoded pieces in C order, unless the recipe has the workers store them. */
  async *pieces(
    { source, path, missing }: ArrayPlan,
    tile: number[],
    recipe: Recipe,
  ): AsyncGenerator<Piece> {
    let address: ArrayAddress = { location: this.location, path: source.path };
    const isSlow =
      rereading(source, tile) > MOST_REREADING && Number(rawBytes(source)) > WORTH_UNPACKING_BYTES;
    const unpacked =
      isSlow && this.share.size === 1 ? await this.#unpack(source, address, 0.5) : undefined;
    if (unpacked) address = { location: { format: "raw", ...unpacked }, path: "/" };
    const requests = this.#requests(source.shape, tile, { ...recipe, source: address, missing });
    for await (const result of this.session.pool.map("convertTile", requests)) {
      this.differences.set(
        path,
        combine(this.differences.get(path) ?? NO_DIFFERENCE, result.difference),
      );
      this.#advance(result.rawBytes * (unpacked ? 0.5 : 1));
      yield* result.pieces;
      discarded(result.pieces.reduce((sum, { bytes }) => sum + bytes.length, 0));
    }
    if (unpacked) removeTree(unpacked.path);
  }

  /** For tiles that are any multiple of `unit`. */
  async copy(
    plan: ArrayPlan,
    unit: number[],
    recipe: Recipe,
    store?: (piece: Piece) => void,
  ): Promise<void> {
    const threads = this.share.size > 1 ? 1 : this.lanes;
    const tile = tileShape(plan.source, unit, this.lanes, threads);
    for await (const piece of this.pieces(plan, tile, recipe)) store?.(piece);
  }
}
