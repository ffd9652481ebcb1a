import { register } from "scicodecs/zfp";
import { storeSeven } from "./store-seven.js";

globalThis.run = () => storeSeven(register);
