import { FlacArray } from "@scicodecs/flac-array";
import { failureOf, fixturePath } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { expectReference } from "../../flac-array/test/reference-groups.js";
import { signal } from "../../flac-array/test/samples.js";
import { openFlacArray, writeFlacArray } from "../src/index.js";
import { bareH5wasm, NEWEST, OLDEST } from "./fresh.js";

const fixture = (name) => fixturePath("flacarray", `${name}.h5`);
const integers = (shape) => FlacArray.from(signal("int32", shape));
const failing = (code, message) => ({ code, message: expect.stringContaining(message) });

describe.each([NEWEST, OLDEST])("flacarray groups in %s", async (build) => {
  const { open, create } = await bareH5wasm(build);

  test.each(["0", "1"])("Python's format %s reads bit for bit", async (format) => {
    const file = open(fixture(`format${format}`));
    expect(file.keys().length).toBe(5);
    for (const name of file.keys())
      await expectReference(openFlacArray(file.get(name)), format, name);
  });

  test("a compressed table reads, unless its filter is lacking", async () => {
    const file = open(fixture("repacked"));
    await expectReference(openFlacArray(file.get("gzip")), "1", "float64");
    for (let attempt = 0; attempt < 2; attempt++) {
      const error = failureOf(() => openFlacArray(file.get("lzf")).read());
      expect(error).toMatchObject(failing("corrupt_data", "installFilters"));
    }
  });

  test("the user's attributes and children stay", () => {
    const file = create();
    file.create_attribute("units", "K");
    file.create_dataset({ name: "times", data: Float64Array.of(1, 2) });
    writeFlacArray(file, integers([2, 9]));
    writeFlacArray(file, integers([3, 9]), { overwrite: true });
    expect([file.attrs.units.value, file.get("times").value]).toEqual(["K", Float64Array.of(1, 2)]);
    expect(openFlacArray(file).shape).toEqual([3, 9]);
  });

  test("Python's datasets are overwritten by what fits them, and otherwise left whole", async () => {
    const group = open(fixture("format1"), "a").get("int32");
    for (const [flac, reason] of [
      [integers([3, 4000]), "compressed has the fixed shape"],
      [integers([2, 9]), "stream_starts has the fixed shape [3]"],
      [integers([1, 3, 9]), "has 1 axes, not 2"],
    ]) {
      const error = failureOf(() => writeFlacArray(group, flac, { overwrite: true }));
      expect(error).toMatchObject(failing("invalid_config", reason));
    }
    await expectReference(openFlacArray(group), "1", "int32");
    writeFlacArray(group, integers([3, 9]), { overwrite: true });
    expect(openFlacArray(group).read()).toEqual(signal("int32", [3, 9]));
  });

  test("a missing dataset and a newer format are refused by name", () => {
    const group = create();
    group.create_attribute("flacarray_format_version", "1");
    group.create_attribute("flac_channels", "1");
    expect(failureOf(() => openFlacArray(group))).toMatchObject(
      failing("corrupt_data", "stream_starts is missing"),
    );
    group.delete_attribute("flacarray_format_version");
    group.create_attribute("flacarray_format_version", "2");
    expect(failureOf(() => openFlacArray(group))).toMatchObject(
      failing("unsupported_version", '"2"'),
    );
  });

  test("a file that is read-only or closed is an error", () => {
    const file = open(fixture("format1"));
    const stored = openFlacArray(file.get("int32"));
    for (const group of [file, file.get("int32")]) {
      const error = failureOf(() => writeFlacArray(group, integers([3, 9]), { overwrite: true }));
      expect(error).toMatchObject(failing("invalid_config", 'mode "w" or "a"'));
    }
    file.close();
    expect(failureOf(() => stored.read())).toMatchObject(failing("invalid_config", "closed"));
  });
});
