import { settle } from "./scenarios.js";

self.onmessage = async ({ data: { name, args }, ports: [port] }) => {
  port.postMessage(await settle(name, args));
};
