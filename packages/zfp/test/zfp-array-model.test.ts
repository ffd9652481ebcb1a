// ZfpArray against a model that knows only zfp.compress and zfp.decompress.
import {
  allocate,
  contiguousStride,
  coordinatesOf,
  copyArray,
  copyValues,
  countValues,
  subArray,
} from "@scicodecs/core/internal";
import { seededRandom } from "@scicodecs/testing";
import { ZfpArray, zfp } from "@scicodecs/zfp";
import fc from "fast-check";
import { expect, test } from "vitest";

const TYPES = "float32 float64 int8 uint8 int16 uint16 int32 uint32 int64 uint64".split(" ");

function randomArray(dataType, shape, seed) {
  const random = seededRandom(seed);
  const data = allocate(dataType, countValues(shape));
  const convert = dataType.endsWith("int64") ? (value) => BigInt(Math.floor(value)) : Number;
  for (let i = 0; i < data.length; i++) data[i] = convert(100 * random());
  return { data, shape, stride: contiguousStride(shape) };
}

function inFortranOrder(array) {
  const stride = contiguousStride(array.shape.toReversed()).reverse();
  const copy = { ...array, data: array.data.slice(), stride };
  copyArray(copy, array);
  return copy;
}

const shapes = fc.oneof(
  ...[700, 70, 26, 13].map((max, axes) =>
    fc.array(fc.integer({ min: 1, max }), { minLength: axes + 1, maxLength: axes + 1 }),
  ),
);
const setups = fc.record({
  dataType: fc.constantFrom(...TYPES),
  shape: shapes,
  extraBits: fc.nat(300),
  seed: fc.nat(),
});
const rateOf = ({ shape, extraBits }) => 4 + extraBits / 4 ** shape.length;
const fractions = fc.array(fc.nat(999), { minLength: 8, maxLength: 8 });
const steps = fc.array(
  fc.tuple(fc.constantFrom("get", "set", "getRegion", "setRegion", "flush"), fractions, fc.nat()),
  { minLength: 5, maxLength: 25 },
);

function regionOf(shape, parts) {
  const start = shape.map((extent, axis) => parts[axis] % extent);
  return [start, shape.map((extent, axis) => 1 + (parts[4 + axis] % (extent - start[axis])))];
}

/** Every value, and the blocks whose values are not yet what their bits say. */
class Model {
  pending = new Set();

  constructor(array, rate) {
    Object.assign(this, { rate, dataType: array.dataType, shape: array.shape });
    this.values = this.coded(array);
    this.grid = this.shape.map((extent) => Math.ceil(extent / 4));
  }

  coded(array) {
    return zfp.decompress(zfp.compress(array, { rate: this.rate }), { dataType: this.dataType });
  }

  box(block) {
    const start = coordinatesOf(block, this.grid).map((at) => 4 * at);
    return [start, start.map((at, axis) => Math.min(4, this.shape[axis] - at))];
  }

  code(block) {
    const values = subArray(this.values, ...this.box(block));
    copyArray(values, this.coded(values));
    this.pending.delete(block);
  }

  write(start, array, codesWholeBlocks) {
    copyArray(subArray(this.values, start, array.shape), array);
    const end = start.map((at, axis) => at + array.shape[axis]);
    for (let block = 0; block < countValues(this.grid); block++) {
      const [first, extents] = this.box(block);
      if (first.some((at, axis) => at >= end[axis] || at + 4 <= start[axis])) continue;
      const whole = first.every((at, axis) => at >= start[axis] && at + extents[axis] <= end[axis]);
      if (whole && codesWholeBlocks) this.code(block);
      else this.pending.add(block);
    }
  }

  flush() {
    for (const block of this.pending) this.code(block);
  }
}

