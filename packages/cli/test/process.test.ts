// What only a real process can show: worker threads, signals, a full disk, and ranks.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fixturePath } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { BUILT_COMMAND, field, hashesUnder, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();
const input = saveNpy(newFolder()("in.npy"), field([40, 100, 100]));
const FLAGS = ["--tolerance", "0.01", "--chunks", "8,32,32"];

function start(program, args, env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const text = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const parts = [once(child, "close"), text(child.stdout), text(child.stderr)];
  return {
    child,
    ended: Promise.all(parts).then(([[status], out, err]) => ({ status, out, err })),
  };
}

const convertArgs = (...args) => [BUILT_COMMAND, "convert", ...args];

test.each([
  ["a.zarr", FLAGS],
  ["a.h5", FLAGS],
  ["a.zfp", ["--rate", "7.5"]],
])("three workers write the %s that one thread does", async (name, flags) => {
  const at = newFolder();
  const { out } = await start(process.execPath, convertArgs(input, at(name), ...flags, "-j", "3"))
    .ended;
  const hashes = hashesUnder(at());
  await succeed("convert", at(name), at("workers.npy"));
  expect((await succeed("convert", input, at(name), ...flags, "-f")).out).toBe(out);
  await succeed("verify", at(name), "--against", at("workers.npy"), "--tolerance", 1e-30);
  // An HDF5 file records when it was written.
  if (name !== "a.h5") expect(hashesUnder(at())).toMatchObject(hashes);
});

describe.skipIf(process.platform === "win32")("the old output stays, and nothing else", () => {
  test.each(["a.zarr", "a.h5", "a.npy", "a.zfp"])("when %s runs out of room", async (name) => {
    const at = newFolder();
    await succeed("convert", fixturePath("npy", "version1.npy"), at(name));
    const before = hashesUnder(at());
    const limited = ["-c", 'ulimit -f 100; exec "$@"', "sh", process.execPath];
    const { status, err } = await start("sh", [
      ...limited,
      ...convertArgs(input, at(name), "-f", "-j", "2"),
    ]).ended;
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/^scicodecs: .*write somewhere else\n$/),
    ]);
    expect([readdirSync(at()), hashesUnder(at())]).toEqual([[name], before]);
  });

  test.each(["1", "2"])("after Ctrl-C with %s threads", async (jobs) => {
    const at = newFolder();
    writeFileSync(at("a.zarr"), "old");
    const args = convertArgs(input, at("a.zarr"), "-f", "--chunks", "2,2,2", "-j", jobs);
    const { child, ended } = start(process.execPath, args);
    while (child.exitCode === null && readdirSync(at(), { recursive: true }).length < 20)
      await setTimeout(5);
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 130, out: "", err: "scicodecs: interrupted\n" });
    expect(readdirSync(at(), { recursive: true })).toEqual(["a.zarr"]);
  });
});

describe("ranks", () => {
  const srun = (rank, args) =>
    start(process.execPath, args, {
      SLURM_PROCID: rank,
      SLURM_STEP_NUM_TASKS: "2",
      SLURM_JOB_ID: "7",
    }).ended;

  test("each writes only its share, and the store appears when the last is done", async () => {
    const [at, alone] = [newFolder(), newFolder()];
    const args = convertArgs(input, at("a.zarr"), ...FLAGS, "--mpi");
    expect(await srun("0", args)).toEqual({
      status: 0,
      out: "",
      err: expect.stringMatching("all 2 ranks"),
    });
    const chunks = Object.keys(hashesUnder(at())).filter((name) => name.includes("/c/"));
    expect(chunks).toHaveLength(40);
    expect(readdirSync(at())).not.toContain("a.zarr");
    expect((await srun("1", args)).out).toMatch(/^Wrote /);
    await succeed("convert", input, alone("a.zarr"), ...FLAGS);
    expect(hashesUnder(at())).toEqual(hashesUnder(alone()));
  });

  test("one that refuses its share takes the others' work away with it", async () => {
    const array = field([40, 100, 100]);
    array.data[399_999] = Number.NaN;
    const at = newFolder();
    const args = convertArgs(saveNpy(at("in.npy"), array), at("a.zarr"), ...FLAGS, "--mpi");
    expect([(await srun("0", args)).status, (await srun("1", args)).status]).toEqual([0, 1]);
    expect(readdirSync(at())).toEqual(["in.npy"]);
  });

  test("without --mpi, a rank converts everything", async () => {
    const at = newFolder();
    await srun("1", convertArgs(input, at("a.zarr"), ...FLAGS, "-j", "1"));
    expect((await succeed("verify", at("a.zarr"))).out).toMatch(
      "complete and decodes: 1 array, 80 chunks",
    );
  });

  describe.skipIf(spawnSync("mpirun", ["--version"]).error)("of Open MPI", () => {
    const allowed = { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" };
    const mpirun = (...args) =>
      start(
        "mpirun",
        ["--oversubscribe", "-n", "2", process.execPath, ...convertArgs(...args, "--mpi")],
        allowed,
      ).ended;

    test.each([
      ["an array", input, FLAGS],
      ["a tree", fixturePath("containers", "climate.nc"), ["--quanta", "0.01"]],
    ])("two give the store and the report of one process, for %s", async (_, from, flags) => {
      const at = newFolder();
      const { status, out } = await mpirun(from, at("a.zarr"), ...flags);
      const hashes = hashesUnder(at());
      await succeed("verify", at("a.zarr"), "--complete", "--against", from);
      const alone = await succeed("convert", from, at("a.zarr"), ...flags, "-f");
      expect([status, out, hashes]).toEqual([0, alone.out, hashesUnder(at())]);
    });

    test("if one refuses its share, there is no store", async () => {
      const array = field([40, 100, 100]);
      array.data[399_999] = Number.NaN;
      const at = newFolder();
      const { status, err } = await mpirun(saveNpy(at("in.npy"), array), at("a.zarr"), ...FLAGS);
      expect([status > 0, err]).toEqual([true, expect.stringContaining("NaN at [39, 99, 99]")]);
      // mpirun may kill the other rank outright, so a hidden folder can remain.
      expect(readdirSync(at())).not.toContain("a.zarr");
    });
  });
});
