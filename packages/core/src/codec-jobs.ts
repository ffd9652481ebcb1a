import type { BytesSpec, ChunkSpec, Codec } from "./codec.js";
import { dataTypeOf, type TypedArray } from "./data-types.js";
import { CodecError } from "./errors.js";
import { checkArray, countValues, type StridedArray } from "./nd-array.js";
import type { Fields } from "./options.js";

/** Calls to a package's codecs by name, with arguments that can be posted to a worker. */
export type CodecJobs = {
  encodeArray(
    name: string,
    array: StridedArray,
    configuration: Fields,
    chunk: ChunkSpec,
  ): Promise<Uint8Array>;
  decodeArray(
    name: string,
    bytes: Uint8Array,
    configuration: Fields,
    chunk: ChunkSpec,
  ): Promise<TypedArray>;
  encodeBytes(
    name: string,
    bytes: Uint8Array,
    configuration: Fields,
    spec: BytesSpec,
  ): Promise<Uint8Array>;
  decodeBytes(
    name: string,
    bytes: Uint8Array,
    configuration: Fields,
    spec: BytesSpec,
  ): Promise<Uint8Array>;
};

function checkDecoded(name: string, data: TypedArray, chunk: ChunkSpec): TypedArray {
  const count = countValues(chunk.shape);
  const dataType = dataTypeOf(data);
  if (dataType === chunk.dataType && data.length === count) return data;
  throw new CodecError(
    "corrupt_data",
    `the ${name} chunk holds ${data.length} ${dataType} values, ` +
      `but the array's metadata says ${count} ${chunk.dataType} values`,
  );
}

export function codecJobs(codecs: Record<string, Codec>): CodecJobs {
  async function ready<Kind extends Codec["kind"]>(
    name: string,
  ): Promise<Extract<Codec, { kind: Kind }>> {
    await codecs[name].ready?.();
    return codecs[name] as Extract<Codec, { kind: Kind }>;
  }
  return {
    async encodeArray(name, array, configuration, chunk) {
      return (await ready<"array_to_bytes">(name)).encode(checkArray(array), configuration, chunk);
    },
    async decodeArray(name, bytes, configuration, chunk) {
      const codec = await ready<"array_to_bytes">(name);
      const unwrapped = codec.unwrap ? await codec.unwrap(bytes) : bytes;
      return checkDecoded(name, codec.decode(unwrapped, configuration, chunk), chunk);
    },
    async encodeBytes(name, bytes, configuration, spec) {
      return (await ready<"bytes_to_bytes">(name)).encode(bytes, configuration, spec);
    },
    async decodeBytes(name, bytes, configuration, spec) {
      return (await ready<"bytes_to_bytes">(name)).decode(bytes, configuration, spec);
    },
  };
}
