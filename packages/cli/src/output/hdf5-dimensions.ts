// HDF5 has labels for axes and scales to attach to them. netCDF names a dimension by its scale.
import { type ArrayNode, BARE_DIMENSION, joinPath, nameOf, parentOf } from "@scicodecs/containers";
import type { Dataset, File } from "h5wasm";
import type { Item } from "../convert/plan.js";

export function writeDimensions(file: File, items: Item[], isNetcdf: boolean): void {
  const arrays = items.filter(
    ({ node, plan }) => node.kind === "array" && !plan?.codec.writesGroup,
  );
  const taken = new Set(items.map(({ path }) => path));
  const scaleLengths = new Map<string, number>();

  const makeScale = (path: string, length: number, scaleName: string): void => {
    const scale = file.get(path) as Dataset;
    scale.make_scale(scaleName);
    if (isNetcdf) scale.create_attribute("_Netcdf4Dimid", Int32Array.of(scaleLengths.size), []);
    scaleLengths.set(path, length);
  };

  const findScale = (folder: string, name: string, length: number): string | undefined => {
    const path = joinPath(folder, name);
    if (scaleLengths.get(path) === length) return path;
    return folder === "/" ? undefined : findScale(parentOf(folder), name, length);
  };

  const bareScale = (folder: string, name: string, length: number): string | undefined => {
    const path = joinPath(folder, name);
    if (!isNetcdf || length === 0 || taken.has(path) || name.includes("/")) return undefined;
    taken.add(path);
    const layout = { shape: [0], maxshape: [length], chunks: [1] };
    file
      .create_dataset({ name: path, data: new Float32Array(), ...layout, track_order: true })
      .resize([length]);
    makeScale(path, length, BARE_DIMENSION + String(length).padStart(10));
    return path;
  };

  for (const { node, path } of arrays) {
    const { dimensionNames, shape } = node as ArrayNode;
    if (dimensionNames?.join() === nameOf(path)) makeScale(path, shape[0], nameOf(path));
  }
  for (const { node, path } of arrays.filter((item) => !scaleLengths.has(item.path))) {
    const { dimensionNames = [], shape } = node as ArrayNode;
    const dataset = file.get(path) as Dataset;
    dimensionNames.forEach((name, axis) => {
      if (!name) return;
      const place = [parentOf(path), name, shape[axis]] as const;
      const scale = findScale(...place) ?? bareScale(...place);
      if (scale) dataset.attach_scale(axis, scale);
      if (!scale || !isNetcdf) dataset.set_dimension_label(axis, name);
    });
  }
}
