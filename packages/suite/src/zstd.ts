export * from "@scicodecs/zstd";
