import { showBytes, showCount } from "../shared/format.js";
import { type ArrayInfo, type Picture, type Progress, product, READ } from "../shared/model.js";
import { chunksTouched, wholeView } from "../shared/views.js";

const MOST_ERRORS_SHOWN = 3;

function samplingOf({ axisNames }: ArrayInfo, { steps, states, view }: Picture): string {
  if (steps.every((step) => step === 1)) {
    return states.every((state) => state & READ) ? "Every value in view is drawn." : "";
  }
  if (steps.length === 1) {
    return `Down-sampled: the band spans the lowest and highest of each ${showCount(steps[0])} values. Zoom in for all.`;
  }
  const parts = steps.flatMap((step, i) =>
    step > 1 ? `1 in ${showCount(step)} along ${axisNames[view.axes[i]]}` : [],
  );
  return `Down-sampled: ${parts.join(" and ")}. The values between are not drawn; zoom in for all.`;
}

function extentOf(array: ArrayInfo, { view }: Picture): string {
  const whole = wholeView(array, view.axes, view.region.start);
  if (product(view.region.shape) === product(whole.region.shape)) return "";
  const sizeOf = (shape: number[]): string => view.axes.map((a) => showCount(shape[a])).join(" × ");
  const valueBytes = (array.rawBytes ?? 0) / product(array.shape);
  const decoded = chunksTouched(array, whole) * product(array.grain);
  const bytes = showBytes(Math.min(decoded, product(array.shape)) * valueBytes);
  return `Showing ${sizeOf(view.region.shape)} of ${sizeOf(array.shape)} values; “Show all” decodes up to ${bytes}. `;
}

/** What the picture leaves out. */
export function captionOf(array: ArrayInfo, picture: Picture): string {
  return extentOf(array, picture) + samplingOf(array, picture);
}

/** The caption in a word or two, for above the plot, where it is seen without scrolling. */
export function badgeOf(array: ArrayInfo, picture: Picture): string {
  const isSampled = picture.steps.some((step) => step > 1);
  const words = [extentOf(array, picture) && "partial view", isSampled && "down-sampled"];
  return words.filter(Boolean).join(", ");
}

export function errorsOf({ errors }: Progress): string {
  if (errors.length === 0) return "";
  const distinct = [...new Set(errors)];
  const more = distinct.length - MOST_ERRORS_SHOWN;
  return [
    "The striped parts could not be read:",
    ...distinct.slice(0, MOST_ERRORS_SHOWN),
    ...(more > 0 ? [`and at least ${more} more; scicodecs verify names them all`] : []),
  ].join("\n");
}
