import { dataTypeOf } from "@scicodecs/samples";
import type { ZfpModeOptions } from "scicodecs";
import { bytesOf, valuesLike } from "../arrays.js";
import { type Contender, javascript } from "../measure/contender.js";
import { importPeer } from "./npm.js";

export const ND_NAME = "nd-image-codecs";

interface NdImageCodecs {
  NdZfp: new (
    metadata: object,
    chunk: { shape: number[]; dtype: string },
  ) => Record<"encode" | "decode", (bytes: Uint8Array) => Promise<Uint8Array>>;
  registerZarritaCodecs(registry: Map<string, unknown>): void;
}

export function importNdImageCodecs(): Promise<NdImageCodecs> {
  return importPeer("@fideus-labs/nd-image-codecs", "dist/index.js");
}

export function ndImageCodecs({ tolerance }: ZfpModeOptions): Contender {
  const configuration = tolerance ? { mode: "fixed_accuracy", tolerance } : { mode: "reversible" };
  return {
    name: ND_NAME,
    async enter(array, clock) {
      const { NdZfp } = await importNdImageCodecs();
      const chunk = { shape: array.shape, dtype: dataTypeOf(array.data) };
      const codec = new NdZfp({ name: "zfp", configuration }, chunk);
      return javascript<Uint8Array>({
        encode: ({ data }) => codec.encode(bytesOf(data)),
        decode: async (bytes) => valuesLike(array.data, await codec.decode(bytes)),
      }).enter(array, clock);
    },
  };
}
