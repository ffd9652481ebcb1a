// The figures under "Repeated partial writes" in docs/guarantees.md.
import { largestError } from "@scicodecs/testing";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { accuracy, stored } from "./zarr-support.js";

const TOLERANCE = 0.01;
const SIDE = 32;
const PLANE = SIDE * SIDE;

let state = 1;
function noise() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

const data = Float32Array.from({ length: SIDE * PLANE }, (_, i) => {
  const [z, y, x] = [i >> 10, (i >> 5) & 31, i & 31];
  return 280 + 10 * Math.sin(x / 5) * Math.cos(y / 7) + 3 * Math.sin(z / 4) + noise();
});

const planes = (first, count) => ({
  data: data.subarray(first * PLANE, (first + count) * PLANE),
  shape: [count, SIDE, SIDE],
  stride: [PLANE, SIDE, 1],
});

const write = (array, first, source) =>
  zarr.set(array, [zarr.slice(first, first + source.shape[0]), null, null], source);

/** In tolerances, outside the planes that `skipped` names. */
async function errorOf(array, skipped = [0, 0]) {
  const back = (await zarr.get(array)).data;
  back.set(planes(...skipped).data, skipped[0] * PLANE);
  return largestError(data, back) / TOLERANCE;
}

const written = async () => (await stored(planes(0, SIDE), [accuracy(TOLERANCE)])).array;

test.each([
  [SIDE, 0.18],
  [4, 0.18],
  [1, 0.5],
])("a chunk written %d planes at a time is off by %d tolerances", async (count, expected) => {
  const zeros = { ...planes(0, SIDE), data: new Float32Array(data.length) };
  const { array } = await stored(zeros, [accuracy(TOLERANCE)]);
  for (let z = 0; z < SIDE; z += count) await write(array, z, planes(z, count));
  expect(await errorOf(array)).toBeCloseTo(expected, 2);
});

test("new values in one plane make the rest of its blocks drift", async () => {
  const array = await written();
  const errors = [];
  for (let writes = 1; writes <= 1000; writes++) {
    const plane = planes(5, 1);
    await write(array, 5, { ...plane, data: plane.data.map((value) => value + noise()) });
    if ([10, 100, 1000].includes(writes)) errors.push(await errorOf(array, [5, 1]));
  }
  expect(errors.map((error) => Number(error.toPrecision(2)))).toEqual([0.54, 4.3, 38]);
  expect(await errorOf(array, [4, 4])).toBeCloseTo(0.18, 2);
});
