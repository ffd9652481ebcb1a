// Moves a slab between the caller's array and the kernel's memory, where it is in C order.
import {
  arrayConstructor,
  type CheckedArray,
  contiguousStride,
  copyArray,
  countValues,
  type DataType,
  type StridedArray,
  subArray,
} from "@scicodecs/core/internal";
import type { Workspace } from "./kernel.js";
import type { Slab } from "./slabs.js";

/** The slab's own bytes in the array, if they are one run in C order. */
function runOf({ data, stride }: StridedArray, { start, shape }: Slab): Uint8Array | undefined {
  let count = 1;
  let offset = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis] > 1 && stride[axis] !== count) return undefined;
    count *= shape[axis];
    offset += start[axis] * stride[axis];
  }
  const width = data.BYTES_PER_ELEMENT;
  return new Uint8Array(data.buffer, data.byteOffset + offset * width, count * width);
}

function inKernel(
  { kernel }: Workspace,
  address: number,
  type: DataType,
  { shape }: Slab,
): StridedArray {
  const data = new (arrayConstructor(type))(kernel.bytes.buffer, address, countValues(shape));
  return { data, shape, stride: contiguousStride(shape) };
}

export function copySlabIn(
  workspace: Workspace,
  address: number,
  from: CheckedArray,
  slab: Slab,
): void {
  const run = runOf(from, slab);
  if (run) workspace.kernel.bytes.set(run, address);
  else
    copyArray(
      inKernel(workspace, address, from.dataType, slab),
      subArray(from, slab.start, slab.shape),
    );
}

export function copySlabOut(workspace: Workspace, to: CheckedArray, slab: Slab): void {
  const { kernel, slab: address } = workspace;
  const run = runOf(to, slab);
  if (run) run.set(kernel.bytes.subarray(address, address + run.length));
  else
    copyArray(
      subArray(to, slab.start, slab.shape),
      inKernel(workspace, address, to.dataType, slab),
    );
}
