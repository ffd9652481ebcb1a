import { createReadStream, statSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";

const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface ServeOptions {
  /** Sent with every response, such as a Content-Security-Policy. */
  headers?: Record<string, string>;
  /** Sees each request first, and returns true if it has taken it over. */
  intercept?(request: IncomingMessage, response: ServerResponse): boolean;
}

export interface StaticServer {
  /** Such as `http://127.0.0.1:40000`, with no slash at the end. */
  origin: string;
  /** Every file request so far, with the length of the body that was sent. */
  requests: { method: string; path: string; range: string | undefined; bytes: number }[];
  close(): Promise<void>;
}

function findFile(mounts: Record<string, string>, path: string): [string, number] | undefined {
  const wanted = path.endsWith("/") ? `${path}index.html` : path;
  for (const [prefix, folder] of Object.entries(mounts)) {
    if (!wanted.startsWith(prefix)) continue;
    const file = join(folder, normalize(`/${wanted.slice(prefix.length)}`));
    try {
      const stats = statSync(file);
      if (stats.isFile()) return [file, stats.size];
    } catch {
      // Another mount may have it.
    }
  }
  return undefined;
}

function parseRange(range: string, size: number): [start: number, end: number] {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(range) ?? [];
  if (!first) return [Math.max(0, size - Number(last || 0)), size];
  return [Number(first), last ? Math.min(Number(last) + 1, size) : size];
}

/** Serves folders on a free loopback port, with range requests. `mounts` maps `/prefix/` to a folder. */
export async function serveFolders(
  mounts: Record<string, string>,
  { headers = {}, intercept }: ServeOptions = {},
): Promise<StaticServer> {
  const requests: StaticServer["requests"] = [];
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (intercept?.(request, response)) return;
    const { method = "GET", url = "/" } = request;
    const { range } = request.headers;
    const path = decodeURIComponent(url.split("?")[0]);
    const entry = { method, path, range, bytes: 0 };
    requests.push(entry);
    const found = findFile(mounts, path);
    if (!found) return void response.writeHead(404).end();
    const [file, size] = found;
    const [start, end] = range ? parseRange(range, size) : [0, size];
    if (range && start >= end) {
      return void response.writeHead(416, { "Content-Range": `bytes */${size}` }).end();
    }
    response.writeHead(range ? 206 : 200, {
      "Accept-Ranges": "bytes",
      "Cache-Control": "no-store",
      "Content-Length": end - start,
      "Content-Type": CONTENT_TYPES[extname(file)] ?? "application/octet-stream",
      ...(range && { "Content-Range": `bytes ${start}-${end - 1}/${size}` }),
    });
    if (method === "HEAD" || start === end) return void response.end();
    entry.bytes = end - start;
    const body = createReadStream(file, { start, end: end - 1 });
    response.on("close", () => body.destroy());
    body.pipe(response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
