import { execFileSync } from "node:child_process";

/** Runs Python source with `json.loads(sys.argv[1])` as its input, and returns what it prints. */
export function python(
  source: string,
  input: unknown = null,
  interpreter: string | undefined = process.env.SCICODECS_PYTHON,
): string {
  if (!interpreter) throw new Error("SCICODECS_PYTHON is not set; use `npm run test:interop`");
  return execFileSync(interpreter, ["-c", source, JSON.stringify(input)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe"],
  });
}
