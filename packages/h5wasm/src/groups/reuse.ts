// h5wasm cannot delete a dataset, so overwriting a flacarray means writing into those that are there.
import { CodecError } from "@scicodecs/core";
import { sameShape, show } from "@scicodecs/core/internal";
import type { GroupPlan } from "@scicodecs/flac-array/internal";
import { DATASET_NAMES, type DatasetName } from "@scicodecs/format/internal";
import type { Dataset, Group } from "h5wasm";
import { datasetIn, dataTypeOfDataset } from "./datasets.js";

export function isResizable({ metadata: { chunks, maxshape } }: Dataset): boolean {
  // Releases of h5wasm show an unlimited extent in different ways.
  const isUnlimited = (extent: number | null): boolean =>
    extent === null || extent < 0 || extent >= 2 ** 32 - 1;
  return chunks !== null && (maxshape?.every(isUnlimited) ?? false);
}

function obstacle(name: DatasetName, dataset: Dataset | undefined, plan: GroupPlan) {
  if (!dataset) return "is not a dataset";
  const dataType = name === "compressed" ? "uint8" : plan.columnTypes[name];
  if (!dataType) return "has no place beside integers";
  const storedType = dataTypeOfDataset(dataset);
  if (storedType !== dataType) return `holds ${storedType}, not ${dataType}`;
  const shape = dataset.shape ?? [];
  const rank = name === "compressed" ? 1 : plan.tableRank;
  if (shape.length !== rank) return `has ${shape.length} axes, not ${rank}`;
  if (isResizable(dataset)) return undefined;
  const { whole } = plan;
  const fits =
    whole &&
    (name === "compressed" ? whole.byteLength <= shape[0] : sameShape(shape, whole.tableShape));
  return fits ? undefined : `has the fixed shape ${show(shape)}`;
}

export function checkReusable(group: Group, plan: GroupPlan): void {
  const children = group.keys();
  for (const name of DATASET_NAMES.filter((name) => children.includes(name))) {
    const reason = obstacle(name, datasetIn(group, name), plan);
    if (!reason) continue;
    throw new CodecError(
      "invalid_config",
      `cannot overwrite ${group.path}: ${name} ${reason}, and h5wasm cannot delete it; ` +
        "write to another group",
    );
  }
}
