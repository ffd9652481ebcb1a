import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { serveFolders } from "@scicodecs/testing/browser";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIG_SIDE, MARKUP, WIDE } from "./viewer/files.js";
import { useViewer } from "./viewer/user.js";

const user = useViewer();
const { visit, sees, press, enter, valueAt, colourAt, drawn } = user;
const small = (path) => visit({ url: "/data/small.h5", path });

describe("opening", () => {
  test("offers a compressed sample, which fits a phone", async () => {
    await user.page.setViewportSize({ width: 360, height: 720 });
    onTestFinished(() => user.page.setViewportSize({ width: 1280, height: 720 }));
    await visit();
    await press("Show a generated sample");
    await sees(".facts", /zfp-masked \(tolerance 0.05\).*Ratio\s+[2-9][.\d]*×.* ms to read/s);
    await sees(".legend", "missing");
    const overflow = () => document.documentElement.scrollWidth - innerWidth;
    expect(await user.page.evaluate(overflow)).toBeLessThanOrEqual(0);
    await press("detector_counts");
    await enter("Stream: axis 0", 3);
    expect(await valueAt(0.5)).toMatch(/^\[3, \d+:\d+\] = \d{13} to \d{13}$/);
  });

  test("takes a dropped file", async () => {
    await visit();
    const drop = (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], "a"));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    };
    await user.page.evaluate(drop, readFileSync(join(user.data, "small.h5"), "base64"));
    await sees("nav", /field\s+3 × 20 × 30 float32/);
  });

  test.each(["climate-v2.zarr", "climate-v3.zarr", "climate.nc"])("reads %s", async (name) => {
    await visit({ url: `/fixtures/containers/${name}` });
    expect(await valueAt(0.5 / 12, 0.5 / 10)).toBe("[0, 0, 0] = 280 °C");
    expect(await valueAt(6.5 / 12, 2.5 / 10)).toBe("[0, 2, 6] = -999 (missing)");
  });

  test("shows a name from a URL without its escapes", async () => {
    copyFileSync(join(user.data, "small.h5"), join(user.data, "t é.h5"));
    await visit({ url: "/data/t%20%C3%A9.h5" });
    await sees("nav", "field");
    expect(await user.page.title()).toBe("t é.h5 – scicodecs viewer");
  });

  test("goes to a path in a store that cannot be listed", async () => {
    await visit({ url: "/data/unlisted.zarr" });
    await sees(".note", "no consolidated metadata");
    await enter("Go to path", "absent");
    await sees("nav .error", "nothing at this path");
    await enter("Go to path", "inner");
    expect(await valueAt(0.9)).toMatch(/\] = 3\d{3}/);
  });

  test("comes with the licences of its libraries", () => {
    const text = readFileSync(join(user.site, "licences.txt"), "utf8");
    for (const name of ["uplot", "d3-scale-chromatic", "comlink", "h5wasm", "zarrita"]) {
      expect(text).toMatch(new RegExp(`= ${name} .*\n[^=]{200}`));
    }
  });
});

describe("plots", () => {
  test("a heat map has the right values and colours, through slices and flips", async () => {
    await small("/field");
    expect(await valueAt(7.5 / 30, 3.5 / 20)).toBe("[0, 3, 7] = 97.25");
    expect(await colourAt(0.01, 0.01)).toEqual([0x44, 0x01, 0x54, 255]);
    expect(await colourAt(0.5, 10.5 / 20)).toEqual([0xb4, 0xb8, 0xbf, 255]);
    await user.page.getByRole("slider").press("End");
    expect(await valueAt(7.5 / 30, 3.5 / 20)).toBe("[2, 3, 7] = 1297.25");
    await user.page.getByLabel("First row at the bottom").check();
    expect(await valueAt(0.99, 0.01)).toBe("[2, 19, 29] = 1799.25");
    expect(await colourAt(0.99, 0.01)).toEqual([0xfd, 0xe7, 0x25, 255]);
    await user.page.getByLabel("Rows", { exact: true }).selectOption("axis 2");
    expect(await valueAt(3.5 / 20, 7.5 / 30)).toBe("[2, 3, 7] = 1297.25");
  });

  test("zooms by dragging and by keyboard", async () => {
    await small("/field");
    await valueAt(4.5 / 30, 2.5 / 20);
    await user.page.mouse.down();
    await user.point(11.5 / 30, 9.5 / 20);
    await user.page.mouse.up();
    await sees(".caption", "Showing 8 × 8 of 20 × 30");
    await user.plot().press("+");
    await user.plot().press("ArrowRight");
    expect(await valueAt(0.1, 0.1)).toBe("[0, 4, 7] = 127.25");
    await user.plot().press("Shift+ArrowDown");
    await sees("output", "[0, 5, 7] = 157.25");
  });

  test("keeps every digit of 64-bit integers, as a map and as a line", async () => {
    await small("/wide");
    expect(await valueAt(3 / 8, 1 / 8)).toBe(`[0, 1] = ${WIDE + 1n}`);
    expect(await colourAt(3 / 8, 1 / 8)).not.toEqual(await colourAt(1 / 8, 1 / 8));
    await sees(".legend", `${WIDE} to ${WIDE + 15n}`);
    await user.page.getByLabel("Plot", { exact: true }).selectOption("Line");
    expect(await valueAt(5 / 8)).toBe(`[0, 2] = ${WIDE + 2n}`);
  });

  test("a down-sampled line says so, and keeps a spike", async () => {
    await small("/spike");
    await sees(".caption", "Down-sampled");
    await valueAt(0.541);
    const readouts = [];
    for (let i = 0; i < 5; i++) {
      await user.plot().press("Shift+ArrowRight");
      readouts.push(await user.page.locator("output").textContent());
    }
    expect(readouts.filter((text) => text.endsWith("= 0 to 77"))).toHaveLength(1);
    await enter("axis 0 from", 54_320);
    await enter("axis 0 to", 54_322);
    expect(await valueAt(0.5)).toBe("[54321] = 77");
  });

  test("shows names, attributes and strings as text", async () => {
    await small(`/${MARKUP}`);
    expect(await valueAt(0.1, 0.1)).toBe(`[0, 0] = 0.25 ${MARKUP}`);
    for (const part of [
      "nav",
      ".node h2",
      ".attributes dt",
      ".attributes dd",
      ".legend",
      ".range",
    ]) {
      await sees(part, MARKUP);
    }
    expect(await user.page.locator("img, b").count()).toBe(0);
    await press(/^text/);
    await sees(".texts", MARKUP);
    expect(await user.page.locator("img, b").count()).toBe(0);
  });
});

