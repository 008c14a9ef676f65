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
    pen.area(rectangle(left - widening, 0, right + widening, pen.height), color("fault", 0.08));
  }
  // A fringe marks the limit's forbidden side.
  for (const run of limitedRuns(scene.curves, [...scene.khz.keys()])) {
    const edge = along(pen, scene, scene.curves.limit, run);
    for (const depth of [4, 8, 12]) {
      const outer = edge.map(([x, y]) => [x, y - depth]).reverse();
      pen.area([...edge, ...outer], color("limit", 0.055));
    }
  }
}

/**
 * The ideal is a broad stroke, so that it still shows where the measured curve lies on it.
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawCurves(pen, scene) {
  const { curves } = scene;
  const all = [...scene.khz.keys()];
  const ideal = along(pen, scene, curves.ideal, all);
  pen.area(grounded(pen, ideal), color("ideal", 0.1));
  pen.line(ideal, color("ideal", 0.42), 6);
  pen.line(along(pen, scene, curves.measured, all), color("measured"), 1.6);
  // What lies under the noise means little, so it fades.
  const noise = along(pen, scene, curves.noise, all);
  pen.area(grounded(pen, noise), color("surface", 0.68));
  pen.area(grounded(pen, noise), color("noise", 0.16));
  pen.line(noise, color("noise"));
  for (const run of limitedRuns(curves, all)) {
    pen.line(along(pen, scene, curves.limit, run), color("limit"), 2);
  }
}

/**
 * Names the limit, the signal and the noise where they lie, on the side away from the fault.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {string} limitName
 */
export function drawNames(pen, scene, limitName) {
  const { alert, curves, khz } = scene;
  const halo = color("surface", 0.8);
  const shown = [...khz.keys()].filter((i) => pen.x(khz[i]) > 45 && pen.x(khz[i]) < pen.width - 45);
  const fromAfar = (alert.offset_hz ?? 0) < 0 ? shown.reverse() : shown;
  const [limit] = along(pen, scene, curves.limit, fromAfar);
  if (["skirts", "out-of-band"].includes(curves.fault?.kind ?? "")) {
    // Here the fault covers all of the limit, so its name goes underneath.
    const blamed = along(pen, scene, curves.limit, pointsIn(scene, scene.ranges[0]));
    const middle = blamed[blamed.length >> 1];
    if (middle) {
      pen.text(limitName, middle[0], middle[1] + 12, "center", color("limit"), halo);
    }
  } else if (limit) {
    const near = along(pen, scene, curves.limit, shown).filter(
      ([x]) => Math.abs(x - limit[0]) < 20,
    );
    const top = Math.min(...near.map(([, y]) => y));
    pen.text(limitName, limit[0], top - 21, "center", color("limit"), halo);
  }
  const noise = along(pen, scene, curves.noise, fromAfar.slice(0, 15));
  if (noise.length > 0 && pen.width > 480) {
    const y = Math.max(...noise.map(([, each]) => each)) + 13;
    pen.text("Noise floor", noise[0][0], y, "center", color("muted"), halo);
  }
  const halfKhz = (curves.fault?.bandwidth_hz ?? 0) / 2e3;
  const [top] = along(pen, scene, curves.ideal, pointsIn(scene, { low_hz: 0, high_hz: 0 }));
  const room = pen.x(halfKhz) - pen.x(-halfKhz);
  const name = ["LoRa signal", "Signal"].find((text) => pen.ctx.measureText(text).width < room);
  // A sub-band's edge would run through it.
  if (top && name && alert.rule !== "band") {
    pen.text(name, top[0], top[1] + 34, "center", color("good"), halo);
  }
}

/**
 * The area under a curve.
 * @param {Pen} pen
 * @param {number[][]} edge
 */
function grounded(pen, edge) {
  return [...edge, ...[...edge.slice(-1), ...edge.slice(0, 1)].map(([x]) => [x, pen.height])];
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
      pen.ctx.save();
      clipAboveLimit(pen, scene);
      pen.area(grounded(pen, edge), color("fault", 0.4));
      pen.line(edge, color("fault"), 2.5);
      pen.ctx.restore();
      if (["spur", "carrier-leak"].includes(scene.curves.fault?.kind ?? "")) {
        pen.line(edge, color("fault"), 2); // All of a tone is a fault, not just its tip.
      }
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
  const beside = x + (atHz < 0 ? -18 : 18);
  if (Math.abs(height(peak) - limit - (alert.measured - alert.limit)) < AGREEMENT_DB) {
    drawArrows(pen, [beside, top], [beside, pen.y(limit)]);
  } else if (alert.rule === "mask" && Math.abs(height(peak) - alert.measured) < 2 * AGREEMENT_DB) {
    // A tone holds all of a sum's power, so the limit on the sum applies to it as it stands.
    drawArrows(pen, [beside, pen.y(alert.measured)], [beside, pen.y(alert.limit)]);
    const y = pen.y(alert.limit);
    // prettier-ignore
    pen.line([[x - 26, y], [x + 26, y]], color("limit"), 1.5, [3, 2]);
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
  if (length < 10) {
    return;
  }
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
