// What the encoder must make sure of, and what it reports when it cannot.
import { valueBits } from "./settings";

export enum Fault {
  None,
  NonFinite,
  OverTolerance,
  /** A finite value would decode as an infinity or a NaN. */
  FloatOverflow,
  /** The transform wraps around on integers this wide. */
  IntegerOverflow,
}

/** Whether to look for faults at all. Without it, the bytes are libzfp's whatever they decode to. */
export let checked: bool = false;
/** The error allowed in the stream's own type, or 0 if none is promised. */
export let tolerance: f64 = 0;
/** Blocks whose biased exponent is at least this must be verified. Integers count as 0. */
export let firstSuspectExponent: i32 = 0;
/** The one biased exponent at which a block keeps so few planes that it may decode wrapped around. */
export let wrappingExponent: i32 = 0;
/** At that exponent, the least magnitude that can, as a float's top word. */
export let firstWrapping: i32 = 0;

export function setChecks(
  on: bool,
  allowed: f64,
  firstSuspect: i32,
  wrapsAt: i32,
  wrapsFrom: f64,
): void {
  checked = on;
  tolerance = allowed;
  firstSuspectExponent = firstSuspect;
  wrappingExponent = wrapsAt;
  firstWrapping =
    valueBits === 32 ? reinterpret<i32>(<f32>wrapsFrom) : <i32>(reinterpret<u64>(wrapsFrom) >> 32);
}

export let fault: Fault = Fault.None;
/** The value at fault, counted in the blocks of the batch or, once that has failed, of the slab. */
export let faultIndex: u32 = 0;
export let faultError: f64 = 0;

export function setFault(kind: Fault, index: u32, error: f64): void {
  fault = kind;
  faultIndex = index;
  faultError = error;
}
