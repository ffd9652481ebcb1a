// The two of Blosc's compressors that are used nowhere else. Buffers need 128 bytes of slack, and
// the output must end below 2 GiB.
export { decodeBloscLz } from "./blosclz";
export { decodeSnappy } from "./snappy";
