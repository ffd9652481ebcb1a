export { CodecError } from "@scicodecs/core";
