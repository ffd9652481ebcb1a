// The three ways in which an array's blocks come to be.
import {
  allocate,
  type CheckedArray,
  CodecError,
  checkBoolean,
  checkChoice,
  checkCounts,
  DATA_TYPES,
  type Fields,
  sameShape,
  show,
} from "@scicodecs/core/internal";
import { planCompress } from "../compress.js";
import { planDecompress } from "../decompress.js";
import { countBlocks, rankOf } from "../field.js";
import { encodeBlocks } from "../stream/encode.js";
import { BlockStore, isWritable } from "./block-store.js";
import { valueCheck } from "./values.js";

function checkShape(shape: number[]): number[] {
  if (shape.length === rankOf(shape) && !shape.includes(0)) return shape;
  throw new CodecError(
    "unsupported_data",
    `a ZfpArray needs 1 to 4 axes of at least one value, not shape ${show(shape)}`,
  );
}

export function filledStore(fields: Fields): BlockStore {
  const shape = checkShape(checkCounts(fields.shape, "shape"));
  const dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES);
  const data = allocate(dataType, 1);
  data[0] = valueCheck(dataType)(fields.fillValue ?? 0);
  // Eight blocks end on a whole byte at any rate.
  const eight = shape.map((_, axis) => (axis === 0 ? 32 : 4));
  const pattern = { data, dataType, shape: eight, stride: shape.map(() => 0) };
  const { params } = planCompress(pattern, fields);
  if (!isWritable(params, dataType)) {
    throw new CodecError(
      "invalid_config",
      "ZfpArray.create needs a rate; for a read-only array in another mode, use ZfpArray.from",
    );
  }
  const coded = encodeBlocks(pattern, params).bytes;
  const bytes = allocate("uint8", Math.ceil((countBlocks(shape) * params.maxbits) / 8));
  // Zeros are left alone, so that the system need not find memory for them yet.
  if (coded.some((byte) => byte !== 0)) {
    bytes.set(coded.subarray(0, bytes.length));
    for (let done = coded.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
  }
  return new BlockStore(bytes, { dataType, shape, params, bitOffset: 0 }).adopt();
}

export function encodedStore(array: CheckedArray, fields: Fields): BlockStore {
  const { dataType, shape } = array;
  checkShape(shape);
  const { params, tolerance } = planCompress(array, fields);
  const { bytes } = encodeBlocks(array, params, { tolerance });
  const store = new BlockStore(bytes, { dataType, shape, params, bitOffset: 0 }).adopt();
  store.blocksEncoded = store.grid.count;
  return store;
}

export function loadedStore(bytes: Uint8Array, fields: Fields): BlockStore {
  const copy = checkBoolean(fields.copy ?? true, "copy");
  const { dataType, shape, params, bitOffset, resultShape } = planDecompress(bytes, fields);
  if (!sameShape(shape, resultShape)) {
    throw new CodecError(
      "invalid_config",
      `shape is ${show(resultShape)}, but a ZfpArray keeps its stream's shape of ${show(shape)}`,
    );
  }
  const store = new BlockStore(bytes, { dataType, shape: checkShape(shape), params, bitOffset });
  if (copy) store.own();
  return store;
}
