import { panned, usualAxes, wholeView, withRange, zoomed } from "../shared/views.js";
import { box, button, chooser, element } from "./dom.js";
import type { Navigator } from "./plots/navigation.js";

/** The kind of plot, and which axes it shows. `onChoose` also gets the name of the list used. */
export function axisChoosers(
  { array: { shape, axisNames }, view: { axes } }: Navigator,
  onChoose: (axes: number[], name: string) => void,
): HTMLElement[] {
  if (shape.length < 2) return [];
  const kind = chooser("Plot", ["Line", "Heat map"], axes.length - 1, (index) =>
    onChoose(usualAxes(shape, index + 1), "Plot"),
  );
  const lists = (axes.length === 1 ? ["Along"] : ["Rows", "Columns"]).map((name, i) =>
    chooser(name, axisNames, axes[i], (axis) =>
      onChoose(axes[1 - i] === axis ? axes.toReversed() : axes.with(i, axis), name),
    ),
  );
  return [kind, ...lists];
}

export function zoomButtons(navigator: Navigator): HTMLElement {
  const { array } = navigator;
  const { axes } = navigator.view;
  const zoom = (factor: number) => () => navigator.go(zoomed(array, navigator.view, factor));
  const pan = (axis: number, direction: number) => () =>
    navigator.go(panned(array, navigator.view, axis, direction));
  const [across, down] = axes.toReversed();
  return box(
    "buttons",
    button("+", zoom(1 / 2), "Zoom in"),
    button("−", zoom(2), "Zoom out"),
    button("←", pan(across, -1), "Move left"),
    button("→", pan(across, 1), "Move right"),
    axes.length > 1 && button("↑", pan(down, -navigator.downwards()), "Move up"),
    axes.length > 1 && button("↓", pan(down, navigator.downwards()), "Move down"),
    button("Show all", () => navigator.go(wholeView(array, axes, navigator.view.region.start))),
  );
}

/** A slider for each axis that is not on screen, and the first and last index of those that are. */
export class IndexControls {
  readonly sliders = box("sliders");
  readonly ranges: HTMLElement[] = [];
  readonly #inputs = new Map<HTMLInputElement, () => number>();

  constructor(private readonly navigator: Navigator) {
    const { array, view } = navigator;
    for (const [axis, extent] of array.shape.entries()) {
      if (view.axes.includes(axis)) this.#addRange(axis);
      else if (extent > 1) this.#addSlider(axis, view.axes.length === 1 ? "Stream" : "Slice");
    }
  }

  update(): void {
    for (const [input, read] of this.#inputs) input.valueAsNumber = read();
  }

  #input(type: string, name: string, axis: number, read: () => number, set: (at: number) => void) {
    const max = String(this.navigator.array.shape[axis] - 1);
    const input = element("input", { type, min: "0", max, ariaLabel: name });
    if (type === "number") input.style.width = `${max.length + 6}ch`;
    input[type === "range" ? "oninput" : "onchange"] = () => {
      if (input.value !== "") set(Math.min(Math.max(input.valueAsNumber, 0), Number(max)));
      this.update();
    };
    this.#inputs.set(input, read);
    return input;
  }

  #setRange(axis: number, start: number, length: number): void {
    const { array, view } = this.navigator;
    this.navigator.go(withRange(array, view, axis, start, length));
  }

  #addSlider(axis: number, role: string): void {
    const { axisNames, shape } = this.navigator.array;
    const name = `${role}: ${axisNames[axis]}`;
    const read = (): number => this.navigator.view.region.start[axis];
    const set = (at: number): void => this.#setRange(axis, at, 1);
    this.sliders.append(
      element("span", {}, name),
      this.#input("range", name, axis, read, set),
      this.#input("number", name, axis, read, set),
      element("small", {}, `0–${shape[axis] - 1}`),
    );
  }

  /** An end that is set beyond the other takes the range with it. */
  #addRange(axis: number): void {
    const name = this.navigator.array.axisNames[axis];
    const first = (): number => this.navigator.view.region.start[axis];
    const length = (): number => this.navigator.view.region.shape[axis];
    const last = (): number => first() + length() - 1;
    const from = this.#input("number", `${name} from`, axis, first, (at) =>
      this.#setRange(axis, at, at > last() ? length() : last() + 1 - at),
    );
    const to = this.#input("number", `${name} to`, axis, last, (at) => {
      const start = at < first() ? Math.max(at + 1 - length(), 0) : first();
      this.#setRange(axis, start, at + 1 - start);
    });
    this.ranges.push(box("range", name, from, "to", to));
  }
}
