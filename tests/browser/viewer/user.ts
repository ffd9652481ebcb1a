import { join } from "node:path";
import { fixturePath, scratchFolder } from "@scicodecs/testing";
import { launchChromium, STRICT_POLICY, serveFolders } from "@scicodecs/testing/browser";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { buildViewer } from "../../../packages/viewer/src/build/site.js";
import { writeFiles } from "./files.js";

const PATIENCE = 30_000;

/** Someone at the viewer, which is served from a sub-path under the strict policy. */
export function useViewer() {
  const [folder, remove] = scratchFolder();
  const user = { site: join(folder, "site"), data: join(folder, "data") };
  const complaints = [];

  beforeAll(async () => {
    await buildViewer(user.site);
    await writeFiles(user.data);
    const mounts = { "/a/b/": user.site, "/data/": user.data, "/fixtures/": fixturePath() };
    const headers = { "Content-Security-Policy": STRICT_POLICY };
    user.server = await serveFolders(mounts, { headers });
    user.browser = await launchChromium();
    user.page = await user.browser.newPage();
    user.page.setDefaultTimeout(PATIENCE);
    user.page.on("pageerror", (error) => complaints.push(error.message));
    user.page.on("console", (message) => {
      if (/Content Security Policy/.test(message.text())) complaints.push(message.text());
    });
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await user.browser?.close();
    await user.server?.close();
    remove();
  });

  const plot = () => user.page.locator(".u-over");
  return Object.assign(user, {
    plot,
    visit(query = {}, origin = user.server.origin) {
      user.server.requests.length = 0;
      return user.page.goto(`${origin}/a/b/?${new URLSearchParams(query)}`);
    },
    drawn: () => user.page.waitForSelector("[data-state=done]"),
    sees: (selector, text) =>
      expect
        .poll(() => user.page.locator(selector).allInnerTexts().then(String), { timeout: PATIENCE })
        .toMatch(text),
    press: (name) => user.page.getByRole("button", { name }).first().click(),
    async enter(name, value) {
      const input = user.page.locator(`input[aria-label="${name}"]:not([type=range])`);
      await input.fill(String(value));
      await input.press("Enter");
    },
    /** Points at a place given in fractions of the plot. */
    async point(across, down) {
      const { width, height } = await plot().boundingBox();
      await plot().hover({ position: { x: across * width, y: down * height } });
    },
    async valueAt(across, down = 0.5) {
      await user.drawn();
      await user.point(across, down);
      return user.page.locator("output").textContent();
    },
    colourAt: (across, down) =>
      plot().evaluate(
        (over, [x, y]) => {
          const context = over.parentElement.querySelector("canvas").getContext("2d");
          const left = over.offsetLeft + x * over.clientWidth;
          return [...context.getImageData(left, over.offsetTop + y * over.clientHeight, 1, 1).data];
        },
        [across, down],
      ),
    served: (prefix) => user.server.requests.filter(({ path }) => path.startsWith(prefix)),
  });
}
