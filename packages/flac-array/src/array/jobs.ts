import type { TypedArray } from "@scicodecs/core";
import { concatBytes } from "@scicodecs/core/internal";
import {
  type Scales,
  type StreamDataType,
  type StreamSet,
  streamLengthOf,
} from "@scicodecs/format/internal";
import { decodeRow } from "./decode-streams.js";
import type { EncodeSettings } from "./encode-options.js";
import { encodeStreams, type StreamRun } from "./encode-streams.js";

/** Streams in one buffer, because posting costs time for each buffer. */
export interface JoinedStreams extends Scales {
  dataType: StreamDataType;
  shape: number[];
  bytes: Uint8Array;
  byteLengths: Float64Array;
}

export function joinStreams({ streams, ...rest }: StreamSet): JoinedStreams {
  const byteLengths = Float64Array.from(streams, (stream) => stream.length);
  return { ...rest, bytes: concatBytes(streams), byteLengths };
}

export function splitStreams({ bytes, byteLengths, ...rest }: JoinedStreams): StreamSet {
  let end = 0;
  const streams = Array.from(byteLengths, (length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
  return { ...rest, streams };
}

/** Both jobs hand `values` back to be used again: new memory costs more than the copy into it. */
export const streamJobs = {
  encodeStreams(
    values: TypedArray,
    run: Omit<StreamRun, "samples">,
    settings: EncodeSettings,
  ): [JoinedStreams, TypedArray] {
    const length = streamLengthOf(run.shape);
    const samples = (at: number): TypedArray => values.subarray(at * length, (at + 1) * length);
    return [joinStreams(encodeStreams({ ...run, samples }, settings)), values];
  },

  decodeStreams(
    values: TypedArray,
    joined: JoinedStreams,
    range: { indices: Float64Array; start: number; length: number },
  ): TypedArray {
    const set = splitStreams(joined);
    const { indices, start, length } = range;
    indices.forEach((index, at) => {
      decodeRow(set, at, values.subarray(at * length, (at + 1) * length), start, index);
    });
    return values;
  },
};
