import { CodecError } from "@scicodecs/core";

function asCodecError(error: unknown): CodecError {
  if (error instanceof CodecError) return error;
  if (error instanceof Error && error.cause instanceof CodecError) return error.cause;
  throw error;
}

/** The `CodecError` that `action` throws. Anything else, or nothing, fails the test. */
export function failureOf(action: () => unknown): CodecError {
  try {
    action();
  } catch (error) {
    return asCodecError(error);
  }
  throw new Error("expected a CodecError, but nothing was thrown");
}

/** The `CodecError` that a promise rejects with, unwrapped from zarrita's error if need be. */
export async function rejectionOf(promise: Promise<unknown>): Promise<CodecError> {
  try {
    await promise;
  } catch (error) {
    return asCodecError(error);
  }
  throw new Error("expected a CodecError, but the promise was fulfilled");
}
