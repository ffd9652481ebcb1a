import { CodecError } from "@scicodecs/core";
import type { ByteSource } from "./block-cache.js";

const PARTIAL_CONTENT = 206;
const ATTEMPTS = 3;
/** Another origin's headers are hidden unless it exposes them, so any of these may be absent. */
const VALIDATORS = ["ETag", "Last-Modified"];

export interface UrlRequest {
  url: string;
  headers: Record<string, string>;
  withCredentials: boolean;
}

function unreachable(reason: string, cause?: unknown): CodecError {
  return new CodecError("invalid_config", reason, { cause });
}

async function ask(request: UrlRequest, method: string, range?: string): Promise<Response> {
  const headers = { ...request.headers, ...(range && { Range: range }) };
  const credentials = request.withCredentials ? "include" : "same-origin";
  // A cached answer could describe an earlier version of the file.
  const response = await fetch(request.url, {
    method,
    headers,
    credentials,
    cache: "no-store",
  }).catch((cause: unknown) => {
    throw unreachable("the request failed; check the address, the network and CORS", cause);
  });
  if (response.ok) return response;
  await response.body?.cancel();
  throw unreachable(`the server answered with status ${response.status}`);
}

function send(request: UrlRequest, start: number, end: number): XMLHttpRequest {
  for (let attempt = 1; ; attempt++) {
    const xhr = new XMLHttpRequest();
    xhr.open("GET", request.url, false);
    xhr.responseType = "arraybuffer";
    xhr.withCredentials = request.withCredentials;
    const headers = { ...request.headers, Range: `bytes=${start}-${end - 1}` };
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    try {
      xhr.send();
      if (xhr.status < 500 || attempt === ATTEMPTS) return xhr;
    } catch (cause) {
      if (attempt === ATTEMPTS) throw unreachable("the request failed; check the network", cause);
    }
  }
}

/** Asking for a hidden header by name would log a complaint at every request. */
function headersOf(xhr: XMLHttpRequest): Headers {
  const lines = xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): ([^\r\n]*)/gm);
  return new Headers([...lines].map(([, name, value]): [string, string] => [name, value]));
}

function rangeSource(request: UrlRequest, size: number, first: Headers): ByteSource {
  const read = (start: number, end: number): Uint8Array => {
    const xhr = send(request, start, end);
    if (xhr.status !== PARTIAL_CONTENT) {
      throw unreachable(`the server answered a range request with status ${xhr.status}`);
    }
    const headers = headersOf(xhr);
    const range = headers.get("Content-Range")?.replace("*", String(size));
    const differs = (name: string): boolean =>
      first.has(name) && headers.has(name) && first.get(name) !== headers.get(name);
    if (VALIDATORS.some(differs) || (range && range !== `bytes ${start}-${end - 1}/${size}`)) {
      throw new CodecError("corrupt_data", "the file has changed on the server; open it again");
    }
    return new Uint8Array(xhr.response);
  };
  return { size, read };
}

/** From a server that knows no ranges, a file is taken whole if it is no longer than `mostBytes`. */
async function wholeSource(response: Response, mostBytes: number): Promise<ByteSource> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const reader = (response.body ?? new Blob().stream()).getReader();
  for (let size = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    parts.push(part.value);
    if (size <= mostBytes) continue;
    await reader.cancel();
    throw new CodecError(
      "limit_exceeded",
      `the server ignores range requests, and the file is over cacheBytes (${mostBytes}); ` +
        "use a server that has them, or raise cacheBytes",
    );
  }
  const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
  return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
}

export async function urlSource(request: UrlRequest, cacheBytes: number): Promise<ByteSource> {
  const response = await ask(request, "GET", "bytes=0-0");
  if (response.status !== PARTIAL_CONTENT) return wholeSource(response, cacheBytes);
  await response.body?.cancel();
  const length =
    /\/(\d+)$/.exec(response.headers.get("Content-Range") ?? "")?.[1] ??
    (await ask(request, "HEAD")).headers.get("Content-Length");
  if (length) return rangeSource(request, Number(length), response.headers);
  throw unreachable("the server does not tell the file's length; have it expose Content-Range");
}
