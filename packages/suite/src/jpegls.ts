export * from "@scicodecs/jpegls";
