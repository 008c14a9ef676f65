// What is drawn on a spectrogram: the edges of sub-bands, and a box round each frame.

/** @import {Pen} from "./chart.js" */
/** @import {Frame, SubBand} from "./records.js" */

import { rectangle } from "./chart.js";

/** More boxes than this would hide the picture. */
const MOST_BOXES = 1500;
const MARGIN_PX = 3;

// The picture is dark in both themes.
const INK = "rgb(255 255 255 / 80%)";
const FAULT_INK = "#ff8a4c";
const HALO = "rgb(9 14 34 / 85%)";

/** @typedef {(timeS: number, hz: number) => number[]} Place gives x and y */
/** @typedef {{frame: Frame, corners: number[]}} Box left, top, right and bottom */

/** @param {Frame} frame */
export function isFaulty({ verdicts }) {
  return verdicts.mask === "fail" || verdicts.shape === "fail" || verdicts.band === "fail";
}

/**
 * @param {Pen} pen
 * @param {Place} place
 * @param {SubBand[]} subBands
 * @param {[number, number]} timesS the ends of the view
 * @param {boolean} timeAcross
 */
export function drawSubBands(pen, place, subBands, timesS, timeAcross) {
  for (const { name, low_hz, high_hz } of subBands) {
    for (const hz of [low_hz, high_hz]) {
      const ends = timesS.map((timeS) => place(timeS, hz));
      pen.line(ends, "rgb(255 255 255 / 45%)", 1, [4, 4]);
    }
    const [[left, bottom], [right, top]] = [low_hz, high_hz].map((hz) => place(timesS[0], hz));
    const [x, y] = [Math.max(0, left), timeAcross ? Math.max(0, top) : 0];
    const fits = timeAcross
      ? Math.min(pen.height, bottom) - y > 20 && pen.width > 4 * pen.ctx.measureText(name).width
      : Math.min(pen.width, right) - x > pen.ctx.measureText(name).width + 10;
    if (fits) {
      pen.text(name, x + 6, y + 11, "left", INK, HALO);
    }
  }
}

/**
 * @param {Pen} pen
 * @param {Place} place
 * @param {{frame: Frame, startS: number}[]} frames those in view
 * @returns {Box[]} those drawn: in a crowd, only the faulty
 */
export function drawFrames(pen, place, frames) {
  const chosen =
    frames.length > MOST_BOXES
      ? frames.filter(({ frame }) => isFaulty(frame)).slice(0, MOST_BOXES)
      : frames;
  return chosen.map(({ frame, startS }) => {
    const [x1, y1] = place(startS, frame.frequency_hz - frame.bandwidth_hz / 2);
    const [x2, y2] = place(startS + frame.airtime_s, frame.frequency_hz + frame.bandwidth_hz / 2);
    const [left, top] = [Math.min(x1, x2) - MARGIN_PX, Math.min(y1, y2) - MARGIN_PX];
    const [right, bottom] = [Math.max(x1, x2) + MARGIN_PX, Math.max(y1, y2) + MARGIN_PX];
    // Thin frames lie close together, so their outlines hug them.
    const [dx, dy] = [x2 - x1, y2 - y1].map((size) => (Math.abs(size) < MARGIN_PX ? 2 : 0));
    const outline = rectangle(left + dx, top + dy, right - dx, bottom - dy);
    if (isFaulty(frame)) {
      pen.line(outline, HALO, 4);
      pen.line(outline, FAULT_INK, 2);
    } else {
      pen.line(outline, INK, 1, frame.rejection ? [2, 2] : []);
    }
    return { frame, corners: [left, top, right, bottom] };
  });
}
