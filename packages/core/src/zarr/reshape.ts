import { CodecError, show } from "../errors.js";
import { contiguousStride, countValues, type StridedArray } from "../nd-array.js";
import { checkInteger, checkObject, checkOptions, type Fields, invalidField } from "../options.js";
import { contiguousValues } from "../strided.js";
import { AxisOrder, codecsBefore } from "./axis-order.js";
import type { ChunkMetadata, RegistryEntry } from "./zarrita.js";

type ShapeRule = (shape: number[], configuration: Fields) => number[];

/** An axis that names input axes must start and end where they do, or it would cut through one. */
function checkNamedAxes(axes: unknown[], input: number[], output: number[]): void {
  let previous = -1;
  axes.forEach((named, axis) => {
    if (!Array.isArray(named) || named.length === 0) return;
    const increasing = named.every((index, i) => index > (i > 0 ? named[i - 1] : previous));
    previous = named.at(-1);
    const aligned =
      countValues(output.slice(0, axis)) === countValues(input.slice(0, named[0])) &&
      countValues(output.slice(axis + 1)) === countValues(input.slice(previous + 1));
    if (increasing && aligned) return;
    throw invalidField(`reshape's shape[${axis}]`, "the input axes at that place, in order", named);
  });
}

/** Each output axis is a length, a list of input axes to merge, or -1 for what remains. */
function reshaped(input: number[], { shape: axes }: Fields): number[] {
  if (!Array.isArray(axes)) throw invalidField("reshape's shape", "an array", axes);
  const output = axes.map((entry: unknown, axis): number => {
    const field = `reshape's shape[${axis}]`;
    if (!Array.isArray(entry)) return entry === -1 ? -1 : checkInteger(entry, field, 1);
    return countValues(entry.map((i) => input[checkInteger(i, field, 0, input.length - 1)]));
  });
  const open = output.indexOf(-1);
  if (open >= 0) output[open] = countValues(input) / -countValues(output);
  const whole = output.every((extent) => Number.isInteger(extent) && extent > 0);
  if (!whole || countValues(output) !== countValues(input)) {
    throw invalidField("reshape's shape", `a shape for a chunk of ${show(input)}`, axes);
  }
  checkNamedAxes(axes, input, output);
  return output;
}

function squeezed(input: number[]): number[] {
  const kept = input.filter((extent) => extent !== 1);
  return kept.length > 0 ? kept : [1];
}

interface Plan {
  order: AxisOrder;
  encoded: ChunkMetadata;
}

function plan(name: string, rule: ShapeRule, configuration: unknown, meta: ChunkMetadata): Plan {
  const codecs = meta.codecs.slice(codecsBefore(name, meta).length + 1);
  if (codecs.some((codec) => codec.name === "transpose")) {
    throw new CodecError(
      "invalid_config",
      `zarrita cannot apply transpose after ${name}; put transpose first`,
    );
  }
  const order = new AxisOrder(name, meta);
  const shape = rule(order.encodedShape, checkObject(configuration, `the ${name} configuration`));
  // Later codecs see only what follows, so that none applies an earlier `transpose` again.
  return { order, encoded: { ...meta, shape, codecs } };
}

function shapeEntry(name: string, rule: ShapeRule, keys: string[]): RegistryEntry {
  return {
    fromConfig(configuration, metadata) {
      const { order, encoded } = plan(name, rule, configuration, metadata);
      return {
        kind: "array_to_array",
        getEncodedMeta: (): ChunkMetadata => encoded,
        encode(chunk: StridedArray): StridedArray {
          checkOptions(configuration, `the ${name} configuration`, keys);
          const data = contiguousValues(order.toEncoded(chunk));
          return { data, shape: encoded.shape, stride: contiguousStride(encoded.shape) };
        },
        decode: (chunk: StridedArray): StridedArray => order.fromEncoded(chunk.data),
      };
    },
  };
}

/** The codecs that bring a chunk of five or more axes within zfp's four. */
export function reshapeEntries(): [string, RegistryEntry][] {
  const squeezeNames = ["zarrs.squeeze", "https://codec.zarrs.dev/array_to_array/squeeze"];
  return [
    ["reshape", shapeEntry("reshape", reshaped, ["shape"])],
    ...squeezeNames.map((name): [string, RegistryEntry] => [name, shapeEntry(name, squeezed, [])]),
  ];
}
