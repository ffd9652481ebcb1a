// Compressors of bytes, which take any array and keep it exactly.
import { bitshuffleFilter, bloscFilter, lz4Filter, zstdFilter } from "scicodecs/h5wasm";
import { bitshuffleCodec, lz4h5Codec } from "scicodecs/zarr";
import { bytesPerValue } from "../values.js";
import { BYTES, type CodecEntry, zstdCodec } from "./entry.js";

const BLOSC_COMPRESSORS = ["blosclz", "lz4", "lz4hc", "snappy", "zlib", "zstd"];
const BLOSC_SHUFFLES = ["noshuffle", "shuffle", "bitshuffle"];

export const generalEntries: CodecEntry[] = [
  {
    name: "bitshuffle",
    hdf5Id: 32008,
    describeHdf5: ({ cd_values: [, , , blocksize, kind, level] }) => ({
      cname: { 2: "lz4", 3: "zstd" }[kind] ?? "none",
      level: kind === 3 ? level : undefined,
      blocksize: blocksize || undefined,
    }),
    settings: ["compressor", "level"],
    levels: [0, 22],
    refuses: (_, { compressor, level }) =>
      level !== undefined && compressor !== "zstd"
        ? "takes --level only with --compressor zstd"
        : undefined,
    zarr: ({ compressor, level }) => [
      bitshuffleCodec(),
      compressor === "zstd" ? zstdCodec(level) : lz4h5Codec(),
    ],
    hdf5: ({ compressor, level }) => bitshuffleFilter({ cname: compressor, clevel: level }),
    trials: () => [{}, { compressor: "zstd" }],
  },
  {
    name: "blosc",
    hdf5Id: 32001,
    describeZarr: ({ cname, clevel, shuffle }) => ({
      cname,
      level: clevel,
      shuffle: BLOSC_SHUFFLES[Number(shuffle)] ?? shuffle,
    }),
    describeHdf5: ({ cd_values: [, , , , level = 5, shuffle = 1, kind = 0] }) => ({
      cname: BLOSC_COMPRESSORS[kind],
      level,
      shuffle: BLOSC_SHUFFLES[shuffle],
    }),
    settings: ["compressor", "level"],
    levels: [0, 9],
    zarr({ compressor: cname = "lz4", level: clevel = 5 }, { dataType }) {
      const layout = { shuffle: "shuffle", typesize: bytesPerValue(dataType), blocksize: 0 };
      return [BYTES, { name: "blosc", configuration: { cname, clevel, ...layout } }];
    },
    hdf5: ({ compressor, level }) => bloscFilter({ cname: compressor, clevel: level }),
    trials: () => [{}, { compressor: "zstd" }],
  },
  {
    name: "lz4",
    zarrNames: ["lz4", "lz4h5"],
    hdf5Id: 32004,
    describeHdf5: ({ cd_values: [blocksize] }) => ({ blocksize: blocksize || undefined }),
    zarr: () => [BYTES, lz4h5Codec()],
    hdf5: () => lz4Filter(),
  },
  {
    name: "zstd",
    hdf5Id: 32015,
    describeZarr: ({ level, checksum }) => ({ level, checksum: checksum || undefined }),
    describeHdf5: ({ cd_values: [level = 3] }) => ({ level: level | 0 }),
    settings: ["level"],
    levels: [0, 22],
    zarr: ({ level }) => [BYTES, zstdCodec(level)],
    hdf5: ({ level }) => zstdFilter({ clevel: level }),
  },
  {
    name: "gzip",
    hdf5Id: 1,
    describeHdf5: ({ cd_values: [level] }) => ({ level }),
    settings: ["level"],
    levels: [0, 9],
    checksummed: true,
    zarr: ({ level = 4 }) => [BYTES, { name: "gzip", configuration: { level } }],
    hdf5: ({ level = 4 }) => ({ compression: 1, compression_opts: [level] }),
  },
];
