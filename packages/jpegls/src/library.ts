import { CodecError, compileWasm } from "@scicodecs/core/internal";
import type { Frame } from "./frame.js";
import { start, wasm } from "./generated/charls.js";

interface Coder {
  delete(): void;
}

interface Encoder extends Coder {
  getDecodedBuffer(frame: Omit<Frame, "near" | "interleave">): Uint8Array;
  setNearLossless(near: number): void;
  setInterleaveMode(mode: number): void;
  encode(): void;
  getEncodedBuffer(): Uint8ClampedArray;
}

interface Decoder extends Coder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8ClampedArray;
}

interface CharLs {
  JpegLSEncoder: new () => Encoder;
  JpegLSDecoder: new () => Decoder;
  HEAPU32: Uint32Array;
}

/** The library cannot catch its exceptions, so each leaks some heap and 0.5% of the stack. */
const EXCEPTIONS_PER_INSTANCE = 64;
/** Memory never shrinks, so an instance that has grown beyond this is let go. */
const KEPT_MEMORY_BYTES = 2 ** 27;
/** The library's memory ends at 2 GiB, and holds an image, its stream and their copies. */
export const MAX_IMAGE_BYTES = 2 ** 29;
/** The library decodes longer sides, but its encoder takes each in 16 bits. */
export const MAX_SIDE = 65535;
/** The word of an exception that holds CharLS's error code. */
const CODE_WORD = 2;

let compiled: WebAssembly.Module | undefined;
let current: { library: CharLs; exceptions: number } | undefined;

/** Given its instance at once, the glue fills in `settings` before it returns. */
function instantiate(): CharLs {
  compiled ??= compileWasm(wasm);
  const module = compiled;
  const settings = {
    printErr() {},
    instantiateWasm(imports: WebAssembly.Imports, receive: (made: WebAssembly.Instance) => void) {
      receive(new WebAssembly.Instance(module, imports));
    },
  };
  start(settings);
  if ("JpegLSDecoder" in settings) return settings as unknown as CharLs;
  throw new CodecError("limit_exceeded", "there is no memory to start the JPEG-LS library");
}

/** What went wrong in the library: CharLS's error code, or undefined if it trapped. */
export class LibraryFailure {
  constructor(
    readonly code: number | undefined,
    readonly cause: unknown,
  ) {}
}

function use<Made extends Coder>(
  create: (library: CharLs) => Made,
  work: (coder: Made) => Uint8ClampedArray,
): Uint8Array | LibraryFailure {
  current ??= { library: instantiate(), exceptions: 0 };
  const instance = current;
  const coder = create(instance.library);
  try {
    // The result is already a copy, outside the library's memory.
    return new Uint8Array(work(coder).buffer);
  } catch (thrown) {
    const isException = typeof thrown === "number";
    if (!isException || ++instance.exceptions === EXCEPTIONS_PER_INSTANCE) current = undefined;
    const code = isException ? instance.library.HEAPU32[thrown / 4 + CODE_WORD] : undefined;
    return new LibraryFailure(code, isException ? undefined : thrown);
  } finally {
    if (current) coder.delete();
    if (instance.library.HEAPU32.byteLength > KEPT_MEMORY_BYTES) current = undefined;
  }
}

/** Samples that `frame` has room for beyond `samples` are zero. */
export function libraryEncode(samples: Uint8Array, frame: Frame): Uint8Array | LibraryFailure {
  return use(
    (library) => new library.JpegLSEncoder(),
    (encoder) => {
      encoder.getDecodedBuffer(frame).set(samples);
      encoder.setNearLossless(frame.near);
      encoder.setInterleaveMode(frame.interleave);
      encoder.encode();
      return encoder.getEncodedBuffer();
    },
  );
}

export function libraryDecode(stream: Uint8Array): Uint8Array | LibraryFailure {
  return use(
    (library) => new library.JpegLSDecoder(),
    (decoder) => {
      decoder.getEncodedBuffer(stream.length).set(stream);
      decoder.decode();
      return decoder.getDecodedBuffer();
    },
  );
}
