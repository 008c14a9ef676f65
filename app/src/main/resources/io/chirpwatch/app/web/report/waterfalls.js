// The report's waterfalls, one at a time: the whole capture, and a close-up of one frame's chirps.

/** @import {Raster} from "../shared/raster.js" */
/** @import {Frame} from "../shared/records.js" */
/** @import {SpectrogramSettings, View} from "../shared/spectrogram.js" */
/** @import {Picture} from "./data.js" */

import { axis } from "../shared/chart.js";
import { el, empty } from "../shared/dom.js";
import {
  clock,
  counted,
  dateTime,
  epochMs,
  fixed,
  hertz,
  percent,
  seconds,
  trimmed,
} from "../shared/format.js";
import { cropped } from "../shared/raster.js";
import { extent, spectrogram } from "../shared/spectrogram.js";
import { cells } from "./data.js";
import { zoom } from "./zoom.js";

/** Enough for the preamble, the sync word, the downchirps and some data. */
const CLOSE_UP_SYMBOLS = 22;
const LEAST_ROWS_A_SYMBOL = 3.5;

/** A longer capture's axis tells the time of day. */
const LONGEST_IN_SECONDS = 600;

/**
 * @param {HTMLElement} parent
 * @param {Picture[]} pictures
 * @param {Frame[]} frames
 * @param {(frame: Frame) => void} onFrame one was clicked
 * @returns {Promise<(frame: Frame) => Promise<void>>} brings a frame into view
 */
export async function waterfallsSection(parent, pictures, frames, onFrame) {
  const controls = el("div", { class: "zoom" });
  const choice = el("select", { "aria-label": "Capture", hidden: pictures.length < 2 });
  const stage = el("div");
  parent.append(
    el("div", { class: "toolbar" }, el("h2", {}, "Waterfall"), choice, controls),
    stage,
  );
  if (pictures.length === 0) {
    stage.append(empty("Nothing to draw", "The replay read too few samples for a spectrum."));
    return async () => {};
  }
  const heard = framesIn(pictures, frames);
  choice.append(...pictures.map((picture, i) => el("option", {}, caption(picture, heard[i]))));
  /** @type {?ReturnType<typeof draw>} */
  let drawn = null;

  /** @param {number} index */
  async function choose(index) {
    choice.selectedIndex = index;
    const picture = pictures[index];
    const raster = { ...picture, tuned: picture.centerHz !== null, cells: await cells(index) };
    if (choice.selectedIndex === index) {
      drawn?.destroy();
      drawn = draw(stage, picture, raster, heard[index], onFrame);
      controls.replaceChildren(...drawn.buttons);
    }
  }

  choice.addEventListener("change", () => choose(choice.selectedIndex));
  await choose(heard.reduce((most, each, i) => (each.length > heard[most].length ? i : most), 0));
  return async (frame) => {
    const index = heard.findIndex((each) => each.includes(frame));
    if (index >= 0) {
      await choose(index);
      drawn?.focus(frame);
    }
    parent.scrollIntoView();
  };
}

/**
 * Each picture's frames.
 * @param {Picture[]} pictures
 * @param {Frame[]} frames
 */
function framesIn(pictures, frames) {
  /** @type {Map<string, Frame[]>} */
  const bySensor = new Map(pictures.map(({ sensor }) => [sensor, []]));
  frames.forEach((frame) => bySensor.get(frame.sensor)?.push(frame));
  return pictures.map(({ sensor, startMs, durationS, lowHz, binHz, bins }) =>
    (bySensor.get(sensor) ?? []).filter(({ frequency_hz: hz, time, airtime_s: airtimeS }) => {
      const startS =
        hz >= lowHz && hz <= lowHz + bins * binHz ? (Date.parse(time) - startMs) / 1e3 : NaN;
      return startS + airtimeS > 0 && startS < durationS;
    }),
  );
}

/**
 * @param {Picture} picture
 * @param {Frame[]} frames
 */
function caption({ sensor, centerHz, durationS }, frames) {
  const tuning = centerHz === null ? "" : `${hertz(centerHz)}, `;
  return `${sensor}: ${tuning}${seconds(durationS)}, ${counted(frames.length, "frame")}`;
}

/**
 * @param {HTMLElement} stage
 * @param {Picture} picture
 * @param {Raster} raster
 * @param {Frame[]} frames
 * @param {(frame: Frame) => void} onFrame
 */
