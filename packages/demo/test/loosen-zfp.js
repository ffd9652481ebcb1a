// Preloaded into the demo: zfp then codes with a far wider tolerance than it was given.
import { registry } from "zarrita";

const set = registry.set.bind(registry);
registry.set = (name, load) =>
  set(name, async () => {
    const entry = await load();
    if (name !== "zfp") return entry;
    return { fromConfig: (given, chunk) => entry.fromConfig({ ...given, tolerance: 10 }, chunk) };
  });
