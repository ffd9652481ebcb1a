// h5wasm tells neither a dataset's stored size nor its fill value, so they are read from the file.
import { extensibleArrayBytes, fixedArrayBytes } from "./chunk-arrays.js";
import { newTreeBytes, oldTreeBytes } from "./chunk-trees.js";
import { Cursor, Hdf5Bytes, type ReadAt } from "./cursor.js";

const FILL_VALUE = 0x05;
const LAYOUT = 0x08;
const CONTINUATION = 0x10;
const SHARED = 0x02;

function findMessage(file: Hdf5Bytes, address: number, wanted: number): Cursor | undefined {
  const head = file.at(address, 40);
  const isOld = head.uint(1) === 1;
  let padding = 3;
  const blocks: Cursor[] = [];
  if (isOld) blocks.push(file.at(address + 16, head.skip(7).uint(4)));
  else {
    const flags = head.skip(4).uint(1);
    const optional = (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
    const width = 1 << (flags & 3);
    blocks.push(file.at(address + 6 + optional + width, head.skip(optional).uint(width)));
    padding = flags & 0x04 ? 2 : 0;
  }
  for (const block of blocks) {
    while (block.remaining >= (isOld ? 5 : 4) + padding) {
      const [type, size, flags] = [block.uint(isOld ? 2 : 1), block.uint(2), block.uint(1)];
      const message = new Cursor(block.skip(padding).take(size), file);
      if (type === wanted) return flags & SHARED ? undefined : message;
      if (type !== CONTINUATION) continue;
      const [at = Number.NaN, length] = [message.address(), message.length()];
      blocks.push(isOld ? file.at(at, length) : file.at(at, length - 4).expect("OCHK"));
    }
  }
  return undefined;
}

/** The bytes of the fill value that a dataset's writer chose, in the dataset's byte order. */
export function fillValueBytes(read: ReadAt, address: number): Uint8Array | undefined {
  const message = findMessage(new Hdf5Bytes(read), address, FILL_VALUE);
  if (!message) return undefined;
  const isDefined = message.uint(1) < 3 ? message.skip(2).uint(1) : message.uint(1) & 0x20;
  return isDefined ? message.take(message.uint(4)) : undefined;
}

function indexedBytes(file: Hdf5Bytes, layout: Cursor, chunkCount: number): number | undefined {
  const [flags, axes, extentWidth] = layout.take(3);
  // The last extent is the size of one element.
  let raw = 1;
  for (let axis = 0; axis < axes; axis++) raw *= layout.uint(extentWidth);
  const follow = (skipped: number, sum: (address: number) => number): number => {
    const address = layout.skip(skipped).address();
    return address === undefined ? 0 : sum(address);
  };
  switch (layout.uint(1)) {
    case 1:
      return flags & 0x02 ? layout.length() : follow(0, () => raw);
    case 2:
      return follow(0, () => raw * chunkCount);
    case 3:
      return follow(1, (address) => fixedArrayBytes(file, address, raw));
    case 4:
      return follow(5, (address) => extensibleArrayBytes(file, address, raw));
    case 5:
      return follow(6, (address) => newTreeBytes(file, address, axes - 1, raw));
    default:
      return undefined;
  }
}

/** What `H5Dget_storage_size` would say. Undefined for a layout that holds no bytes of its own. */
export function storageBytes(
  read: ReadAt,
  address: number,
  chunkCount: number,
): number | undefined {
  const file = new Hdf5Bytes(read);
  const layout = findMessage(file, address, LAYOUT);
  if (!layout) return undefined;
  const version = layout.uint(1);
  const oldAxes = version < 3 ? layout.uint(1) : undefined;
  const kind = layout.uint(1);
  if (kind === 2 && version > 3) return indexedBytes(file, layout, chunkCount);
  if (kind === 2) {
    const axes = oldAxes ?? layout.uint(1);
    const tree = layout.skip(version < 3 ? 5 : 0).address();
    return tree === undefined ? 0 : oldTreeBytes(file, tree, axes - 1);
  }
  if (version < 3 || kind > 1) return undefined;
  if (kind === 0) return layout.uint(2);
  return layout.address() === undefined ? 0 : layout.length();
}
