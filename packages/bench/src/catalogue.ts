import { readdirSync } from "node:fs";
import type { Section } from "./section.js";

const LEADING_CASES = ["zfp", "flac"];
const SECTIONS = [
  "flac-levels",
  "small-chunks",
  "zarr",
  "chromium",
  "h5wasm",
  "stream-range",
  "zfp-array",
  "workers",
  "large-arrays",
  "many-calls",
  "page-load",
];

/** Every file in cases/ is a section, so a new codec needs no entry here. */
export function sectionNames(): string[] {
  const files = readdirSync(new URL("./cases", import.meta.url)).sort();
  const cases = files.filter((file) => file.endsWith(".ts")).map((file) => file.slice(0, -3));
  return [...new Set([...LEADING_CASES, ...cases, ...SECTIONS])];
}

export async function loadSection(name: string): Promise<Section> {
  const folder = SECTIONS.includes(name) ? "sections" : "cases";
  return (await import(new URL(`./${folder}/${name}.ts`, import.meta.url).href)).default;
}
