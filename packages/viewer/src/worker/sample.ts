import {
  type Container,
  type FolderEntry,
  inCOrder,
  type Lister,
  openZarr,
} from "@scicodecs/containers";
import { smoothField, timestreams } from "@scicodecs/samples";
import { FlacArray, type NdArray, register } from "scicodecs";
import { flacArrayCodec, writeFlacArray, zfpCodec } from "scicodecs/zarr";
import * as zarr from "zarrita";

type Store = Map<string, Uint8Array>;

interface Settings {
  chunkShape: number[];
  fillValue: number;
  codecs: zarr.CodecMetadata[];
  dimensionNames: string[];
  attributes: Record<string, string>;
}

const [DAYS, ROWS, COLUMNS] = [6, 300, 600];
const SHORE = 287;

/** Warm at the equator, and NaN wherever a second field stands above the shore. */
function seaTemperature(): NdArray<"float32"> {
  const field = smoothField("float32", [DAYS, ROWS, COLUMNS], 3);
  const height = smoothField("float32", [ROWS, COLUMNS], 11).data;
  for (let i = 0; i < field.data.length; i++) {
    const warmth = Math.sin((Math.PI * (Math.floor(i / COLUMNS) % ROWS)) / ROWS);
    const isLand = height[i % height.length] > SHORE;
    field.data[i] = isLand ? Number.NaN : 279 + 18 * warmth + (field.data[i] - 280) / 3;
  }
  return field;
}

function streamsWithGap(): NdArray<"float32"> {
  const streams = timestreams("float32", [8, 40_000]);
  streams.data.fill(Number.NaN, 24_000, 25_500);
  return streams;
}

function listerOf(store: Store): Lister {
  return async (path) => {
    const prefix = path.replace(/\/?$/, "/");
    const entries = new Map<string, FolderEntry>();
    for (const [key, { length }] of store) {
      if (!key.startsWith(prefix)) continue;
      const [name, below] = key.slice(prefix.length).split("/");
      entries.set(name, { name, size: below ? undefined : length });
    }
    return [...entries.values()];
  };
}

/** A Zarr store in memory, written with our codecs and read back like any other. */
export async function openSample(): Promise<Container> {
  register(zarr.registry);
  const store: Store = new Map();
  const root = await zarr.create(store, {
    attributes: { title: "Generated in this browser; nothing in it was measured" },
  });
  const write = async (name: string, { data, shape }: NdArray<"float32">, settings: Settings) => {
    const array = await zarr.create(root.resolve(name), { ...settings, shape, dtype: "float32" });
    await zarr.set(array, null, { ...inCOrder(data, shape), data });
  };

  await write("sea_temperature", seaTemperature(), {
    chunkShape: [1, 300, 300],
    fillValue: Number.NaN,
    codecs: [zfpCodec({ tolerance: 0.05, masked: true })],
    dimensionNames: ["day", "y", "x"],
    attributes: { long_name: "Sea surface temperature, missing over land", units: "K" },
  });
  await write("air_temperature", smoothField("float32", [64, 96, 128], 5), {
    chunkShape: [32, 32, 64],
    fillValue: 0,
    codecs: [zfpCodec({ tolerance: 0.01 })],
    dimensionNames: ["z", "y", "x"],
    attributes: { long_name: "A volume of air", units: "K" },
  });
  await write("detector_signal", streamsWithGap(), {
    chunkShape: [1, 20_000],
    fillValue: Number.NaN,
    codecs: [flacArrayCodec({ quanta: 0.01 })],
    dimensionNames: ["detector", "sample"],
    attributes: { long_name: "Timestreams; the first has a gap", units: "mV" },
  });
  const counts = await zarr.create(root.resolve("detector_counts"), {
    attributes: { long_name: "64-bit counts in a flacarray group" },
  });
  await writeFlacArray(counts, FlacArray.from(timestreams("int64", [4, 20_000], 2)));
  return openZarr(store, listerOf(store));
}
