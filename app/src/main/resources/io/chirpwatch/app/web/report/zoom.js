// Which part of a waterfall is in view, and the buttons that change it.

/** @import {View} from "../shared/spectrogram.js" */

import { button } from "../shared/dom.js";

/**
 * The nearest range that lies within the whole, and is not narrower than `least`.
 * @param {number[]} range
 * @param {number[]} whole
 * @param {number} least
 * @returns {[number, number]}
 */
function confined([from, to], [first, last], least) {
  const width = Math.min(last - first, Math.max(least, to - from));
  const start = Math.max(first, Math.min((from + to - width) / 2, last - width));
  return [start, start + width];
}

/**
 * @param {View} whole
 * @param {{rowS: number, binHz: number}} cell
 * @param {(view: View) => void} show
 */
export function zoom(whole, { rowS, binHz }, show) {
  let view = whole;

  /** @param {View} next */
  function set(next) {
    view = {
      timesS: confined(next.timesS, whole.timesS, 8 * rowS),
      hz: confined(next.hz, whole.hz, 8 * binHz),
    };
    show(view);
  }

  /** @type {(text: string, label: string, from: number, to: number) => HTMLElement} */
  const mover = (text, label, from, to) => {
    const move = () => {
      const [start, end] = view.timesS;
      set({ ...view, timesS: [start + from * (end - start), start + to * (end - start)] });
    };
    return button(text, move, { "aria-label": label, title: label });
  };

  const buttons = [
    mover("+", "Zoom in", 0.3, 0.7),
    mover("−", "Zoom out", -0.75, 1.75),
    mover("←", "Earlier", -0.5, 0.5),
    mover("→", "Later", 0.5, 1.5),
    button("Show all", () => set(whole)),
  ];
  return { set, buttons };
}
