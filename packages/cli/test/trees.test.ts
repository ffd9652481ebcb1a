import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { fixturePath, readNpy } from "@scicodecs/testing";
import { serveFolders } from "@scicodecs/testing/browser";
import { expect, test } from "vitest";
import { field, nodesOf, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();
const fixture = (name) => fixturePath("containers", name);

function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

test.each([
  ["climate.nc", "a.zarr"],
  ["climate.nc", "a.h5"],
  ["climate-v2.zarr", "a.zarr"],
  ["climate-v2.zarr", "a.nc"],
  ["climate-v3.zarr", "a.h5"],
])("%s keeps its attributes, dimensions and coordinates as %s", async (from, to) => {
  const at = newFolder();
  const { err } = await succeed("convert", fixture(from), at(to), "--quanta", 0.5);
  const nodes = await nodesOf(at(to));
  expect(Object.keys(nodes).sort()).toEqual(["/", "/count", "/lat", "/sst", "/time"]);
  expect(nodes["/"].attributes).toEqual({ title: "Température" });
  expect(nodes["/sst"].attributes).toEqual({ _FillValue: -999, units: "°C" });
  expect(nodes["/sst"].dimensionNames).toEqual(["time", "lat", "x"]);
  expect(nodes["/sst"].codecs[0]).toMatchObject({
    name: "flac-array",
    parameters: { quanta: 0.5 },
  });
  expect(err).not.toContain("not carried over");
  await succeed("convert", at(to), at("lat.npy"), "--dataset", "/lat/");
  expect(readNpy(at("lat.npy")).data[0]).toBe(-45.123);
  await succeed("verify", at(to), "--against", fixture(from));
});

test.each(["a.zarr", "a.h5"])(
  "what %s cannot hold is reported, and the rest arrives",
  async (to) => {
    const at = newFolder();
    const { err } = await succeed("convert", fixture("oddities.h5"), at(to));
    const lost = [...err.matchAll(/note: (.*): not carried over/g)].map(([, path]) => path);
    expect(lost).toEqual(["/", "/50% #1?/loop", "/broken", "/records"]);
    const nodes = await nodesOf(at(to));
    expect(Object.keys(nodes).sort()).toEqual([
      "/",
      "/50% #1?",
      "/50% #1?/values",
      "/empty",
      "/mask",
      "/names",
      "/scalar",
    ]);
    expect(nodes["/names"]).toMatchObject({ dataType: "string", shape: [2] });
    expect((await succeed("info", at(to), "-a")).out).toContain("@big = 4611686018427387905");
    await succeed("verify", at(to), "--against", fixture("oddities.h5"));
  },
);

test("--dataset picks among several arrays, and names a lone one", async () => {
  const at = newFolder();
  const { err } = await run("convert", fixture("climate.nc"), at("a.npy"));
  expect(err).toMatch(/holds 4 arrays; choose one with --dataset: .*\/sst/);
  const unknown = await run("info", fixture("climate.nc"), "--dataset", "ssr");
  expect(unknown.err).toMatch(/has no ssr; its arrays are .*\/sst/);
  const lone = await succeed("convert", fixture("climate.nc"), at("a.npy"), "--dataset", "sst");
  expect(lone.err).toMatch(/not carried over: the attributes _FillValue, units/);
  for (const to of ["b.h5", "b.zarr"]) {
    await succeed("convert", at("a.npy"), at(to), "--dataset", "run/t");
    expect(Object.keys(await nodesOf(at(to)))).toEqual(["/", "/run", "/run/t"]);
  }
});

test("a codec that we lack is listed by info, and named by convert and verify", async () => {
  const at = newFolder();
  cpSync(fixture("climate-v2.zarr"), at("in.zarr"), { recursive: true });
  edit(at("in.zarr/sst/.zarray"), (text) => `\ufeff${text.replace('"blosc"', '"sperr"')}`);
  expect((await succeed("info", at("in.zarr"))).out).toMatch(/sst +3×10×12 .* sperr/);
  expect((await run("convert", at("in.zarr"), at("a.h5"))).err).toMatch(
    /\/sst: .*lacks the codec .*sperr/,
  );
  expect(await run("verify", at("in.zarr"))).toMatchObject({
    status: 1,
    out: expect.stringMatching(
      /sperr.*\n.* has 1 array that scicodecs cannot read; the rest decodes/,
    ),
  });
  const { err } = await succeed("convert", at("in.zarr"), at("a.h5"), "--skip-unreadable");
  expect(err).toMatch(/\/sst: not carried over/);
});

test("a URL serves as well as a path", async () => {
  const at = newFolder();
  await succeed("convert", fixture("climate.nc"), at("a b.zarr"));
  const server = await serveFolders({ "/out/": at(), "/in/": fixture("") });
  try {
    const store = `${server.origin}/out/a%20b.zarr`;
    expect(await nodesOf(store)).toEqual(await nodesOf(at("a b.zarr")));
    await succeed("verify", store, "--against", `${server.origin}/in/climate.nc`);
    expect((await run("info", `${server.origin}/in/none.h5`)).err).toMatch(
      /none.h5: the server answered 404/,
    );
  } finally {
    await server.close();
  }
});

test("info shows a flacarray group as an array, and a .zfp file by its header", async () => {
  const at = newFolder();
  saveNpy(at("in.npy"), field([4, 500]));
  await succeed(
    "convert",
    at("in.npy"),
    at("a.h5"),
    "--codec",
    "flacarray-group",
    "--quanta",
    0.25,
  );
  expect((await succeed("info", at("a.h5"))).out).toMatch(
    /data +4×500 +float32 .*flacarray-group \(format 1, quanta 0.25\)\n$/,
  );
  await succeed("convert", at("in.npy"), at("a.zfp"), "--rate", 8);
  expect((await succeed("info", at("a.zfp"))).out).toMatch(
    /4×500 +float32 .* 3\.97 +zfp \(rate 8\)/,
  );
});

test("a name in a file cannot steer the terminal", async () => {
  const at = newFolder();
  await succeed("convert", saveNpy(at("in.npy"), field([4])), at("a.h5"), "--dataset", "a\x1b[2Jb");
  expect((await succeed("info", at("a.h5"))).out).toContain("a\\u001b[2Jb");
});

test("a whole float stays a float, and an integer an integer, through HDF5 and back", async () => {
  const at = newFolder();
  cpSync(fixture("climate-v2.zarr/count"), at("in.zarr"), { recursive: true });
  const attributes = '{"scale_factor":1.0,"range":[[0.0,2.0]],"n":1,"big":1e+20}';
  writeFileSync(at("in.zarr/.zattrs"), attributes);
  await succeed("convert", at("in.zarr"), at("a.h5"));
  await succeed("convert", at("a.h5"), at("a.zarr"), "--dataset", "data");
  const written = readFileSync(at("a.zarr/zarr.json"), "utf8").replace(/\s/g, "");
  for (const member of ['"scale_factor":1.0', '"range":[[0.0,2.0]]', '"big":1e+20']) {
    expect(written).toContain(member);
  }
  expect(written).toMatch(/"n":1[,}]/);
});
