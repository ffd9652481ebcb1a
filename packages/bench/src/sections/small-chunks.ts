import { smoothField, timestreams, usualStep } from "@scicodecs/samples";
import type { NdArray, ZfpModeOptions } from "scicodecs";
import { flacarray, flacCase } from "../cases/flac.js";
import { zfpy } from "../cases/zfp.js";
import { coderOf, piecewise } from "../measure/coders.js";
import type { Case } from "../measure/compare.js";
import { javascript } from "../measure/contender.js";
import { piecewisePeer, python } from "../peers/python.js";
import { compareCases } from "../section.js";

// Many different chunks: a processor learns the branches of one that is coded again and again.
const CHUNKS = 256;

function zfpChunks(array: NdArray, options: ZfpModeOptions): Case {
  return {
    name: `zfp, 16³ float32 a call, ${options.tolerance ? "lossy" : "reversible"}`,
    array,
    bound: options.tolerance,
    ours: javascript(piecewise(coderOf({ codec: "zfp", options }))),
    peers: [python(piecewisePeer(zfpy(options)))],
  };
}

function flacStreams(type: "int32" | "float32"): Case[] {
  const array = { name: type, ...timestreams(type, [CHUNKS, 1000]) };
  const { recipe, targets: _, ...together } = flacCase(array);
  return [
    { ...together, name: `FLAC, ${CHUNKS} ${type} streams of 1,000 a call` },
    {
      ...together,
      name: `FLAC, one ${type} stream of 1,000 a call`,
      ours: javascript(piecewise(coderOf(recipe))),
      peers: [python(piecewisePeer(flacarray(recipe.options)))],
    },
  ];
}

export default compareCases("Small chunks", () => {
  const { data } = smoothField("float32", [16 * CHUNKS, 16, 16]);
  const cubes = { data, shape: [CHUNKS, 16, 16, 16] };
  return [
    zfpChunks(cubes, { tolerance: usualStep(data) }),
    zfpChunks(cubes, {}),
    ...flacStreams("int32"),
    ...flacStreams("float32"),
  ];
});
