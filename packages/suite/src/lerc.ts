export * from "@scicodecs/lerc";
