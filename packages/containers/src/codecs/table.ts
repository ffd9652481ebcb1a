import { flacArrayFilter, readFlacArrayFilter } from "scicodecs/h5wasm";
import { flacArrayCodec } from "scicodecs/zarr";
import { BYTES, type CodecEntry, isLossy } from "./entry.js";
import { generalEntries } from "./general.js";
import { imagecodecsEntries } from "./imagecodecs.js";
import { pcodecEntry } from "./pcodec.js";
import { zfpEntries } from "./zfp.js";

const flacArray: CodecEntry = {
  name: "flac-array",
  hdf5Id: 47011,
  describeZarr: ({ format: _format, ...settings }) => settings,
  describeHdf5(filter) {
    const { fillValue, ...settings } = readFlacArrayFilter({ filters: [filter] }) ?? {};
    return fillValue ? { ...settings, fillValue } : settings;
  },
  settings: ["quanta", "precision", "level"],
  levels: [0, 8],
  layout: "streams",
  keepsMissing: true,
  checksummed: true,
  refuses({ dataType }, settings) {
    if (dataType === "float16") return "takes no float16";
    const needsStep = dataType.startsWith("float") && !isLossy(settings);
    return needsStep ? "needs --quanta or --precision for floats" : undefined;
  },
  zarr: (settings) => [flacArrayCodec(settings)],
  hdf5: (settings, { missing = 0 }) => flacArrayFilter({ ...settings, fillValue: Number(missing) }),
  trials: (errors, dataType) =>
    dataType.startsWith("float") ? errors.map((error) => ({ quanta: 2 * error })) : [{}],
};

/** Every codec. One without `zarr` and `hdf5` is only read. */
export const CODECS: readonly CodecEntry[] = [
  ...zfpEntries,
  flacArray,
  {
    name: "flacarray-group",
    settings: flacArray.settings,
    levels: flacArray.levels,
    layout: "streams",
    checksummed: true,
    writesGroup: true,
    refuses: flacArray.refuses,
  },
  pcodecEntry,
  ...imagecodecsEntries,
  ...generalEntries,
  { name: "flac" },
  { name: "none", zarr: () => [BYTES], hdf5: () => ({}), trials: () => [] },
  { name: "shuffle", hdf5Id: 2, describeHdf5: () => ({}) },
  { name: "crc32c", checksummed: true },
  { name: "zlib", checksummed: true },
  { name: "fletcher32", hdf5Id: 3, checksummed: true },
  { name: "nbit", hdf5Id: 5, describeHdf5: () => ({}) },
  { name: "scaleoffset", hdf5Id: 6, describeHdf5: ({ cd_values }) => ({ factor: cd_values[1] }) },
];
