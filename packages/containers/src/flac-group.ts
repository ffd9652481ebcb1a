import type { DataType, StridedArray } from "scicodecs";
import type { ArrayNode, GroupNode, StoredSize, TreeNode } from "./model.js";
import { checkRegion, wholeRegion } from "./regions.js";
import { nameOf } from "./tree.js";
import { countValues, inCOrder, newArray } from "./values.js";

const VERSION = "flacarray_format_version";
const LAYOUT_ATTRIBUTES = [VERSION, "flacarray_software_version", "flac_channels"];
const DATASETS = ["compressed", "stream_starts", "stream_bytes", "stream_offsets", "stream_gains"];

/** What `openFlacArray` returns, for either container. */
interface StoredStreams {
  shape: number[];
  dataType: DataType;
  get(slices: { start: number; stop: number }[]): Promise<StridedArray> | StridedArray;
}

export function isFlacGroup({ attributes }: GroupNode): boolean {
  return VERSION in attributes;
}

/** The coarsest step of any stream, and the finest if they differ. */
async function quantaOf(gains: TreeNode | undefined): Promise<Record<string, number>> {
  if (gains?.kind !== "array" || countValues(gains.shape) === 0) return {};
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (const gain of (await gains.read(wholeRegion(gains.shape))).data) {
    [least, most] = [Math.min(least, Number(gain)), Math.max(most, Number(gain))];
  }
  const [quanta, finestQuanta] = [least, most].map((gain) => Number((1 / gain).toPrecision(7)));
  return quanta === finestQuanta ? { quanta } : { quanta, finestQuanta };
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
  const quanta = await quantaOf(await member("stream_gains"));
  const parameters = { format: String(group.attributes[VERSION]), ...quanta };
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
      const slices = region.start.map((start, i) => ({ start, stop: start + region.shape[i] }));
      return inCOrder((await stored.get(slices)).data, region.shape);
    },
  };
}
