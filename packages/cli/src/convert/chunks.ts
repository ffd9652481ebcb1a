import { bytesPerValue, type CodecEntry, countValues } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import { showBytes, showShape } from "../text.js";
import { consecutiveTile, type NumericArray } from "../work/tiles.js";

const CHUNK_BYTES = 2 ** 20;
const LARGEST_CHUNK_BYTES = 2 ** 30;
const STREAM_SAMPLES = 2 ** 16;
const IMAGE_SIDE = 1024;
const ZFP_AXES = 4;
const ZFP_HEADER_SHAPE_BITS = 48;

/** Near-cubes, which follow the input's own chunks first so that converting need not reread them. */
function blocks(shape: number[], mostValues: number, followed: number[] = shape): number[] {
  const axes = [...shape.keys()]
    .filter((axis) => shape[axis] > 1)
    .slice(-ZFP_AXES)
    .reverse();
  const longest = 2 ** (ZFP_HEADER_SHAPE_BITS / axes.length);
  const chunks = shape.map((extent, axis): number =>
    axes.includes(axis) ? Math.min(extent, 4) : 1,
  );
  for (const limits of [followed, shape]) {
    while (2 * countValues(chunks) <= mostValues) {
      const open = axes.filter(
        (axis) => chunks[axis] < Math.min(limits[axis], shape[axis], longest),
      );
      const [shortest] = open.sort((a, b) => chunks[a] - chunks[b]);
      if (shortest === undefined) break;
      chunks[shortest] = Math.min(shape[shortest], 2 * chunks[shortest]);
    }
  }
  return chunks;
}

/** The same number of chunks along each axis, with as little as possible hanging over the edge. */
function evened(chunks: number[], shape: number[], multiple: number): number[] {
  return chunks.map((extent, axis) => {
    const even = Math.ceil(shape[axis] / Math.ceil(shape[axis] / extent));
    return Math.min(extent, shape[axis], Math.ceil(even / multiple) * multiple);
  });
}

function chunksInLayout(array: NumericArray, { layout, squeezes }: CodecEntry): number[] {
  const shape = array.shape.map((extent) => Math.max(extent, 1));
  const mostValues = CHUNK_BYTES / bytesPerValue(array.dataType);
  const last = shape.length - 1;
  if (layout === "images") {
    return evened(
      shape.map((_, axis) => (axis >= last - 1 ? IMAGE_SIDE : 1)),
      shape,
      1,
    );
  }
  if (layout === "streams") {
    const [samples] = evened([STREAM_SAMPLES], shape.slice(-1), 1);
    const leading = shape.slice(0, -1);
    const streams = consecutiveTile(
      leading,
      leading.map(() => 1),
      mostValues / samples,
    );
    return shape.length > 0 ? [...evened(streams, leading, 1), samples] : [];
  }
  if (squeezes && shape.some((extent) => extent >= 4)) {
    const long = shape.map((extent) => (extent < 4 ? 1 : extent));
    return evened(blocks(long, mostValues, array.chunks), shape, 4);
  }
  if (layout === "blocks" || array.chunks)
    return evened(blocks(shape, mostValues, array.chunks), shape, 4);
  return evened(
    consecutiveTile(
      shape,
      shape.map(() => 1),
      mostValues,
    ),
    shape,
    1,
  );
}

export function defaultChunks(array: NumericArray, codec: CodecEntry): number[] {
  const { rowMultiple = 1 } = codec;
  return chunksInLayout(array, codec).map((extent, axis) =>
    axis === array.shape.length - 1 ? Math.ceil(extent / rowMultiple) * rowMultiple : extent,
  );
}

/** What `--chunks` means for an array, where -1 is a whole axis. */
export function givenChunks({ shape, dataType }: NumericArray, given: number[]): number[] {
  if (given.length !== shape.length) {
    throw new Refusal(
      `--chunks needs ${shape.length} lengths for an array of shape ${showShape(shape)}`,
    );
  }
  const chunks = given.map((extent, axis) =>
    Math.max(1, extent < 0 ? shape[axis] : Math.min(extent, shape[axis])),
  );
  const bytes = countValues(chunks) * bytesPerValue(dataType);
  if (bytes <= LARGEST_CHUNK_BYTES) return chunks;
  throw new Refusal(
    `chunks of ${showShape(chunks)} are ${showBytes(bytes)} each; keep --chunks under 1 GB`,
  );
}
