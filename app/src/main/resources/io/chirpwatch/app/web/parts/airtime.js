// A device's airtime against its allowance.

/** @import {Airtime, Device} from "../core/answers.js" */

import { el, empty } from "../shared/dom.js";
import { counted, fixed, percent, trimmed } from "../shared/format.js";
import { meter } from "./marks.js";

const NEARLY = 0.8;

/** @param {Airtime} airtime */
export function share({ airtime_s: usedS, allowance_s: allowedS }) {
  return usedS / allowedS;
}

/** @param {Airtime} airtime */
export function allowanceMeter(airtime) {
  const used = share(airtime);
  return meter(used, used > 1 && airtime.certain ? "bad" : used > NEARLY ? "warn" : "info");
}

/** @param {Airtime} airtime */
export function usedOfAllowed({ airtime_s: usedS, allowance_s: allowedS }) {
  return `${fixed(usedS, usedS < 1 ? 2 : 1)} of ${trimmed(allowedS, 1)} s`;
}

/**
 * A bar for each sub-band that it has used.
 *
 * @param {Device} device
 */
export function airtimeBars({ airtime }) {
  if (airtime.length === 0) {
    return empty("No allowance applies", "It has used no sub-band that has a duty cycle.");
  }
  const items = airtime.map((row) =>
    el(
      "li",
      {},
      el("span", {}, `${row.region}, ${row.sub_band}`),
      el("strong", { class: "num" }, `${usedOfAllowed(row)} (${percent(share(row))})`),
      allowanceMeter(row),
      el(
        "small",
        {},
        `${counted(row.frames, "frame")} in the hour up to its latest. `,
        `Its busiest hour held ${fixed(row.peak_airtime_s, 1)} s.`,
        row.certain ? null : " This limit does not bind every transmitter.",
      ),
    ),
  );
  return el("ul", { class: "allowances" }, ...items);
}
