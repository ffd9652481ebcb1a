import type { DataType, StridedArray } from "scicodecs";
import type { ArrayNode, GroupNode, Region, StoredSize, TreeNode } from "./model.js";
import { cellsOf, checkRegion } from "./regions.js";
import { nameOf } from "./tree.js";
import { countValues, inCOrder, newArray } from "./values.js";

const VERSION = "flacarray_format_version";
const LAYOUT_ATTRIBUTES = [VERSION, "flacarray_software_version", "flac_channels"];
const DATASETS = ["compressed", "stream_starts", "stream_bytes", "stream_offsets", "stream_gains"];

type Gains = { gains?: Iterable<number> };

/** What `openFlacArray` returns, for either container. */
interface StoredStreams {
  shape: number[];
  dataType: DataType;
  streamTable(): Promise<Gains> | Gains;
  read(options: { keep?: Uint8Array; samples: number[] }): Promise<StridedArray> | StridedArray;
}

export function isFlacGroup({ attributes }: GroupNode): boolean {
  return VERSION in attributes;
}

/** The coarsest step of any stream, and the finest if they differ. */
function quantaOf(gains: Iterable<number> = []): { quanta?: number; finestQuanta?: number } {
  const steps = Array.from(gains, (gain) => Number((1 / gain).toPrecision(7))).sort(
    (a, b) => a - b,
  );
  if (steps.length === 0) return {};
  return { quanta: steps.at(-1), ...(steps[0] !== steps.at(-1) && { finestQuanta: steps[0] }) };
}

/** A flag for each stream, set for those that a region crosses. */
function streamsIn({ start, shape }: Region, leading: number[]): Uint8Array {
  const keep = new Uint8Array(countValues(leading));
  const { stride } = inCOrder(keep, leading);
  const box = { start: start.slice(0, -1), shape: shape.slice(0, -1) };
  const single = leading.map(() => 1);
  for (const { coordinates } of cellsOf(box, single)) {
    keep[coordinates.reduce((sum, index, axis) => sum + index * stride[axis], 0)] = 1;
  }
  return keep;
}

/** A flacarray group as the array that it stands for. */
export async function flacGroupNode(
  group: GroupNode,
  stored: StoredStreams,
  member: (name: string) => Promise<TreeNode | undefined>,
): Promise<ArrayNode> {
  const { shape, dataType } = stored;
  const leading = shape.slice(0, -1);
  const attributes = Object.entries(group.attributes).filter(
    ([name]) => !LAYOUT_ATTRIBUTES.includes(name),
  );
  const { gains } = dataType.startsWith("float")
    ? await stored.streamTable()
    : { gains: undefined };
  const parameters = { format: String(group.attributes[VERSION]), ...quantaOf(gains) };
  return {
    ...group,
    kind: "array",
    attributes: Object.fromEntries(attributes),
    shape,
    typeName: dataType,
    dataType,
    chunks: [...leading.map(() => 1), Math.max(1, shape[leading.length])],
    codecs: [{ name: "flacarray-group", storedAs: "flacarray", parameters }],
    children: async () =>
      (await group.children()).filter(({ path }) => !DATASETS.includes(nameOf(path))),
    async storedSize() {
      const size: StoredSize = { bytes: 0, estimated: false };
      for (const node of await Promise.all(DATASETS.map(member))) {
        const part = node?.kind === "array" ? await node.storedSize() : undefined;
        size.bytes += part?.bytes ?? 0;
        size.estimated ||= part?.estimated ?? false;
      }
      return size;
    },
    async read(region) {
      checkRegion(region, shape);
      if (countValues(region.shape) === 0) return newArray(dataType, region.shape);
      const first = region.start[leading.length];
      const samples = [first, first + region.shape[leading.length]];
      const keep = leading.length > 0 ? streamsIn(region, leading) : undefined;
      return inCOrder((await stored.read({ keep, samples })).data, region.shape);
    },
  };
}
