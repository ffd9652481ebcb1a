import type { ArrayInfo, View } from "../../shared/model.js";
import { firstView, panned, withRange, zoomed } from "../../shared/views.js";
import type { Plot } from "./plot.js";

/** Whatever holds the view. */
export interface Navigator {
  readonly array: ArrayInfo;
  readonly view: View;
  go(view: View): void;
  /** 1 if indices grow down the screen, or else -1. */
  downwards(): number;
}

const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Record<string, number> = { "+": 1 / 2, "=": 1 / 2, "-": 2 };
const WHEEL_ZOOM = 1.25;

/** Zooming and moving, by mouse and by keyboard. */
export function addNavigation(plot: Plot, navigator: Navigator): void {
  const { chart } = plot;
  const { over } = chart;
  const { array } = navigator;
  const { axes } = navigator.view;
  const reset = (): void => navigator.go(firstView(array, axes, navigator.view.region.start));

  over.tabIndex = 0;
  over.role = "application";
  over.ariaLabel = `${axes.length === 2 ? "Heat map" : "Line plot"}. Plus and minus zoom, arrows move, Shift with arrows reads values, 0 resets.`;
  over.ondblclick = reset;

  over.onkeydown = (event) => {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [right, down] = ARROWS[key] ?? [0, 0];
    const [axis, direction] = right ? [axes.at(-1), right] : [axes.at(-2), down * plot.downwards];
    if (key in ZOOMS) navigator.go(zoomed(array, navigator.view, ZOOMS[key]));
    else if (key === "0") reset();
    else if (!direction || axis === undefined) return;
    else if (shiftKey) plot.movePointer(right, down);
    else navigator.go(panned(array, navigator.view, axis, direction));
    event.preventDefault();
  };

  // Otherwise the wheel scrolls the page. A pinch on a touchpad arrives with Ctrl.
  over.onwheel = (event) => {
    if (!event.deltaY || !(event.ctrlKey || document.activeElement === over)) return;
    event.preventDefault();
    const { region } = navigator.view;
    const { left, top } = over.getBoundingClientRect();
    const about = plot
      .indexAt(event.clientX - left, event.clientY - top)
      .map((index, i) => (index + 0.5 - region.start[axes[i]]) / region.shape[axes[i]]);
    navigator.go(zoomed(array, navigator.view, WHEEL_ZOOM ** Math.sign(event.deltaY), about));
  };

  chart.hooks.setSelect = [
    () => {
      const { left, top, width, height } = chart.select;
      const corners = [plot.indexAt(left, top), plot.indexAt(left + width, top + height)];
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width === 0 || height === 0) return;
      const narrowed = axes.reduce((view, axis, i) => {
        const [first, last] = corners.map((corner) => Math.round(corner[i])).sort((a, b) => a - b);
        return withRange(array, view, axis, first, last + 1 - first);
      }, navigator.view);
      navigator.go(narrowed);
    },
  ];
}
