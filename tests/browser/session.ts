import { createWriteStream, mkdirSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { fixturePath, scratchFolder } from "@scicodecs/testing";
import { launchChromium, STRICT_POLICY, serveFolders } from "@scicodecs/testing/browser";
import { afterAll, beforeAll } from "vitest";
import { buildSites } from "./builds.js";

/** One browser and one server for all the tests. The server stores what is PUT to it in `root`. */
export function useSession() {
  const [folder, remove] = scratchFolder();
  const root = join(folder, "public");
  const session = { root, tamper: undefined };

  const intercept = (request, response) => {
    if (request.method !== "PUT") return session.tamper?.(request, response) ?? false;
    const path = join(root, normalize(request.url));
    mkdirSync(dirname(path), { recursive: true });
    request.pipe(createWriteStream(path)).on("close", () => response.end());
    return true;
  };

  beforeAll(async () => {
    await buildSites(folder, root);
    const mounts = { "/fixtures/": fixturePath(), "/": root };
    const headers = { "Content-Security-Policy": STRICT_POLICY };
    session.server = await serveFolders(mounts, { headers, intercept });
    session.browser = await launchChromium();
  });
  afterAll(async () => {
    await session.browser?.close();
    await session.server?.close();
    remove();
  });

  /** Loads a page. `run` calls one of site/scenarios.js, on the page or in a worker. */
  session.visit = async (path, place, origin = session.server.origin) => {
    const page = await session.browser.newPage();
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => {
      if (/Content Security Policy/.test(message.text())) complaints.push(message.text());
    });
    await page.goto(origin + path, { timeout: 0 });
    const run = (name, ...args) =>
      page.evaluate((call) => globalThis.run(...call), [place, name, args]);
    return { page, complaints, run };
  };

  /** The requests that the server answered during `action`. */
  session.requestsDuring = async (action) => {
    const start = session.server.requests.length;
    await action();
    return session.server.requests.slice(start);
  };
  return session;
}
