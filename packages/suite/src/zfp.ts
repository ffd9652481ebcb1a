export * from "@scicodecs/zfp";
