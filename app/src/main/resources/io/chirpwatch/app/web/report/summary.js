// The report's head and foot: what was found in a few figures, what is amiss, and what is assumed.

/** @import {Frame} from "../shared/records.js" */
/** @import {Contents, PackedAlert} from "./data.js" */

import { el, tiles } from "../shared/dom.js";
import { count, counted, dateTime, isDated, seconds } from "../shared/format.js";

/** @param {Contents} contents */
export function title({ waterfalls }) {
  const sensors = [...new Set(waterfalls.map(({ sensor }) => sensor))];
  return sensors.length === 1
    ? `Replay of ${sensors[0]}`
    : sensors.length === 0
      ? "Replay"
      : `Replay of ${counted(sensors.length, "sensor")}`;
}

/**
 * @param {Contents} contents
 * @param {Frame[]} frames
 * @param {PackedAlert[]} alerts
 */
export function summary(contents, frames, alerts) {
  const { inputs, waterfalls, undrawnS } = contents;
  const firstMs = Math.min(...waterfalls.map(({ startMs }) => startMs));
  const dated = Number.isFinite(firstMs) && isDated(firstMs);
  const durationS = waterfalls.reduce((sum, picture) => sum + picture.capturedS, undrawnS);
  const decoded = frames.filter((frame) => frame.rejection === null).length;
  const devices = new Set(frames.flatMap((frame) => frame.transmitter ?? [])).size;
  const critical = alerts.filter((alert) => alert.severity === "critical").length;
  const ofThose = frames.length < contents.frames ? " of those listed" : "";
  return [
    el("h1", {}, title(contents)),
    inputs.length === 1 ? el("p", { class: "muted" }, inputs[0]) : el("p"),
    tiles([
      ["Captured", seconds(durationS), dated ? `from ${dateTime(firstMs)} UTC` : "undated"],
      ["Frames", count(contents.frames), `${count(decoded)}${ofThose} decoded`],
      ["Devices", count(devices), `named in the frames${ofThose ? " listed" : ""}`],
      [
        "Alerts",
        count(contents.alerts),
        `${count(critical)}${alerts.length < contents.alerts ? " of those listed" : ""} critical`,
      ],
    ]),
    ...notice("Warnings", contents.warnings),
    ...notice("Left out, to keep this file small", leftOut(contents, frames, alerts)),
  ];
}

/** @param {Contents} contents */
export function about({ assumptions, inputs }) {
  return [el("h2", {}, "Assumptions"), lines(assumptions), el("h3", {}, "Input"), lines(inputs)];
}

/**
 * @param {Contents} contents
 * @param {Frame[]} frames
 * @param {PackedAlert[]} alerts
 */
function leftOut(contents, frames, alerts) {
  const plots = alerts.filter((alert) => alert.plot_left_out).length;
  /** @type {[number, string][]} */
  const omissions = [
    [
      contents.frames - frames.length,
      `The last ${counted(contents.frames - frames.length, "frame")}. All are in frames.jsonl.`,
    ],
    [
      contents.alerts - alerts.length,
      `${counted(contents.alerts - alerts.length, "later alert")} of the commonest rules. All are in alerts.jsonl.`,
    ],
    [plots, `The plots of ${counted(plots, "later alert")}. Their curves are in alerts.jsonl.`],
    [
      contents.undrawnS,
      `The waterfalls of ${seconds(contents.undrawnS)} of capture. Their spectra are in spectra.jsonl.`,
    ],
  ];
  return omissions.filter(([amount]) => amount > 0).map(([, text]) => text);
}

/**
 * @param {string} heading
 * @param {string[]} texts
 */
function notice(heading, texts) {
  return texts.length === 0
    ? []
    : [el("div", { class: "notice" }, el("strong", {}, heading), lines(texts))];
}

/** @param {string[]} texts */
function lines(texts) {
  const list = el("ul", { class: "lines" });
  texts.forEach((text) => list.append(el("li", {}, text)));
  return list;
}
