import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { about, Refusal } from "../errors.js";
import { isUrl, isZarrFolder, locate } from "../input/locate.js";
import type { Session } from "../session.js";
import { dataPath, serve } from "./server.js";

export interface ViewFlags {
  port?: number;
  open: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

function openBrowser(url: string): void {
  const opener = spawn(OPENERS[process.platform] ?? "xdg-open", [url], {
    stdio: "ignore",
    detached: true,
  });
  // The address has been printed, which is all that a machine without a browser needs.
  opener.on("error", () => {}).unref();
}

async function viewablePath(name: string, session: Session): Promise<string> {
  const { format, path } = await locate(name, {}, session);
  if (format === "hdf5" || (format === "zarr" && isZarrFolder(path))) return realpathSync(path);
  if (format === "zarr")
    throw new Refusal("this folder is no Zarr store; name a store or an HDF5 file");
  throw new Refusal("the viewer shows HDF5 and Zarr; convert this file to .zarr first");
}

export async function view(
  name: string | undefined,
  flags: ViewFlags,
  session: Session,
): Promise<number> {
  const data =
    name && !isUrl(name) ? await about(name, () => viewablePath(name, session)) : undefined;
  const viewer = fileURLToPath(new URL("./viewer", import.meta.url));
  if (!existsSync(join(viewer, "index.html")))
    throw new Refusal("the viewer is not built; run npm run build");
  const { server, origin } = await serve(
    { viewer: realpathSync(viewer), data },
    flags.port ?? 0,
  ).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE"
      ? new Refusal(`port ${flags.port} is in use; choose another with --port`)
      : error;
  });
  const source = data ? origin + dataPath(data) : name;
  const page = `${origin}/${source ? `?url=${encodeURIComponent(source)}` : ""}`;
  session.print(page);
  session.warn("Open that address in a browser. Ctrl-C stops the server.");
  if (flags.open && session.surroundings.stderr.isTTY) openBrowser(page);
  await once(server, "close");
  return 0;
}
