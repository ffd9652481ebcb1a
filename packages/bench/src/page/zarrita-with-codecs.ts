import { register } from "scicodecs";
import * as zarr from "zarrita";
import "./zarrita-alone.js";

register(zarr.registry);
