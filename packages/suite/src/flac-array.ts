export * from "@scicodecs/flac-array";
