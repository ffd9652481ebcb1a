import { bytesPerValue, type DataType } from "@scicodecs/core/internal";
import { MAX_SIZE_LOG, offsetFieldBits } from "../format/chunk.js";
import { bitsPerValue, kindOf } from "../format/number-types.js";
import { BIN_BYTES } from "../kernel-bins.js";
import { type Encoder, encoder } from "./kernel.js";

/** Where one variable's latents, their codes and their bins are. */
export interface Slot {
  latents: number;
  codes: number;
  bins: number;
}

/** The encoder's memory, laid out for the chunks of one array, and the chunk now in it. */
export class Workspace {
  readonly dataType: DataType;
  readonly width: number;
  readonly level: number;
  readonly kernel: Encoder;
  readonly memory: DataView;
  readonly bytes: Uint8Array;
  count = 0;

  /** The chunk's numbers as latents. */
  readonly numbers: number;
  /** The mode's primary latents, before any delta. */
  readonly primary: number;
  readonly slots: Slot[];
  /** For sorting, and at the end for the batches. */
  readonly scratch: number;

  constructor(dataType: DataType, capacity: number, level: number) {
    const kernel = encoder();
    let end = kernel.workspace;
    const take = (byteLength: number): number => {
      const start = end;
      end += 64 * Math.ceil(byteLength / 64) + 64;
      return start;
    };
    this.numbers = take(8 * capacity);
    this.primary = take(8 * capacity);
    this.slots = [0, 1, 2].map(() => ({
      latents: take(8 * capacity),
      codes: take(4 * capacity),
      bins: take(BIN_BYTES * Math.min(capacity, 2 ** MAX_SIZE_LOG)),
    }));
    // A value takes at most a 15-bit lookback and two 64-bit offsets, each with its bin.
    this.scratch = take(24 * capacity + 256);
    kernel.reserve(end - kernel.workspace);
    this.dataType = dataType;
    this.width = bitsPerValue(dataType);
    this.level = level;
    this.kernel = kernel.exports;
    this.bytes = kernel.bytes;
    this.memory = new DataView(kernel.bytes.buffer);
  }

  load(values: Uint8Array): void {
    this.count = values.length / bytesPerValue(this.dataType);
    this.bytes.set(values, this.scratch);
    this.kernel.toLatents(
      this.scratch,
      this.count,
      this.width,
      kindOf(this.dataType),
      this.numbers,
    );
  }

  word(latents: number, index: number): bigint {
    return this.memory.getBigUint64(latents + 8 * index, true);
  }

  copyWords(from: number, count: number, to: number): void {
    this.bytes.copyWithin(to, from, from + 8 * count);
  }

  /**
   * Fits bins to the latents of a slot, and returns their number; `kernel.bitsOfFit()` then gives
   * the size. A sample is charged only its share of what the bins themselves take.
   */
  fit(
    { latents, codes, bins }: Slot,
    count: number,
    width: number,
    level: number,
    share = 1,
  ): number {
    const countLog = 31 - Math.clz32(count);
    const fineness = share < 1 ? Math.max(countLog - 4, 4) : (countLog + level - 4) >> 1;
    const quantilesLog = Math.max(Math.min(level, fineness), 0);
    const bitsPerBin = share * (quantilesLog + 2 + width + offsetFieldBits(width));
    const quantiles = 2 ** quantilesLog;
    return this.kernel.fitBins(latents, count, quantiles, bitsPerBin, bins, codes, this.scratch);
  }

  /** The bits that each latent of the chunk would take, judging by some that are in a slot. */
  bitsPerLatent(slot: Slot, count: number, width: number): number {
    if (count <= 0) return 0;
    this.fit(slot, count, width, this.level, count / this.count);
    return this.kernel.bitsOfFit() / count;
  }
}
