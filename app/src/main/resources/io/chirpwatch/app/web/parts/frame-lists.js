// Lists of frames, with who else heard each.

/** @import {ListedFrame} from "../core/answers.js" */
/** @import {Query} from "../core/links.js" */

import { pageOf, url } from "../core/links.js";
import { el } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { frameColumns } from "../shared/frames-table.js";
import { sorted } from "../shared/table.js";
import { card } from "./bits.js";
import { liveTable } from "./live-table.js";

/** How many a card shows. */
export const LATEST = 15;

/** Our rows fold on a phone, so they have room for the sensor, but not for every figure. */
const STYLES = new Map([
  ["Sensor", ""],
  ["Width", "num wide-only"],
  ["Airtime", "num wide-only"],
]);

/** @param {string} [without] the title of a column that would be the same in every row */
export function liveFrames(without) {
  const heardBy = {
    title: "Heard by",
    /** @param {ListedFrame} frame */
    cell: ({ heard_by: names }) =>
      el("span", { title: names.join(", ") }, counted(names.length, "sensor")),
  };
  const columns = frameColumns(pageOf)
    .filter(({ title }) => title !== without)
    .map((column) => ({ ...column, style: STYLES.get(column.title) ?? column.style }));
  const table = liveTable({
    name: "Frames",
    key: (/** @type {ListedFrame} */ frame) => frame.id,
    lead: ["Verdict"],
    columns: [...columns, heardBy],
  });
  return {
    element: table.element,
    /**
     * Sensors deliver in turns. By time, their frames of one transmission come together.
     *
     * @param {ListedFrame[]} frames
     * @param {Node} ifNone
     */
    show: (frames, ifNone) =>
      table.show(
        sorted(frames, ({ time }) => time, -1),
        ifNone,
      ),
  };
}

/**
 * @param {Query} filters those that list the rest
 * @param {string} [without] as for {@link liveFrames}
 */
export function framesCard(filters, without) {
  const table = liveFrames(without);
  const all = el("a", { href: url("/frames", filters) }, "See all");
  return { element: card("Latest frames", all, table.element), show: table.show };
}
