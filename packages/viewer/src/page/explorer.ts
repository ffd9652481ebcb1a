import type { ArrayInfo, Progress, View } from "../shared/model.js";
import { firstView, isTimestream, usualAxes } from "../shared/views.js";
import { badgeOf, captionOf, errorsOf } from "./captions.js";
import type { Connection } from "./connection.js";
import { axisChoosers, IndexControls, zoomButtons } from "./controls.js";
import { box, button, element, errorLine, messageOf } from "./dom.js";
import { HeatMap } from "./plots/heat-map.js";
import { LinePlot } from "./plots/line-plot.js";
import { addNavigation, type Navigator } from "./plots/navigation.js";
import type { Plot } from "./plots/plot.js";

interface ExplorerOptions {
  connection: Connection;
  path: string;
  array: ArrayInfo;
  signal: AbortSignal;
  onDrawn(decoded?: Progress["decoded"]): void;
}

/** Shared by all explorers, so that none takes another's picture for its own. */
let lastTicket = 0;

/** One array's plot and its controls. It holds the view, and asks the worker for its picture. */
export class Explorer implements Navigator {
  readonly element = box("explorer");
  readonly array: ArrayInfo;
  view!: View;
  #plot!: Plot;
  #indices!: IndexControls;
  #width = 0;
  readonly #stage = box("stage");
  readonly #caption = element("p", { className: "caption" });
  readonly #badge = element("mark");
  readonly #errors = errorLine();
  readonly #status = element("span");
  readonly #stop = button("Stop", () => this.#halt());

  constructor(private readonly options: ExplorerOptions) {
    const { connection, array, signal } = options;
    this.array = array;
    const axes = usualAxes(array.shape, isTimestream(array) ? 1 : 2);
    const origin = array.shape.map(() => 0);
    this.#build(firstView(array, axes, origin));
    connection.onProgress = (progress) => {
      if (progress.ticket === lastTicket) this.#show(progress);
    };
    // Also makes the first request, once the page has given the stage a width.
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.#resize()));
    observer.observe(this.#stage);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      this.#halt();
      this.#plot.chart.destroy();
    });
  }

  downwards(): number {
    return this.#plot.downwards;
  }

  go(view: View): void {
    if (JSON.stringify(view) === JSON.stringify(this.view) && !this.#status.textContent) return;
    this.view = view;
    this.#request();
  }

  #build(view: View): void {
    const { array } = this;
    this.view = view;
    this.#plot?.chart.destroy();
    this.#plot = view.axes.length === 2 ? new HeatMap(array, view) : new LinePlot(array, view);
    this.#indices = new IndexControls(this);
    addNavigation(this.#plot, this);
    this.#stage.replaceChildren(this.#plot.element);
    const choosers = axisChoosers(this, (axes, name) => {
      this.#build(firstView(array, axes, this.view.region.start));
      this.#plot.fit(this.#width);
      this.#request();
      this.element.querySelector<HTMLElement>(`select[name="${name}"]`)?.focus();
    });
    this.element.replaceChildren(
      box("toolbar", ...choosers, zoomButtons(this)),
      this.#indices.sliders,
      this.#errors,
      box("readout", this.#plot.readout, box("progress", this.#badge, this.#status, this.#stop)),
      this.#stage,
      this.#caption,
      box("toolbar", ...this.#indices.ranges, ...this.#plot.settings),
    );
  }

  #resize(): void {
    const width = this.#stage.clientWidth;
    if (width === this.#width || this.options.signal.aborted) return;
    this.#width = width;
    this.#plot.fit(width);
    this.#request();
  }

  async #request(): Promise<void> {
    const { connection, path, onDrawn } = this.options;
    const ticket = ++lastTicket;
    this.#indices.update();
    this.#plot.frame(this.view);
    this.#setState("stale", "Reading…");
    try {
      const progress = await connection.reader.draw(ticket, path, this.view, this.#plot.pixels());
      if (!progress || ticket !== lastTicket) return;
      this.#show(progress);
      this.#setState("done", progress.errors.length > 0 ? "Incomplete" : "");
      onDrawn(
        progress.decoded.bytes || progress.errors.length === 0 ? progress.decoded : undefined,
      );
    } catch (error) {
      if (ticket !== lastTicket) return;
      this.#errors.textContent = `Cannot draw ${path}: ${messageOf(error)}`;
      this.#setState("stale", "Failed", false);
    }
  }

  #show(progress: Progress): void {
    this.#plot.show(progress.picture);
    this.#caption.textContent = captionOf(this.array, progress.picture);
    this.#badge.textContent = badgeOf(this.array, progress.picture);
    this.#errors.textContent = errorsOf(progress);
    this.#setState("partial", `Reading… ${Math.floor(100 * progress.done)}%`);
  }

  #halt(): void {
    lastTicket++;
    this.options.connection.reader.stop();
    this.#setState(this.#stage.dataset.state ?? "stale", "Stopped", false);
  }

  /** A stale picture is of an earlier view. */
  #setState(state: string, status: string, isBusy = state !== "done"): void {
    this.#stage.dataset.state = state;
    this.#stage.ariaBusy = String(isBusy);
    this.#status.textContent = status;
    this.#stop.hidden = !isBusy;
  }
}
