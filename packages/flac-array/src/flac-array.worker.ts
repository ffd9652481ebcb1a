import { codecJobs, serveJobs } from "@scicodecs/core/internal";
import { streamJobs } from "./array/jobs.js";
import { zarrCodecs } from "./zarr/flac-array-codec.js";

serveJobs({ ...codecJobs(zarrCodecs), ...streamJobs });
