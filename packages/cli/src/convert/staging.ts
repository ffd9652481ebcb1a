// Output is built in a hidden folder beside its place, and moved there only when it is whole.
import { randomBytes } from "node:crypto";
import {
  existsSync,
  fsyncSync,
  lstatSync,
  readdirSync,
  realpathSync,
  renameSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { Refusal } from "../errors.js";
import { withFile } from "../files.js";
import { isUrl, isZarrFolder } from "../input/locate.js";
import { removeTree } from "../session.js";

/** The real path of the output, through any links. */
export function resolveOutput(name: string): string {
  if (isUrl(name)) throw new Refusal("the output must be a local path, not a URL");
  const path = resolve(name);
  if (existsSync(path)) return realpathSync(path);
  if (existsSync(dirname(path))) return join(realpathSync(dirname(path)), basename(path));
  throw new Refusal(`the folder ${dirname(name)} does not exist; create it first`);
}

export function checkApart(inputName: string, output: string): void {
  if (isUrl(inputName) || !existsSync(resolve(inputName))) return;
  const input = realpathSync(resolve(inputName));
  if (input === output) throw new Refusal("the output is the input itself; choose another name");
  if (output.startsWith(input + sep) || input.startsWith(output + sep)) {
    throw new Refusal("one of the input and the output is inside the other; choose another name");
  }
}

export function checkReplaceable(output: string, name: string, force: boolean | undefined): void {
  const stats = lstatSync(output, { throwIfNoEntry: false });
  if (!stats) return;
  const isForeign = stats.isDirectory() && !isZarrFolder(output) && readdirSync(output).length > 0;
  if (isForeign)
    throw new Refusal(
      `${name} is a folder but no Zarr store; remove it yourself, or choose another name`,
    );
  if (!stats.isDirectory() && !stats.isFile() && !stats.isSymbolicLink()) {
    throw new Refusal(`${name} is a pipe or a device; write to a file`);
  }
  if (!force) throw new Refusal(`${name} already exists; add --force to replace it`);
}

export function stagingFolder(output: string, id: string): string {
  return join(dirname(output), `.${basename(output).slice(0, 60)}.partial-${id}`);
}

/** The folder is moved away first, so that other ranks cannot refill it while it is removed. */
export function discard(folder: string): void {
  const away = `${folder}-${randomBytes(4).toString("hex")}`;
  renameSync(folder, away);
  removeTree(away);
}

/** It is synchronous, so that no signal is handled between the two moves. */
export function publish(staged: string, output: string): void {
  const isFile = statSync(staged).isFile();
  // A network disk may report only now that it is full.
  if (isFile) withFile(staged, "r+", fsyncSync);
  const old = lstatSync(output, { throwIfNoEntry: false });
  if (!old || (isFile && !old.isDirectory())) {
    renameSync(staged, output);
    return;
  }
  const aside = join(dirname(staged), "replaced");
  renameSync(output, aside);
  try {
    renameSync(staged, output);
  } catch (error) {
    renameSync(aside, output);
    throw error;
  }
}
