import { CodecError } from "@scicodecs/core/internal";

export function damaged(fault: string): CodecError {
  return new CodecError("corrupt_data", `the pcodec stream is damaged: ${fault}; get a fresh copy`);
}

export function truncated(byteLength: number): CodecError {
  return new CodecError(
    "corrupt_data",
    `the pcodec stream is cut short or damaged: it goes on past its ${byteLength} bytes; ` +
      "get a fresh copy",
  );
}

export function tooNew(what: string): CodecError {
  return new CodecError(
    "unsupported_version",
    `the pcodec stream uses ${what}, but this reader stops at format 4.1 in standalone version 3; ` +
      "update scicodecs",
  );
}
