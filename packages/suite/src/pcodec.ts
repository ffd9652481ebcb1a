export * from "@scicodecs/pcodec";
