// One device: its airtime in each sub-band, its alerts and its frames.

/** @import {Stage, View} from "../core/screen.js" */

import { get } from "../core/api.js";
import { patch } from "../core/patch.js";
import { airtimeBars } from "../parts/airtime.js";
import { alertsCard } from "../parts/alert-lists.js";
import { ago, card, sensorLinks } from "../parts/bits.js";
import { framesCard, LATEST } from "../parts/frame-lists.js";
import { badge, el, empty } from "../shared/dom.js";

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function deviceView({ body, subject: id, entitle }) {
  const [airtime, hearers] = [el("div"), el("p", { class: "hearers" })];
  const alerts = alertsCard("Alerts", { device: id }, 3);
  const latest = framesCard({ device: id }, "Device");
  const about = card("Airtime against allowance", null, airtime, hearers);
  body.append(el("div", { class: "columns" }, about, alerts.element), latest.element);
  entitle(id);

  return {
    async refresh(status, signal) {
      const [device, { frames }] = await Promise.all([
        get("device", { id }, signal),
        get("frames", { device: id, limit: LATEST }, signal),
        alerts.refresh(status, signal, empty("None", "It has broken no rule.")),
      ]);
      const heard = el("span", {}, "Last heard ", ago(device.last_heard, status.now));
      entitle(id, badge(device.kind), heard);
      patch(airtime, airtimeBars(device));
      patch(hearers, "Heard by ", sensorLinks(device.sensors));
      latest.show(frames, empty("Its frames are no longer held"));
    },
  };
}
