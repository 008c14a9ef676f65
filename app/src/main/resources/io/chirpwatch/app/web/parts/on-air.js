// The latest frames of the whole fleet, each as a mark at its time and frequency.

/** @import {ListedFrame} from "../core/answers.js" */
/** @import {Pen} from "../shared/chart.js" */

import { axis, chart, paint, rectangle } from "../shared/chart.js";
import { el } from "../shared/dom.js";
import { seconds } from "../shared/format.js";
import { key } from "../shared/plot.js";
import { frequencyAxis } from "../shared/spectrogram.js";
import { isFaulty } from "../shared/spectrogram-marks.js";
import { color } from "../shared/theme.js";

const SPANS_S = [2, 5, 10, 20, 30, 60, 120, 300, 900, 3600];
const USUAL_SPAN_S = 30;
/** A job that starts or recovers is this late, and its backlog was not sent all at once. */
const CREDIBLE_DELAY_S = USUAL_SPAN_S;
const LEAST_MARK_PX = 3;

/** @param {HTMLElement} parent */
export function onAir(parent) {
  /** @type {{frame: ListedFrame, atS: number}[]} times are negative, and the faulty come last */
  let marks = [];
  let spanS = USUAL_SPAN_S;
  /** Before this there were frames that the picture does not hold. */
  let fromS = -Infinity;

  /** @returns {uPlot.Range.MinMax} */
  function frequencies() {
    const edges = marks.flatMap(({ frame }) =>
      [-1, 1].map((side) => frame.frequency_hz + side * 0.8 * frame.bandwidth_hz),
    );
    // To 100 kHz, so that a carrier's error does not shake the axis.
    const [low, high] = [Math.min(...edges), Math.max(...edges)].map((hz) => hz / 1e5);
    return edges.length > 0 ? [1e5 * Math.floor(low + 0.3), 1e5 * Math.ceil(high - 0.3)] : [0, 1];
  }

  /** @param {Pen} pen */
  function draw(pen) {
    if (fromS > -spanS) {
      const edge = pen.x(fromS);
      pen.area(rectangle(0, 0, edge, pen.height), color("noise", 0.16));
      pen.text(edge > 90 ? "Not drawn" : "", edge / 2, pen.height / 2, "center", color("muted"));
    }
    for (const { frame, atS } of marks) {
      const right = pen.x(atS);
      const left = Math.min(right - LEAST_MARK_PX, pen.x(atS - frame.airtime_s));
      const middle = pen.y(frame.frequency_hz);
      const half = Math.max(2, middle - pen.y(frame.frequency_hz + frame.bandwidth_hz / 2));
      const outline = rectangle(left, middle - half, right, middle + half);
      pen.area(outline, isFaulty(frame) ? color("fault") : color("measured", 0.8));
      if (isFaulty(frame)) {
        pen.text("!", (left + right) / 2, middle - half - 7, "center", color("bad"));
      }
    }
  }

  const timeAxis = axis("Time before now", {
    size: 26,
    space: 64,
    incrs: [0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200],
    values: (_, splits) => splits.map((atS) => (atS === 0 ? "now" : seconds(-atS))),
  });
  const drawn = chart(
    parent,
    "The latest frames, by time and frequency. The Frames view lists them.",
    {
      height: 250,
      padding: [8, 16, 0, 0],
      scales: { x: { time: false, range: () => [-spanS, 0] }, y: { range: frequencies } },
      axes: [timeAxis, { ...frequencyAxis(true), size: 54, space: 28 }],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: { show: false },
      hooks: { draw: [(u) => paint(u, draw)] },
    },
    // uPlot draws nothing without data; the scales' ranges ignore it.
    [[0], [0]],
  );
  const frameKey = key({ label: "Frame", color: "measured", fill: true });
  const faultKey = key({ label: "Broke a rule (!)", color: "fault", fill: true });
  parent.append(el("ul", { class: "legend" }, frameKey, faultKey));

  return {
    /**
     * @param {ListedFrame[]} frames newest first
     * @param {boolean} isAll whether there are no older ones
     * @param {string} now
     * @returns {boolean} whether any is recent enough to be drawn
     */
    show(frames, isAll, now) {
      const coveredS = (Date.parse(now) - Date.parse(frames.at(-1)?.received ?? now)) / 1e3;
      const all = frames
        .map((frame) => ({ frame, atS: (endMs(frame) - Date.parse(now)) / 1e3 }))
        .sort((a, b) => b.atS - a.atS);
      const oldestS = all.at(-1)?.atS ?? 0;
      if (isAll) {
        spanS = spanOver(Math.max(USUAL_SPAN_S, -oldestS));
      } else {
        // A span past the oldest of these would show a silence that was none. It widens only with
        // room to spare, so that it does not flit between two.
        const fits = (/** @type {number} */ span) => span * (span > spanS ? 1.3 : 1) <= coveredS;
        // A large fleet sends them all in less time than they take to come, so some must be let in.
        spanS = Math.max(SPANS_S.findLast(fits) ?? 0, spanOver(-all[all.length >> 2].atS));
      }
      fromS = isAll ? -Infinity : oldestS;
      marks = all
        .filter(({ atS }) => atS >= -spanS)
        .sort((a, b) => Number(isFaulty(a.frame)) - Number(isFaulty(b.frame)));
      drawn.u.setData(drawn.u.data);
      return marks.length > 0;
    },
    destroy: drawn.destroy,
  };
}

/** @param {number} leastS */
function spanOver(leastS) {
  return SPANS_S.find((span) => span >= leastS) ?? Math.max(...SPANS_S);
}

/**
 * When a frame ended: by its sensor's clock, or by its arrival if that clock cannot be believed.
 *
 * @param {ListedFrame} frame
 */
function endMs(frame) {
  const [saidMs, arrivedMs] = [
    Date.parse(frame.time) + 1e3 * frame.airtime_s,
    Date.parse(frame.received),
  ];
  return saidMs <= arrivedMs && saidMs > arrivedMs - 1e3 * CREDIBLE_DELAY_S ? saidMs : arrivedMs;
}
