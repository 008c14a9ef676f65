// One frame: its payload, radio and verdicts, and every sensor that heard it.

/** @import {Stage, View} from "../core/screen.js" */
/** @import {Frame} from "../shared/records.js" */

import { get } from "../core/api.js";
import { pageOf } from "../core/links.js";
import { patch } from "../core/patch.js";
import { card, deviceLink, sensorLink } from "../parts/bits.js";
import { liveTable } from "../parts/live-table.js";
import { alertTitle } from "../shared/alert-figure.js";
import { el } from "../shared/dom.js";
import { counted, dateTime, level } from "../shared/format.js";
import { frameDetails } from "../shared/frame-details.js";
import { frameColumns } from "../shared/frames-table.js";
import { isFaulty } from "../shared/spectrogram-marks.js";

/** Those in which two sensors' frames of one transmission may differ. */
const COMPARED = ["Time (UTC)", "Verdict", "Frequency", "SNR"];

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function frameView({ body, subject: id, entitle }) {
  const [blame, details] = [el("div"), el("section", { class: "card" })];
  const hearers = el("span", { class: "muted" });
  const table = liveTable({
    name: "Heard by",
    lead: ["Verdict"],
    key: (/** @type {Frame} */ frame) => frame.id,
    columns: [
      { title: "Sensor", cell: ({ sensor }) => sensorLink(sensor) },
      ...frameColumns(pageOf).filter(({ title }) => COMPARED.includes(title)),
      {
        title: "Power",
        style: "num",
        cell: ({ power_dbm: dbm, power_dbfs: dbfs }) =>
          dbm === null ? level(dbfs, "dBFS") : level(dbm, "dBm"),
      },
    ],
  });
  body.append(blame, details, card("Heard by", hearers, table.element));

  return {
    async refresh(_, signal) {
      const { frame, heard_by: heard } = await get("frame", { id }, signal);
      const links = await alertLinks(frame, signal);
      const from = frame.transmitter
        ? ["From ", deviceLink(frame.transmitter), ", heard"]
        : ["Heard"];
      const byline = el("span", {}, ...from, " by ", sensorLink(frame.sensor));
      entitle(`${dateTime(frame.time, 3)} UTC`, byline);
      patch(blame, links.length > 0 ? el("p", { class: "notice bad" }, "See ", ...links) : null);
      patch(details, frameDetails(frame));
      patch(hearers, `${counted(heard.length, "sensor")}, best first`);
      table.show(heard, el("div"));
    },
  };
}

/**
 * Only a device's first offending frame raises an alert, so a later one leads to its device's.
 *
 * @param {Frame} frame
 * @param {AbortSignal} signal
 */
async function alertLinks(frame, signal) {
  const failed = Object.entries(frame.verdicts).filter(([, verdict]) => verdict === "fail");
  const filters =
    isFaulty(frame) && frame.transmitter
      ? { device: frame.transmitter, rule: failed.map(([rule]) => rule).join() }
      : { frame: frame.id };
  const { alerts } = await get("alerts", { ...filters, limit: 3 }, signal);
  return alerts.flatMap((alert, i) => [
    i > 0 ? ", " : `the alert${alerts.length > 1 ? "s" : ""}: `,
    el("a", { href: pageOf.alert(alert) }, alertTitle(alert)),
  ]);
}
