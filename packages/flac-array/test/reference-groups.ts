import { readFileSync } from "node:fs";
import { valuesOf } from "@scicodecs/core/internal";
import { fixturePath } from "@scicodecs/testing";
import { expect } from "vitest";

/** Checks a fixture's group against what the flacarray that wrote it reads from it, bit for bit. */
export async function expectReference(stored, format, name) {
  const references = JSON.parse(
    readFileSync(fixturePath("flacarray", `format${format}.json`), "utf8"),
  );
  const { dataType, shape, bytes } = references[name];
  const data = valuesOf(Buffer.from(bytes, "hex"), dataType);
  expect(stored).toMatchObject({ dataType, shape, formatVersion: format });
  expect((await stored.read()).data).toEqual(data);
  expect((await stored.load()).toArray().data).toEqual(data);
  expect(await stored.get(shape.map(() => -1))).toBe(data.at(-1));
}
