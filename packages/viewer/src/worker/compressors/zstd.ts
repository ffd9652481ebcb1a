import { zstd } from "scicodecs/zstd";
import { readingCodec } from "./codec.js";

export default readingCodec((bytes) => zstd.decompress(bytes));
