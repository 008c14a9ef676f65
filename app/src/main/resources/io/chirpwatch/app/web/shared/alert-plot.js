// An alert's four curves in one plot, with the fault marked and labelled.

/** @import {Scene} from "./alert-marks.js" */
/** @import {Pen} from "./chart.js" */
/** @import {Alert, Curves, Frame} from "./records.js" */

import {
  drawBackdrop,
  drawCurves,
  drawDimension,
  drawFault,
  drawNames,
  drawSubBand,
} from "./alert-marks.js";
import { alertTitle, excess } from "./alert-words.js";
import { paint, upright } from "./chart.js";
import { el } from "./dom.js";
import { hertz, offset, unitName } from "./format.js";
import { key, plot } from "./plot.js";
import { color } from "./theme.js";

/** A carrier that is nearer 0 than this is an offset from an unknown centre. */
const LOWEST_CARRIER_HZ = 25e6;

/** Kept free above the curves, for the label. */
const HEADROOM_PX = 84;

/**
 * @param {HTMLElement} parent
 * @param {Alert} alert
 * @param {Curves} curves
 * @param {?Frame} frame tells of the carrier where the alert is too old to
 */
export function alertPlot(parent, alert, curves, frame) {
  const atHz = alert.offset_hz ?? 0;
  const khz = curves.measured.map((_, i) => (curves.first_offset_hz + i * curves.step_hz) / 1e3);
  const ranges = curves.fault?.ranges ?? [{ low_hz: atHz, high_hz: atHz }];
  const scene = { alert, curves, khz, ranges };
  const carrierHz = curves.fault?.carrier_hz ?? frame?.frequency_hz ?? 0;
  const known = carrierHz > LOWEST_CARRIER_HZ;
  const view = viewKhz(scene, curves.fault?.bandwidth_hz ?? frame?.bandwidth_hz ?? Infinity);
  const { headline, detail } = excess(alert);
  const label = el("div", { class: "callout" }, el("strong", {}, headline), detail);
  const series = seriesOf(alert);
  const drawn = plot(
    parent,
    {
      label: `${alertTitle(alert)}. The measured spectrum is plotted against the ideal one, the noise floor and the limit. At ${offset(atHz)} from the carrier it is ${headline}: ${detail}.`,
      height: 420,
      xLabel: `Offset from the carrier${known ? ` at ${hertz(carrierHz)}` : ""} (kHz)`,
      yLabel: `Power (${unitName(curves.unit)})`,
      series,
      unit: curves.unit,
      xValue: (x) => offset(x * 1e3) + (known ? `, ${hertz(carrierHz + x * 1e3)}` : ""),
      options: {
        scales: {
          x: { time: false, range: () => view },
          y: { range: (u) => levelRange(scene, view, u.height - 54) },
        },
        // The curves lie under and over the marks, so they are drawn with them.
        drawOrder: /** @type {uPlot.DrawOrderKey[]} */ (["axes"]),
        hooks: { draw: [(u) => paint(u, (pen) => draw(pen, scene, label))] },
      },
    },
    [khz, curves.measured, curves.ideal, curves.limit, curves.noise],
  );
  drawn.u.over.prepend(label);
  drawn.legend.classList.add("explained");
  drawn.legend.append(key({ label: "Fault", color: "fault", fill: true, note: "what is blamed" }));
  return drawn;
}

/** @param {Alert} alert */
function seriesOf(alert) {
  const legal = alert.rule === "shape" ? "a fault lies above it" : "the most that is allowed";
  return [
    { label: "Measured", color: "measured", note: "this transmitter" },
    { label: "Analytical", color: "ideal", fill: true, note: "a flawless transmitter" },
    { label: limitName(alert), color: "limit", note: legal },
    { label: "Noise floor", color: "noise", fill: true, note: "there without the frame" },
  ];
}

/** @param {Alert} alert */
function limitName(alert) {
  return alert.rule === "mask" ? "Mask" : "Limit";
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {HTMLElement} label
 */
function draw(pen, scene, label) {
  drawBackdrop(pen, scene);
  drawCurves(pen, scene);
  drawFault(pen, scene);
  drawNames(pen, scene, limitName(scene.alert));
  drawSubBand(pen, scene);
  const [x, y] = drawDimension(pen, scene);
  const half = label.offsetWidth / 2;
  label.style.left = `${Math.max(0, Math.min(x - half, pen.width - 2 * half))}px`;
  label.style.top = `${Math.max(0, Math.min(y - 28 - label.offsetHeight, 8))}px`;
  pen.line(upright(pen, x, label.offsetTop + label.offsetHeight, y - 5), color("fault"), 1, [2, 3]);
}

/**
 * The signal, its skirts and the fault, with a margin.
 * @param {Scene} scene
 * @param {number} bandwidthHz
 * @returns {[number, number]}
 */
function viewKhz({ curves, khz, ranges }, bandwidthHz) {
  const reach = (curves.fault?.kind === "emission" ? 3 : 2) * bandwidthHz;
  const ends = [-reach, reach, ...ranges.flatMap((range) => [range.low_hz, range.high_hz])];
  const [low, high] = [Math.min(...ends) / 1e3, Math.max(...ends) / 1e3];
  const margin = (high - low) / 7;
  return [Math.max(khz[0], low - margin), Math.min(khz[khz.length - 1], high + margin)];
}

/**
 * From a little under the noise to above the highest curve.
 * @param {Scene} scene
 * @param {[number, number]} view
 * @param {number} heightPx
 * @returns {[number, number]}
 */
function levelRange({ curves, khz }, [low, high], heightPx) {
  /** @param {(?number)[]} curve */
  const sorted = (curve) =>
    curve
      .flatMap((value, i) => (value !== null && khz[i] >= low && khz[i] <= high ? [value] : []))
      .sort((a, b) => a - b);
  const [noise, limit] = [sorted(curves.noise), sorted(curves.limit)];
  const top = Math.max(...sorted(curves.measured), ...sorted(curves.ideal), ...limit);
  const floor = Math.max(noise[noise.length >> 1] ?? -Infinity, top - 90);
  const bottom = Math.min(floor, limit[0] ?? floor) - 13;
  return [bottom, bottom + ((top - bottom) * heightPx) / (heightPx - HEADROOM_PX)];
}
