import { rgb } from "d3-color";
import {
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from "d3-scale-chromatic";
import { showValue } from "../../shared/format.js";
import { type ArrayInfo, HAS_MISSING, type Picture, READ, type Value } from "../../shared/model.js";
import { box, chooser, element } from "../dom.js";
import { MISSING_COLOUR } from "./plot.js";
import { hasValue, rangeOf, ValueScale } from "./value-scale.js";

const LEVELS = 256;
/** None of these holds the grey of missing values. */
const COLOUR_MAPS: Record<string, (fraction: number) => string> = {
  Viridis: interpolateViridis,
  Inferno: interpolateInferno,
  Turbo: interpolateTurbo,
  "Blue–red": (fraction) => interpolateRdBu(1 - fraction),
};

function pixelOf(colour: string): number {
  const { r, g, b } = rgb(colour);
  return new Uint32Array(Uint8Array.of(r, g, b, 255).buffer)[0];
}

function paletteOf(index: number): Uint32Array {
  const colourAt = Object.values(COLOUR_MAPS)[index];
  return new Uint32Array(LEVELS).map((_, level) => pixelOf(colourAt(level / (LEVELS - 1))));
}

export function putPixels(canvas: HTMLCanvasElement, pixels: Uint32Array, width: number): void {
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer as ArrayBuffer), width);
  Object.assign(canvas, { width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** A heat map's colours: the bar that explains them, and the controls that choose them. */
export class ColourBar {
  readonly #strip = element("canvas");
  readonly #ticks = box("ticks");
  readonly element = box("colour-bar", this.#strip, this.#ticks);
  /** The units and range, in words. */
  readonly summary = element("span");
  readonly settings: HTMLElement[];
  readonly #limits: HTMLInputElement[];
  #palette = paletteOf(0);

  constructor(
    private readonly array: ArrayInfo,
    onchange: () => void,
  ) {
    this.#limits = ["Colour from", "Colour to"].map((ariaLabel) =>
      element("input", { ariaLabel, onchange, size: 6, placeholder: "auto" }),
    );
    const maps = chooser("Colours", Object.keys(COLOUR_MAPS), 0, (index) => {
      this.#palette = paletteOf(index);
      onchange();
    });
    this.settings = [box("range", maps, this.#limits[0], "to", this.#limits[1])];
  }

  /** A pixel for each cell, clear where it has not been read. The bar changes to match. */
  colour(picture: Picture): Uint32Array {
    const range = rangeOf(picture);
    const scale = range && this.#scaleFor(range);
    this.#explain(scale, range);
    const { low, states } = picture;
    const [palette, missing] = [this.#palette, pixelOf(MISSING_COLOUR)];
    const pixels = new Uint32Array(states.length);
    for (let cell = 0; cell < states.length; cell++) {
      if (states[cell] === (READ | HAS_MISSING)) pixels[cell] = missing;
      if (!scale || !hasValue(states[cell])) continue;
      const level = Math.floor(scale.fraction(low[cell]) * LEVELS);
      pixels[cell] = palette[Math.min(Math.max(level, 0), LEVELS - 1)];
    }
    return pixels;
  }

  /** The picture's own range, but for the limits that have been typed and make sense. */
  #scaleFor(range: [Value, Value]): ValueScale {
    const [low, high] = this.#limits.map(({ value }, i): Value => {
      if (value.trim() === "") return range[i];
      return typeof range[i] === "bigint" && /^-?\d+$/.test(value) ? BigInt(value) : Number(value);
    });
    const isSound = low < high && Number.isFinite(Number(high) + Number(low));
    for (const input of this.#limits) input.ariaInvalid = String(!isSound && input.value !== "");
    return new ValueScale(isSound ? low : range[0], isSound ? high : range[1], this.array.dataType);
  }

  #explain(scale: ValueScale | undefined, range: Value[] | undefined): void {
    const { units, dataType } = this.array;
    putPixels(this.#strip, scale ? this.#palette.toReversed() : new Uint32Array(1), 1);
    const labels = (scale?.ticks(5) ?? []).map(({ at, label }) => {
      const tick = element("span", {}, label);
      tick.style.bottom = `${100 * at}%`;
      return tick;
    });
    this.#ticks.replaceChildren(...labels);
    this.summary.textContent = "";
    if (!scale || !range) return;
    const [least, most] = range.map((value) => showValue(value, dataType));
    const isClipped = range[0] < scale.low || range[1] > scale.high;
    this.summary.textContent = [
      `Drawn values: ${least} to ${most} ${units}`.trim(),
      ...(scale.isOffset ? [`the bar is ${scale.title("")}`] : []),
      ...(isClipped ? ["those beyond the bar take the colour of its end"] : []),
    ].join("; ");
  }
}
