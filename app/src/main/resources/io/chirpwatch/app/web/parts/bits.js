// Small pieces that several views use.

/** @import {Child} from "../shared/dom.js" */

import { pageOf } from "../core/links.js";
import { badge, el } from "../shared/dom.js";
import { count, dateTime, NONE } from "../shared/format.js";
import { named } from "../shared/frames-table.js";

/** @type {[unit: string, seconds: number][]} */
const UNITS = [
  ["days", 86_400],
  ["h", 3600],
  ["min", 60],
];

/**
 * A titled card.
 *
 * @param {string} title
 * @param {Child} aside stands opposite the title
 * @param {...Child} content
 */
export function card(title, aside, ...content) {
  const head = el("header", {}, el("h2", {}, title), aside);
  return el("section", { class: "card", "aria-label": title }, head, ...content);
}

/**
 * @param {string} time on the broker's clock
 * @param {string} now on the server's, as the browser's may be wrong
 */
export function ago(time, now) {
  const ageS = Math.max(0, Date.parse(now) - Date.parse(time)) / 1e3;
  const [unit, size] = UNITS.find(([, seconds]) => ageS >= 2 * seconds) ?? ["s", 1];
  const text = ageS < 3 ? "just now" : `${Math.floor(ageS / size)} ${unit} ago`;
  return el("time", { datetime: time, title: `${dateTime(time)} UTC` }, text);
}

/** @param {string} name */
export function sensorLink(name) {
  return named(name, pageOf.sensor(name));
}

/** @param {string} id */
export function deviceLink(id) {
  return el("span", { class: "mono" }, named(id, pageOf.device(id)));
}

/**
 * Links to the first few, and counts the rest.
 *
 * @param {string[]} names
 * @param {number} [most]
 */
export function sensorLinks(names, most = names.length) {
  const links = names.slice(0, most).flatMap((name, i) => [i > 0 ? ", " : null, sensorLink(name)]);
  const rest = names.slice(most);
  const more = el("span", { class: "muted", title: rest.join(", ") }, ` +${rest.length}`);
  return el("span", {}, ...links, rest.length > 0 ? more : null);
}

/**
 * @param {number} open
 * @param {string} href lists them
 */
export function openAlerts(open, href) {
  return open === 0 ? NONE : el("a", { href }, badge(`${count(open)} open`, "bad"));
}
