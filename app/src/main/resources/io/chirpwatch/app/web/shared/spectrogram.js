// A raster on axes of time and frequency, with its colour scale, sub-bands and frames.

/** @import {Pen} from "./chart.js" */
/** @import {Raster} from "./raster.js" */
/** @import {Frame, SubBand} from "./records.js" */
/** @import {Box, Place} from "./spectrogram-marks.js" */

import { axis, chart, paint } from "./chart.js";
import { el } from "./dom.js";
import { count, epochMs, fixed, hertz, level, seconds, trimmed } from "./format.js";
import { colorRange, GRADIENT, render, stretch } from "./raster.js";
import { drawFrames, drawSubBands } from "./spectrogram-marks.js";

/** @typedef {{timesS: [number, number], hz: [number, number]}} View times count from `originMs` */

/**
 * @typedef {object} SpectrogramSettings
 * @property {string} label says in words what the picture shows
 * @property {number} height
 * @property {boolean} timeAcross if not, time runs upward
 * @property {number} originMs
 * @property {uPlot.Axis} timeAxis
 * @property {(timeS: number) => string} timeValue reads out the cursor's time
 * @property {(frame: Frame) => void} [onFrame] a frame was clicked
 * @property {(view: View) => void} [onSelect] a part was dragged over
 */

/**
 * All that a raster covers.
 * @param {Raster} raster
 * @param {number} originMs
 * @returns {View}
 */
export function extent({ startMs, rowS, lowHz, binHz, bins, cells }, originMs) {
  const startS = (startMs - originMs) / 1e3;
  return {
    timesS: [startS, startS + (cells.length / bins) * rowS],
    hz: [lowHz, lowHz + bins * binHz],
  };
}

/**
 * @param {HTMLElement} parent
 * @param {SpectrogramSettings} settings
 * @param {Raster} raster
 */
