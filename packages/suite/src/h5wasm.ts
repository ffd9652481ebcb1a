export * from "@scicodecs/h5wasm";
