import type uPlot from "uplot";
import { type ArrayInfo, HAS_MISSING, type Picture, READ, type View } from "../../shared/model.js";
import { box } from "../dom.js";
import { keysFor } from "./legend.js";
import { AXIS_STYLE, indexAxis, MISSING_COLOUR, Plot, widthOfLabels } from "./plot.js";
import { hasValue, rangeOf, type Tick, ValueScale } from "./value-scale.js";

const LINE_COLOUR = "#2563a8";
const MARGIN = 0.04;

/** Where points are not drawn anyway, those that no line would reach. */
const lonePoints: uPlot.Series.Points.Filter = ({ data }, series, areShown) => {
  const values = data[series];
  const isLone = (i: number): boolean =>
    values[i] != null && values[i - 1] == null && values[i + 1] == null;
  return areShown ? null : [...values.keys()].filter(isLone);
};

/** uPlot is given each value's place from 0 to 1, since it cannot label every number. */
export class LinePlot extends Plot {
  readonly chart: uPlot;
  readonly #legend = box("legend");
  #ticks: Tick[] = [];
  #title = "";

  constructor(array: ArrayInfo, view: View) {
    super(array, view);
    const points = { filter: lonePoints, size: 4, fill: LINE_COLOUR };
    const line = (): uPlot.Series => ({
      stroke: LINE_COLOUR,
      width: 1,
      pxAlign: false,
      points: { ...points },
    });
    const values: uPlot.Axis = {
      ...AXIS_STYLE,
      label: () => this.#title,
      grid: { stroke: "#e6e9ed", width: 1 },
      splits: () => this.#ticks.map(({ at }) => at),
      values: () => this.#ticks.map(({ label }) => label),
      size: widthOfLabels,
    };
    this.chart = this.createChart({
      series: [{}, line(), line()],
      bands: [{ series: [1, 2], fill: `${LINE_COLOUR}b0` }],
      scales: {
        x: { time: false, range: () => this.limits(0) },
        y: { range: () => [-MARGIN, 1 + MARGIN] },
      },
      axes: [indexAxis(array.axisNames[view.axes[0]], true), values],
      hooks: { drawClear: [(chart) => this.#drawBackground(chart)] },
    });
    this.element.append(this.#legend);
  }

  fit(width: number): void {
    const height = Math.max(Math.min(width / 2, window.innerHeight - 350), 260);
    this.chart.setSize({ width, height: Math.round(height) });
  }

  protected paint(picture: Picture): void {
    const { view, steps, states } = picture;
    const range = rangeOf(picture);
    const scale = range && new ValueScale(...range, this.array.dataType);
    this.#ticks = scale?.ticks(6) ?? [];
    this.#title = scale?.title(this.array.units) ?? "";
    const [start, length] = [view.region.start[view.axes[0]], view.region.shape[view.axes[0]]];
    const middles = Array.from(states, (_, cell) => {
      const first = cell * steps[0];
      return start + (first + Math.min(first + steps[0], length) - 1) / 2;
    });
    const [highs, lows] = [picture.high, picture.low].map((values) =>
      Array.from(states, (state, cell) =>
        scale && hasValue(state) ? scale.fraction(values[cell]) : null,
      ),
    );
    this.chart.setData([middles, highs, lows]);
    this.chart.redraw(true, true);
    this.#legend.replaceChildren(...keysFor(this.array, picture));
  }

  /** Covers the page's stripes wherever values have been read, with grey where any is missing. */
  #drawBackground(chart: uPlot): void {
    if (!this.picture) return;
    const { view, steps, states } = this.picture;
    const { ctx: context, bbox } = chart;
    const edge = (cell: number): number => {
      const at = chart.valToPos(view.region.start[view.axes[0]] + cell * steps[0] - 0.5, "x", true);
      return Math.min(Math.max(at, bbox.left), bbox.left + bbox.width);
    };
    context.save();
    for (const [bits, colour] of [
      [READ, "#fff"],
      [READ | HAS_MISSING, MISSING_COLOUR],
    ] as const) {
      context.fillStyle = colour;
      for (const [cell, state] of states.entries()) {
        if ((state & bits) !== bits) continue;
        const left = Math.floor(edge(cell));
        context.fillRect(left, bbox.top, Math.ceil(edge(cell + 1)) - left, bbox.height);
      }
    }
    context.restore();
  }
}
