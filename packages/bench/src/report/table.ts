/** A figure with a target. `met` is undefined where the figure could not be measured. */
export interface Judged {
  text: string;
  target: string;
  met: boolean | undefined;
}

export type Cell = string | Judged;

/** A case's speeds as ratios to its reference, for the chart. */
export interface Bars {
  name: string;
  reference: string;
  decode: number;
  encode: number;
}

export interface Table {
  columns: string[];
  /** The first cell names the row. */
  rows: Cell[][];
  notes?: string[];
  bars?: Bars[];
}

export type Format = (value: number) => string;

export const whole: Format = (value) => Math.round(value).toLocaleString("en");
export const times: Format = (ratio) => `${ratio.toFixed(2)}×`;
export const percent: Format = (fraction) => `${(100 * fraction).toFixed(2)}%`;
export const milliseconds: Format = (seconds) =>
  `${seconds < 0.1 ? (1e3 * seconds).toPrecision(3) : whole(1e3 * seconds)} ms`;
export const mebibytes: Format = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

const withoutTrailingZeros = (text: string): string =>
  text.replace(/\.0+\b|(\.\d*[1-9])0+\b/, "$1");

function judge(sign: "≥" | "≤") {
  return (value: number | undefined, target: number | undefined, format: Format): Cell => {
    const text = value === undefined ? "–" : format(value);
    if (target === undefined) return text;
    const met = value === undefined ? undefined : sign === "≥" ? value >= target : value <= target;
    // Rounding must not make a near miss read as the target itself.
    const qualifier =
      met === false && text === format(target) ? { "≥": "under ", "≤": "over " }[sign] : "";
    return {
      text: qualifier + text,
      target: `${sign} ${withoutTrailingZeros(format(target))}`,
      met,
    };
  };
}

export const atLeast = judge("≥");
export const atMost = judge("≤");

export function cellText(cell: Cell): string {
  if (typeof cell === "string") return cell;
  const verdict = cell.met === undefined ? "not measured" : cell.met ? "met" : "MISSED";
  return `${cell.text} (${cell.target} ${verdict})`;
}
