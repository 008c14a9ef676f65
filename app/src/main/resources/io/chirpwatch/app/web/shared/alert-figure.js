// All that explains one alert: what was found, the picture of it, and what was assumed.

/** @import {Alert, Frame} from "./records.js" */

import { alertPlot } from "./alert-plot.js";
import { meaning, readingNotes } from "./alert-words.js";
import { assumptionList } from "./assumptions.js";
import { el } from "./dom.js";
import { quantity } from "./format.js";

export { alertTitle } from "./alert-words.js";

/**
 * @param {HTMLElement} parent
 * @param {Alert} alert
 * @param {?Frame} [frame] the one that raised it
 */
export function alertFigure(parent, alert, frame = null) {
  const curves = alert.curves?.measured.length ? alert.curves : null;
  const picture = el("div", { class: "picture" }, curves ? null : gauge(alert));
  const why = meaning(alert);
  const figure = el(
    "figure",
    { class: "alert-figure" },
    el("p", { class: "message" }, alert.message),
    picture,
    el(
      "figcaption",
      {},
      el(
        "div",
        {},
        ...(why ? [el("h3", {}, "What this means"), el("p", {}, why)] : []),
        curves ? el("p", { class: "muted" }, readingNotes(alert)) : null,
      ),
      alert.assumptions.length > 0
        ? el("div", {}, el("h3", {}, "What is assumed"), assumptionList(alert.assumptions))
        : null,
    ),
  );
  parent.append(figure);
  const drawn = curves && alertPlot(picture, alert, curves, frame);
  return {
    destroy() {
      drawn?.destroy();
      figure.remove();
    },
  };
}

/**
 * The measured value beside its limit: as bars, if both count from zero.
 * @param {Alert} alert
 */
function gauge({ measured, limit, unit }) {
  const comparable = ["s", "fraction"].includes(unit) && limit > 0;
  /** @type {(name: string, value: number, tone: string) => HTMLElement[]} */
  const row = (name, value, tone) => {
    const bar = el("dd", { class: comparable ? `bar ${tone}` : null });
    bar.style.width = `${(100 * value) / Math.max(measured, limit)}%`;
    return [el("dt", {}, name), el("dd", { class: "num" }, quantity(value, unit)), bar];
  };
  const rows = [...row("Measured", measured, "over"), ...row("Limit", limit, "allowed")];
  return limit === 0 ? null : el("dl", { class: "gauge" }, ...rows);
}
