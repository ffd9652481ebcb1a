export * from "@scicodecs/blosc";
