import { createReadStream, realpathSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, extname, join, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { LISTING_NAME } from "@scicodecs/containers";
import { listFolder } from "../input/folder-store.js";

/** What may be served: the viewer's folder, and one file or folder of data. Both are real paths. */
export interface Site {
  viewer: string;
  data?: string;
}

const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

export function dataPath(data: string): string {
  return `/data/${encodeURIComponent(basename(data))}${statSync(data).isDirectory() ? "/" : ""}`;
}

/** The real path, if it exists and neither `..` nor a link has led out of `root`. */
function inside(root: string, path: string): string | undefined {
  try {
    const real = realpathSync(path);
    return real === root || real.startsWith(root + sep) ? real : undefined;
  } catch {
    return undefined;
  }
}

function parseRange(
  header: string | undefined,
  size: number,
): [start: number, end: number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (first) return [Number(first), last ? Math.min(Number(last) + 1, size) : size];
  return last ? [Math.max(0, size - Number(last)), size] : undefined;
}

async function sendFile(
  file: string,
  type: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { size } = statSync(file);
  const range = parseRange(request.headers.range, size);
  const [start, end] = range ?? [0, size];
  if (range && start >= end)
    return void response.writeHead(416, { "Content-Range": `bytes */${size}` }).end();
  response.writeHead(range ? 206 : 200, {
    "Accept-Ranges": "bytes",
    "Content-Length": end - start,
    "Content-Type": type,
    ...(range && { "Content-Range": `bytes ${start}-${end - 1}/${size}` }),
  });
  if (request.method === "HEAD" || start === end) return void response.end();
  await pipeline(createReadStream(file, { start, end: end - 1 }), response);
}

async function answer(
  { viewer, data }: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const refuse = (status: number): void => void response.writeHead(status).end();
  // A page elsewhere can point its own name at 127.0.0.1, but not change the name that it sends.
  // Any port will do, since an SSH tunnel may change it.
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(request.headers.host ?? ""))
    return refuse(403);
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405);
  const path = decodeURIComponent((request.url ?? "/").split("?")[0]);
  const isData = data !== undefined && path.startsWith("/data/");
  const root = isData ? data : viewer;
  const wanted = isData
    ? join(dirname(data), path.slice("/data/".length))
    : join(viewer, path === "/" ? "index.html" : path);

  const folder = isData && basename(wanted) === LISTING_NAME && inside(root, dirname(wanted));
  if (folder) {
    const entries = listFolder(folder).filter(({ name }) => inside(root, join(folder, name)));
    return void response
      .writeHead(200, { "Content-Type": "application/json" })
      .end(JSON.stringify({ entries }));
  }
  const file = inside(root, wanted);
  if (!file || !statSync(file).isFile()) return refuse(404);
  // Data is never a page, whatever its name.
  await sendFile(
    file,
    (!isData && CONTENT_TYPES[extname(file)]) || "application/octet-stream",
    request,
    response,
  );
}

export async function serve(site: Site, port: number): Promise<{ server: Server; origin: string }> {
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    answer(site, request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(400).end(),
    );
  });
  await new Promise<void>((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", resolve),
  );
  return { server, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}
