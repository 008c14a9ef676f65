// What is drawn on an alert's curves: the forbidden side of the limit, the sub-band, and the fault.

/** @import {Pen} from "./chart.js" */
/** @import {Alert, Curves, OffsetRange} from "./records.js" */

import { rectangle, upright } from "./chart.js";
import { trimmed } from "./format.js";
import { color } from "./theme.js";

/** A drawn gap that is this near the alert's own figure may stand for it. */
const AGREEMENT_DB = 1.5;

/**
 * @typedef {object} Scene
 * @property {Alert} alert
 * @property {Curves} curves
 * @property {number[]} khz each point's offset from the carrier
 * @property {OffsetRange[]} ranges what the judge blamed
 */

/**
 * The points that show a range, in order.
 * @param {Scene} scene
 * @param {OffsetRange} range
 */
function pointsIn({ curves, khz }, { low_hz, high_hz }) {
  const slack = curves.step_hz / 2;
  return khz.flatMap((at, i) =>
    at * 1e3 >= low_hz - slack && at * 1e3 <= high_hz + slack ? [i] : [],
  );
}

/**
 * The runs of points at which the limit is drawn.
 * @param {Curves} curves
 * @param {number[]} points
 */
function limitedRuns(curves, points) {
  /** @type {number[][]} */
  const runs = [[]];
  for (const i of points) {
    if (curves.limit[i] === null) {
      runs.push([]);
    } else {
      runs[runs.length - 1].push(i);
    }
  }
  return runs.filter((run) => run.length > 0);
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {(?number)[]} curve
 * @param {number[]} points
 */
function along(pen, scene, curve, points) {
  return points.flatMap((i) => {
    const value = curve[i];
    return typeof value === "number" ? [[pen.x(scene.khz[i]), pen.y(value)]] : [];
  });
}

/**
 * Clips what follows to the side of the limit that is forbidden.
 * @param {Pen} pen
 * @param {Scene} scene
 */
function clipAboveLimit(pen, scene) {
  pen.ctx.beginPath();
  for (const run of limitedRuns(scene.curves, [...scene.khz.keys()])) {
    const edge = along(pen, scene, scene.curves.limit, run);
    pen.ctx.moveTo(edge[0][0], 0);
    edge.forEach(([x, y]) => pen.ctx.lineTo(x, y));
    pen.ctx.lineTo(edge[edge.length - 1][0], 0);
  }
  pen.ctx.clip();
}

/**
 * Goes under the curves.
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawBackdrop(pen, scene) {
  for (const range of scene.ranges) {
    const [left, right] = [pen.x(range.low_hz / 1e3), pen.x(range.high_hz / 1e3)];
    const widening = Math.max(0, 7 - (right - left) / 2);
    pen.area(rectangle(left - widening, 0, right + widening, pen.height), color("fault", 0.1));
  }
  // A hatched fringe marks the limit's forbidden side, as on a drawing.
  for (const run of limitedRuns(scene.curves, [...scene.khz.keys()])) {
    const edge = along(pen, scene, scene.curves.limit, run);
    pen.ctx.save();
    pen.area([...edge, ...edge.map(([x, y]) => [x, y - 9]).reverse()], "transparent");
    pen.ctx.clip();
    for (let x = -pen.height; x < pen.width; x += 7) {
      // prettier-ignore
      pen.line([[x, pen.height], [x + pen.height, 0]], color("limit", 0.45));
    }
    pen.ctx.restore();
  }
}

/**
 * Fades what lies under the noise, where a reading means little.
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawNoise(pen, scene) {
  const edge = along(pen, scene, scene.curves.noise, [...scene.khz.keys()]);
  if (edge.length > 0) {
    const ground = [edge[edge.length - 1], edge[0]].map(([x]) => [x, pen.height]);
    pen.area([...edge, ...ground], color("surface", 0.62));
    pen.area([...edge, ...ground], color("noise", 0.16));
    pen.line(edge, color("noise"));
  }
}

/**
 * A bracket along the foot of the plot.
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawSubBand(pen, { alert, curves }) {
  const band = curves.fault?.sub_band;
  if (!band) {
    return;
  }
  const edges = [band.low_hz, band.high_hz];
  const [left, right] = edges.map((hz) => pen.x(hz / 1e3));
  const ink = color(alert.rule === "band" ? "limit" : "muted");
  for (const x of [left, right]) {
    pen.line(upright(pen, x, alert.rule === "band" ? 0 : pen.height - 12), ink, 1.5);
  }
  pen.area(rectangle(left, pen.height - 3, right, pen.height), ink);
  const [from, to] = [Math.max(0, left), Math.min(pen.width, right)];
  const carrierHz = curves.fault?.carrier_hz ?? 0;
  const span = `${edges.map((hz) => trimmed((carrierHz + hz) / 1e6, 3)).join("–")} MHz`;
  const name = [`Permitted sub-band, ${span}`, span, "Permitted"].find(
    (text) => pen.ctx.measureText(text).width < to - from - 8,
  );
  pen.text(name ?? "", (from + to) / 2, pen.height - 14, "center", ink, color("surface", 0.7));
}

/**
 * Colours what tops the limit within the blamed ranges.
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawFault(pen, scene) {
  for (const range of scene.ranges) {
    const inside = pointsIn(scene, range);
    if (inside.length > 0) {
      // With a point more on each side, a peak keeps its flanks.
      const points = [inside[0] - 1, ...inside, inside[inside.length - 1] + 1];
      const edge = along(pen, scene, scene.curves.measured, points);
      const ground = [edge[edge.length - 1], edge[0]].map(([x]) => [x, pen.height]);
      pen.ctx.save();
      clipAboveLimit(pen, scene);
      pen.area([...edge, ...ground], color("fault", 0.5));
      pen.line(edge, color("fault"), 2.5);
      pen.ctx.restore();
    }
  }
}

/**
 * Measures the fault off, where the plot shows the alert's own figure.
 * @param {Pen} pen
 * @param {Scene} scene
 * @returns {number[]} the place that the label should point at
 */
export function drawDimension(pen, scene) {
  const { alert, curves } = scene;
  const atHz = alert.offset_hz ?? 0;
  const height = (/** @type {number} */ i) => curves.measured[i] ?? -Infinity;
  const near = { low_hz: atHz - curves.step_hz, high_hz: atHz + curves.step_hz };
  const points = pointsIn(scene, alert.rule === "band" ? scene.ranges[0] : near);
  const peak = points.sort((a, b) => height(b) - height(a))[0];
  if (peak === undefined) {
    return [Math.min(pen.width, Math.max(0, pen.x(atHz / 1e3))), pen.height / 2];
  }
  const [x, top] = [pen.x(scene.khz[peak]), pen.y(height(peak))];
  if (alert.unit === "Hz") {
    const [end, edge] = [atHz, atHz - alert.measured + alert.limit].map((hz) => pen.x(hz / 1e3));
    drawArrows(pen, [edge, top - 16], [end, top - 16]);
    return [(edge + end) / 2, top - 16];
  }
  const limit = curves.limit[peak] ?? NaN;
  if (Math.abs(height(peak) - limit - (alert.measured - alert.limit)) < AGREEMENT_DB) {
    const beside = x + (atHz < 0 ? -16 : 16);
    drawArrows(pen, [beside, top], [beside, pen.y(limit)]);
  }
  return [x, top];
}

/**
 * @param {Pen} pen
 * @param {number[]} from
 * @param {number[]} to
 */
function drawArrows(pen, from, to) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  pen.line([from, to], color("fault"), 1.5);
  for (const [[x, y], sign] of /** @type {const} */ ([
    [from, 1],
    [to, -1],
  ])) {
    /** @type {(ahead: number, aside: number) => number[]} */
    const at = (ahead, aside) => [
      x + sign * ahead * dx - aside * dy,
      y + sign * ahead * dy + aside * dx,
    ];
    pen.line([at(0, -6), at(0, 6)], color("fault"), 1.5);
    if (length > 18) {
      pen.area([at(0, 0), at(7, -3.5), at(7, 3.5)], color("fault"));
    }
  }
}