describe("big arrays", () => {
  test("a plane is read only as far as it is shown", async () => {
    const share = () =>
      user.served("/data/").reduce((sum, { bytes }) => sum + bytes, 0) / BIG_SIDE ** 2;
    await visit({ url: "/data/big.h5" });
    await sees(".facts", "1× (67.1 MB");
    await sees(".caption", /Showing 2,048 × 2,048 of 8,192 × 8,192.*Down-sampled: 1 in \d/);
    await sees("mark", "partial view, down-sampled");
    expect(share()).toBeLessThan(0.1);
    await press("Show all");
    expect(await valueAt(0.5, 0.9)).toMatch(/^\[7\d{3}, 4\d{3}\] = 9$/);
    expect(share()).toBeGreaterThan(0.9);
  });

  test("a newer view ends the reading of an endless one", async () => {
    const chunks = () => user.served("/data/endless.zarr/c/").length;
    await visit({ url: "/data/endless.zarr/" });
    await drawn();
    expect(chunks()).toBeLessThan(1100);
    await press("Show all");
    await sees(".progress", "%");
    await enter("axis 0 to", 2);
    expect(await valueAt(0.5)).toBe("[1] = 2");
    const before = chunks();
    await user.page.waitForTimeout(500);
    expect(chunks() - before).toBeLessThan(50);
  });
});

describe("errors", () => {
  test("a damaged chunk is named, and the others are drawn", async () => {
    await visit({ url: "/data/damaged.zarr" });
    await sees(".node .error", "chunk c/2: ");
    expect(await valueAt(0.6)).toMatch(/not read$/);
    await sees(".caption", /^(?!Every value)/);
    expect(await valueAt(0.9)).toMatch(/\] = 3\d{3}/);
  });

  test.each([
    ["lacking.zarr", "lacks the codec unheard-of"],
    ["absent.zarr", "no Zarr store is there"],
    ["absent.h5", "status 404"],
    ["absent", /status 404.*no Zarr store/],
    ["notes.h5", "not an HDF5"],
  ])("%s is explained, and the page goes on", async (name, reason) => {
    await visit({ url: `/data/${name}` });
    await sees(".error", reason);
    await enter("URL of a Zarr store or an HDF5 file", "/data/sound.zarr");
    expect(await valueAt(0.9)).toMatch(/\] = 3\d{3}/);
    await sees(".error", /^,*$/);
  });

  test("a picked file that is not HDF5 leaves the open one in place", async () => {
    await small("/field");
    await drawn();
    await user.page.setInputFiles("#file", join(user.data, "notes.h5"));
    await sees("#failure", "Cannot open notes.h5: it is not an HDF5");
    await enter("Slice: axis 0", 1);
    expect(await valueAt(0.01, 0.01)).toBe("[1, 0, 0] = 600.25");
  });

  test("another origin opens if it allows CORS, and is explained if not", async () => {
    const headers = { "Access-Control-Allow-Origin": "*" };
    const host = await serveFolders({ "/a/b/": user.site });
    const open = await serveFolders({ "/data/": user.data }, { headers });
    onTestFinished(() => Promise.all([host.close(), open.close()]));
    for (const name of ["sound.zarr", "small.h5"]) {
      await visit({ url: `${user.server.origin}/data/${name}` }, host.origin);
      await sees("#failure", "CORS");
      await visit({ url: `${open.origin}/data/${name}` }, host.origin);
      expect(await valueAt(0.9)).toMatch(/\] = \d/);
    }
  });
});
