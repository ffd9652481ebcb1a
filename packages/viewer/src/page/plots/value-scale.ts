// Values are placed by their distance from the lowest, which is exact for 64-bit integers too.
import { ticks } from "d3-array";
import type { DataType } from "scicodecs";
import { showValue } from "../../shared/format.js";
import { HAS_VALUE, type Picture, READ, type Value } from "../../shared/model.js";

/** A range narrower than this share of its values is labelled by distance, to keep labels short. */
const NARROW = 1e-6;

export interface Tick {
  /** From 0 at the scale's lowest value to 1 at its highest. */
  at: number;
  label: string;
}

export function hasValue(state: number): boolean {
  return (state & (READ | HAS_VALUE)) === (READ | HAS_VALUE);
}

/** The lowest and highest value of a picture, if it has any. */
export function rangeOf({ low, high, states }: Picture): [Value, Value] | undefined {
  const first = states.findIndex(hasValue);
  if (first < 0) return undefined;
  let [least, most] = [low[first], high[first]];
  for (let cell = first; cell < states.length; cell++) {
    if (!hasValue(states[cell])) continue;
    if (low[cell] < least) least = low[cell];
    if (high[cell] > most) most = high[cell];
  }
  return [least, most];
}

function showTick(tick: number): string {
  const short = Number(tick.toPrecision(12));
  const isExtreme = short !== 0 && (Math.abs(short) >= 1e7 || Math.abs(short) < 1e-4);
  return isExtreme ? short.toExponential().replace("+", "") : String(short);
}

export class ValueScale {
  /** Whether tick labels are to be added to `low`. */
  readonly isOffset: boolean;
  /** Halves keep the span of the widest floats finite. */
  readonly #shrink: number = 1;
  readonly #span: number;

  constructor(
    readonly low: Value,
    readonly high: Value,
    private readonly dataType: DataType | undefined,
  ) {
    if (!Number.isFinite(this.#distance(high))) this.#shrink = 0.5;
    this.#span = this.#distance(high);
    this.isOffset = this.#span > 0 && this.#span < NARROW * Math.abs(Number(low));
  }

  fraction(value: Value): number {
    return this.#span === 0 ? 0.5 : this.#distance(value) / this.#span;
  }

  /** Such as `K`, or `+ 5000000000000` if the ticks count from there. */
  title(units: string): string {
    if (!this.isOffset) return units;
    const base = typeof this.low === "bigint" ? this.low : Number(this.low);
    return `${units && `${units}, `}counted from ${base}`;
  }

  ticks(count: number): Tick[] {
    if (this.#span === 0) return [{ at: 0.5, label: showValue(this.low, this.dataType) }];
    const isFloat = this.dataType?.startsWith("float");
    const [first, last] = this.isOffset ? [0, this.#span] : [Number(this.low), Number(this.high)];
    const shrink = this.#shrink;
    const values = shrink === 1 ? ticks(first, last, count) : [first, 0, last];
    return values
      .filter((tick) => isFloat || Number.isInteger(tick))
      .map((tick) => ({
        at: (tick * shrink - first * shrink) / this.#span,
        label: (this.isOffset ? "+" : "") + showTick(tick),
      }));
  }

  #distance(value: Value): number {
    const { low } = this;
    if (typeof value === "bigint" && typeof low === "bigint") return Number(value - low);
    return Number(value) * this.#shrink - Number(low) * this.#shrink;
  }
}
