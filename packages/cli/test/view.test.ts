import { cpSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { listTree, openZarrUrl } from "@scicodecs/containers";
import { fixturePath } from "@scicodecs/testing";
import { afterAll, expect, test } from "vitest";
import { dataPath, serve } from "../src/view/server.js";
import { run, useFolders } from "./command.js";

const at = useFolders()();
mkdirSync(at("viewer"));
writeFileSync(at("viewer/index.html"), "the page");
writeFileSync(at("secret"), "not to be served");
writeFileSync(at("é b.h5"), "0123456789");
cpSync(fixturePath("containers", "climate-v2.zarr"), at("a.zarr"), { recursive: true });
rmSync(at("a.zarr/.zmetadata"));
writeFileSync(at("a.zarr.secret"), "not to be served");
writeFileSync(at("a.zarr/page.html"), "<script></script>");
symlinkSync(at("secret"), at("a.zarr/link"));
symlinkSync(at(), at("a.zarr/up"));

async function served(name) {
  const data = realpathSync(at(name));
  const { server, origin } = await serve({ viewer: realpathSync(at("viewer")), data }, 0);
  afterAll(() => server.close().closeAllConnections());
  // Unlike fetch, this sends the path and the Host header as they are given.
  const get = (path, headers = {}, method = "GET") =>
    new Promise((resolve, reject) => {
      const receive = async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, body });
      };
      request(origin, { path, headers, method }, receive).on("error", reject).end();
    });
  return { server, origin, get, path: dataPath(data) };
}

const store = await served("a.zarr");
const file = await served("é b.h5");

test("it serves the page on loopback, to loopback names only", async () => {
  expect(store.server.address().address).toBe("127.0.0.1");
  expect((await store.get("/?url=x")).body).toBe("the page");
  expect((await store.get("/", { host: "localhost:9000" })).status).toBe(200);
  expect((await store.get("/", { host: "localhost.example" })).status).toBe(403);
  expect((await store.get("/", {}, "PUT")).status).toBe(405);
});

test.each([
  ["bytes=2-4", 206, "234"],
  ["bytes=7-", 206, "789"],
  ["bytes=-2", 206, "89"],
  ["bytes=8-99", 206, "89"],
  ["bytes=10-", 416, ""],
])("the range %s is answered", async (range, status, body) => {
  expect(await file.get(file.path, { range })).toMatchObject({ status, body });
});

test.each([
  "/../secret",
  "/%2e%2e/secret",
  "/data/secret",
  "/data/a.zarr.secret",
  "/data/a.zarr/../secret",
  "/data/a.zarr/..%2fsecret",
  "/data/a.zarr/link",
  "/data/a.zarr/up/secret",
  "/data/a.zarr/up/.scicodecs-listing",
  "/data/.scicodecs-listing",
  "/data/a.zarr/%00",
])("%s is not served", async (path) => {
  for (const site of [store, file])
    expect(await site.get(path)).toMatchObject({ status: 404, body: "" });
});

test("a malformed path does not stop the server, and data is never a page", async () => {
  expect((await store.get("/%")).status).toBe(400);
  const { headers } = await store.get("/data/a.zarr/page.html", {}, "HEAD");
  expect(headers).toMatchObject({
    "content-type": "application/octet-stream",
    "content-length": "17",
  });
});

test("the page can list a store that has no consolidated metadata", async () => {
  const { root } = await openZarrUrl(store.origin + store.path);
  const paths = (await listTree(root)).map(({ path }) => path);
  expect(paths).toEqual(["/", "/count", "/lat", "/sst", "/time"]);
});

test("a folder that is no store is not served", async () => {
  expect((await run("view", at())).err).toMatch("no Zarr store");
});
