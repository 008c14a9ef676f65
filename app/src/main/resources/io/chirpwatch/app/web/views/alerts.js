// Every alert, newest first.

/** @import {Stage, View} from "../core/screen.js" */

import { get } from "../core/api.js";
import { nothingYet } from "../core/condition.js";
import { parameter } from "../core/links.js";
import { alertsTable, RULES, SEVERITIES } from "../parts/alert-lists.js";
import { chip, choice, filterBar, search, worded } from "../parts/filters.js";
import { pager } from "../parts/pager.js";
import { el } from "../shared/dom.js";

const PAGE_ROWS = 50;

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function alertsView({ body }) {
  let now = "";
  const filters = filterBar([
    search("Search devices, sensors, messages"),
    choice("state", "State", worded("Any state", ["open", "cleared", "event"])),
    choice("severity", "Severity", worded("Any severity", SEVERITIES)),
    choice("rule", "Rule", worded("Any rule", RULES)),
    chip("sensor"),
    chip("device"),
    chip("frame"),
  ]);
  const table = alertsTable(() => now);
  const pages = pager("alert");
  body.append(el("section", { class: "card" }, filters.element, table.element, pages.element));

  return {
    async refresh(status, signal) {
      const query = { ...filters.read(), before: parameter("before"), limit: PAGE_ROWS };
      const page = await get("alerts", query, signal);
      now = status.now;
      const allWell = "No device or sensor has broken a rule.";
      const ifNone = pages.pastTheEnd() ?? filters.noMatch("alerts");
      table.show(page.alerts, ifNone ?? nothingYet(status, "No alerts", allWell));
      pages.showCursor(page.alerts.length, page);
    },
  };
}
