import { ticks } from "d3-array";
import uPlot from "uplot";
import { showCount, showValue } from "../../shared/format.js";
import {
  type ArrayInfo,
  HAS_MISSING,
  HAS_VALUE,
  type Picture,
  READ,
  type View,
} from "../../shared/model.js";
import { box, element } from "../dom.js";

export const MISSING_COLOUR = "#b4b8bf";
const FONT = "12px system-ui, sans-serif";
export const CHARACTER_WIDTH = 7.5;
export const AXIS_STYLE: uPlot.Axis = {
  font: FONT,
  labelFont: FONT,
  labelSize: 18,
  stroke: "#39424e",
  ticks: { size: 5, width: 1, stroke: "#8a929c" },
  grid: { show: false },
  gap: 3,
};

export const widthOfLabels = (_: uPlot, labels: string[] | null): number =>
  14 + CHARACTER_WIDTH * Math.max(3, ...(labels ?? []).map(({ length }) => length));

/** An axis of whole indices. */
export function indexAxis(label: string, isAcross: boolean): uPlot.Axis {
  const splits: uPlot.Axis.Splits = ({ width, height }, _, min, max) => {
    const room = isAcross ? width / (60 + CHARACTER_WIDTH * showCount(max).length) : height / 70;
    return ticks(min, max, Math.max(room, 2)).filter(Number.isInteger);
  };
  const values = (_: uPlot, indices: number[]): string[] => indices.map((n) => showCount(n + 0));
  return { ...AXIS_STYLE, label, splits, values, size: isAcross ? 26 : widthOfLabels };
}

/** What the two plots share: uPlot's axes and pointer, and the words for the cell under it. */
export abstract class Plot {
  readonly element = box("plot");
  readonly readout = element("output");
  readonly settings: HTMLElement[] = [];
  abstract readonly chart: uPlot;
  /** 1 if indices grow down the screen, or else -1. */
  downwards = 1;
  protected picture: Picture | undefined;

  constructor(
    protected readonly array: ArrayInfo,
    protected view: View,
  ) {}

  abstract fit(width: number): void;

  /** Brings the chart up to date with the picture. */
  protected abstract paint(picture: Picture): void;

  show(picture: Picture): void {
    this.picture = picture;
    this.paint(picture);
    this.#describePointer();
  }

  /** Moves the axes at once. The picture on screen keeps its place until the next arrives. */
  frame(view: View): void {
    this.view = view;
    this.chart.batch(() => {
      for (const [i, key] of this.#keys.entries()) {
        const [min, max] = this.limits(i);
        this.chart.setScale(key, { min, max });
      }
    });
  }

  /** The screen's own pixels along each axis of the view. */
  pixels(): number[] {
    const { width, height } = this.chart.bbox;
    const room = [height, width].map((length) => Math.max(Math.floor(length), 16));
    return room.slice(-this.view.axes.length);
  }

  /** The fractional index at a point of the plot, along each axis of the view. */
  indexAt(left: number, top: number): number[] {
    return this.#keys.map((key) => this.chart.posToVal(key === "x" ? left : top, key));
  }

  /** Moves the pointer by whole cells, from the middle if it is not on the plot. */
  movePointer(right: number, down: number): void {
    const { chart, picture } = this;
    if (!picture) return;
    const { view, size, steps } = picture;
    const moves = [down * this.downwards, right].slice(-size.length);
    const cells = this.#pointedCell() ?? size.map((extent) => Math.floor(extent / 2));
    const [left, top = chart.over.clientHeight / 2] = cells
      .map((cell, i) => {
        const next = Math.min(Math.max(cell + moves[i], 0), size[i] - 1);
        return chart.valToPos(view.region.start[view.axes[i]] + next * steps[i], this.#keys[i]);
      })
      .reverse();
    chart.setCursor({ left, top });
  }

  /** An index is the middle of its cell. */
  protected limits(i: number): [number, number] {
    const { axes, region } = this.view;
    const first = region.start[axes[i]] - 0.5;
    return [first, first + region.shape[axes[i]]];
  }

  protected createChart(options: Omit<uPlot.Options, "width" | "height">): uPlot {
    const isMap = this.view.axes.length === 2;
    const drag = { x: true, y: isMap, setScale: false, dist: 6 };
    const common: Partial<uPlot.Options> = {
      legend: { show: false },
      padding: [10, 24, 0, 0],
      cursor: { y: isMap, drag, points: { show: false }, bind: { dblclick: () => null } },
      plugins: [{ hooks: { setCursor: () => this.#describePointer() } }],
    };
    const empty = options.series.map(() => []) as unknown as uPlot.AlignedData;
    return new uPlot({ width: 400, height: 300, ...common, ...options }, empty, this.element);
  }

  get #keys(): string[] {
    return ["y", "x"].slice(-this.view.axes.length);
  }

  #pointedCell(): number[] | undefined {
    const { left = -1, top = -1 } = this.chart.cursor;
    if (!this.picture || left < 0 || top < 0) return undefined;
    const { view, steps, size } = this.picture;
    const cells = this.indexAt(left, top).map((index, i) =>
      Math.floor((Math.round(index) - view.region.start[view.axes[i]]) / steps[i]),
    );
    return cells.every((cell, i) => cell >= 0 && cell < size[i]) ? cells : undefined;
  }

  /** Names the index that the value really comes from, which down-sampling may set apart. */
  #describePointer(): void {
    const cells = this.picture && this.#pointedCell();
    this.readout.textContent = "";
    if (!this.picture || !cells) return;
    const { view, steps, size, low, high, states } = this.picture;
    const { dataType, units } = this.array;
    const isRun = size.length === 1 && steps[0] > 1;
    const index = view.region.start.map((start, axis) => {
      const i = view.axes.indexOf(axis);
      if (i < 0) return start;
      const first = start + cells[i] * steps[i];
      const end = Math.min(first + steps[i], start + view.region.shape[axis]);
      return isRun ? `${first}:${end}` : first;
    });
    const cell = cells.reduce((sum, at, i) => sum * size[i] + at, 0);
    const [least, most] = [low[cell], high[cell]].map((value) => showValue(value, dataType));
    const state = states[cell];
    let text = `= ${isRun ? `${least} to ${most}` : least} ${units}`.trim();
    if (!(state & READ)) text = "not read";
    else if (!(state & HAS_VALUE)) text = isRun ? "all missing" : `= ${least} (missing)`;
    else if (state & HAS_MISSING) text += ", some missing";
    this.readout.textContent = `[${index.join(", ")}] ${text}`;
  }
}
