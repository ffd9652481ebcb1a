import { concatBytes } from "@scicodecs/core/internal";

const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff];

/** One of the seeds with a few changes, or now and then plain noise. */
export function mutate(seeds: Uint8Array[], random: () => number): Uint8Array {
  const below = (limit: number): number => Math.floor(random() * limit);
  const anySeed = (): Uint8Array => seeds[below(seeds.length)];
  const noise = (length: number): Uint8Array => Uint8Array.from({ length }, () => below(256));

  const changes: ((bytes: Uint8Array, at: number) => Uint8Array)[] = [
    (bytes, at) => bytes.fill(bytes[at] ^ (1 << below(8)), at, at + 1),
    (bytes, at) => bytes.fill(bytes[at] ^ (1 << below(8)), at, at + 1),
    (bytes, at) => bytes.fill(below(256), at, at + 1),
    (bytes, at) => bytes.fill(bytes[at] + below(9) - 4, at, at + 1),
    (bytes, at) => bytes.fill(EDGE_BYTES[below(EDGE_BYTES.length)], at, at + 2 ** below(5)),
    (bytes, at) => bytes.copyWithin(at, below(bytes.length)),
    (bytes, at) => bytes.subarray(0, at),
    (bytes, at) => concatBytes([bytes.subarray(0, at), bytes.subarray(at + 1 + below(8))]),
    (bytes, at) => concatBytes([bytes.subarray(0, at), noise(1 + below(8)), bytes.subarray(at)]),
    (bytes, at) => concatBytes([bytes.subarray(0, at), noise(below(128))]),
    (bytes, at) => concatBytes([bytes.subarray(0, at), anySeed().subarray(at)]),
  ];

  if (random() < 0.01) return noise(below(64));
  let bytes: Uint8Array = new Uint8Array(anySeed());
  do {
    // Half of the changes fall near the start, where the headers are.
    const at = below(random() < 0.5 ? Math.min(bytes.length, 64) : bytes.length);
    bytes = changes[below(changes.length)](bytes, at);
  } while (random() < 0.5);
  return bytes;
}
