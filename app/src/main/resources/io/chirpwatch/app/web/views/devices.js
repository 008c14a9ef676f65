// Every device, with its airtime against its allowance.

/** @import {Airtime, Device} from "../core/answers.js" */
/** @import {Stage, View} from "../core/screen.js" */
/** @import {LiveColumn} from "../parts/live-table.js" */
/** @import {Child} from "../shared/dom.js" */

import { get } from "../core/api.js";
import { nothingYet } from "../core/condition.js";
import { url } from "../core/links.js";
import { patch } from "../core/patch.js";
import { allowanceMeter, share, usedOfAllowed } from "../parts/airtime.js";
import { ago, deviceLink, openAlerts, sensorLinks } from "../parts/bits.js";
import { choice, filterBar, search } from "../parts/filters.js";
import { liveTable } from "../parts/live-table.js";
import { el } from "../shared/dom.js";
import { count, counted, NONE, percent } from "../shared/format.js";

const MOST_ROWS = 100;

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function devicesView({ body }) {
  let now = "";
  const filters = filterBar([
    search("Search DevAddrs, DevEUIs, nodes"),
    choice("sort", "Order", [
      ["", "Nearest its allowance first"],
      ["recent", "Latest heard first"],
    ]),
  ]);
  const table = liveTable({
    name: "Devices",
    lead: ["Share of its allowance"],
    key: ({ id }) => id,
    columns: columns(() => now),
  });
  const extent = el("p", { class: "toolbar pager muted" });
  body.append(el("section", { class: "card" }, filters.element, table.element, extent));

  return {
    async refresh(status, signal) {
      const { devices, total } = await get(
        "devices",
        { ...filters.read(), limit: MOST_ROWS },
        signal,
      );
      now = status.now;
      const why = "A device shows once a LoRaWAN uplink or a Meshtastic packet names it.";
      table.show(devices, filters.noMatch("devices") ?? nothingYet(status, "No devices yet", why));
      const all = counted(total, "device");
      const part = `The first ${count(devices.length)} of ${all}. Search for the others.`;
      patch(extent, total > devices.length ? part : all);
      extent.hidden = total === 0;
    },
  };
}

/**
 * @param {() => string} now
 * @returns {LiveColumn<Device>[]}
 */
function columns(now) {
  /** @type {(cell: (airtime: Airtime) => Child) => (device: Device) => Child} */
  const inBusiestBand = (cell) => (device) => (device.airtime[0] ? cell(device.airtime[0]) : NONE);
  return [
    { title: "Device", cell: ({ id }) => deviceLink(id) },
    {
      title: "Share of its allowance",
      cell: inBusiestBand((airtime) =>
        el("span", { class: "share" }, allowanceMeter(airtime), percent(share(airtime))),
      ),
    },
    { title: "Airtime in an hour", style: "num", cell: inBusiestBand(usedOfAllowed) },
    { title: "Frames", style: "num wide-only", cell: inBusiestBand(({ frames }) => count(frames)) },
    { title: "Sub-band", style: "wide-only", cell: inBusiestBand((airtime) => airtime.sub_band) },
    {
      title: "Alerts",
      cell: ({ id, open_alerts: open }) =>
        openAlerts(open, url("/alerts", { state: "open", device: id })),
    },
    { title: "Heard by", cell: ({ sensors }) => sensorLinks(sensors, 1) },
    { title: "Last heard", style: "num age", cell: (device) => ago(device.last_heard, now()) },
  ];
}
