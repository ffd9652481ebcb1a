import { settle } from "./scenarios.js";

let worker;

function inWorker(name, args) {
  worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ name, args }, [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(`the worker failed: ${message}`));
  });
}

globalThis.run = (place, name, args) =>
  place === "worker" ? inWorker(name, args) : settle(name, args);
