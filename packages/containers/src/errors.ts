import { CodecError, type CodecErrorCode } from "scicodecs";

// By name, because a bundle may hold its own copy of the class.
function isCodecError(error: unknown): error is CodecError {
  return error instanceof Error && error.name === "CodecError";
}

/** The error that says most: ours if there is one under zarrita's wrapping, or else the innermost. */
export function rootCause(error: unknown): unknown {
  if (isCodecError(error) || !(error instanceof Error) || !error.cause) return error;
  return rootCause(error.cause);
}

export function reasonOf(error: unknown): string {
  const cause = rootCause(error);
  return cause instanceof Error ? cause.message : String(cause);
}

/** Any failure as a `CodecError` that starts with where it happened. */
export function failureAt(
  place: string,
  error: unknown,
  otherwise: CodecErrorCode = "corrupt_data",
): CodecError {
  const cause = rootCause(error);
  const code = isCodecError(cause) ? cause.code : otherwise;
  return new CodecError(code, `${place}: ${reasonOf(cause)}`, { cause });
}

export function lackingCodec(name: string): string {
  return `scicodecs lacks the codec ${name}; rewrite the array with another, in Python for example`;
}
