import { largestError } from "@scicodecs/samples";
import type { NdArray, TypedArray } from "scicodecs";
import { valuesLike } from "../arrays.js";
import { type Clock, type Trial, trialOf } from "./timing.js";

/** What the last timed calls produced. */
export interface Outcome {
  /** Compressed bytes. */
  size: number;
  /** The largest difference between the decoded values and the array. */
  error: number;
  /** The SHA-256 of the compressed bytes, where they are one run. */
  digest?: string;
}

/** One implementation, holding one array. */
export interface Entrant {
  encode: Trial;
  decode: Trial;
  /** Decoding into an array that is already there. */
  decodeInto?: Trial;
  outcome(): Promise<Outcome>;
}

/** One implementation with its settings: in this process, in Python or in a browser. */
export interface Contender {
  name: string;
  enter(array: NdArray, clock: Clock): Promise<Entrant>;
}

/** A codec as JavaScript calls it. `decode` may return the values in consecutive parts. */
export interface Coder<Packed extends { byteLength: number } = { byteLength: number }> {
  encode(array: NdArray): Packed | Promise<Packed>;
  decode(packed: Packed): Decoded | Promise<Decoded>;
  decodeInto?(packed: Packed, out: TypedArray): unknown;
}

type Decoded = TypedArray | TypedArray[];

function errorOfParts(expected: TypedArray, parts: TypedArray[]): number {
  let start = 0;
  let error = 0;
  for (const part of parts) {
    error = Math.max(error, largestError(expected.subarray(start, start + part.length), part));
    start += part.length;
  }
  return start === expected.length ? error : Number.POSITIVE_INFINITY;
}

async function sha256(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.slice()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A contender that runs in this thread. */
export function javascript<Packed extends { byteLength: number }>(
  coder: Coder<Packed>,
  name = "scicodecs",
): Contender {
  return {
    name,
    async enter(array, clock) {
      let packed = await coder.encode(array);
      let decoded = await coder.decode(packed);
      let out: TypedArray | undefined;
      const decodeInto = () => {
        out ??= valuesLike(array.data, new Uint8Array(array.data.byteLength));
        return coder.decodeInto?.(packed, out);
      };
      return {
        encode: trialOf(async () => {
          packed = await coder.encode(array);
        }, clock),
        decode: trialOf(async () => {
          decoded = await coder.decode(packed);
        }, clock),
        decodeInto: coder.decodeInto && trialOf(decodeInto, clock),
        outcome: async () => ({
          size: packed.byteLength,
          error: Math.max(
            errorOfParts(array.data, Array.isArray(decoded) ? decoded : [decoded]),
            out ? largestError(array.data, out) : 0,
          ),
          digest: packed instanceof Uint8Array ? await sha256(packed) : undefined,
        }),
      };
    },
  };
}

/** Throws unless an error is within its bound. */
export function checkError(error: number, bound: number, what: string): void {
  if (!(error <= bound)) throw new Error(`${what}: an error of ${error} is over ${bound}`);
}
