// The compressors that we only read, timed on the chunks that hdf5plugin writes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { blosc } from "scicodecs/blosc";
import type { NamedArray } from "../arrays.js";
import { byteCoder } from "../measure/byte-coder.js";
import { asError } from "../measure/compare.js";
import { checkError } from "../measure/contender.js";
import { onOneCore } from "../measure/one-core.js";
import { type Pace, race } from "../measure/timing.js";
import { ONE_CHUNK } from "../peers/hdf5plugin.js";
import { python } from "../peers/python.js";
import { atLeast, type Cell, times, whole } from "../report/table.js";
import { progress, scratchFolder } from "../resources.js";
import { type Section, Unavailable } from "../section.js";

/** zlib is read by a library, so it has no target. */
const TARGETS = { blosclz: 0.7, snappy: 0.7, zlib: undefined };

// The file is left empty where Blosc gave up, and HDF5 stored the chunk without it.
const SAVING = `${ONE_CHUNK}
write = encode
def encode(array):
    skipped, chunk = write(array).id.read_direct_chunk((0,) * len(shape))
    with open(options["path"], "wb") as saved: saved.write(b"" if skipped else chunk)
    return dataset
`;

async function timeReading(array: NamedArray, cname: string, pace: Pace): Promise<number[]> {
  const path = join(scratchFolder(), "chunk");
  const options = { filter: "Blosc", settings: { cname }, path };
  const peer = await python({
    name: "hdf5plugin",
    packages: ["h5py", "hdf5plugin"],
    source: SAVING,
    options,
  })
    .enter(array, pace.clock)
    .catch((error: unknown) => Promise.reject(new Unavailable(asError(error).message)));
  const chunk = readFileSync(path);
  if (chunk.length === 0) return [];
  const ours = await byteCoder(array, () => chunk, blosc.decompress).enter(array, pace.clock);
  const seconds = await onOneCore(() => race([ours.decode, peer.decode], pace));
  checkError((await ours.outcome()).error, 0, array.name);
  return seconds.map((taken) => array.data.byteLength / 1e6 / taken);
}

export default {
  title: "Blosc's other compressors, decoded",
  async run({ inputs, pace, wants }) {
    const rows: Cell[][] = [];
    for (const [cname, target] of Object.entries(TARGETS)) {
      for (const array of inputs.all()) {
        const name = `${array.name}, ${cname}`;
        if (!wants(name)) continue;
        progress(`Blosc: ${name}`);
        const [ours, peer] = await timeReading(array, cname, pace);
        if (ours) rows.push([name, whole(ours), whole(peer), atLeast(ours / peer, target, times)]);
      }
    }
    return { columns: ["Case", "MB/s", "hdf5plugin", "Ratio"], rows };
  },
} satisfies Section;
