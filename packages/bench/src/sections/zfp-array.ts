import { largestError, smoothField } from "@scicodecs/samples";
import { type NdArray, ZfpArray, type ZfpModeOptions, zfp } from "scicodecs";
import { repeated } from "../arrays.js";
import { checkError } from "../measure/contender.js";
import { heavy, type Pace, raceHere } from "../measure/timing.js";
import { atMost, type Cell, milliseconds, percent, whole } from "../report/table.js";
import type { Section } from "../section.js";

const MODES: Record<string, ZfpModeOptions> = {
  "fixed rate": { rate: 8 },
  tolerance: { tolerance: 0.01 },
};
const AXES = [0, 1, 2];
const BLOCK = 4;
// Less than a plane's blocks, so that no read is served from the one before.
const CACHE_BYTES = 2 ** 16;

function planeOf(cube: Float32Array, edge: number, axis: number, index: number): Float32Array {
  const strides = [edge * edge, edge, 1];
  const [rowStep, columnStep] = strides.filter((_, other) => other !== axis);
  return new Float32Array(edge * edge).map(
    (_, at) =>
      cube[index * strides[axis] + Math.floor(at / edge) * rowStep + (at % edge) * columnStep],
  );
}

async function rowsOf(name: string, cube: NdArray, pace: Pace): Promise<Cell[][]> {
  const [edge] = cube.shape;
  const index = edge / 2 + 1;
  const bytes = zfp.compress(cube, MODES[name]);
  const volume = ZfpArray.fromBytes(bytes, { cacheBytes: CACHE_BYTES });
  const out = new Float32Array(cube.data.length);
  const planes = AXES.map((axis) => () => {
    const start = AXES.map((other) => (other === axis ? index : 0));
    const shape = AXES.map((other) => (other === axis ? 1 : edge));
    return volume.getRegion(start, shape).data;
  });
  const [all, ...seconds] = await raceHere([() => zfp.decompress(bytes, { out }), ...planes], pace);
  return AXES.map((axis) => {
    const before = volume.stats.blocksDecoded;
    checkError(largestError(planeOf(out, edge, axis, index), planes[axis]()), 0, name);
    return [
      `${name}, across axis ${axis}`,
      milliseconds(seconds[axis]),
      milliseconds(all),
      percent(seconds[axis] / all),
      atMost(volume.stats.blocksDecoded - before, (edge / BLOCK) ** 2, whole),
    ];
  });
}

export default {
  title: "One plane of a ZfpArray",
  async run({ pace, quick, wants }) {
    const edge = quick ? 128 : 512;
    const cube = repeated(smoothField("float32", [16, edge, edge]), edge / 16);
    const rows: Cell[][] = [];
    for (const name of Object.keys(MODES).filter(wants)) {
      rows.push(...(await rowsOf(name, cube, heavy(pace))));
    }
    return {
      columns: ["Case", "Plane", "Whole volume", "Share of the time", "Blocks decoded"],
      rows,
      notes: [`A float32 volume of ${edge}³. The target is the number of blocks in the plane.`],
    };
  },
} satisfies Section;
