// The marker segments of ITU-T T.87. They are read here so that a size is checked before the
// library allocates it, and so that a stream which is cut short never reaches the library.
import { CodecError } from "@scicodecs/core/internal";
import type { Frame } from "./frame.js";

export const MARKER = {
  startOfImage: 0xd8,
  endOfImage: 0xd9,
  startOfScan: 0xda,
  startOfFrame: 0xf7,
  presets: 0xf8,
} as const;
const OVERSIZE_PRESET = 4;
/** One bit stands for a run of at most this many samples, within one line. */
const LONGEST_RUN = 32768;

export interface Segment {
  marker: number;
  /** Where its marker starts. */
  start: number;
  body: Uint8Array;
}

export function damaged(problem: string, cause?: unknown): CodecError {
  const message = `the JPEG-LS stream ${problem}; restore it from another copy`;
  return new CodecError("corrupt_data", message, { cause });
}

function bigEndian(bytes: Uint8Array, start: number, length: number): number {
  return bytes.subarray(start, start + length).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** In coded data, a zero bit follows each 0xFF. Restart markers are part of the scan. */
function endOfScan(stream: Uint8Array, from: number): number {
  for (let at = stream.indexOf(0xff, from); at >= 0; at = stream.indexOf(0xff, at + 1)) {
    const next = stream[at + 1];
    if (next >= 0x80 && next !== 0xff && (next & 0xf8) !== 0xd0) return at;
  }
  return stream.length;
}

export function readSegments(stream: Uint8Array): Segment[] {
  if (stream[0] !== 0xff || stream[1] !== MARKER.startOfImage) throw damaged("has no start marker");
  const segments: Segment[] = [];
  for (let start = 2; start + 1 < stream.length; ) {
    const marker = stream[start + 1];
    if (stream[start] !== 0xff) throw damaged(`has no marker at byte ${start}`);
    if (marker === MARKER.endOfImage) return segments;
    // Fill bytes may precede a marker, and a SPIFF header may end in a second start marker.
    if (marker === 0xff || marker === MARKER.startOfImage) {
      start += marker === 0xff ? 1 : 2;
      continue;
    }
    const end = start + 2 + Math.max(2, bigEndian(stream, start + 2, 2));
    segments.push({ marker, start, body: stream.subarray(start + 4, end) });
    start = marker === MARKER.startOfScan ? endOfScan(stream, end) : end;
  }
  throw damaged(`is cut short after ${stream.length} bytes`);
}

/** Beyond 65535, the height and width are in a segment of their own. */
function extentsOf(header: Uint8Array, segments: Segment[]): [height: number, width: number] {
  const oversize = segments.filter(
    ({ marker, body }) => marker === MARKER.presets && body[0] === OVERSIZE_PRESET,
  );
  if (oversize.length > 1) throw damaged("gives its size twice");
  const extent = (axis: number): number => {
    const body = oversize[0]?.body;
    const long = body ? bigEndian(body, 2 + axis * body[1], body[1]) : 0;
    const short = bigEndian(header, 1 + 2 * axis, 2);
    if (long && short && long !== short) throw damaged("gives two sizes");
    return long || short;
  };
  return [extent(0), extent(1)];
}

export function readFrame(stream: Uint8Array): Frame {
  const segments = readSegments(stream);
  const bodies = (marker: number): Uint8Array[] =>
    segments.filter((segment) => segment.marker === marker).map(({ body }) => body);
  const [header, ...others] = bodies(MARKER.startOfFrame);
  const scans = bodies(MARKER.startOfScan);
  if (!header || others.length > 0) throw damaged("needs one JPEG-LS frame header");
  const [height, width] = extentsOf(header, segments);
  const { 0: bitsPerSample, 5: componentCount } = header;
  if (!(bitsPerSample >= 2 && bitsPerSample <= 16 && height * width * componentCount > 0)) {
    throw damaged("has an impossible frame header");
  }
  if (scans.reduce((sum, scan) => sum + scan[0], 0) !== componentCount) {
    throw damaged(`lacks the scans of its ${componentCount} components`);
  }
  if (scans.length * height * Math.ceil(width / LONGEST_RUN) > 8 * stream.length) {
    throw damaged(`of ${stream.length} bytes cannot hold ${height} × ${width} pixels`);
  }
  const near = scans.reduce((most, scan) => Math.max(most, scan.at(-3) ?? 0), 0);
  return { width, height, bitsPerSample, componentCount, near, interleave: scans[0].at(-2) ?? 0 };
}
