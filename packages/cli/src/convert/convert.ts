import { randomBytes } from "node:crypto";
import { mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { joinPath, rawBytes, type Settings } from "@scicodecs/containers";
import { about, Refusal } from "../errors.js";
import type { RawFlags } from "../input/locate.js";
import { type Input, openInput } from "../input/open.js";
import { checkListed, checkReadable, isLoneArray, onlyArray, selectTree } from "../input/select.js";
import { formatOf, holdsTree, type OutputFormat, WRITERS } from "../output/formats.js";
import type { Session } from "../session.js";
import { mostThreadsFor } from "../work/tiles.js";
import { type CodecChoice, chooseCodec } from "./choice.js";
import { Copier, type Share } from "./copier.js";
import { Notes } from "./notes.js";
import { type Item, planArray, planTree } from "./plan.js";
import { ALONE, launchedShare, Ranks, runId } from "./ranks.js";
import {
  checkApart,
  checkReplaceable,
  discard,
  publish,
  resolveOutput,
  stagingFolder,
} from "./staging.js";
import { storedSizes, summaryOf } from "./summary.js";

export interface ConvertFlags extends RawFlags, Settings {
  codec?: string;
  chunks?: number[];
  dataset?: string;
  to?: OutputFormat;
  force?: boolean;
  checksum: boolean;
  skipUnreadable?: boolean;
  mpi?: boolean;
  jobs?: number;
}

const UNNAMED = "data";

function shareOf(
  { mpi }: ConvertFlags,
  format: OutputFormat,
  { codec }: CodecChoice,
  session: Session,
): Share {
  if (!mpi) return ALONE;
  if (format !== "zarr" || codec.writesGroup) {
    throw new Refusal(
      "--mpi divides the chunks of Zarr arrays only; run one process for this output",
    );
  }
  const share = launchedShare(session.surroundings.env);
  if (share) return share;
  throw new Refusal("--mpi found no rank; start the command with mpirun or srun");
}

async function planItems(
  input: Input,
  format: OutputFormat,
  choice: CodecChoice,
  flags: ConvertFlags,
  notes: Notes,
): Promise<Item[]> {
  // A lone array has no name to select, so there --dataset names the array that is written.
  const newName = (await isLoneArray(input)) && holdsTree(format) ? flags.dataset : undefined;
  const nodes = await selectTree(input, newName === undefined ? flags.dataset : undefined);
  checkListed(input, nodes);
  const [top] = nodes;
  const container = format === "zarr" ? "zarr" : "hdf5";
  if (flags.chunks && (!holdsTree(format) || choice.codec.writesGroup)) {
    throw new Refusal(
      `${holdsTree(format) ? "a flacarray group" : `${format} output`} has no chunks; leave out --chunks`,
    );
  }
  if (!holdsTree(format)) {
    const node = onlyArray(input, nodes);
    for (const other of nodes) {
      const names = Object.keys(other.attributes);
      if (names.length > 0) notes.lost(other.path, `the attributes ${names.join(", ")}`);
    }
    return [{ node, path: "/", plan: planArray(node, "/", { ...choice, container }) }];
  }
  if (top.kind !== "group" && !(top.kind === "array" && top.readText)) checkReadable(input, top);
  // An HDF5 file's root cannot be an array.
  const needsName = top.kind === "array" && container === "hdf5";
  const path = joinPath(newName ?? (needsName ? top.path : "/"));
  const { chunks, skipUnreadable } = flags;
  return planTree(nodes, needsName && path === "/" ? `/${UNNAMED}` : path, {
    ...choice,
    container,
    chunks,
    skipUnreadable,
    notes,
  });
}

export async function convert(
  inputName: string,
  outputName: string,
  flags: ConvertFlags,
  session: Session,
): Promise<number> {
  const format = flags.to ?? formatOf(outputName);
  const choice = chooseCodec(flags, format);
  const share = shareOf(flags, format, choice, session);
  const output = resolveOutput(outputName);
  checkApart(inputName, output);
  checkReplaceable(output, outputName, flags.force);
  // The ranks already fill the cores.
  if (share.size > 1) session.pool.limit(1);

  const changedAt = statSync(inputName, { throwIfNoEntry: false })?.mtimeMs;
  const conversion = [inputName, changedAt, flags, share.size];
  const id =
    share.size > 1 ? runId(session.surroundings.env, conversion) : randomBytes(6).toString("hex");
  const folder = stagingFolder(output, id);
  const ranks = share.size > 1 ? new Ranks(folder, share) : undefined;
  let handedOver = false;
  session.defer(() => handedOver || discard(folder));
  await about(dirname(output), () => (ranks ? ranks.join() : mkdirSync(folder)));
  session.scratchParent = dirname(output);

  const input = await openInput(inputName, flags, session, "values");
  const notes = new Notes(await isLoneArray(input));
  const items = await planItems(input, format, choice, flags, notes);
  const plans = items.flatMap(({ plan }) => plan ?? []);
  for (const { source, codec } of plans)
    session.pool.limit(mostThreadsFor(source, codec.writesGroup));
  const total = plans.reduce((sum, { source }) => sum + (rawBytes(source) ?? 0), 0);
  const copier = new Copier(session, input.location, total, share);
  const staged = join(folder, "output");
  const isNetcdf = format === "netcdf" || input.format === "netCDF-4";
  const context = { path: staged, copier, notes, checksum: flags.checksum, isNetcdf };
  await WRITERS[format](items, context).finally(() => ranks?.checkOthers());

  const differences = ranks ? ranks.finish(copier.differences) : copier.differences;
  if (!differences) {
    handedOver = true;
    const waiting = `note: ${outputName} will appear when all ${share.size} ranks have finished`;
    if (share.rank === 0) session.warn(waiting);
    return 0;
  }
  const sizes = await storedSizes(staged, format, plans);
  checkReplaceable(output, outputName, flags.force);
  publish(staged, output);
  for (const line of notes.lines()) session.warn(line);
  for (const line of summaryOf(outputName, plans, sizes, differences)) session.print(line);
  return 0;
}
