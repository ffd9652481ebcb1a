import { zfp } from "scicodecs";
import { javascript } from "../measure/contender.js";
import { compareCases } from "../section.js";
import { zfpCases } from "./zfp.js";

// A new array costs a page fault for each 4 KiB, unless the allocator has kept a dead array's pages.
// NumPy's are freed at once and reused, JavaScript's only when collected. `out` takes that away.
export default compareCases("zfp, decoded into the caller's buffer", (inputs) =>
  zfpCases(inputs)
    .filter(({ array }) => array.shape.length === 3)
    .map((entry) => {
      const out = entry.array.data.slice().fill(0 as never);
      const ours = javascript({
        encode: (array) => zfp.compress(array, entry.recipe.options),
        decode: (bytes: Uint8Array) => zfp.decompress(bytes, { out }).data,
      });
      return { ...entry, ours, peers: entry.peers.slice(0, 1), targets: undefined };
    }),
);
