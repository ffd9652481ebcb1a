import { jpegls } from "scicodecs/jpegls";

/** Fails often enough for the library to be started anew, and then gives an image back. */
export function recoverJpegls() {
  const data = Uint16Array.from({ length: 600 }, (_, i) => i * i);
  const stream = jpegls.compress({ data, shape: [20, 30] });
  const damaged = stream.slice().fill(0, 60, -2);
  const codes = Array.from({ length: 100 }, () => {
    try {
      return jpegls.decompress(damaged);
    } catch (error) {
      return error.code;
    }
  });
  const exact = jpegls.decompress(stream).data.every((value, i) => value === data[i]);
  return { codes: [...new Set(codes)], exact };
}
