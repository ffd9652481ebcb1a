import type { StreamDataType } from "@scicodecs/format";

/** What the metadata of a flacarray group says. */
export interface FlacGroupInfo {
  /** The last axis is the samples of a stream. A single stream that Python wrote has shape `[n]`. */
  readonly shape: number[];
  /** The type of the decoded values. */
  readonly dataType: StreamDataType;
  /** The stored bytes of all the streams. */
  readonly byteLength: number;
  /** The group's `flacarray_format_version`. */
  readonly formatVersion: "0" | "1";
}

/** Options of `writeFlacArray`. */
export interface FlacWriteOptions {
  /** Replaces a flacarray that is there already, or what an interrupted write left. */
  overwrite?: boolean;
  /**
   * The shape to store, which the streams must fill exactly, in C order. Without it, batches are
   * joined along their first axis, and a batch of one axis counts as `[1, n]`.
   */
  shape?: readonly number[];
}