export function spectrogram(parent, settings, raster) {
  const { timeAcross, originMs, onFrame, onSelect } = settings;
  const [timeScale, hzScale] = timeAcross ? ["x", "y"] : ["y", "x"];
  let view = extent(raster, originMs);
  let range = colorRange(raster);
  /** @type {{frame: Frame, startS: number}[]} */
  let frames = [];
  /** @type {SubBand[]} */
  let subBands = [];
  /** @type {Box[]} */
  let boxes = [];
  const readout = el("div", { class: "readout", hidden: true });
  const legend = el("ul", { class: "legend" });
  const root = parent.appendChild(el("div", { class: "waterfall" }));

  /** @param {Pen} pen */
  function draw(pen) {
    /** @type {Place} */
    const place = (timeS, hz) =>
      timeAcross ? [pen.x(timeS), pen.y(hz)] : [pen.x(hz), pen.y(timeS)];
    const inView = frames.filter(
      ({ frame, startS }) =>
        startS < view.timesS[1] &&
        startS + frame.airtime_s > view.timesS[0] &&
        frame.frequency_hz > view.hz[0] - frame.bandwidth_hz / 2 &&
        frame.frequency_hz < view.hz[1] + frame.bandwidth_hz / 2,
    );
    drawRaster(pen, place, raster, range, view, settings);
    boxes = drawFrames(pen, place, inView);
    drawSubBands(pen, place, subBands, view.timesS, timeAcross);
    legend.replaceChildren(...keys(raster, range, subBands, inView.length - boxes.length));
  }

  /** @param {uPlot} u */
  function frameAtCursor({ cursor: { left: x = -1, top: y = -1 } }) {
    return boxes.find(({ corners: [l, t, r, b] }) => x >= l && x <= r && y >= t && y <= b)?.frame;
  }

  /** @type {(u: uPlot, x: number, y: number) => number[]} time and frequency */
  const valuesAt = (u, x, y) => [
    u.posToVal(timeAcross ? x : y, timeScale),
    u.posToVal(timeAcross ? y : x, hzScale),
  ];

  /** @param {uPlot} u */
  function readOut(u) {
    const { left = -1, top = -1 } = u.cursor;
    const [timeS, hz] = valuesAt(u, left, top);
    const frame = frameAtCursor(u);
    readout.hidden = left < 0;
    if (left >= 0) {
      readout.classList.toggle("left", left > u.over.clientWidth / 2);
      readout.replaceChildren(
        el("strong", {}, `${settings.timeValue(timeS)}, ${hertz(hz)}`),
        el("div", {}, level(levelAt(raster, originMs + 1e3 * timeS, hz), raster.unit, 0)),
        el("div", {}, frame ? describe(frame) : null),
      );
      u.over.style.cursor = frame && onFrame ? "pointer" : "";
    }
  }

  /** @param {uPlot} u */
  function select(u) {
    const { left, top, width, height } = u.select;
    if (width > 4 && height > 4) {
      const [from, to] = [valuesAt(u, left, top + height), valuesAt(u, left + width, top)];
      onSelect?.({ timesS: [from[0], to[0]], hz: [from[1], to[1]] });
    }
    u.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  const axes = [settings.timeAxis, frequencyAxis(raster.tuned)];
  const [across, up] = timeAcross ? axes : axes.reverse();
  const drawn = chart(
    root,
    settings.label,
    {
      height: settings.height,
      padding: [8, timeAcross ? 26 : 16, 0, 0],
      scales: {
        [timeScale]: { time: false, range: () => view.timesS },
        [hzScale]: { time: false, range: () => view.hz },
      },
      axes: [
        { ...across, size: 26, space: 80 },
        { ...up, size: timeAcross ? 54 : 66, space: 40 },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: {
        points: { show: false },
        drag: { x: !!onSelect, y: !!onSelect, uni: 24, dist: 5, setScale: false },
      },
      hooks: { draw: [(u) => paint(u, draw)], setCursor: [readOut], setSelect: [select] },
    },
    // uPlot draws nothing without data; the scales' ranges ignore it.
    [
      [0, 1],
      [0, 1],
    ],
  );
  const refresh = () => drawn.u.setData(drawn.u.data);
  drawn.u.over.append(readout);
  drawn.u.over.addEventListener("click", () => {
    const frame = frameAtCursor(drawn.u);
    if (frame) {
      onFrame?.(frame);
    }
  });
  root.append(legend);
  return {
    /** @type {(nextView: View, next?: Raster) => void} */
    show(nextView, next = raster) {
      range = next === raster ? range : colorRange(next);
      [view, raster] = [nextView, next];
      refresh();
    },
    /** @param {Frame[]} all */
    setFrames(all) {
      frames = all.map((frame) => ({ frame, startS: (epochMs(frame.time) - originMs) / 1e3 }));
      refresh();
    },
    /** @param {SubBand[]} all */
    setSubBands(all) {
      subBands = all;
      refresh();
    },
    destroy() {
      drawn.destroy();
      root.remove();
    },
  };
}

/** @param {boolean} tuned */
export function frequencyAxis(tuned) {
  return axis(tuned ? "Frequency (MHz)" : "Offset from the centre (kHz)", {
    values: (_, splits, _axis, _space, stepHz) => {
      const digits = Math.min(6, trimmed(stepHz / 1e6, 6).split(".")[1]?.length ?? 0);
      return splits.map((hz) => (tuned ? fixed(hz / 1e6, digits) : trimmed(hz / 1e3, 3)));
    },
  });
}

/**
 * @param {Pen} pen
 * @param {Place} place
 * @param {Raster} raster
 * @param {[number, number]} range
 * @param {View} view
 * @param {SpectrogramSettings} settings
 */
function drawRaster(pen, place, raster, range, view, { timeAcross, originMs }) {
  const { rowS, lowHz, binHz } = raster;
  const startS = extent(raster, originMs).timesS[0];
  const room = [pen.width, pen.height].map((px) => px * uPlot.pxRatio);
  const [timeRoom, hzRoom] = timeAcross ? room : room.reverse();
  const [firstRow, endRow] = view.timesS.map((timeS) => (timeS - startS) / rowS);
  const [firstBin, endBin] = view.hz.map((hz) => (hz - lowHz) / binHz);
  const rows = stretch(firstRow, endRow, raster.cells.length / raster.bins, timeRoom);
  const bins = stretch(firstBin, endBin, raster.bins, hzRoom);
  /** @type {(column: number, line: number) => number[]} where a pixel of the image goes */
  const corner = (column, line) =>
    place(
      startS + (rows.first + line * rows.pooled) * rowS,
      lowHz + (bins.first + column * bins.pooled) * binHz,
    );
  const [[x, y], across, down] = [corner(0, 0), corner(1, 0), corner(0, 1)];
  pen.ctx.save();
  // A few wide rows are separate readings, which smoothing would blur into one another.
  pen.ctx.imageSmoothingEnabled = rowS < 0.1;
  pen.ctx.transform(across[0] - x, across[1] - y, down[0] - x, down[1] - y, x, y);
  pen.ctx.drawImage(render(raster, range, rows, bins), 0, 0);
  pen.ctx.restore();
}

/**
 * @param {Raster} raster
 * @param {number} timeMs
 * @param {number} hz
 */
function levelAt({ startMs, rowS, lowHz, binHz, bins, cells, zeroDb }, timeMs, hz) {
  const row = Math.floor((timeMs - startMs) / 1e3 / rowS);
  const cell = cells[row * bins + Math.min(bins - 1, Math.floor((hz - lowHz) / binHz))];
  return cell ? zeroDb + cell : null;
}

/** @param {Frame} frame */
function describe(frame) {
  const sender = frame.transmitter ? ` from ${frame.transmitter}` : "";
  return `SF${frame.sf} frame${sender}, ${seconds(frame.airtime_s)}`;
}

/**
 * @param {Raster} raster
 * @param {[number, number]} range
 * @param {SubBand[]} subBands
 * @param {number} unmarked frames in view that have no box
 */
function keys({ zeroDb, unit, cells }, [low, high], subBands, unmarked) {
  const ramp = el("span", { class: "ramp" });
  ramp.style.background = GRADIENT;
  /** @type {(shape: string, text: string) => HTMLElement} */
  const mark = (shape, text) => el("li", {}, el("span", { class: `mark ${shape}` }), text);
  return [
    el("li", {}, fixed(zeroDb + low, 0), ramp, level(zeroDb + high, unit, 0)),
    mark("frame", "Frame"),
    mark("undecoded", "Not decoded"),
    mark("faulty", "Broke a rule"),
    ...(subBands.length > 0 ? [mark("edge", "Sub-band edge")] : []),
    ...(cells.includes(0) ? [mark("missing", "No samples")] : []),
    ...(unmarked > 0 ? [el("li", {}, `${count(unmarked)} frames are too crowded to mark`)] : []),
  ];
}
