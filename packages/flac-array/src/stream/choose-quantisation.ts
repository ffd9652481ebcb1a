import { CodecError, checkNonNegative, checkPositive } from "@scicodecs/core/internal";
import { type Quantisation, stepOf } from "./quantisation.js";
import { type Floats, type Summary, summarise } from "./summary.js";

/** The quantum itself, or the decimal digits by which it lies below the standard deviation. */
export type QuantumRule =
  | {
      quanta: number;
      /** The decoded values may be encoded again, beside new ones, and must not drift. */
      rewritable?: boolean;
    }
  | { precision: number };

interface FloatType {
  isSingle: boolean;
  round(value: number): number;
  /** Integers stay below this in magnitude. */
  integerLimit: number;
  /** Beyond this many quanta from the offset, the type's rounding is a fair part of a quantum. */
  exactQuanta: number;
  /** Quanta lie between this and its inverse, so that they and their gains are normal numbers. */
  smallestQuantum: number;
}

const FLOAT32: FloatType = {
  isSingle: true,
  round: Math.fround,
  integerLimit: 2 ** 31 - 1,
  exactQuanta: 2 ** 20,
  smallestQuantum: 2 ** -126,
};

const FLOAT64: FloatType = {
  isSingle: false,
  round: (value) => value,
  integerLimit: 2 ** 63,
  exactQuanta: 2 ** 49,
  smallestQuantum: 2 ** -1022,
};

/** Roughly where the offset should lie. */
function preferredOffset(summary: Summary, quantum: number, type: FloatType): number {
  const { least, greatest } = summary;
  // Runs of zeros cost nothing if they stay zeros.
  const mean = summary.hasManyZeros ? 0 : summary.mean;
  const span = (greatest - least) / quantum;
  // With no negative integers, the high channel is all zeros and costs nothing.
  if (!type.isSingle && span < 2 ** 31 - 2) return least;
  // Predictors have no constant term, so they do best on integers that average zero.
  if (span < type.exactQuanta) return mean;
  // No value is further from this offset than from zero, so none is rounded more than its own size asks.
  return Math.max(Math.min(2 * greatest, 0), Math.min(mean, Math.max(2 * least, 0)));
}

/** The quantisation whose offset is the multiple of the quantum nearest `target`, if all values fit. */
function tryOffset(
  target: number,
  { least, greatest }: Summary,
  quantum: number,
  { isSingle, round, integerLimit }: FloatType,
): Quantisation | undefined {
  const gain = round(1 / quantum);
  const step = stepOf(gain, isSingle);
  // Rounded as decoding rounds it, so that a zero comes back as zero.
  const multiple = round(step * round(Math.round(target / step)));
  const offset = Number.isFinite(multiple) ? multiple : round(target);
  const fits = (value: number): boolean => {
    const scaled = (value - offset) * (1 / step);
    const integer = Math.sign(scaled) * Math.round(Math.abs(scaled));
    const decoded = round(offset + round(step * round(integer)));
    return Math.abs(integer) < integerLimit && Number.isFinite(decoded);
  };
  return fits(least) && fits(greatest) ? { offset, gain } : undefined;
}

function tryQuantum(summary: Summary, quantum: number, type: FloatType): Quantisation | undefined {
  if (!(quantum >= type.smallestQuantum)) return undefined;
  return (
    tryOffset(preferredOffset(summary, quantum, type), summary, quantum, type) ??
    tryOffset(summary.least / 2 + summary.greatest / 2, summary, quantum, type)
  );
}

/** Where the type's rounding nears a quantum, each new offset would move values, so none is used. */
function trySteadyOffset(summary: Summary, quantum: number, type: FloatType) {
  const largest = Math.max(-summary.least, summary.greatest);
  const isNeeded = largest > 2 * type.exactQuanta * quantum && quantum >= type.smallestQuantum;
  return isNeeded ? tryOffset(0, summary, quantum, type) : undefined;
}

/** To three digits, rounded up. Undefined if values lie so near the type's largest that none fits. */
function smallestQuantumFor(summary: Summary, type: FloatType): number | undefined {
  const reach = summary.greatest / 2 - summary.least / 2;
  const bound = Math.max(reach / type.integerLimit, type.smallestQuantum);
  const [digits, exponent] = bound.toExponential(2).replace(".", "").split("e").map(Number);
  for (let tried = digits; tried <= 4 * digits; tried++) {
    const quantum = Number(`${tried}e${exponent - 2}`);
    if (tryQuantum(summary, quantum, type)) return quantum;
  }
  return undefined;
}

function overflow(summary: Summary, quantum: number, type: FloatType): CodecError {
  const values = `values from ${summary.least} to ${summary.greatest}`;
  const smallest = smallestQuantumFor(summary, type);
  const fault =
    smallest === undefined || smallest < quantum
      ? `would round past the largest float${type.isSingle ? 32 : 64}; mask them or scale them down`
      : `overflow ${type.isSingle ? 32 : 64}-bit integers; the smallest quantum that fits is ${smallest}`;
  return new CodecError("unsupported_data", `in quanta of ${quantum}, ${values} ${fault}`);
}

function quantumOf(rule: QuantumRule, deviation: number): number {
  if ("quanta" in rule) return checkPositive(rule.quanta, "quanta");
  return deviation / 10 ** checkNonNegative(rule.precision, "precision");
}

/** The offset and gain for a stream of floats. Refuses values that are not finite or do not fit. */
export function chooseQuantisation(values: Floats, rule: QuantumRule): Quantisation {
  if (values.length === 0) return { offset: 0, gain: 1 };
  const type = values.BYTES_PER_ELEMENT === 4 ? FLOAT32 : FLOAT64;
  const summary = summarise(values, "precision" in rule);
  const quantum = Math.min(quantumOf(rule, summary.deviation), 1 / type.smallestQuantum);
  // The one offset that need not be a multiple of the quantum: it makes a constant exact.
  if (summary.least === summary.greatest) {
    const gain = quantum >= type.smallestQuantum ? type.round(1 / quantum) : 1;
    return { offset: summary.least, gain };
  }
  const isRewritable = "quanta" in rule && rule.rewritable;
  const quantisation =
    (isRewritable && trySteadyOffset(summary, quantum, type)) || tryQuantum(summary, quantum, type);
  if (quantisation) return quantisation;
  throw overflow(summary, quantum, type);
}
