import { bytesOf, valuesOf } from "../bytes.js";
import { dataTypeOf } from "../data-types.js";
import type { CodecErrorCode } from "../errors.js";
import type { Limits } from "../limits.js";

/** The functions that a worker script offers. Arguments and results must survive posting. */
export type Jobs = Record<string, (...args: never[]) => unknown>;

export interface JobRequest {
  id: number;
  job: string;
  args: unknown[];
  limits: Limits;
}

export type JobReply =
  | { id: number; result: unknown }
  | { id: number; failure: { code?: CodecErrorCode; message: string } };

/** A worker's first message, which tells a script that never loaded from one that died. */
export const STARTED = "started";

const disposable = new WeakSet<ArrayBufferView>();

/** Marks an array that was made only to be posted, so that it is moved and not copied again. */
export function handOver<View extends ArrayBufferView>(view: View): View {
  disposable.add(view);
  return view;
}

/**
 * A message and the buffers to transfer with it. Posting a view would clone the whole buffer
 * behind it, and transferring would detach that buffer, so arrays are copied unless they are ours.
 */
export function pack<Message>(message: Message, ownsArrays: boolean): [Message, ArrayBuffer[]] {
  const transfer = new Set<ArrayBuffer>();
  const visit = (value: unknown): unknown => {
    if (ArrayBuffer.isView(value)) {
      const movable =
        (ownsArrays || disposable.has(value)) &&
        value.buffer instanceof ArrayBuffer &&
        value.byteLength === value.buffer.byteLength;
      const sent = movable ? value : valuesOf(bytesOf(value).slice(), dataTypeOf(value));
      transfer.add(sent.buffer as ArrayBuffer);
      return sent;
    }
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, visit(field)]));
  };
  return [visit(message) as Message, [...transfer]];
}
