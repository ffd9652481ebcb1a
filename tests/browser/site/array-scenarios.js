import { FlacArray, zfp } from "scicodecs";
import { ripples, sha256 } from "./values.js";

/** Digests of the encoded bytes and the decoded values, of an array that makes several pieces. */
export async function codeInParallel(shape, workers) {
  const array = { data: ripples(Float32Array, shape[0] * shape[1]), shape };
  const stream = await zfp.compressAsync(array, { rate: 12, workers });
  const flac = await FlacArray.fromAsync(array, { quanta: 0.25, workers });
  const decoded = [
    await zfp.decompressAsync(stream, { workers }),
    await flac.toArrayAsync({ workers }),
  ];
  return Promise.all([stream, ...decoded.map(({ data }) => data)].map(sha256));
}

/** Every finite float16, as its bits, after reversible zfp. */
export function roundTripFloat16() {
  const all = new Float16Array(Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits).buffer);
  const data = all.filter(Number.isFinite);
  const back = zfp.decompress(zfp.compress({ data, shape: [data.length] }), {
    dataType: "float16",
  });
  const [given, returned] = [data, back.data].map(({ buffer }) => new Uint16Array(buffer));
  return {
    count: returned.length,
    changed: given.filter((bits, i) => bits !== returned[i]).length,
  };
}
