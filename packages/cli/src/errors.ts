import { reasonOf, rootCause } from "@scicodecs/containers";

/** A refusal whose message already says what to do. */
export class Refusal extends Error {}

const FULL_DISK = "the disk is full; free some space, or write somewhere else";

const SYSTEM_ERRORS: [pattern: RegExp, advice: string][] = [
  [/ENOSPC|EDQUOT|No space left|[Qq]uota exceeded/, FULL_DISK],
  [
    /EFBIG|File too large/,
    "the file is larger than this disk or your limits allow; write somewhere else",
  ],
  [/EACCES|EPERM/, "permission denied; check who may read and write it"],
  [/EROFS/, "the disk is read-only; write somewhere else"],
  [/ENAMETOOLONG/, "the name is too long; choose a shorter one"],
  [/ECONNREFUSED|ENOTFOUND|EAI_AGAIN/, "the server cannot be reached; check the URL"],
];

function innermost(error: unknown): unknown {
  return error instanceof Error && error.cause ? innermost(error.cause) : error;
}

/** Any failure as one line. */
export function messageOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  const reason = reasonOf(error);
  const { code = "", path } = Object(rootCause(error)) as NodeJS.ErrnoException;
  // HDF5 names the system's error only in its log, which is the innermost cause.
  const details = `${code} ${reason} ${innermost(error)}`;
  const advice = SYSTEM_ERRORS.find(([pattern]) => pattern.test(details))?.[1];
  if (!advice) return reason.split("\n")[0];
  return path && /EACCES|EPERM/.test(code) ? `${path}: ${advice}` : advice;
}

/** Runs `action`, and puts a file's or an array's name in front of its failure. */
export async function about<Result>(
  name: string,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const message = messageOf(error);
    // HDF5's errors name their dataset themselves.
    const isNamed =
      name === "/" || message.startsWith(`${name}:`) || message.startsWith(`dataset ${name}`);
    throw new Refusal(isNamed ? message : `${name}: ${message}`, { cause: error });
  }
}
