import { blosc } from "scicodecs/blosc";
import { readingCodec } from "./codec.js";

export default readingCodec((bytes) => blosc.decompress(bytes));
