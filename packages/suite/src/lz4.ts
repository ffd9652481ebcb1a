export * from "@scicodecs/lz4";
