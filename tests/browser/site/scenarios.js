import * as array from "./array-scenarios.js";
import * as hdf5 from "./hdf5-scenarios.js";
import * as imagecodecs from "./imagecodecs-scenarios.js";
import * as zarr from "./zarr-scenarios.js";

async function compileScript() {
  // The browser's debugger lifts the policy until the call that it made has returned.
  await new Promise((resolve) => setTimeout(resolve));
  return new Function("return 1")();
}

const scenarios = { ...array, ...hdf5, ...imagecodecs, ...zarr, compileScript };

/** A scenario's result or its error, as plain data. */
export async function settle(scenario, args) {
  try {
    return await scenarios[scenario](...args);
  } catch (error) {
    const { name, code, message } =
      error.cause?.name === "CodecError" && !error.code ? error.cause : error;
    return { thrown: name, code, message };
  }
}
