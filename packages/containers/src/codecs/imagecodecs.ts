import { fciDecompFilter } from "scicodecs/h5wasm";
import { aecCodec, floatpredCodec, jpeglsCodec, szipCodec } from "scicodecs/zarr";
import { bytesPerValue, countValues } from "../values.js";
import { BYTES, type CodecEntry, type Target } from "./entry.js";

const NEAREST_NEIGHBOR = 32;
const LONGEST_SIDE = 65535;

/** imagecodecs calls the largest error `level`. */
function withTolerance({ level, ...rest }: Record<string, unknown>): Record<string, unknown> {
  return level ? { tolerance: level, ...rest } : rest;
}

function refusesImages({ container, dataType, chunks }: Target): string | undefined {
  const isHdf5 = container === "hdf5";
  if (!(isHdf5 ? /^u?int(8|16)$/ : /^uint(8|16)$/).test(dataType)) return `takes no ${dataType}`;
  const axes = isHdf5 ? chunks : chunks.filter((extent) => extent > 1);
  const components = axes.length === 3 ? axes[isHdf5 ? 0 : 2] : 1;
  const fits =
    axes.length <= 3 && (isHdf5 ? axes.length >= 2 : components !== 2) && components <= 4;
  if (fits && Math.max(...chunks) <= LONGEST_SIDE) return undefined;
  return "needs chunks that are one image, of up to 4 components and 65535 pixels each way";
}

export const imagecodecsEntries: CodecEntry[] = [
  {
    name: "aec",
    rowMultiple: 8,
    refuses({ dataType, chunks }) {
      if (bytesPerValue(dataType) > 4) return `takes no ${dataType}`;
      return countValues(chunks) % 8 ? "needs chunks of a multiple of 8 values" : undefined;
    },
    zarr: (_, { dataType, chunks }) => [
      BYTES,
      aecCodec({ dataType, blockSize: countValues(chunks) % 16 ? 8 : 16 }),
    ],
    trials: (_, dataType) => (dataType.startsWith("float") ? [] : [{}]),
  },
  {
    name: "szip",
    hdf5Id: 4,
    describeHdf5: ({ cd_values: [mask, pixelsPerBlock] }) => ({
      pixelsPerBlock,
      nearestNeighbor: mask & NEAREST_NEIGHBOR ? true : undefined,
    }),
    refuses: ({ container, chunks }) =>
      container === "hdf5" && countValues(chunks) < 16 ? "needs chunks of 16 values" : undefined,
    zarr: (_, { dataType }) => [BYTES, szipCodec({ dataType })],
    hdf5: () => ({ compression: 4, compression_opts: [NEAREST_NEIGHBOR, 16] }),
  },
  {
    name: "floatpred",
    describeZarr: ({ axis, dist }) => ({ axis, dist }),
    settings: ["level"],
    levels: [0, 9],
    refuses: ({ dataType }) => (dataType.startsWith("float") ? undefined : `takes no ${dataType}`),
    zarr: ({ level = 4 }) => [floatpredCodec(), { name: "gzip", configuration: { level } }],
  },
  {
    name: "jpegls",
    hdf5Id: 32018,
    describeZarr: withTolerance,
    describeHdf5: ({ cd_values }) => ({ bitsPerSample: cd_values[4] }),
    layout: "images",
    refuses: refusesImages,
    zarr: () => [jpeglsCodec()],
    hdf5: () => fciDecompFilter(),
  },
  { name: "lerc", describeZarr: withTolerance },
];
