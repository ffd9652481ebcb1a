import { countValues } from "@scicodecs/core/internal";

/** Visits each run along the last axis with its C-order start and its indices on the other axes. */
export function forEachRow(
  shape: readonly number[],
  visit: (start: number, leading: readonly number[]) => void,
): void {
  const width = shape.at(-1) ?? 1;
  const leading = shape.slice(0, -1).map(() => 0);
  const count = countValues(shape);
  for (let start = 0; start < count; start += width) {
    visit(start, leading);
    for (let axis = leading.length - 1; axis >= 0 && ++leading[axis] === shape[axis]; axis--) {
      leading[axis] = 0;
    }
  }
}
