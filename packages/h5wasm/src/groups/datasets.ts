import { CodecError, type Fields, invalidField } from "@scicodecs/core/internal";
import type { Dataset, Group } from "h5wasm";

const TYPE_CLASSES = ["int", "float"];

export function checkOpen(group: Group): Group {
  // Reading a closed file gives old memory, but listing it throws.
  try {
    group.keys();
    return group;
  } catch (cause) {
    const message = `the file of ${group.path} is closed; open it again`;
    throw new CodecError("invalid_config", message, { cause });
  }
}

export function checkGroup(group: unknown): Group {
  if ((group as Group | null | undefined)?.type === "Group") return checkOpen(group as Group);
  const expected = "a Group or File of h5wasm (for Zarr, import scicodecs/zarr)";
  throw invalidField("the group", expected, group);
}

export function datasetIn(group: Group, name: string): Dataset | undefined {
  const child = group.keys().includes(name) ? group.get(name) : undefined;
  return child && "type" in child && child.type === "Dataset" ? (child as Dataset) : undefined;
}

/** Under its Zarr name. */
export function dataTypeOfDataset({ metadata: { type, size, signed } }: Dataset): string {
  const kind = TYPE_CLASSES[type];
  if (!kind) return `HDF5 class ${type}`;
  return `${kind === "int" && !signed ? "u" : ""}${kind}${8 * size}`;
}

/** Only the named ones, since h5wasm cannot read every type that a user's attribute may have. */
export function attributesOf(node: Group | Dataset, names: readonly string[]): Fields {
  const { attrs } = node;
  const present = names.filter((name) => Object.hasOwn(attrs, name));
  return Object.fromEntries(present.map((name) => [name, attrs[name].value]));
}