function draw(stage, picture, raster, frames, onFrame) {
  const time = timeOf(picture);
  const all = extent(raster, time.originMs);
  /** @type {View} */
  const whole = { ...all, timesS: [all.timesS[0], all.timesS[0] + picture.durationS] };
  const startS = (/** @type {Frame} */ frame) => (epochMs(frame.time) - time.originMs) / 1e3;
  const resolved = (/** @type {Frame} */ frame) =>
    symbolS(frame) >= LEAST_ROWS_A_SYMBOL * picture.rowS;
  const closeUpBox = el("div", { class: "close-up" });
  /** @type {?ReturnType<typeof spectrogram>} */
  let closeUp = null;

  /** @param {Frame} frame */
  function showChirps(frame) {
    const from = startS(frame) - symbolS(frame);
    const title = `The first chirps of the SF${frame.sf} frame at ${time.timeValue(startS(frame))}`;
    closeUp?.destroy();
    closeUpBox.replaceChildren(el("h3", {}, title));
    const timesMs = [from, from + CLOSE_UP_SYMBOLS * symbolS(frame)].map(
      (s) => time.originMs + 1e3 * s,
    );
    const hz = [-0.75, 0.75].map((side) => frame.frequency_hz + side * frame.bandwidth_hz);
    closeUp = spectrogram(
      closeUpBox,
      { ...time, label: title, height: 220 },
      cropped(raster, timesMs, hz),
    );
  }

  /** @param {Frame} frame */
  const pick = (frame) => (resolved(frame) ? showChirps(frame) : onFrame(frame));
  const { set, buttons } = zoom(whole, picture, (view) => main.show(view));
  const label = `Waterfall of ${caption(picture, frames)}. Time runs to the right.`;
  stage.replaceChildren();
  const main = spectrogram(
    stage,
    { ...time, label, height: 420, onFrame: pick, onSelect: set },
    raster,
  );
  main.show(whole);
  main.setSubBands(picture.subBandsHz.map(subBand));
  main.setFrames(frames);
  stage.append(el("p", { class: "muted small" }, method(picture)), closeUpBox);
  const clearest = frames.filter(resolved).sort((a, b) => (b.snr_db ?? 0) - (a.snr_db ?? 0))[0];
  if (clearest) {
    showChirps(clearest);
  }
  return {
    buttons,
    /** @param {Frame} frame */
    focus(frame) {
      const margin = frame.airtime_s / 4;
      set({ ...whole, timesS: [startS(frame) - margin, startS(frame) + frame.airtime_s + margin] });
      if (resolved(frame)) {
        showChirps(frame);
      }
    },
    destroy() {
      main.destroy();
      closeUp?.destroy();
    },
  };
}

/** @param {Frame} frame */
function symbolS(frame) {
  return 2 ** frame.sf / frame.bandwidth_hz;
}

/** @param {[number, number]} edgesHz */
function subBand([low_hz, high_hz]) {
  return { name: `${trimmed(low_hz / 1e6, 3)}–${trimmed(high_hz / 1e6, 3)} MHz`, low_hz, high_hz };
}

/**
 * @param {Picture} picture
 * @returns {Pick<SpectrogramSettings, "timeAcross" | "originMs" | "timeAxis" | "timeValue">}
 */
function timeOf({ startMs, durationS }) {
  if (durationS <= LONGEST_IN_SECONDS) {
    const timeValue = (/** @type {number} */ timeS) => `${fixed(timeS, durationS < 2 ? 4 : 2)} s`;
    return {
      timeAcross: true,
      originMs: startMs,
      timeAxis: axis("Time into the capture (s)"),
      timeValue,
    };
  }
  const steps = [1, 2, 5, 10, 15, 30].flatMap((step) => [step, 60 * step]);
  const hours = [1, 2, 3, 6, 12, 24, 48, 168, 720, 8760].map((step) => 3600 * step);
  const timeAxis = axis(`Time (UTC), from ${dateTime(startMs)}`, {
    incrs: [...steps, ...hours].sort((a, b) => a - b),
    values: (_, splits, _axis, _space, stepS) =>
      splits.map((timeS) =>
        timeS % 86400 === 0 && stepS >= 3600
          ? dateTime(1e3 * timeS).slice(0, 10)
          : clock(1e3 * timeS),
      ),
  });
  return { timeAcross: true, originMs: 0, timeAxis, timeValue: (timeS) => dateTime(1e3 * timeS) };
}

/** @param {Picture} picture */
function method({ rowS, binHz, coverage }) {
  const cell = `Each cell is the strongest power in ${seconds(rowS)} and ${hertz(binHz)}`;
  const source =
    coverage < 1 ? `, in evenly spread windows that hold ${percent(coverage)} of the samples` : "";
  return `${cell}${source}. Drag to zoom, or click a frame.`;
}
