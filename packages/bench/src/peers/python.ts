import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { dataTypeOf } from "@scicodecs/samples";
import { bytesOf } from "../arrays.js";
import type { Contender } from "../measure/contender.js";
import { once, scratchFolder } from "../resources.js";
import { pythonWith } from "./python-process.js";

export interface PythonPeer {
  name: string;
  /** From PyPI, at the versions in fixtures/requirements.txt. The default is `name`. */
  packages?: string[];
  /**
   * Defines `encode(array)`, `decode(packed)` and, unless it is `len`, `size(packed)`.
   * It can use `np`, `options`, and the array's `shape` and `dtype`.
   */
  source: string;
  options?: object;
}

const arrayFile = once(() => join(scratchFolder(), "array"));

/** A native library, which times itself inside Python on one thread. */
export function python({ name, packages = [name], source, options = {} }: PythonPeer): Contender {
  return {
    name,
    async enter(array, clock) {
      const ask = await pythonWith(packages);
      const path = arrayFile();
      writeFileSync(path, bytesOf(array.data));
      const layout = { path, dataType: dataTypeOf(array.data), shape: array.shape };
      await ask({ action: "enter", name, source, options, clock, ...layout });
      return {
        encode: (calls) => ask({ action: "time", name, work: "encode", calls }),
        decode: (calls) => ask({ action: "time", name, work: "decode", calls }),
        outcome: () => ask({ action: "outcome", name }),
      };
    },
  };
}

const PIECEWISE = `
encode_one, decode_one, size_of_one = encode, decode, size
def encode(array): return [encode_one(piece) for piece in array]
def decode(packed): return [decode_one(piece) for piece in packed]
def size(packed): return sum(map(size_of_one, packed))
`;

/** One call for each array along the first axis. */
export function piecewisePeer(peer: PythonPeer): PythonPeer {
  return { ...peer, source: peer.source + PIECEWISE };
}
