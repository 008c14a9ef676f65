// The landing page: what is on the air, what is wrong, and every sensor.

/** @import {Sensor, Status} from "../core/answers.js" */
/** @import {Stage, View} from "../core/screen.js" */
/** @import {LiveColumn} from "../parts/live-table.js" */
/** @import {Sortable} from "../parts/sorting.js" */

import { get } from "../core/api.js";
import { nothingYet } from "../core/condition.js";
import { url } from "../core/links.js";
import { patch } from "../core/patch.js";
import { alertsCard } from "../parts/alert-lists.js";
import { ago, card, openAlerts, sensorLink } from "../parts/bits.js";
import { choice, filterBar, search, worded } from "../parts/filters.js";
import { HEALTH, healthBadge, lag, noiseFloor, noiseLevel } from "../parts/health.js";
import { liveTable } from "../parts/live-table.js";
import { sparkline } from "../parts/marks.js";
import { onAir } from "../parts/on-air.js";
import { pager } from "../parts/pager.js";
import { sorting } from "../parts/sorting.js";
import { el, empty, tiles } from "../shared/dom.js";
import { count, counted, hertz } from "../shared/format.js";

const PAGE_ROWS = 50;
const FRAMES_DRAWN = 250;
const WORST_FIRST = [...HEALTH.keys()];

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function fleetView({ body }) {
  let now = "";
  const summary = el("div");
  const [picture, quiet] = [el("div"), el("div", { class: "cover" })];
  const air = el("div", { class: "on-air" }, picture, quiet);
  const alerts = alertsCard("Open alerts", { state: "open" }, 5);
  const filters = filterBar([
    search("Search names"),
    choice("health", "Health", worded("Any health", WORST_FIRST)),
  ]);
  const columns = sensorColumns(() => now);
  const order = sorting(columns, "health");
  const table = liveTable({
    name: "Sensors",
    lead: ["Health", "Alerts"],
    columns,
    key: ({ name }) => name,
    head: order.head,
  });
  const pages = pager("sensor");
  const airCard = card("On the air", el("a", { href: "/frames" }, "See the frames"), air);
  const overview = el("div", {}, summary, el("div", { class: "columns" }, airCard, alerts.element));
  body.append(overview, card("Sensors", filters.element, table.element, pages.element));
  const traffic = onAir(picture);

  return {
    async refresh(status, signal) {
      const { q, health } = filters.read();
      const allWell = empty("None", "A device or a sensor that breaks a rule will show here.");
      const [{ sensors }, { frames, next }] = await Promise.all([
        get("sensors", {}, signal),
        get("frames", { limit: FRAMES_DRAWN }, signal),
        alerts.refresh(status, signal, allWell),
      ]);
      now = status.now;
      overview.hidden = filters.element.hidden = sensors.length === 0;
      patch(summary, fleetTiles(sensors, status));

      const isBusy = traffic.show(frames, next === null, now);
      air.classList.toggle("quiet", !isBusy);
      patch(quiet, isBusy ? null : empty("No recent frames", "Each shows here as it is heard."));

      const text = q.trim().toLowerCase();
      const matches = sensors.filter(
        (sensor) =>
          (health === "" || sensor.health === health) && sensor.name.toLowerCase().includes(text),
      );
      const ifNone = filters.noMatch("sensors") ?? nothingYet(status, "No sensors yet", null);
      table.show(pages.slice(order.apply(matches), PAGE_ROWS), ifNone, sensors);
    },
    destroy: traffic.destroy,
  };
}

/**
 * @param {Sensor[]} sensors
 * @param {Status} status
 */
function fleetTiles(sensors, status) {
  const idle = sensors.filter(({ health }) => health === "idle").length;
  const unwell = sensors.filter(({ health }) => health !== "ok").length - idle;
  const states = [
    unwell > 0 ? `${count(unwell)} need${unwell === 1 ? "s" : ""} attention` : null,
    idle > 0 ? `${count(idle)} idle` : null,
  ].filter(Boolean);
  const perMinute = sensors.reduce((sum, sensor) => sum + sensor.frames_per_minute, 0);
  const dropped = status.dropped_open_alerts;
  const alerting = sensors.filter((sensor) => sensor.open_alerts > 0).length;
  const where = alerting > 0 ? `at ${counted(alerting, "sensor")}` : "all clear";
  return tiles([
    ["Sensors", count(sensors.length), states.join(", ") || "all ok"],
    ["Traffic", count(perMinute), "frames a minute"],
    ["Devices", count(status.devices), "heard recently"],
    [
      "Open alerts",
      el("span", { class: status.open_alerts > 0 ? "alarming" : null }, count(status.open_alerts)),
      dropped > 0 ? `and ${count(dropped)} that did not fit` : where,
    ],
  ]);
}

/**
 * @param {() => string} now
 * @returns {(LiveColumn<Sensor> & Sortable<Sensor>)[]}
 */
function sensorColumns(now) {
  const figure = { style: "num", greatestFirst: true };
  return [
    {
      key: "name",
      title: "Sensor",
      // Padded, so that mast-9 comes before mast-10.
      order: ({ name }) => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0")),
      cell: ({ name }) => sensorLink(name),
    },
    {
      key: "health",
      title: "Health",
      order: ({ health }) => WORST_FIRST.indexOf(health),
      cell: healthBadge,
    },
    {
      key: "traffic",
      title: "Frames a minute",
      ...figure,
      order: (sensor) => sensor.frames_per_minute,
      cell: ({ traffic, frames_per_minute: perMinute }) =>
        el(
          "span",
          { class: "traffic", title: "The bars show the last 30 minutes" },
          sparkline(traffic, `Up to ${Math.max(0, ...traffic)} a minute in the last 30 minutes`),
          el("span", {}, count(perMinute)),
        ),
    },
    {
      key: "alerts",
      title: "Alerts",
      ...figure,
      order: (sensor) => sensor.open_alerts,
      cell: ({ name, open_alerts: open }) =>
        openAlerts(open, url("/alerts", { state: "open", sensor: name })),
    },
    {
      key: "lag",
      title: "Lag",
      ...figure,
      order: (sensor) => sensor.lag_s,
      cell: (sensor) => lag(sensor.lag_s),
    },
    { key: "noise", title: "Noise floor", ...figure, order: noiseLevel, cell: noiseFloor },
    {
      key: "tuning",
      title: "Tuned to",
      style: "num wide-only",
      order: (sensor) => sensor.center_hz,
      cell: (sensor) => hertz(sensor.center_hz),
    },
    {
      key: "heard",
      title: "Last heard",
      style: "num age",
      order: (sensor) => sensor.last_heard,
      cell: (sensor) => ago(sensor.last_heard, now()),
    },
  ];
}
