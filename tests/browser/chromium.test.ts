// One file, so that the sites are built and the browser is started only once.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { testBigFiles } from "./big-files.js";
import { testDownloads } from "./downloads.js";
import { testGeneralFilters } from "./general-filters.js";
import { testHdf5 } from "./hdf5.js";
import { testImagecodecs } from "./imagecodecs.js";
import { useSession } from "./session.js";
import { testArrays, testZarr } from "./zarr.js";

const session = useSession();

describe.each(["vite", "plain"])("the %s site", (site) => {
  describe.each(["page", "worker"])("in a %s", (place) => {
    const tab = { site, place, folder: `/${site}-${place}` };
    beforeAll(async () => {
      Object.assign(tab, await session.visit(`/${site}/`, place));
    });
    afterAll(() => tab.page?.close());

    testHdf5(session, tab);
    testZarr(session, tab);
    testArrays(session, tab);
    testImagecodecs(tab);
    testGeneralFilters(tab);
    if (place === "worker") testBigFiles(session, tab);

    test("nothing broke the policy, which is in force", async () => {
      expect(tab.complaints).toEqual([]);
      expect(await tab.run("compileScript")).toMatchObject({ thrown: "EvalError" });
    });
  });

  testDownloads(session, site);
});
