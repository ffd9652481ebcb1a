import { CodecError, checkByteLimit, concatBytes } from "@scicodecs/core/internal";
import { type Frame, frameBytes, INTERLEAVE, reorder } from "./frame.js";
import {
  LibraryFailure,
  libraryDecode,
  libraryEncode,
  MAX_IMAGE_BYTES,
  MAX_SIDE,
} from "./library.js";
import { damaged, MARKER, readSegments } from "./markers.js";

const DESTINATION_TOO_SMALL = 3;
/** No code is longer than this many samples. */
const WORST_EXPANSION = 10;
const MAX_COMPONENTS = 255;

function checkSize(frame: Frame): void {
  const bytes = frameBytes(frame);
  checkByteLimit(bytes);
  if (bytes <= MAX_IMAGE_BYTES) return;
  throw new CodecError(
    "limit_exceeded",
    `a JPEG-LS image of ${bytes} bytes is over the library's ${MAX_IMAGE_BYTES}; use smaller chunks`,
  );
}

/** A planar stream without its components after the first `count`. */
function firstComponents(stream: Uint8Array, count: number): Uint8Array {
  const segments = readSegments(stream);
  const headerAt = segments.findIndex(({ marker }) => marker === MARKER.startOfFrame);
  const { start, body } = segments[headerAt];
  const header = body.slice(0, 6 + 3 * count);
  header[5] = count;
  const length = header.length + 2;
  const end = segments.filter(({ marker }) => marker === MARKER.startOfScan)[count].start;
  return concatBytes([
    stream.subarray(0, start + 2),
    Uint8Array.of(length >> 8, length),
    header,
    stream.subarray(segments[headerAt + 1].start, end),
    Uint8Array.of(0xff, MARKER.endOfImage),
  ]);
}

/**
 * The library sets aside only the samples' own size for a stream, which noise outgrows. Extra
 * planes of zeros add to that room, take next to none of it, and are cut off again.
 */
function encodeWithRoom(samples: Uint8Array, frame: Frame): Uint8Array | LibraryFailure {
  const planes = reorder(samples, frame, true);
  let result: Uint8Array | LibraryFailure = new LibraryFailure(DESTINATION_TOO_SMALL, undefined);
  for (const factor of [2, WORST_EXPANSION]) {
    const componentCount = Math.min(MAX_COMPONENTS, factor * frame.componentCount);
    result = libraryEncode(planes, { ...frame, componentCount, interleave: INTERLEAVE.none });
    if (result instanceof Uint8Array) return firstComponents(result, frame.componentCount);
  }
  return result;
}

export function checkSides({ height, width }: Frame): void {
  if (Math.max(height, width) <= MAX_SIDE) return;
  throw new CodecError(
    "unsupported_data",
    `JPEG-LS is written up to ${MAX_SIDE} pixels each way, not ${height} × ${width}; ` +
      "use smaller chunks",
  );
}

/** `samples` are in the frame's order, and fit its bits. */
export function encodeFrame(samples: Uint8Array, frame: Frame): Uint8Array {
  checkSides(frame);
  checkSize(frame);
  let result = libraryEncode(samples, frame);
  if (result instanceof LibraryFailure && result.code === DESTINATION_TOO_SMALL) {
    result = encodeWithRoom(samples, frame);
  }
  if (result instanceof Uint8Array) return result;
  throw new CodecError(
    "limit_exceeded",
    `CharLS cannot encode ${frame.height} × ${frame.width} pixels (error ${result.code}); ` +
      "use smaller chunks",
    { cause: result.cause },
  );
}

/** The samples of a stream whose headers `readFrame` has passed, in the frame's order. */
export function decodeFrame(stream: Uint8Array, frame: Frame): Uint8Array {
  checkSize(frame);
  const result = libraryDecode(stream);
  if (result instanceof LibraryFailure) {
    const reason = result.code === undefined ? "an abort" : `error ${result.code}`;
    throw damaged(`is damaged, or uses a feature that CharLS lacks (${reason})`, result.cause);
  }
  if (result.length !== frameBytes(frame)) throw damaged("contradicts its own header");
  return result;
}
