// The two B-trees that index chunks, by the HDF5 File Format Specification, version 3.
import { type Cursor, type Hdf5Bytes, malformed } from "./cursor.js";

const DEEPEST = 32;

/** The stored size in one record of a chunk index, which is `width` bytes without any coordinates. */
export function recordSize(file: Hdf5Bytes, record: Cursor, width: number, raw: number): number {
  const address = record.address();
  const isFiltered = width > file.addressWidth;
  const size = isFiltered ? record.uint(width - file.addressWidth - 4) : raw;
  if (isFiltered) record.skip(4);
  return address === undefined ? 0 : size;
}

export function oldTreeBytes(file: Hdf5Bytes, address: number, rank: number, depth = 0): number {
  const head = file.at(address, 8).expect("TREE").skip(1);
  const [level, entries] = [head.uint(1), head.uint(2)];
  if (depth > DEEPEST) throw malformed("chunk index");
  const keyWidth = 8 + 8 * (rank + 1);
  const body = file.at(
    address + 8 + 2 * file.addressWidth,
    entries * (keyWidth + file.addressWidth),
  );
  let total = 0;
  for (let entry = 0; entry < entries; entry++) {
    const size = body.uint(4);
    const child = body.skip(keyWidth - 4).address();
    if (child !== undefined)
      total += level === 0 ? size : oldTreeBytes(file, child, rank, depth + 1);
  }
  return total;
}

function widthFor(count: number): number {
  return Math.floor(Math.log2(count) / 8) + 1;
}

export function newTreeBytes(file: Hdf5Bytes, address: number, rank: number, raw: number): number {
  const head = file.at(address, 32).expect("BTHD").skip(2);
  const [nodeSize, recordWidth, depth] = [head.uint(4), head.uint(2), head.uint(2)];
  if (depth > DEEPEST) throw malformed("chunk index");

  // A pointer's counts are as wide as the most records that its child, and all below, could hold.
  const overhead = 10;
  let most = Math.floor((nodeSize - overhead) / recordWidth);
  const countWidth = widthFor(most);
  const totalWidths = [0];
  for (let level = 1; level < depth; level++) {
    const pointer = file.addressWidth + countWidth + totalWidths[level - 1];
    const here = Math.floor((nodeSize - overhead - pointer) / (recordWidth + pointer));
    most = (here + 1) * most + here;
    totalWidths.push(widthFor(most));
  }

  const visit = (at: number | undefined, records: number, level: number): number => {
    if (at === undefined) return 0;
    const node = file
      .at(at, nodeSize)
      .expect(level === 0 ? "BTLF" : "BTIN")
      .skip(2);
    let total = 0;
    for (let record = 0; record < records; record++) {
      total += recordSize(file, node, recordWidth - 8 * rank, raw);
      node.skip(8 * rank);
    }
    for (let child = 0; level > 0 && child <= records; child++) {
      total += visit(node.address(), node.uint(countWidth), level - 1);
      node.skip(totalWidths[level - 1]);
    }
    return total;
  };
  return visit(head.skip(2).address(), head.uint(2), depth);
}
