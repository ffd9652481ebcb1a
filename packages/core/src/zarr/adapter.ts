import { checkBytes } from "../bytes.js";
import type { BytesCodec, BytesSpec, ChunkSpec, Codec } from "../codec.js";
import type { CodecJobs } from "../codec-jobs.js";
import type { StridedArray } from "../nd-array.js";
import { checkObject, type Fields } from "../options.js";
import { AxisOrder } from "./axis-order.js";
import { bytesSpecOf } from "./bytes-spec.js";
import { chunkSpecOf } from "./chunk-spec.js";
import type { ChunkMetadata, RegistryEntry } from "./zarrita.js";

interface ZarritaCodec<Decoded> {
  kind: Codec["kind"];
  encode(decoded: Decoded): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<Decoded>;
  computeEncodedSize?(decodedSize: number): number;
}

// Checks wait for the first chunk, because only there does zarrita wrap an error as its `cause`.
function arrayAdapter(
  name: string,
  jobs: CodecJobs,
  configuration: unknown,
  metadata: ChunkMetadata,
): ZarritaCodec<StridedArray> {
  let layout: [AxisOrder, ChunkSpec] | undefined;
  const describe = (): [AxisOrder, ChunkSpec] => {
    const order = new AxisOrder(name, metadata);
    return [order, chunkSpecOf(name, metadata, order.encodedShape)];
  };
  return {
    kind: "array_to_bytes",
    async encode(array) {
      layout ??= describe();
      const [order, chunk] = layout;
      const fields = checkObject(configuration, `the ${name} configuration`);
      return jobs.encodeArray(name, order.toEncoded(array), fields, chunk);
    },
    async decode(bytes) {
      layout ??= describe();
      const [order, chunk] = layout;
      const fields = checkObject(configuration, `the ${name} configuration`);
      return order.fromEncoded(await jobs.decodeArray(name, checkBytes(bytes), fields, chunk));
    },
  };
}

function bytesAdapter(
  name: string,
  jobs: CodecJobs,
  configuration: unknown,
  metadata: ChunkMetadata,
  codec: BytesCodec,
): ZarritaCodec<Uint8Array> {
  let spec: BytesSpec | undefined;
  const settings = (): [Fields, BytesSpec] => {
    spec ??= bytesSpecOf(name, metadata);
    return [checkObject(configuration, `the ${name} configuration`), spec];
  };
  return {
    kind: "bytes_to_bytes",
    encode: async (bytes) => jobs.encodeBytes(name, checkBytes(bytes), ...settings()),
    decode: async (bytes) => jobs.decodeBytes(name, checkBytes(bytes), ...settings()),
    computeEncodedSize: codec.encodedSize,
  };
}

/** A codec in the form that zarrita's registry holds. `jobs` runs it, here or in a worker. */
export function registryEntry(name: string, codec: Codec, jobs: CodecJobs): RegistryEntry {
  return {
    fromConfig: (configuration, metadata) =>
      codec.kind === "array_to_bytes"
        ? arrayAdapter(name, jobs, configuration, metadata)
        : bytesAdapter(name, jobs, configuration, metadata, codec),
  };
}
