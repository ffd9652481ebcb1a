import { readZfpFilter, zfpFilter } from "scicodecs/h5wasm";
import { zfpCodec } from "scicodecs/zarr";
import { bytesPerValue } from "../values.js";
import type { CodecEntry, Settings, Target, ZarrCodecMetadata } from "./entry.js";

/** The parameter of each lossy mode, by libzfp's number for it. */
const PARAMETERS = [undefined, undefined, "rate", "precision", "tolerance"] as const;

function describeZarr(
  { mode, ...rest }: Record<string, unknown>,
  rank: number,
): Record<string, unknown> {
  if (mode === "reversible") return { reversible: true };
  // How a rate is written for any rank but 3.
  const isRate = mode === "expert" && rest.minbits === rest.maxbits && rest.minexp === -1074;
  if (isRate && rest.maxprec === 64 && rank <= 4) return { rate: Number(rest.maxbits) / 4 ** rank };
  return "level" in rest ? { mode, level: rest.level } : rest;
}

/** zfp pads an axis of length 1 to 4, and takes four axes at most, so such axes are dropped. */
function withReshape(
  { chunks }: Target,
  codec: (rank: number) => ZarrCodecMetadata,
): ZarrCodecMetadata[] {
  const shape = chunks.filter((extent) => extent > 1);
  if (shape.length === chunks.length || shape.length === 0) return [codec(chunks.length)];
  return [{ name: "reshape", configuration: { shape } }, codec(shape.length)];
}

function refuses({ container, dataType, chunks }: Target): string | undefined {
  const axes = chunks.filter((extent) => extent > 1).length;
  if (axes < 1 || axes > 4) return "needs chunks with 1 to 4 axes longer than 1";
  if (container === "hdf5" && bytesPerValue(dataType) < 4) return `takes no ${dataType} in HDF5`;
  return undefined;
}

const common = {
  settings: ["tolerance", "rate", "precision"],
  layout: "blocks",
  squeezes: true,
  describeZarr,
  refuses,
} satisfies Partial<CodecEntry>;

const tolerances = (errors: number[]): Settings[] => errors.map((tolerance) => ({ tolerance }));

export const zfpEntries: CodecEntry[] = [
  {
    ...common,
    name: "zfp",
    hdf5Id: 32013,
    describeHdf5: (filter) => ({ ...readZfpFilter({ filters: [filter] }) }),
    zarr: (settings, target) => withReshape(target, (rank) => zfpCodec({ ...settings, rank })),
    hdf5: (settings) => zfpFilter(settings),
    trials: (errors) => [{}, ...tolerances(errors)],
  },
  {
    ...common,
    name: "zfp-masked",
    keepsMissing: true,
    zarr: (settings, target) =>
      withReshape(target, (rank) => zfpCodec({ ...settings, rank, masked: true })),
    trials: tolerances,
  },
  {
    ...common,
    name: "zfpy",
    squeezes: false,
    describeZarr({ mode = 4, ...rest }) {
      const key = PARAMETERS[Number(mode)];
      return key && Number(rest[key] ?? -1) >= 0 ? { [key]: rest[key] } : { reversible: true };
    },
    refuses({ dataType, chunks }) {
      if (!/^(int|float)(32|64)$/.test(dataType)) return `takes no ${dataType}`;
      return chunks.length < 1 || chunks.length > 4 ? "takes 1 to 4 axes" : undefined;
    },
    zarr(settings) {
      const mode = PARAMETERS.findIndex((key) => key && key in settings);
      return [{ name: "numcodecs.zfpy", configuration: mode < 0 ? {} : { mode, ...settings } }];
    },
    trials: () => [],
  },
];
