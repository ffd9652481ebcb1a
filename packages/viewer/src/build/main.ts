import { resolve } from "node:path";
import { buildViewer } from "./site.js";

await buildViewer(resolve("dist", "viewer"));
