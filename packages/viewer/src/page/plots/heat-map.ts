import type uPlot from "uplot";
import type { ArrayInfo, Picture, View } from "../../shared/model.js";
import { box, element } from "../dom.js";
import { ColourBar, putPixels } from "./colour-bar.js";
import { keysFor } from "./legend.js";
import { indexAxis, Plot } from "./plot.js";

const BAR_WIDTH = 66;
const [AXES_WIDTH, AXES_HEIGHT] = [94, 54];
/** A plane longer than this for its width is stretched. */
const MOST_ASPECT = 3;
/** A plane of up to this many rows gets a pixel for each, even if the page must scroll. */
const MOST_ROWS_TO_FIT = 640;

export class HeatMap extends Plot {
  readonly chart: uPlot;
  readonly #image = element("canvas");
  readonly #legend = box("legend");
  readonly #bar: ColourBar;
  readonly #aspect: number;

  constructor(array: ArrayInfo, view: View) {
    super(array, view);
    const [rows, columns] = view.axes;
    const aspect = array.shape[columns] / array.shape[rows];
    this.#aspect = Math.min(Math.max(aspect, 1 / MOST_ASPECT), MOST_ASPECT);
    this.chart = this.createChart({
      series: [{}, { paths: () => null }],
      scales: {
        x: { time: false, range: () => this.limits(1) },
        y: { dir: -1, range: () => this.limits(0) },
      },
      axes: [indexAxis(array.axisNames[columns], true), indexAxis(array.axisNames[rows], false)],
      hooks: { draw: [(chart) => this.#draw(chart)] },
    });
    this.#bar = new ColourBar(array, () => this.picture && this.paint(this.picture));
    const flip = element("input", { type: "checkbox" });
    flip.onchange = () => {
      this.downwards = flip.checked ? -1 : 1;
      this.chart.scales.y.dir = flip.checked ? 1 : -1;
      this.chart.redraw(false, true);
    };
    this.settings.push(
      ...this.#bar.settings,
      element("label", {}, flip, "First row at the bottom"),
    );
    this.element.append(this.#bar.element, this.#legend);
  }

  fit(room: number): void {
    const widest = room - BAR_WIDTH - AXES_WIDTH;
    const rows = this.array.shape[this.view.axes[0]];
    const tallest = Math.max(window.innerHeight - 420, 300, rows <= MOST_ROWS_TO_FIT ? rows : 0);
    const height = Math.max(Math.min(widest / this.#aspect, tallest), 160);
    const width = Math.min(Math.max(height * this.#aspect, 240), widest);
    this.chart.setSize({
      width: Math.round(width + AXES_WIDTH),
      height: Math.round(height + AXES_HEIGHT),
    });
  }

  protected paint(picture: Picture): void {
    putPixels(this.#image, this.#bar.colour(picture), picture.size[1]);
    this.#legend.replaceChildren(this.#bar.summary, ...keysFor(this.array, picture));
    this.chart.redraw(false);
  }

  #draw(chart: uPlot): void {
    if (!this.picture) return;
    const { view, steps, size } = this.picture;
    const [[top, bottom], [left, right]] = ["y", "x"].map((key, i) => {
      const first = view.region.start[view.axes[i]] - 0.5;
      return [first, first + size[i] * steps[i]].map((edge) => chart.valToPos(edge, key, true));
    });
    const { ctx: context, bbox } = chart;
    context.save();
    context.beginPath();
    context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    context.clip();
    // Smoothing would show colours that no value has.
    context.imageSmoothingEnabled = false;
    context.transform(right - left, 0, 0, bottom - top, left, top);
    context.drawImage(this.#image, 0, 0, 1, 1);
    context.restore();
  }
}
