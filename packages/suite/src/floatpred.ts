export * from "@scicodecs/floatpred";