/** With `flushes`, nothing stays pending from one step to the next, so any cache is predictable. */
function follow(setup, actions, { cacheBytes, flushes }) {
  const { dataType, shape, seed } = setup;
  const rate = rateOf(setup);
  const first = { ...randomArray(dataType, shape, seed), dataType };
  const array = ZfpArray.from(first, { rate, cacheBytes });
  const model = new Model(first, rate);
  for (const [action, parts, valueSeed] of actions) {
    const [start, extents] = regionOf(shape, parts);
    const one = shape.map(() => 1);
    if (action === "get") {
      expect(array.get(start)).toBe(subArray(model.values, start, one).data[0]);
    } else if (action === "getRegion") {
      const expected = copyValues(subArray(model.values, start, extents));
      expect(array.getRegion(start, extents).data.join()).toBe(expected.join());
    } else if (action === "set") {
      const value = randomArray(dataType, one, valueSeed);
      array.set(start, value.data[0]);
      model.write(start, value, false);
    } else if (action === "setRegion") {
      const values = randomArray(dataType, extents, valueSeed);
      array.setRegion(start, valueSeed % 2 ? inFortranOrder(values) : values);
      model.write(start, values, true);
    }
    if (action === "flush" || flushes) {
      array.flush();
      model.flush();
    }
    expect(array.stats.pendingBlocks).toBe(model.pending.size);
  }
  expect(array.toArray().data.join()).toBe(model.values.data.join());
  model.flush();
  expect(zfp.decompress(array.toBytes(), { dataType }).data.join()).toBe(model.values.data.join());
}

test("with room for every change, any sequence of calls gives the model's values", () => {
  fc.assert(
    fc.property(setups, steps, (setup, actions) => follow(setup, actions, { cacheBytes: 2 ** 24 })),
    { seed: 1, numRuns: 150 },
  );
});

test("so it does with a cache of a few blocks", () => {
  fc.assert(
    fc.property(setups, steps, fc.nat(20_000), (setup, actions, cacheBytes) =>
      follow(setup, actions, { cacheBytes, flushes: true }),
    ),
    { seed: 2, numRuns: 100 },
  );
});

test("filling by index or by planes, along any axis, gives the bytes of zfp.compress", () => {
  fc.assert(
    fc.property(setups, fc.nat(4), (setup, way) => {
      const { dataType, shape, seed } = setup;
      const source = randomArray(dataType, shape, seed);
      const array = ZfpArray.create({ shape, dataType, rate: rateOf(setup) });
      if (way < shape.length) {
        for (let at = 0; at < shape[way]; at++) {
          const start = shape.map((_, axis) => (axis === way ? at : 0));
          array.setRegion(start, subArray(source, start, shape.with(way, 1)));
        }
      } else {
        for (const [at, value] of source.data.entries()) array.set(coordinatesOf(at, shape), value);
      }
      expect(array.toBytes().join()).toBe(zfp.compress(source, { rate: rateOf(setup) }).join());
    }),
    { seed: 3, numRuns: 100 },
  );
});

test("in every mode, a loaded stream reads as zfp.decompress reads it, and saves unchanged", () => {
  const modes = fc.constantFrom(
    {},
    { tolerance: 2 },
    { precision: 11 },
    { rate: 5.3 },
    { expert: { minbits: 20, maxbits: 90, maxprec: 30, minexp: -9 } },
  );
  fc.assert(
    fc.property(setups, modes, fractions, fc.nat(9000), (setup, mode, parts, cacheBytes) => {
      const { dataType, shape, seed } = setup;
      const bytes = zfp.compress(randomArray(dataType, shape, seed), { ...mode, check: false });
      const expected = zfp.decompress(bytes, { dataType });
      const array = ZfpArray.fromBytes(bytes, { dataType, cacheBytes });
      const region = regionOf(shape, parts);
      expect(array.getRegion(...region).data).toEqual(copyValues(subArray(expected, ...region)));
      const byIndex = expected.data.map((_, at) => array.get(coordinatesOf(at, shape)));
      expect(byIndex.join()).toBe(expected.data.join());
      expect(array.toBytes().join()).toBe(bytes.join());
    }),
    { seed: 4, numRuns: 100 },
  );
});
