import { register } from "scicodecs";
import { storeSeven } from "./store-seven.js";

globalThis.run = () => storeSeven(register);
