// The table of frames.

/** @import {Frame} from "./records.js" */
/** @import {Column} from "./table.js" */

import { badge, el } from "./dom.js";
import { clock, dateTime, hertz, hex, level, NONE, seconds } from "./format.js";
import { table } from "./table.js";

/**
 * Each gives the address of a page about it.
 * @typedef {object} Links
 * @property {(frame: Frame) => string} [frame]
 * @property {(name: string) => string} [sensor]
 * @property {(name: string) => string} [device]
 */

/**
 * @typedef {object} FramesSettings
 * @property {Links} [links]
 * @property {boolean} [search]
 * @property {number} [pageSize]
 * @property {string} [emptyText]
 * @property {(frame: Frame) => Node} [details] opens under a row, where there is no page to link to
 */

const BYTES_SHOWN = 8;

/**
 * @param {HTMLElement} parent
 * @param {FramesSettings} [settings]
 */
export function framesTable(parent, settings = {}) {
  const { links = {}, pageSize = 50, emptyText = "No frames", details } = settings;
  const search = settings.search
    ? { hint: "Search: device, payload, sensor, sf7, fail…", text: searchText }
    : undefined;
  const columns = frameColumns(links);
  const drawn = table(parent, { name: "frames", columns, pageSize, emptyText, search, details });
  return { setFrames: drawn.setRows, find: drawn.find };
}

/**
 * What the receiver and the rules made of a frame, in a word or two, and how bad that is.
 * @param {Frame} frame
 * @returns {{text: string, rank: 0 | 1 | 2 | 3}}
 */
function outcome(frame) {
  const verdicts = Object.entries(frame.verdicts);
  const failed = verdicts.filter(([, verdict]) => verdict === "fail").map(([rule]) => rule);
  if (failed.length > 0) {
    return { text: `fails ${failed.join(", ")}`, rank: 0 };
  }
  if (frame.rejection) {
    return { text: frame.rejection, rank: 1 };
  }
  return verdicts.every(([, verdict]) => verdict === "pass")
    ? { text: "pass", rank: 3 }
    : { text: "inconclusive", rank: 2 };
}

/** @param {Frame} frame */
function searchText(frame) {
  const { id, time, sensor, transmitter, device, payload, kind } = frame;
  const radio = `sf${frame.sf} ${hertz(frame.frequency_hz)} ${outcome(frame).text}`;
  return [id, time, sensor, transmitter, device, payload, kind, radio].join(" ");
}

/**
 * @param {Links} links
 * @returns {Column<Frame>[]}
 */
export function frameColumns(links) {
  return [
    {
      title: "Time (UTC)",
      order: (f) => f.time,
      cell: (f) =>
        el(
          links.frame ? "a" : "span",
          { href: links.frame?.(f) ?? null, title: dateTime(f.time, 3) },
          clock(f.time, 3),
        ),
    },
    {
      title: "Sensor",
      style: "wide-only",
      order: (f) => f.sensor,
      cell: (f) => named(f.sensor, links.sensor?.(f.sensor)),
    },
    {
      title: "Device",
      style: "mono",
      order: (f) => f.transmitter,
      cell: (f) => (f.transmitter ? named(f.transmitter, links.device?.(f.transmitter)) : NONE),
    },
    {
      title: "Verdict",
      order: (f) => outcome(f).rank,
      cell: (f) => {
        const { text, rank } = outcome(f);
        return badge(text, /** @type {const} */ (["bad", "warn", "plain", "good"])[rank]);
      },
    },
    numeric("Frequency", (f) => f.frequency_hz, hertz),
    numeric("SF", (f) => f.sf, String),
    numeric("Width", (f) => f.bandwidth_hz, hertz),
    numeric("Airtime", (f) => f.airtime_s, seconds),
    numeric(
      "SNR",
      (f) => f.snr_db,
      (db) => level(db, "dB"),
    ),
    {
      title: "Payload",
      style: "mono",
      order: (f) => f.payload,
      cell: ({ payload }) =>
        payload && payload.length > 2 * BYTES_SHOWN
          ? `${hex(payload.slice(0, 2 * BYTES_SHOWN))}…`
          : hex(payload),
    },
  ];
}

/**
 * @param {string} title
 * @param {(frame: Frame) => ?number} order
 * @param {(value: ?number) => string} format
 * @returns {Column<Frame>}
 */
function numeric(title, order, format) {
  return { title, style: "num", order, cell: (frame) => format(order(frame)) };
}

/**
 * A user's name for something, cut short if it is long.
 * @param {string} name
 * @param {string} [href]
 */
export function named(name, href) {
  return el(href ? "a" : "span", { class: "name", title: name, href: href ?? null }, name);
}
