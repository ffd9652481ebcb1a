/** The kind of a failure. */
export type CodecErrorCode =
  "invalid_config" | "unsupported_data" | "corrupt_data" | "unsupported_version" | "limit_exceeded";

/** Every failure of a codec. The message names the value at fault and the way out. */
export class CodecError extends Error {
  /** Identifies the error where `instanceof` cannot, as with two copies of the package. */
  override readonly name = "CodecError";
  /** The kind of failure, for programs to act on. */
  readonly code: CodecErrorCode;

  constructor(code: CodecErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A value as an error message should show it: `"1"` stays distinct from `1`. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) {
    return `[${value.slice(0, 12).map(show).join(", ")}${value.length > 12 ? ", …" : ""}]`;
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return kind === "Object" ? "an object" : `a value of type ${kind}`;
}

/** Runs `action`, and puts `context` (a stream, a dataset) in front of a `CodecError`'s message. */
export function withContext<Result>(context: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new CodecError(error.code, `${context}: ${error.message}`, { cause: error });
  }
}
