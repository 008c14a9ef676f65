// The report's alerts: a table of them all, and the figure of the one that is chosen.

/** @import {Frame} from "../shared/records.js" */
/** @import {Column} from "../shared/table.js" */
/** @import {PackedAlert} from "./data.js" */

import { alertFigure, alertTitle } from "../shared/alert-figure.js";
import { badge, button, el, empty } from "../shared/dom.js";
import { clock, count, counted, dateTime, isDated, NONE, quantity } from "../shared/format.js";
import { named } from "../shared/frames-table.js";
import { table } from "../shared/table.js";

const SEVERITIES = ["critical", "warning", "info"];
const PAGE_SIZE = 8;

/** @param {PackedAlert} alert */
const rank = (alert) => SEVERITIES.indexOf(alert.severity);

/**
 * @param {HTMLElement} parent
 * @param {PackedAlert[]} alerts
 * @param {Frame[]} frames
 * @param {(frame: Frame) => void} showFrame
 */
export function alertsSection(parent, alerts, frames, showFrame) {
  parent.append(el("h2", {}, "Alerts"));
  if (alerts.length === 0) {
    parent.append(empty("No alerts", "No transmitter was shown to break a rule."));
    return;
  }
  const listed = [...alerts].sort(
    (a, b) => rank(a) - rank(b) || Number(!a.curves) - Number(!b.curves),
  );
  const stage = el("article", { class: "chosen-alert" });
  let chosen = listed[0];
  /** @type {?{destroy: () => void}} */
  let figure = null;

  function show() {
    const frame = frames.find(({ id }) => id === chosen.frame_id);
    figure?.destroy();
    stage.replaceChildren(...heading(chosen, frame ? () => showFrame(frame) : null));
    figure = alertFigure(stage, chosen, frame);
  }

  /** @param {PackedAlert} alert */
  function chooser(alert) {
    const choose = () => {
      parent.querySelector("[aria-current=true]")?.setAttribute("aria-current", "false");
      control.setAttribute("aria-current", "true");
      chosen = alert;
      show();
      stage.scrollIntoView({ block: "nearest" });
    };
    const control = button(alertTitle(alert), choose, {
      class: "link",
      "aria-current": String(alert === chosen),
    });
    return control;
  }

  if (alerts.length > 1) {
    const columns = [{ title: "Alert", order: alertTitle, cell: chooser }, ...COLUMNS];
    const search =
      alerts.length > PAGE_SIZE ? { hint: "Search: rule, device, sensor…", text } : undefined;
    const settings = {
      name: "alerts",
      columns,
      pageSize: PAGE_SIZE,
      emptyText: "No alerts",
      search,
    };
    table(parent, settings).setRows(listed);
  }
  parent.append(stage);
  show();
}

/** @type {Column<PackedAlert>[]} */
const COLUMNS = [
  { title: "Severity", order: rank, cell: (a) => badge(a.severity) },
  { title: "Device", style: "mono", order: (a) => a.device, cell: (a) => a.device ?? NONE },
  { title: "Sensor", style: "wide-only", order: (a) => a.sensor, cell: (a) => named(a.sensor) },
  { title: "Time (UTC)", order: (a) => a.time, cell: (a) => clock(a.time, 3) },
  {
    title: "Measured",
    style: "num",
    order: (a) => a.measured,
    cell: (a) => quantity(a.measured, a.unit),
  },
  {
    title: "Limit",
    style: "num",
    order: (a) => a.limit,
    cell: (a) => (a.limit === 0 && !a.unit.startsWith("dB") ? NONE : quantity(a.limit, a.unit)),
  },
  { title: "Count", style: "num", order: (a) => a.count, cell: (a) => count(a.count) },
];

/** @param {PackedAlert} alert */
function text(alert) {
  const { rule, severity, sensor, device, message } = alert;
  return [alertTitle(alert), rule, severity, sensor, device, message].join(" ");
}

/**
 * @param {PackedAlert} alert
 * @param {?() => void} showFrame
 */
function heading(alert, showFrame) {
  const who = alert.device
    ? `Device ${alert.device}, heard by ${alert.sensor}`
    : `Sensor ${alert.sensor}`;
  const when = isDated(alert.time)
    ? `${dateTime(alert.time, 3)} UTC`
    : `${clock(alert.time, 3)} into the capture`;
  const often = alert.count > 1 ? `, ${counted(alert.count, "time")} in all` : "";
  return [
    el(
      "div",
      { class: "toolbar" },
      el("h3", {}, alertTitle(alert)),
      badge(alert.severity),
      badge(alert.rule),
    ),
    el(
      "p",
      { class: "muted small" },
      `${who} at ${when}${often}. `,
      showFrame && button("Show the frame", showFrame, { class: "link" }),
      alert.plot_left_out ? " Its plot is left out; the curves are in alerts.jsonl." : null,
    ),
  ];
}
