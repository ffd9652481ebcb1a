import type { NdArray } from "@scicodecs/core";
import { normal, uniformNoise } from "./random.js";

const WAVES = 24;
const LONGEST_WAVELENGTH = 256;
const SHORTEST_WAVELENGTH = 6;
const MEAN = 280;
const LARGEST_AMPLITUDE = 8;

interface Wave {
  amplitude: number;
  phase: number;
  /** The change of phase from one cell to the next, along each axis. */
  steps: number[];
}

function randomWaves(rank: number, uniform: () => number): Wave[] {
  return Array.from({ length: WAVES }, (_, index) => {
    const scale = (SHORTEST_WAVELENGTH / LONGEST_WAVELENGTH) ** (index / (WAVES - 1));
    const direction = Array.from({ length: rank }, () => normal(uniform));
    const step = (2 * Math.PI) / (LONGEST_WAVELENGTH * scale * Math.hypot(...direction));
    return {
      amplitude: LARGEST_AMPLITUDE * scale ** 1.5,
      phase: 2 * Math.PI * uniform(),
      steps: direction.map((component) => component * step),
    };
  });
}

function addWave(row: Float64Array, rowIndex: number, shape: number[], wave: Wave): void {
  let { phase } = wave;
  for (let axis = shape.length - 2, rest = rowIndex; axis >= 0; axis--) {
    phase += (rest % shape[axis]) * wave.steps[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  // cos(a + s) = 2 cos(s) cos(a) - cos(a - s), which saves a cosine for each value.
  const step = wave.steps[shape.length - 1];
  const factor = 2 * Math.cos(step);
  let previous = wave.amplitude * Math.cos(phase - step);
  let current = wave.amplitude * Math.cos(phase);
  for (let x = 0; x < row.length; x++) {
    row[x] += current;
    const next = factor * current - previous;
    previous = current;
    current = next;
  }
}

/**
 * A field like an air temperature in kelvin: plane waves in random directions, from 6 to 256 cells
 * long, the longer the stronger. A seed always gives the same field.
 */
export function smoothField<D extends "float32" | "float64">(
  dataType: D,
  shape: number[],
  seed = 1,
): NdArray<D> {
  const waves = randomWaves(shape.length, uniformNoise(seed));
  const count = shape.reduce((product, extent) => product * extent, 1);
  const data = dataType === "float32" ? new Float32Array(count) : new Float64Array(count);
  const row = new Float64Array(shape[shape.length - 1]);
  for (let rowIndex = 0; rowIndex * row.length < count; rowIndex++) {
    row.fill(MEAN);
    for (const wave of waves) addWave(row, rowIndex, shape, wave);
    data.set(row, rowIndex * row.length);
  }
  return { data, shape: [...shape] } as NdArray<D>;
}
