import { corruptGroup } from "@scicodecs/format/internal";

/** The members of a JSON object, each value as its own text. */
export type Members = Map<string, string>;

const STRUCTURE = /["{}[\],:]/g;

function endOfString(text: string, open: number): number {
  let at = open + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw corruptGroup(`${what} is not valid JSON`, cause);
  }
}

/**
 * Splits an object without parsing its values. Parsing would round a 64-bit integer, turn 1.0 into
 * 1, and fail at the NaN that Python writes, in attributes that are not ours to change.
 */
export function splitMembers(source: string, what: string): Members {
  const text = source.trim();
  const members: Members = new Map();
  let [depth, from] = [0, 1];
  let key: unknown;
  STRUCTURE.lastIndex = 0;
  for (let found = STRUCTURE.exec(text); found && text[0] === "{"; found = STRUCTURE.exec(text)) {
    const [mark, at] = [found[0], found.index];
    if (mark === '"') STRUCTURE.lastIndex = endOfString(text, at);
    else if (mark === "{" || mark === "[") depth++;
    else if (depth > 1) depth -= mark === "}" || mark === "]" ? 1 : 0;
    else {
      const part = text.slice(from, at).trim();
      from = at + 1;
      if (mark === ":" && key === undefined) key = parseJson(part, `a key of ${what}`);
      else if (mark !== ":" && typeof key === "string" && part) {
        members.set(key, part);
        key = undefined;
      } else if (mark !== "}" || part || key !== undefined) break;
      if (mark === "}" && from === text.length) return members;
      if (mark === "}" || mark === "]") break;
    }
  }
  throw corruptGroup(`${what} is not a JSON object`);
}

export function joinMembers(members: Members, indent = ""): string {
  const lines = [...members].map(([key, value]) => `\n${indent}  ${JSON.stringify(key)}: ${value}`);
  return `{${lines.join(",")}\n${indent}}`;
}
