import { cutOut, inCOrder, unravel } from "@scicodecs/containers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ValueScale } from "../src/page/plots/value-scale.js";
import { showValue } from "../src/shared/format.js";
import { HAS_MISSING, HAS_VALUE, product, READ } from "../src/shared/model.js";
import { firstView, isTimestream, wholeView, withRange } from "../src/shared/views.js";
import { render } from "../src/worker/render.js";
import { TileCache } from "../src/worker/tile-cache.js";

const BASE = 2n ** 62n;
const MISSING = BASE + 3n;
const valueAt = (flat) => BASE + BigInt((flat * 7919) % 101);

/** An array in memory that notes what is read of it. */
function arrayOf(shape, chunks, beforeRead = () => {}) {
  const data = new BigInt64Array(product(shape)).map((_, flat) => valueAt(flat));
  const whole = inCOrder(data, shape);
  const origin = shape.map(() => 0);
  const reads = [];
  const read = async (region) => {
    reads.push(region);
    beforeRead(region);
    return cutOut(whole, origin, region, "int64");
  };
  const facts = { path: "/x", dataType: "int64", codecs: [], attributes: { _FillValue: MISSING } };
  return { ...facts, shape, chunks, read, reads, stride: whole.stride };
}

function draw(node, view, pixels, options) {
  const { signal } = new AbortController();
  const usual = { ticket: 1, cache: new TileCache(2 ** 20), lanes: 3, signal, report() {} };
  return render(node, view, { ...usual, pixels, ...options });
}

/** A cell as it should be, from the values one by one. */
function expectedCell({ stride }, { view: { axes, region }, steps, size }, cell) {
  const offsets = unravel(cell, size).map((at, i) => at * steps[i]);
  const first =
    region.start.reduce((sum, at, axis) => sum + at * stride[axis], 0) +
    offsets.reduce((sum, at, i) => sum + at * stride[axes[i]], 0);
  const length = axes.length === 2 ? 1 : Math.min(steps[0], region.shape[axes[0]] - offsets[0]);
  const all = Array.from({ length }, (_, i) => valueAt(first + i * stride[axes[0]]));
  const values = all.filter((value) => value !== MISSING).sort((a, b) => Number(a - b));
  const state = READ | (values.length ? HAS_VALUE : 0) | (values.length < length ? HAS_MISSING : 0);
  return [state, values[0] ?? MISSING, values.at(-1) ?? MISSING];
}

describe("a picture", () => {
  test("holds the array's own values, for any chunks, axes, window and screen", async () => {
    const three = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
    const anyAxes = fc.shuffledSubarray([0, 1, 2], { minLength: 1, maxLength: 2 });
    const check = async (shape, chunks, axes, starts, lengths, pixels) => {
      const node = arrayOf(shape, chunks ?? undefined);
      let view = wholeView(node, axes, [0, 0, 0]);
      for (const axis of shape.keys()) {
        view = withRange(node, view, axis, starts[axis], axes.includes(axis) ? lengths[axis] : 1);
      }
      const { picture, errors } = await draw(node, view, pixels);
      const { states, low, high } = picture;
      expect(errors).toEqual([]);
      expect(Array.from(states, (state, cell) => [state, low[cell], high[cell]])).toEqual(
        Array.from(states, (_, cell) => expectedCell(node, picture, cell)),
      );
    };
    const inputs = [three(1, 30), fc.option(three(1, 9)), anyAxes, three(0, 29), three(1, 40)];
    await fc.assert(fc.asyncProperty(...inputs, three(1, 7), check), { seed: 7, numRuns: 300 });
  });

  test("loses only the chunk that fails", async () => {
    const node = arrayOf([64], [4], ({ start: [first], shape: [length] }) => {
      if (first <= 9 && first + length > 9) throw new Error("damaged");
    });
    const { picture, errors } = await draw(node, wholeView(node, [0], [0]), [64]);
    expect(errors).toEqual(["damaged"]);
    expect([...picture.states.keys()].filter((i) => !picture.states[i])).toEqual([8, 9, 10, 11]);
  });

  test("stops reading when it is stale", async () => {
    const stale = new AbortController();
    const node = arrayOf([4096], [1], () => stale.abort());
    const { signal } = stale;
    expect(await draw(node, wholeView(node, [0], [0]), [64], { signal })).toBeUndefined();
    expect(node.reads).toHaveLength(1);
  });

  test("takes the next slice of a chunk from the cache, unless that is full", async () => {
    const readsWith = async (bytes) => {
      const [node, cache] = [arrayOf([4, 8, 8], [4, 8, 8]), new TileCache(bytes)];
      for (const z of [0, 1])
        await draw(node, wholeView(node, [1, 2], [z, 0, 0]), [8, 8], { cache });
      return node.reads.length;
    };
    expect([await readsWith(2048), await readsWith(2047)]).toEqual([1, 2]);
  });
});

test.each([
  { shape: [721, 1440], grain: [100, 100], expected: [721, 1440] },
  { shape: [32768, 32768], grain: [512, 512], expected: [2048, 2048] },
  { shape: [2 ** 40], grain: [2 ** 19], expected: [2 ** 22] },
  { shape: [2 ** 30], grain: [2 ** 28], expected: [2 ** 28] },
])("$shape in chunks of $grain opens on $expected", (layout) => {
  const view = firstView(
    layout,
    [...layout.shape.keys()],
    layout.shape.map(() => 0),
  );
  expect(view.region.shape).toEqual(layout.expected);
});

test.each([
  [[1, 500, 1], "zfp", true],
  [[12, 38400], "gzip", true],
  [[100, 200], "flac-array", true],
  [[54, 18, 432], "zfp", false],
])("%j in %s is taken for timestreams: %s", (shape, codec, expected) => {
  expect(isTimestream({ shape, codecNames: [codec] })).toBe(expected);
});

describe("a value scale", () => {
  const labels = (scale) => scale.ticks(2).flatMap(({ at, label }) => [at, label]);

  test("tells neighbouring 64-bit integers apart", () => {
    const scale = new ValueScale(BASE + 1n, BASE + 3n, "int64");
    expect(scale.fraction(BASE + 2n)).toBe(0.5);
    expect(scale.title("")).toBe("counted from 4611686018427387905");
    expect(labels(scale)).toEqual([0, "+0", 0.5, "+1", 1, "+2"]);
  });

  test("labels tiny, huge and constant ranges", () => {
    expect(labels(new ValueScale(-1e-21, 1e-21, "float64"))).toContain("-1e-21");
    expect(new ValueScale(-1.7e308, 1.7e308, "float64").fraction(0)).toBe(0.5);
    expect(labels(new ValueScale(7, 7, "int8"))).toEqual([0.5, "7"]);
  });
});

test("a value is shown in the fewest digits that name it", () => {
  expect(showValue(Math.fround(0.1), "float32")).toBe("0.1");
  expect(showValue(Math.fround(0.1), "float64")).toBe("0.10000000149011612");
});
