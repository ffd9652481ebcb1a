import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

export * from "./static-server.js";

/** The strictest content security policy that the codecs work under. */
export const STRICT_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "chrome"];

// Chromium otherwise calls home at every start.
const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The browser that SCICODECS_CHROMIUM names, or else the first on PATH. */
export function findChromium(): string {
  if (process.env.SCICODECS_CHROMIUM) return process.env.SCICODECS_CHROMIUM;
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  throw new Error("no Chromium on PATH; install it, or set SCICODECS_CHROMIUM to its full path");
}

/** A headless Chromium with an empty profile. The caller closes it. */
export function launchChromium(flags: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...QUIET_FLAGS, ...flags] });
}
