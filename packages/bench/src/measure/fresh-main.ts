import { asError } from "./compare.js";

const { moduleUrl, name, args } = JSON.parse(process.argv[2]);
try {
  const result: unknown = await (await import(moduleUrl))[name](...args);
  console.log(JSON.stringify(result ?? null));
} catch (thrown) {
  console.error(asError(thrown).message);
  process.exitCode = 1;
}
