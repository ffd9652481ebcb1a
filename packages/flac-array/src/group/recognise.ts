import { VERSION_ATTRIBUTE } from "@scicodecs/format/internal";

/** Whether an opened group of zarrita or h5wasm holds a flacarray, going by its attributes. */
export function isFlacArrayGroup(group: unknown): boolean {
  const attributes = (group as { attrs?: object } | null | undefined)?.attrs;
  return Object.hasOwn(attributes ?? {}, VERSION_ATTRIBUTE);
}
