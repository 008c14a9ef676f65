// A sensor's latest spectrum, on the same frequency axis as its waterfall.

/** @import {Pen} from "../shared/chart.js" */
/** @import {Spectrum, SubBand} from "../shared/records.js" */

import { axis, paint, rectangle, upright } from "../shared/chart.js";
import { hertz } from "../shared/format.js";
import { key, plot } from "../shared/plot.js";
import { frequencyAxis } from "../shared/spectrogram.js";
import { color } from "../shared/theme.js";
import { calibration } from "./health.js";

/** The axis spans the peaks of this many spectra, so that it does not jump with each frame. */
const REMEMBERED = 60;
const LEAST_RANGE_DB = 30;
const PERMITTED = { label: "Permitted sub-band", color: "good", fill: true };

/** @param {HTMLElement} parent */
export function liveSpectrum(parent) {
  /** @type {?ReturnType<typeof plot>} */
  let drawn = null;
  let drawnFor = "";
  /** @type {SubBand[]} */
  let subBands = [];
  /** @type {{low: number, high: number}[]} */
  let extremes = [];

  /** @returns {uPlot.Range.MinMax} */
  function levels() {
    const low = 10 * Math.floor(Math.min(...extremes.map((each) => each.low)) / 10 - 0.2);
    const high = 10 * Math.ceil(Math.max(...extremes.map((each) => each.high)) / 10 + 0.5);
    return Number.isFinite(high - low) ? [low, Math.max(high, low + LEAST_RANGE_DB)] : [-150, -50];
  }

  /** @param {Pen} pen */
  function drawSubBands(pen) {
    for (const { name, low_hz: lowHz, high_hz: highHz } of subBands) {
      const [left, right] = [pen.x(lowHz), pen.x(highHz)];
      pen.area(rectangle(left, 0, right, pen.height), color("good", 0.07));
      [left, right].forEach((x) => pen.line(upright(pen, x), color("muted"), 1, [4, 4]));
      const [from, to] = [Math.max(0, left), Math.min(pen.width, right)];
      if (to - from > pen.ctx.measureText(name).width + 12) {
        pen.text(name, from + 6, 11, "left", color("good"));
      }
    }
  }

  /** @param {Spectrum} spectrum */
  function start(spectrum) {
    const { unit } = calibration(spectrum);
    const lowHz = spectrum.first_bin_hz - spectrum.bin_width_hz / 2;
    const highHz = lowHz + spectrum.mean_dbfs_per_hz.length * spectrum.bin_width_hz;
    const across = { ...frequencyAxis(spectrum.center_hz !== null), size: 26, space: 80 };
    const yLabel = `Power (${unit})`;
    const settings = {
      label: "Power against frequency in the latest second",
      height: 230,
      xLabel: String(across.label),
      yLabel,
      unit,
      xValue: hertz,
      series: [
        { label: "Peak", color: "noise", width: 1 },
        { label: "Mean", color: "measured", fill: true },
      ],
    };
    /** @type {Partial<uPlot.Options>} */
    const options = {
      scales: { x: { time: false, range: [lowHz, highHz] }, y: { range: levels } },
      axes: [across, axis(yLabel, { size: 66 })],
      hooks: { drawAxes: [(u) => paint(u, drawSubBands)] },
    };
    const started = plot(parent, { ...settings, options }, curves(spectrum));
    started.legend.append(...(subBands.length > 0 ? [key(PERMITTED)] : []));
    return started;
  }

  return {
    /**
     * @param {Spectrum[]} spectra those not yet given, oldest first
     * @param {SubBand[]} bands
     */
    append(spectra, bands) {
      const last = spectra.at(-1);
      if (!last) {
        return;
      }
      subBands = bands;
      if (tuning(last) !== drawnFor) {
        drawn?.destroy();
        [drawn, drawnFor, extremes] = [null, tuning(last), []];
      }
      const alike = spectra.filter((spectrum) => tuning(spectrum) === drawnFor);
      extremes = [...extremes, ...alike.map(extremesOf)].slice(-REMEMBERED);
      drawn ??= start(last);
      drawn.setData(curves(last));
    },
    destroy: () => drawn?.destroy(),
  };
}

/** @param {Spectrum} spectrum */
function tuning({ first_bin_hz, bin_width_hz, mean_dbfs_per_hz, full_scale_dbm }) {
  return [first_bin_hz, bin_width_hz, mean_dbfs_per_hz.length, full_scale_dbm].join();
}

/**
 * @param {Spectrum} spectrum
 * @returns {[hz: number[], peak: (?number)[], mean: (?number)[]]}
 */
function curves(spectrum) {
  const { addDb } = calibration(spectrum);
  const [peak, mean] = [spectrum.peak_dbfs_per_hz, spectrum.mean_dbfs_per_hz].map((levels) =>
    levels.map((level) => (level === null ? null : level + addDb)),
  );
  return [mean.map((_, bin) => spectrum.first_bin_hz + bin * spectrum.bin_width_hz), peak, mean];
}

/** @param {Spectrum} spectrum */
function extremesOf(spectrum) {
  const [, peak, mean] = curves(spectrum);
  return {
    low: mean.reduce((/** @type {number} */ low, level) => Math.min(low, level ?? low), Infinity),
    high: peak.reduce((/** @type {number} */ top, level) => Math.max(top, level ?? top), -Infinity),
  };
}
