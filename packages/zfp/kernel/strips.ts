// Moves values between the slab and a batch's cells. A strip is four blocks side by side, whose rows
// of 16 values are transposed straight into cells. Other groups are first staged as a strip.
import { BATCH_VALUES, EDGES, groupBytes, INTEGERS, VALUES } from "./batch";
import { high32, high64, low32, low64 } from "./interleave";
import { blockSize } from "./settings";
import {
  blockAddress,
  blockEdges,
  countAlong,
  isAtStrip,
  paddedIndex,
  passBlocks,
  rowOffsetsOf,
  X_EDGE,
} from "./slab";

const STAGE = memory.data(<i32>BATCH_VALUES * 8, 64);

/** Transposes 4 × 4 values. Rows are four values long, and follow each other. */
function transposeSquare<I>(from: usize, to: usize): void {
  if (sizeof<I>() === 8) {
    inline.always(transposePairs(from, to));
    inline.always(transposePairs(from + 16, to + 64));
    inline.always(transposePairs(from + 64, to + 16));
    inline.always(transposePairs(from + 80, to + 80));
    return;
  }
  const a = v128.load(from);
  const b = v128.load(from, 16);
  const c = v128.load(from, 32);
  const d = v128.load(from, 48);
  v128.store(to, low64(low32(a, b), low32(c, d)));
  v128.store(to, high64(low32(a, b), low32(c, d)), 16);
  v128.store(to, low64(high32(a, b), high32(c, d)), 32);
  v128.store(to, high64(high32(a, b), high32(c, d)), 48);
}

/** A quarter of a square of 64-bit values. */
function transposePairs(from: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from, 32);
  v128.store(to, low64(a, b));
  v128.store(to, high64(a, b), 32);
}

function copyRow<I>(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  if (sizeof<I>() === 8) v128.store(to, v128.load(from, 16), 16);
}

/** Copies the next block to its place in the stage, and pads it. */
function stageBlock<I>(to: usize, edges: u32): void {
  const address = blockAddress<I>();
  let row = rowOffsetsOf(edges);
  const stop = row + blockSize;
  if ((edges & X_EDGE) === 0) {
    for (; row < stop; row += 4, to += 16 * sizeof<I>()) copyRow<I>(to, address + load<u32>(row));
    return;
  }
  const second = paddedIndex(1, countAlong(0, edges)) * sizeof<I>();
  const third = paddedIndex(2, countAlong(0, edges)) * sizeof<I>();
  for (; row < stop; row += 4, to += 16 * sizeof<I>()) {
    const from = address + load<u32>(row);
    store<I>(to, load<I>(from));
    store<I>(to, load<I>(from + second), sizeof<I>());
    store<I>(to, load<I>(from + third), 2 * sizeof<I>());
    store<I>(to, load<I>(from), 3 * sizeof<I>());
  }
}

/** Works backwards, so that padding is overwritten by the value that it is a copy of. */
function unstageBlock<I>(first: usize, edges: u32): void {
  const address = blockAddress<I>();
  let row = rowOffsetsOf(edges) + blockSize - 4;
  let from = first + groupBytes<I>() - 16 * sizeof<I>();
  if ((edges & X_EDGE) === 0) {
    for (; from >= first; row -= 4, from -= 16 * sizeof<I>()) {
      copyRow<I>(address + load<u32>(row), from);
    }
    return;
  }
  const second = paddedIndex(1, countAlong(0, edges)) * sizeof<I>();
  const third = paddedIndex(2, countAlong(0, edges)) * sizeof<I>();
  for (; from >= first; row -= 4, from -= 16 * sizeof<I>()) {
    const to = address + load<u32>(row);
    store<I>(to + third, load<I>(from, 2 * sizeof<I>()));
    store<I>(to + second, load<I>(from, sizeof<I>()));
    store<I>(to, load<I>(from));
  }
}

function transposeGroup<I>(from: usize, to: usize): void {
  for (const stop = to + groupBytes<I>(); to < stop; to += 16 * sizeof<I>()) {
    inline.always(transposeSquare<I>(from, to));
    from += 16 * sizeof<I>();
  }
}

/** Fills `VALUES` and `EDGES` from the slab's next blocks. Spare lanes are zero. */
export function gatherBlocks<I>(count: u32): void {
  for (let slot: usize = 0, cells = VALUES; slot < 4 * count; slot += 16) {
    const stop = cells + groupBytes<I>();
    if (isAtStrip()) {
      const address = blockAddress<I>();
      v128.store(slot, i32x4.splat(blockEdges()), EDGES);
      for (
        let row = rowOffsetsOf(blockEdges());
        cells < stop;
        cells += 16 * sizeof<I>(), row += 4
      ) {
        inline.always(transposeSquare<I>(address + load<u32>(row), cells));
      }
      inline.always(passBlocks(4));
      continue;
    }
    const lanes = min<u32>(count - <u32>(slot >> 2), 4);
    if (lanes < 4) memory.fill(STAGE, 0, groupBytes<I>());
    for (let lane: u32 = 0; lane < lanes; lane++, passBlocks(1)) {
      store<u32>(slot + 4 * lane, blockEdges(), EDGES);
      stageBlock<I>(STAGE + 4 * lane * sizeof<I>(), blockEdges());
    }
    transposeGroup<I>(STAGE, cells);
    cells = stop;
  }
}

/** The reverse of `gatherBlocks`, from `INTEGERS`. It too goes backwards, for the padding. */
export function scatterBlocks<I>(count: u32): void {
  let cells = INTEGERS;
  for (let left = <i32>count; left > 0; left -= 4, cells += groupBytes<I>()) {
    if (isAtStrip()) {
      const address = blockAddress<I>();
      let row = rowOffsetsOf(blockEdges()) + blockSize - 4;
      let from = cells + groupBytes<I>() - 16 * sizeof<I>();
      for (; from >= cells; from -= 16 * sizeof<I>(), row -= 4) {
        inline.always(transposeSquare<I>(from, address + load<u32>(row)));
      }
      inline.always(passBlocks(4));
      continue;
    }
    transposeGroup<I>(cells, STAGE);
    for (let lane = 0; lane < min(left, 4); lane++, passBlocks(1)) {
      unstageBlock<I>(STAGE + 4 * lane * sizeof<I>(), blockEdges());
    }
  }
}
