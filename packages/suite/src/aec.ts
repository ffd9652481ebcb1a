export * from "@scicodecs/aec";
