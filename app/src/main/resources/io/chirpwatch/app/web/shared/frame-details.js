// All that is known of one frame.

/** @import {Frame} from "./records.js" */

import { badge, el, facts } from "./dom.js";
import { counted, dateTime, hertz, hex, level, seconds } from "./format.js";

/** @param {Frame} frame */
export function frameDetails(frame) {
  const { payload, sync_word: syncWord } = frame;
  const verdicts = Object.entries(frame.verdicts).map(([rule, verdict]) =>
    el("li", {}, el("strong", {}, rule), badge(verdict), el("span", {}, frame.reasons[rule] ?? "")),
  );
  /** @type {(value: ?number, format: (value: number) => string) => ?string} */
  const ifKnown = (value, format) => (value === null ? null : format(value));
  return el(
    "div",
    { class: "frame-details" },
    el("h3", {}, payload === null ? "Payload" : `Payload, ${counted(payload.length / 2, "byte")}`),
    payload === null
      ? el("p", { class: "muted" }, `Not decoded: ${frame.rejection ?? "unreadable"}`)
      : el("p", { class: "mono payload" }, hex(payload)),
    el("h3", {}, "Radio"),
    facts([
      ["Time (UTC)", dateTime(frame.time, 3)],
      ["Sensor", frame.sensor],
      ["Kind", frame.kind],
      ["Frequency", hertz(frame.frequency_hz)],
      [
        "Modulation",
        `SF${frame.sf}, ${hertz(frame.bandwidth_hz)}${frame.inverted ? ", inverted" : ""}`,
      ],
      ["Coding rate", frame.coding_rate],
      ["Sync word", ifKnown(syncWord, (word) => `0x${word.toString(16).padStart(2, "0")}`)],
      ["Airtime", seconds(frame.airtime_s)],
      ["CRC", badge(frame.crc)],
      ["SNR", level(frame.snr_db, "dB")],
      [
        "Power",
        ifKnown(frame.power_dbm, (dbm) => level(dbm, "dBm")) ?? level(frame.power_dbfs, "dBFS"),
      ],
      ["99% bandwidth", ifKnown(frame.occupied_bandwidth_hz, hertz)],
      ["Mask margin", ifKnown(frame.mask_margin_db, (db) => level(db, "dB"))],
      ["Region", frame.region],
    ]),
    el("h3", {}, "Verdicts"),
    el("ul", { class: "verdicts" }, ...verdicts),
  );
}
