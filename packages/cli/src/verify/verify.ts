import {
  CODECS,
  cellsOf,
  countValues,
  joinPath,
  rawBytes,
  type TreeNode,
  wholeRegion,
} from "@scicodecs/containers";
import { about, Refusal } from "../errors.js";
import type { RawFlags } from "../input/locate.js";
import { type Input, openInput } from "../input/open.js";
import { checkListed, selectTree } from "../input/select.js";
import type { Session } from "../session.js";
import { counted, showError, someOf } from "../text.js";
import { combine, NO_DIFFERENCE } from "../work/compare.js";
import { grainOf, isNumeric, mostThreadsFor, type NumericArray, tileShape } from "../work/tiles.js";
import { type Counterpart, Original } from "./original.js";
import type { CheckRequest } from "./tile-job.js";

export interface VerifyFlags extends RawFlags {
  against?: string;
  dataset?: string;
  tolerance?: number;
  complete?: boolean;
}

class Check {
  faults = 0;
  /** Arrays whose codec we lack. They may well be sound. */
  unreadable = 0;
  texts = 0;
  chunks = 0;
  absent = 0;
  difference = NO_DIFFERENCE;
  readonly #advance: (bytes: number) => void;

  constructor(
    private readonly input: Input,
    private readonly flags: VerifyFlags,
    private readonly session: Session,
    arrays: NumericArray[],
  ) {
    this.#advance = session.progress(
      "Verifying",
      arrays.reduce((sum, array) => sum + (rawBytes(array) ?? 0), 0),
    );
  }

  fault(path: string, what: string): void {
    this.faults++;
    this.#report(path, what);
  }

  cannotRead({ path, unreadable }: NumericArray): void {
    this.unreadable++;
    this.#report(path, `cannot be checked: ${unreadable}`);
  }

  #report(path: string, what: string): void {
    this.session.print(path === "/" ? what : `${path}: ${what}`);
  }

  *#requests(
    array: NumericArray,
    original: Counterpart | undefined,
    needsEveryChunk: boolean,
  ): Generator<CheckRequest> {
    const source = { location: this.input.location, path: array.path };
    const tile = tileShape(original?.array ?? array, grainOf(array), this.session.pool.size);
    for (const region of cellsOf(wholeRegion(array.shape), tile)) {
      yield {
        source,
        tile: region,
        chunks: array.chunks ?? tile,
        needsEveryChunk,
        original: original?.request,
      };
    }
  }

  async array(array: NumericArray, original: Counterpart | undefined): Promise<void> {
    const needsEveryChunk = Boolean(this.flags.complete || (await array.expectsEveryChunk?.()));
    const total = countValues(array.shape);
    for await (const result of this.session.pool.map(
      "checkTile",
      this.#requests(array, original, needsEveryChunk),
    )) {
      for (const fault of result.faults) this.fault(array.path, fault);
      this.absent += result.absent;
      if (array.chunks) this.chunks += result.chunks;
      this.difference = combine(this.difference, result.difference);
      this.#advance((result.values / total) * (rawBytes(array) ?? 0));
    }
  }

  async other(node: TreeNode): Promise<void> {
    if (node.kind === "other" && node.damaged) this.fault(node.path, node.description);
    if (node.kind === "group") {
      for (const path of (await node.vanished?.()) ?? []) {
        this.fault(path, "it is in the consolidated metadata, but not in the store");
      }
    }
    if (node.kind !== "array") return;
    if (node.readText) this.texts++;
    else this.session.warn(`note: ${node.path} is not checked: ${node.unreadable}`);
    await node.readText?.().catch((error: Error) => this.fault(node.path, error.message));
  }
}

function hasChecksum({ codecs }: NumericArray): boolean {
  const checked = CODECS.filter((codec) => codec.checksummed).map(({ name }) => name);
  return codecs.some(({ name }) => checked.includes(name));
}

export async function verify(name: string, flags: VerifyFlags, session: Session): Promise<number> {
  const { against, dataset, tolerance } = flags;
  if (tolerance !== undefined && !against)
    throw new Refusal("--tolerance needs --against ORIGINAL");
  // The flags for raw binary describe the original, if there is one.
  const input = await openInput(name, against ? {} : flags, session, "values");
  const nodes = await selectTree(
    input,
    against && input.root.kind === "array" ? undefined : dataset,
  );
  checkListed(input, nodes);
  const original = against
    ? await Original.of(await openInput(against, flags, session, "values"), dataset, tolerance)
    : undefined;
  const arrays = nodes.filter(isNumeric);
  for (const array of arrays) session.pool.limit(mostThreadsFor(array));
  const relative = ({ path }: TreeNode): string => joinPath(path.slice(nodes[0].path.length));

  const check = new Check(input, flags, session, arrays);
  for (const node of nodes) {
    if (!isNumeric(node)) await check.other(node);
    else if (node.unreadable) check.cannotRead(node);
    else
      await about(node.path, () =>
        check.array(node, original?.counterpart(node, relative(node), arrays.length === 1)),
      );
  }
  const present = new Set(arrays.map(relative));
  const lacking = original?.paths.filter((path) => !present.has(path)) ?? [];
  if (arrays.length !== 1 && lacking.length > 0)
    session.warn(`note: only the original has ${someOf(lacking)}`);

  const error = original ? `, largest error ${showError(check.difference.largestError)}` : "";
  const decoded = arrays.length - check.unreadable + check.texts;
  const extent = `${counted(decoded, "array")}${check.chunks > 0 ? `, ${counted(check.chunks, "chunk")}` : ""}${error}`;
  if (check.faults > 0) {
    session.print(
      `${name} has ${counted(check.faults, "fault")} (${extent}); restore it, or convert it again`,
    );
    return 1;
  }
  if (check.unreadable > 0) {
    const unchecked = counted(check.unreadable, "array");
    const rest = decoded > 0 ? `; the rest decodes: ${extent}` : "";
    session.print(`${name} has ${unchecked} that scicodecs cannot read${rest}`);
    return 1;
  }
  const unguarded = arrays.filter((array) => !hasChecksum(array)).map(({ path }) => path);
  if (!original && unguarded.length > 0) {
    const which = arrays.length > 1 ? ` in ${someOf(unguarded)}` : "";
    session.warn(
      `note: without a checksum${which}, some damage shows only with --against ORIGINAL`,
    );
  }
  const state =
    check.absent > 0
      ? `decodes, but lacks ${counted(check.absent, "chunk")}, read as the fill value`
      : "is complete and decodes";
  session.print(`${name} ${state}: ${extent}`);
  return 0;
}
