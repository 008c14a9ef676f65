// A plot of curves, with a legend that reads out their values under the cursor.

import { axis, chart } from "./chart.js";
import { el } from "./dom.js";
import { level, trimmed } from "./format.js";
import { color } from "./theme.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {string} color one of the theme's
 * @property {number} [width]
 * @property {number[]} [dash]
 * @property {boolean} [fill] whether to shade what lies under it
 * @property {boolean} [points] whether to draw dots, and no line
 * @property {string} [note] what it is, for a newcomer
 */

/**
 * @typedef {object} PlotSettings
 * @property {string} label says in words what the plot shows
 * @property {number} [height]
 * @property {string} xLabel
 * @property {string} yLabel
 * @property {Series[]} series
 * @property {string} [unit] of the values read out
 * @property {(x: number) => string} [xValue] reads out the cursor's place
 * @property {Partial<uPlot.Options>} [options]
 */

/**
 * An entry of a legend.
 * @param {Series} series
 * @param {...Node} more
 */
export function key(series, ...more) {
  const shape = series.fill ? "area" : series.dash ? "dashed" : "solid";
  const swatch = el("span", { class: `swatch ${shape}` });
  swatch.style.color = `var(--${series.color})`;
  const note = series.note ? el("small", {}, series.note) : null;
  return el("li", {}, swatch, el("span", {}, series.label), ...more, note);
}

/**
 * @param {HTMLElement} parent
 * @param {PlotSettings} settings
 * @param {uPlot.AlignedData} data x, then each series
 */
export function plot(parent, settings, data) {
  const { series, unit = "", xValue = (x) => trimmed(x, 3), options = {} } = settings;
  const readout = el("div", { class: "readout", hidden: true });
  const legend = el("ul", { class: "legend" }, ...series.map((each) => key(each)));

  /** @param {uPlot} u */
  function readOut(u) {
    const { idx: index, left = 0 } = u.cursor;
    readout.hidden = typeof index !== "number";
    if (typeof index === "number") {
      const values = series.map((each, i) =>
        el("div", {}, `${each.label}: ${level(u.data[i + 1][index] ?? null, unit)}`),
      );
      readout.replaceChildren(el("strong", {}, xValue(u.data[0][index])), ...values);
      readout.classList.toggle("left", left > u.over.clientWidth / 2);
    }
  }

  const drawn = chart(
    parent,
    settings.label,
    {
      height: settings.height ?? 260,
      padding: [8, 16, 0, 0],
      scales: { x: { time: false } },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      axes: [axis(settings.xLabel, { size: 26, space: 64 }), axis(settings.yLabel, { size: 42 })],
      series: [{}, ...series.map(styled)],
      ...options,
      plugins: [{ hooks: { setCursor: readOut } }, ...(options.plugins ?? [])],
    },
    data,
  );
  drawn.u.over.append(readout);
  parent.append(legend);
  return {
    u: drawn.u,
    legend,
    /** @param {uPlot.AlignedData} next */
    setData: (next) => drawn.u.setData(next),
    destroy() {
      drawn.destroy();
      legend.remove();
    },
  };
}

/**
 * @param {Series} series
 * @returns {uPlot.Series}
 */
function styled(series) {
  return {
    label: series.label,
    stroke: () => color(series.color),
    fill: series.fill ? () => color(series.color, 0.18) : undefined,
    fillTo: (u) => u.scales.y.min ?? 0,
    width: series.width ?? 1.5,
    dash: series.dash?.map((length) => length * uPlot.pxRatio),
    points: { show: series.points ?? false, fill: () => color(series.color) },
    ...(series.points ? { paths: () => null } : {}),
  };
}
