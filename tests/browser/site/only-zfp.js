import { zfp } from "scicodecs/zfp";

globalThis.run = () => zfp.decompress(zfp.compress({ data: Int32Array.of(7), shape: [1] })).data[0];
