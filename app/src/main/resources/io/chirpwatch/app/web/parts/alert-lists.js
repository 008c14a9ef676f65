// Lists of alerts: the full table, and the short one that other views carry.

/** @import {ListedAlert, Status} from "../core/answers.js" */
/** @import {Query} from "../core/links.js" */
/** @import {Alert} from "../shared/records.js" */

import { get } from "../core/api.js";
import { pageOf, url } from "../core/links.js";
import { patch } from "../core/patch.js";
import { alertTitle } from "../shared/alert-figure.js";
import { badge, el } from "../shared/dom.js";
import { count, NONE, quantity } from "../shared/format.js";
import { ago, card, deviceLink, sensorLink, sensorLinks } from "./bits.js";
import { liveTable } from "./live-table.js";

/** Those that harm others come first. */
export const RULES = [
  "mask",
  "band",
  "duty-cycle",
  "dwell",
  "shape",
  "silent",
  "overload",
  "gap",
  "bad-input",
];
export const SEVERITIES = ["critical", "warning", "info"];

/** A card chooses among this many of the latest. */
const CANDIDATES = 40;

/** @param {Alert} alert */
export function witnesses({ sensor, sensors }) {
  return [...new Set([sensor, ...sensors])];
}

/** @param {ListedAlert} alert */
function titleLink(alert) {
  return el("a", { class: "alert-link", href: pageOf.alert(alert) }, alertTitle(alert));
}

/** @param {Alert} alert */
function culprit({ device, sensor, frame_id: frameId }) {
  if (device) {
    return deviceLink(device);
  }
  return el("span", {}, frameId ? "Unnamed device, at " : "Sensor ", sensorLink(sensor));
}

/** @param {Alert} alert */
function finding({ measured, limit, unit }) {
  const allowed = el("span", { class: "muted" }, ` (limit ${quantity(limit, unit)})`);
  return el("span", {}, quantity(measured, unit), limit === 0 ? null : allowed);
}

/** @param {() => string} now */
export function alertsTable(now) {
  return liveTable({
    name: "Alerts",
    lead: ["Severity", "State"],
    key: (/** @type {ListedAlert} */ alert) => alert.id,
    columns: [
      { title: "Alert", cell: titleLink },
      { title: "Rule", style: "wide-only", cell: (alert) => alert.rule },
      { title: "Severity", cell: (alert) => badge(alert.severity) },
      { title: "State", cell: (alert) => badge(alert.state) },
      { title: "Device", cell: ({ device }) => (device ? deviceLink(device) : NONE) },
      { title: "Sensors", cell: (alert) => sensorLinks(witnesses(alert), 1) },
      { title: "Measured", cell: finding },
      { title: "Count", style: "num wide-only", cell: (alert) => count(alert.count) },
      { title: "Raised", style: "num age", cell: (alert) => ago(alert.received, now()) },
    ],
  });
}

/**
 * Open alerts by how grave they are, and then the rest. Equals keep their order.
 *
 * @param {Alert} a
 * @param {Alert} b
 */
function byUrgency(a, b) {
  if (a.state !== "open" || b.state !== "open") {
    return Number(b.state === "open") - Number(a.state === "open");
  }
  const bySeverity = SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
  return bySeverity || RULES.indexOf(a.rule) - RULES.indexOf(b.rule);
}

/**
 * The most urgent few, in a card of one height however many there are, so that nothing under it moves.
 *
 * @param {string} title
 * @param {Query} filters
 * @param {number} most
 */
export function alertsCard(title, filters, most) {
  let now = "";
  const all = el("a", { href: url("/alerts", filters) });
  const table = liveTable({
    name: title,
    lead: ["Severity"],
    key: (/** @type {ListedAlert} */ alert) => alert.id,
    columns: [
      {
        title: "Alert",
        style: "fill",
        cell: (alert) =>
          el(
            "div",
            {},
            titleLink(alert),
            el("small", {}, culprit(alert), " · ", ago(alert.received, now)),
          ),
      },
      {
        title: "Severity",
        style: "num",
        cell: ({ state, severity }) => badge(state === "cleared" ? state : severity),
      },
    ],
  });
  table.element.className = "live-table few";
  table.element.style.setProperty("--rows", String(most));
  return {
    element: card(title, all, table.element),
    /** @type {(status: Status, signal: AbortSignal, ifNone: Node) => Promise<void>} */
    async refresh(status, signal, ifNone) {
      const { alerts, total } = await get("alerts", { ...filters, limit: CANDIDATES }, signal);
      now = status.now;
      table.show(alerts.toSorted(byUrgency).slice(0, most), ifNone, alerts);
      all.hidden = total === 0;
      patch(all, total > most ? `See all ${count(total)}` : "See all");
    },
  };
}
