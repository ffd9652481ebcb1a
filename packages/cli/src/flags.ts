// Parsers for the values of flags. commander puts the flag's name in front of their messages.
import { isDataType } from "@scicodecs/containers";
import { type Command, InvalidArgumentError } from "commander";
import type { DataType } from "scicodecs";

const TYPE_ALIASES: Record<string, DataType> = { float: "float32", double: "float64" };
const NUMPY_KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

export function positive(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a number above 0, such as 0.01 or 1e-3.");
}

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range =
      most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

/** `64,64`, `64x64`, `64×64` as `info` prints it, or `(64, 64)` as Python does. */
function lengths(text: string): number[] {
  const parts = text
    .replace(/^[([]|,?\s*[)\]]$/g, "")
    .trim()
    .split(/\s*[,x×\s]\s*/i);
  return parts.map((part) => (/^-?\d{1,15}$/.test(part) ? Number(part) : Number.NaN));
}

export function chunkLengths(text: string): number[] {
  const chunks = lengths(text);
  if (chunks.every((extent) => extent > 0 || extent === -1)) return chunks;
  throw new InvalidArgumentError(
    "Give a length for each axis, such as 64,64,64; -1 is a whole axis.",
  );
}

function shapeLengths(text: string): number[] {
  const shape = lengths(text);
  if (shape.every((extent) => extent >= 0)) return shape;
  throw new InvalidArgumentError(
    "Give a length for each axis, slowest first, such as 100,512,512.",
  );
}

function dataType(text: string): DataType {
  const [, kind, width] = /^<?([iuf])([1248])$/.exec(text) ?? [];
  const name = kind ? `${NUMPY_KINDS[kind]}${8 * Number(width)}` : text.toLowerCase();
  if (isDataType(name)) return name;
  if (Object.hasOwn(TYPE_ALIASES, name)) return TYPE_ALIASES[name];
  throw new InvalidArgumentError("Give a type such as float32, float64, int16 or uint8.");
}

export function withRawFlags(command: Command): Command {
  return command
    .optionsGroup("Raw binary input:")
    .option("--dtype <type>", "the type of its values, such as float32", dataType)
    .option("--shape <lengths>", "such as 100,512,512 (default: one axis)", shapeLengths)
    .option("--offset <bytes>", "the length of a header to skip", integer(0))
    .option("--big-endian", "its most significant bytes come first")
    .option("--fortran-order", "its first axis varies fastest");
}
