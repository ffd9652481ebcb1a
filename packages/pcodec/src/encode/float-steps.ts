// Guesses at a step of which floats are multiples. A wrong guess costs only its trial.

/** The share of a sample that must agree with a guess. */
const QUORUM = 0.6;

/** Positive, finite and distinct values in order, and the relative precision of their type. */
export interface FloatSample {
  values: number[];
  epsilon: number;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/** The number of steps in a length that is uncertain by `slack`, if that is plainly whole. */
function stepsIn(length: number, slack: number, step: number): number | undefined {
  const steps = Math.round(length / step);
  const isWhole = Math.abs(length - steps * step) <= slack;
  return isWhole && steps > 0 && 4 * slack < step ? steps : undefined;
}

/** A step that is a whole number times a power of the radix: 0.01, 0.25, 500. */
export function gridStep({ values, epsilon }: FloatSample, radix: 2 | 10): number | undefined {
  const typical = values[values.length >> 1];
  const top = Math.floor(Math.log(typical) / Math.log(radix));
  const slack = radix === 2 ? 0 : epsilon;
  const unitAt = (power: number): number => (radix === 2 ? 2 ** power : Number(`1e${power}`));
  for (let power = top; unitAt(power) > 4 * epsilon * typical; power--) {
    const unit = unitAt(power);
    const multiples: number[] = [];
    for (let at = 0; at - multiples.length <= (1 - QUORUM) * values.length; at++) {
      if (at === values.length) return unit * commonFactor(multiples);
      const steps = stepsIn(values[at], slack * values[at], unit);
      if (steps !== undefined) multiples.push(steps);
    }
  }
  return undefined;
}

/** The factor that most groups of four share, so that a few strays do not spoil it. */
function commonFactor(multiples: number[]): number {
  const factors: number[] = [];
  for (let at = 0; at + 4 <= multiples.length; at += 4) {
    factors.push(multiples.slice(at, at + 4).reduce(greatestDivisor));
  }
  return median(factors) ?? 1;
}

/** Euclid's algorithm on two lengths that are each uncertain by `slack`. */
function roughDivisor(first: number, second: number, slack: number): number | undefined {
  let [a, b, slackA, slackB] = [first, second, slack, slack];
  while (b > 8 * slackB) {
    const times = Math.round(a / b);
    [a, b, slackA, slackB] = [b, Math.abs(a - times * b), slackB, slackA + times * slackB];
    if (b <= slackB) return 8 * b < a ? a : undefined;
  }
  return undefined;
}

/** Sharpens a rough step on ever longer distances between values, then on the values themselves. */
function sharpen(rough: number, { values, epsilon }: FloatSample): number | undefined {
  let step = rough;
  let longest = 0;
  const measure = (lengths: number[]): boolean => {
    const whole = lengths.filter((length) => {
      const steps = length / step;
      return steps > 0.5 && Math.abs(steps - Math.round(steps)) < 0.2 && steps * epsilon < 0.25;
    });
    if (whole.length < QUORUM * lengths.length) return false;
    // Longer lengths pin the step down better.
    const longer = whole.sort((a, b) => a - b).slice(whole.length >> 1);
    if (longer[0] > longest) step = median(longer.map((x) => x / Math.round(x / step)));
    longest = Math.max(longest, longer[0]);
    return true;
  };
  for (let apart = 1; apart < values.length / 2; apart *= 3) {
    if (!measure(values.slice(apart).map((value, at) => value - values[at]))) {
      return apart === 1 ? undefined : step;
    }
  }
  measure(values);
  return step;
}

/** Any step, such as an instrument's gain, from the gaps between neighbouring values. */
export function measuredStep(sample: FloatSample): number | undefined {
  const { values, epsilon } = sample;
  const divisors: number[] = [];
  for (let at = 2; at < values.length; at++) {
    const [low, middle, high] = [values[at - 2], values[at - 1], values[at]];
    const divisor = roughDivisor(high - middle, middle - low, epsilon * high);
    if (divisor !== undefined) divisors.push(divisor);
  }
  if (divisors.length < values.length / 8) return undefined;
  // Three pairs in five have no common factor but the step, so it is below the median.
  const step = sharpen(divisors.sort((a, b) => a - b)[Math.floor(0.3 * divisors.length)], sample);
  return step && mostExact(step, sample);
}

/** Of the floats next to a step, the one whose multiples hit the most values exactly. */
function mostExact(step: number, { values, epsilon }: FloatSample): number {
  const round = epsilon < 2 ** -30 ? Number : Math.fround;
  const ulp = epsilon * 2 ** Math.floor(Math.log2(step));
  const scored = [0, 1, -1, 2, -2].map((offset) => {
    const base = round(step + offset * ulp);
    return { base, hits: values.filter((x) => round(Math.round(x / base) * base) === x).length };
  });
  return scored.reduce((best, next) => (next.hits > best.hits ? next : best)).base;
}
