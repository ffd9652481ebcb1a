export * from "@scicodecs/bitshuffle";
