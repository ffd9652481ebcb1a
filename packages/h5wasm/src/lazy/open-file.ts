import {
  CodecError,
  checkBoolean,
  checkInteger,
  checkObject,
  checkOptions,
  type Fields,
  invalidField,
} from "@scicodecs/core/internal";
import { type Bridge, errorAbout } from "../bridge/bridge.js";
import { type H5wasm, usesRealDisk } from "../bridge/module.js";
import { bridgeOf } from "../bridge/register.js";
import { blobSource, isBrowserWorker } from "./blob-source.js";
import { BlockCache, type ByteSource } from "./block-cache.js";
import { SourceFailures } from "./source-failures.js";
import { urlSource } from "./url-source.js";

/** Options of `openFile`. */
export interface OpenFileOptions {
  /** The most of the file that is kept in memory. The default is 32 MiB. */
  cacheBytes?: number;
  /** The least that is read at once. The default is 128 KiB. */
  blockBytes?: number;
  /** Sent with each request for a URL. */
  headers?: Record<string, string>;
  /** Whether cookies go to a URL of another origin. The default is false. */
  withCredentials?: boolean;
}

const OPTION_KEYS = ["cacheBytes", "blockBytes", "headers", "withCredentials"];
const READ_ONLY = 0o444;
const IO_ERROR = 29;

const failuresOf = new WeakMap<Bridge, SourceFailures>();

function isUrl(source: unknown): source is string | URL {
  return typeof source === "string" || source instanceof URL;
}

/** A URL's query often holds a token, which does not belong in a message. */
function subjectOf(source: unknown): string {
  const name = isUrl(source) ? String(source).split(/[?#]/)[0] : (source as File)?.name;
  return name ? `file ${name}` : "the file";
}

async function sourceOf(source: unknown, fields: Fields, cacheBytes: number): Promise<ByteSource> {
  if (!isUrl(source) && !(source instanceof Blob)) {
    const given = source as ByteSource | undefined;
    if (typeof given?.read !== "function") {
      throw invalidField("the source", "a File, a Blob, a URL or an object { size, read }", source);
    }
    checkInteger(given.size, "the source's size", 0);
    return given;
  }
  if (!isBrowserWorker()) {
    throw new CodecError(
      "invalid_config",
      "a File or a URL can be read in parts only in a browser's worker; " +
        "call openFile in one, or under Node open a path with h5wasm/node",
    );
  }
  if (source instanceof Blob) return blobSource(source);
  const headers = checkObject(fields.headers, "headers") as Record<string, string>;
  const withCredentials = checkBoolean(fields.withCredentials ?? false, "withCredentials");
  return urlSource({ url: String(source), headers, withCredentials }, cacheBytes);
}

function openCached(bridge: Bridge, subject: string, cache: BlockCache, size: number): unknown {
  const { module, File } = bridge.library;
  const { FS } = module;
  const failures = failuresOf.get(bridge) ?? new SourceFailures(bridge);
  failuresOf.set(bridge, failures);

  const path = `/scicodecs-${Math.random().toString(36).slice(2)}.h5`;
  const node = FS.create(path, READ_ONLY);
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream, heap, at, length, position) {
      try {
        return cache.read(new Uint8Array(heap.buffer, heap.byteOffset + at, length), position);
      } catch (error) {
        failures.record(subject, error);
        throw new FS.ErrnoError(IO_ERROR);
      }
    },
  };
  let linked = true;
  const release = (): void => {
    if (linked) FS.unlink(path);
    linked = false;
    cache.clear();
  };

  try {
    const [file, log] = failures.during(() => bridge.tap.capture(() => new File(path, "r")));
    if (file.file_id < 0n) throw errorAbout(subject, log.toError("corrupt_data", "open it"));
    file.close = () => {
      try {
        return File.prototype.close.call(file);
      } finally {
        release();
      }
    };
    return file;
  } catch (error) {
    release();
    throw error;
  }
}

/**
 * Opens an HDF5 file for reading without loading all of it, and returns h5wasm's `File`. A `File`,
 * `Blob` or URL must be opened in a worker. A failure to read it throws a `CodecError`.
 */
export async function openFile<File>(
  h5wasm: H5wasm<File>,
  source: Blob | URL | string | ByteSource,
  options?: OpenFileOptions,
): Promise<File> {
  const fields = checkOptions(options, "the options of openFile", OPTION_KEYS);
  const blockBytes = checkInteger(fields.blockBytes ?? 2 ** 17, "blockBytes", 1, 2 ** 30);
  const cacheBytes = checkInteger(fields.cacheBytes ?? 2 ** 25, "cacheBytes", blockBytes);
  const bridge = await bridgeOf(h5wasm);
  if (usesRealDisk(bridge.library.module)) {
    throw new CodecError(
      "invalid_config",
      "h5wasm/node reads the disk in parts by itself; use new h5wasm.File(path) in place of openFile",
    );
  }
  const subject = subjectOf(source);
  const bytes = await sourceOf(source, fields, cacheBytes).catch((error: unknown) => {
    throw errorAbout(subject, error);
  });
  const cache = new BlockCache(bytes, blockBytes, cacheBytes);
  return openCached(bridge, subject, cache, bytes.size) as File;
}
