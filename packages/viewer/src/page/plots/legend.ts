import { showValue } from "../../shared/format.js";
import { type ArrayInfo, HAS_MISSING, type Picture, READ } from "../../shared/model.js";
import { element } from "../dom.js";

/** The keys to whichever of grey and stripes a picture has. */
export function keysFor({ missing, dataType }: ArrayInfo, { states }: Picture): HTMLElement[] {
  const marks = missing.map((value) => showValue(value, dataType));
  if (dataType?.startsWith("float")) marks.push("NaN", "infinite");
  const keys: [boolean, string, string][] = [
    [states.some((state) => state & HAS_MISSING), "missing", `missing (${marks.join(", ")})`],
    [states.some((state) => !(state & READ)), "unread", "not read"],
  ];
  return keys.flatMap(([isPresent, kind, text]) =>
    isPresent ? element("span", { className: `key ${kind}` }, text) : [],
  );
}
