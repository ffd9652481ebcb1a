import { codecJobs, serveJobs } from "@scicodecs/core/internal";
import { pieceJobs } from "./parallel/jobs.js";
import { zarrCodecs } from "./zarr/codecs.js";

serveJobs({ ...codecJobs(zarrCodecs()), ...pieceJobs });
