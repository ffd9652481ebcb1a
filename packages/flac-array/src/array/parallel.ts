import type { TypedArray } from "@scicodecs/core";
import {
  allocate,
  bytesOf,
  bytesPerValue,
  type Fields,
  handOver,
  outputArray,
  runPieces,
} from "@scicodecs/core/internal";
import { type StreamDataType, type StreamSet, streamLengthOf } from "@scicodecs/format/internal";
import { workerScript } from "../worker-script.js";
import { pickScales } from "./decode-streams.js";
import type { EncodeSettings, StreamArray } from "./encode-options.js";
import { allocateScales, streamsOfArray } from "./encode-streams.js";
import { joinStreams, splitStreams, type streamJobs } from "./jobs.js";
import type { Selection } from "./selection.js";

// Copying a piece holds the main thread for about a millisecond.
const PIECE_BYTES = 2 * 2 ** 20;
const MAX_STREAMS_PER_PIECE = 4096;

/** Cuts rows of values into pieces, and keeps the buffers that carry them to and from workers. */
class RowPieces {
  readonly count: number;
  readonly #rowsPerPiece: number;
  readonly #spare: TypedArray[] = [];

  constructor(
    private readonly dataType: StreamDataType,
    private readonly rows: number,
    private readonly rowLength: number,
  ) {
    const fitting = Math.floor(PIECE_BYTES / (rowLength * bytesPerValue(dataType)));
    this.#rowsPerPiece = Math.max(1, Math.min(fitting, MAX_STREAMS_PER_PIECE, rows));
    this.count = Math.ceil(rows / this.#rowsPerPiece);
  }

  range(piece: number): [first: number, end: number] {
    return [piece * this.#rowsPerPiece, Math.min((piece + 1) * this.#rowsPerPiece, this.rows)];
  }

  takeBuffer(): TypedArray {
    const length = this.#rowsPerPiece * this.rowLength;
    return handOver(this.#spare.pop() ?? allocate(this.dataType, length));
  }

  returnBuffer(values: TypedArray): void {
    this.#spare.push(values);
  }
}

function copyInto(target: TypedArray, at: number, source: TypedArray): void {
  bytesOf(target).set(bytesOf(source), at * target.BYTES_PER_ELEMENT);
}

export async function encodeInWorkers(
  array: StreamArray,
  { level, rule }: EncodeSettings,
  options: Fields,
): Promise<StreamSet> {
  const { dataType, shape, count, samples } = streamsOfArray(array);
  const length = streamLengthOf(shape);
  const pieces = new RowPieces(dataType, count, length);
  const scales = allocateScales(dataType, count);
  const parts = new Array<Uint8Array[]>(pieces.count);
  await runPieces<typeof streamJobs, "encodeStreams">(
    workerScript(),
    {
      count: pieces.count,
      job: "encodeStreams",
      args(piece) {
        const [first, end] = pieces.range(piece);
        const values = pieces.takeBuffer();
        for (let at = first; at < end; at++) copyInto(values, (at - first) * length, samples(at));
        const ownRule =
          typeof rule?.values === "object"
            ? { name: rule.name, values: rule.values.subarray(first, end) }
            : rule;
        return [values, { dataType, shape, first, count: end - first }, { level, rule: ownRule }];
      },
      collect([joined, values], piece) {
        const [first] = pieces.range(piece);
        parts[piece] = splitStreams(joined).streams;
        scales.offsets?.set(joined.offsets ?? [], first);
        scales.gains?.set(joined.gains ?? [], first);
        pieces.returnBuffer(values);
      },
    },
    options,
  );
  return { dataType, shape, streams: parts.flat(), ...scales };
}

export async function decodeInWorkers(
  set: StreamSet,
  { streams, start, length }: Selection,
  options: Fields,
): Promise<TypedArray> {
  const { dataType, shape } = set;
  const data = outputArray(options.out, dataType, streams.length * length);
  const pieces = new RowPieces(dataType, length > 0 ? streams.length : 0, length);
  await runPieces<typeof streamJobs, "decodeStreams">(
    workerScript(),
    {
      count: pieces.count,
      job: "decodeStreams",
      args(piece) {
        const indices = streams.slice(...pieces.range(piece));
        const picked = indices.map((index) => set.streams[index]);
        const joined = joinStreams({
          dataType,
          shape,
          streams: picked,
          ...pickScales(set, indices),
        });
        handOver(joined.bytes);
        return [
          pieces.takeBuffer(),
          joined,
          { indices: Float64Array.from(indices), start, length },
        ];
      },
      collect(values, piece) {
        const [first, end] = pieces.range(piece);
        copyInto(data, first * length, values.subarray(0, (end - first) * length));
        pieces.returnBuffer(values);
      },
    },
    options,
  );
  return data;
}
