// One alert: its picture and explanation, then who it is about and how they are doing now.

/** @import {Status} from "../core/answers.js" */
/** @import {Stage, View} from "../core/screen.js" */
/** @import {Alert, Frame} from "../shared/records.js" */

import { get, ifHeld } from "../core/api.js";
import { pageOf, url } from "../core/links.js";
import { isSelected, patch } from "../core/patch.js";
import { airtimeBars } from "../parts/airtime.js";
import { witnesses } from "../parts/alert-lists.js";
import { card, deviceLink, sensorLink, sensorLinks } from "../parts/bits.js";
import { healthBadge, sensorTiles } from "../parts/health.js";
import { alertFigure, alertTitle } from "../shared/alert-figure.js";
import { badge, el, facts } from "../shared/dom.js";
import { count, dateTime, hertz, level } from "../shared/format.js";

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function alertView({ body, subject: id, entitle }) {
  const picture = el("section", { class: "card" });
  const [record, present] = [el("div", { class: "record" }), el("div")];
  body.append(picture, card("Record", null, record), present);
  /** @type {?ReturnType<typeof alertFigure>} */
  let figure = null;
  let drawnFor = "";

  return {
    async refresh(status, signal) {
      const { alert, frame } = await get("alert", { id }, signal);
      const context = await presentState(alert, status, signal);
      entitle(alertTitle(alert), badge(alert.severity), badge(alert.state), byline(alert));
      // Curves never change, but an airtime or a silence grows.
      const finding = `${alert.measured} ${alert.message}`;
      if (finding !== drawnFor && !isSelected(picture)) {
        figure?.destroy();
        [figure, drawnFor] = [alertFigure(picture, alert, frame), finding];
      }
      patch(record, alertFacts(alert, frame));
      patch(present, context);
    },
    destroy: () => figure?.destroy(),
  };
}

/** @param {Alert} alert */
function byline(alert) {
  if (alert.frame_id === null) {
    return el("span", {}, "Sensor ", sensorLink(alert.sensor));
  }
  const who = alert.device ? ["Device ", deviceLink(alert.device)] : ["An unnamed device"];
  return el("span", {}, ...who, ", heard by ", sensorLinks(witnesses(alert), 3));
}

/**
 * @param {Alert} alert
 * @param {?Frame} frame
 */
function alertFacts(alert, frame) {
  /** @type {(text: string, href: string) => HTMLElement} */
  const link = (text, href) => el("a", { href }, text);
  const { device, sensor, last_time: last, cleared_time: cleared } = alert;
  const isEvent = alert.state === "event";
  const lacksCurves = ["mask", "shape", "band"].includes(alert.rule) && !alert.curves;
  const first = frame && link(`SF${frame.sf} at ${hertz(frame.frequency_hz)}`, pageOf.frame(frame));
  const others = device
    ? link("Of this device", url("/alerts", { device }))
    : link("Of this sensor", url("/alerts", { sensor }));
  return facts([
    ["Rule", alert.rule],
    [isEvent ? "When (UTC)" : "First (UTC)", dateTime(alert.time)],
    ["Latest (UTC)", last && dateTime(last)],
    ["Cleared (UTC)", cleared && dateTime(cleared)],
    ["Count", isEvent && alert.count === 1 ? null : count(alert.count)],
    ["First frame", alert.frame_id && (first ?? "No longer held")],
    ["Power at the sensor", alert.power_dbm === null ? null : level(alert.power_dbm, "dBm")],
    ["Heard by", witnesses(alert).length > 3 ? sensorLinks(witnesses(alert)) : null],
    ["Spectrum", lacksCurves ? "Not measured, or no longer held" : null],
    ["Other alerts", others],
  ]);
}

/**
 * What tells whether the trouble goes on: a device's airtime, or a sensor's health.
 *
 * @param {Alert} alert
 * @param {Status} status
 * @param {AbortSignal} signal
 */
async function presentState(alert, status, signal) {
  if (alert.rule === "duty-cycle" && alert.device) {
    const device = await ifHeld(get("device", { id: alert.device }, signal));
    const frames = el("a", { href: url("/frames", { device: alert.device }) }, "See its frames");
    return device && card("Its airtime now", frames, airtimeBars(device));
  }
  if (alert.frame_id === null) {
    const sensor = await ifHeld(get("sensor", { name: alert.sensor }, signal));
    const title = sensor && el("h2", {}, "The sensor now ", healthBadge(sensor));
    return sensor && el("section", {}, title, sensorTiles(sensor, status.now));
  }
  return null;
}
