import { codecJobs, serveJobs } from "@scicodecs/core/internal";
import { zarrCodecs } from "./zarr/codecs.js";

serveJobs(codecJobs(zarrCodecs()));
