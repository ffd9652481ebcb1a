import { usualStep } from "@scicodecs/samples";
import { flacArrayCodec, zfpCodec } from "scicodecs/zarr";
import * as zarr from "zarrita";
import { chunksWithin, isComplete, type NamedArray } from "../arrays.js";
import { flacCases } from "../cases/flac.js";
import type { Case } from "../measure/compare.js";
import { type Contender, javascript } from "../measure/contender.js";
import { RAW, type ZarrLayout, zarrCoder } from "../measure/zarr-coder.js";
import { importNdImageCodecs, ND_NAME } from "../peers/nd-image-codecs.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const STORE = `
import warnings, zarr
warnings.simplefilter("ignore")
zarr.config.set({"async.concurrency": 1, "threading.max_workers": 1})
def size(packed): return sum(map(len, packed[0].values()))
`;

const ZARR_WITH_ZFPY = `${STORE}
from zarr.codecs.numcodecs import ZFPY
def encode(array):
    store = {}
    stored = zarr.create_array(
        store, shape=shape, dtype=dtype, chunks=options["chunkShape"], compressors=None,
        serializer=ZFPY(mode=4, tolerance=options["tolerance"]))
    stored[...] = array
    return store, stored
def decode(packed): return packed[1][...]
`;

const ZARR_WITH_FLACARRAY = `${STORE}
from flacarray.zarr import read_array, write_array
def encode(array):
    store = {}
    group = zarr.create_group(store)
    write_array(array, group, **options)
    return store, group
def decode(packed): return read_array(packed[1])
`;

const uncompressed = (chunkShape: number[]): Contender =>
  javascript(zarrCoder({ chunkShape, codecs: [RAW] }), "No codec");

/** Under its older name, so that it and our `zfp` can share zarrita's one registry. */
function ndImageCodecs({ chunkShape, codecs: [codec] }: ZarrLayout): Contender {
  const name = "nd_zfp";
  return {
    name: ND_NAME,
    async enter(array, clock) {
      const entries = new Map();
      (await importNdImageCodecs()).registerZarritaCodecs(entries);
      zarr.registry.set(name, entries.get(name));
      return javascript(zarrCoder({ chunkShape, codecs: [{ ...codec, name }] })).enter(
        array,
        clock,
      );
    },
  };
}

function zfpCase(array: NamedArray): Case {
  const tolerance = usualStep(array.data);
  const chunkShape = chunksWithin(array, [64, 64, 64]);
  const layout = { chunkShape, codecs: [zfpCodec({ tolerance })] };
  const packages = ["zarr", "numcodecs", "zfpy"];
  const options = { chunkShape, tolerance };
  return {
    name: `zfp, ${array.name}, lossy`,
    array,
    bound: tolerance,
    ours: javascript(zarrCoder(layout)),
    peers: [
      python({ name: "zarr-python", packages, source: ZARR_WITH_ZFPY, options }),
      uncompressed(chunkShape),
      ndImageCodecs(layout),
    ],
  };
}

function flacCase({ name, array, bound, recipe }: ReturnType<typeof flacCases>[number]): Case {
  const { options } = recipe;
  const chunkShape = chunksWithin(array, [Math.ceil(2 ** 18 / (array.shape.at(-1) ?? 1)), 2 ** 18]);
  const packages = ["zarr", "flacarray"];
  return {
    name: `flac-array, ${name}`,
    array,
    bound,
    ours: javascript(zarrCoder({ chunkShape, codecs: [flacArrayCodec(options)] })),
    peers: [
      python({ name: "zarr-python", packages, source: ZARR_WITH_FLACARRAY, options }),
      uncompressed(chunkShape),
    ],
  };
}

export default compareCases("Through zarr.get and zarr.set", (inputs) => [
  ...inputs
    .fields()
    .filter((array) => array.shape.length === 3 && isComplete(array))
    .map(zfpCase),
  ...flacCases(inputs).map(flacCase),
]);
