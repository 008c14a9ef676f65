// A table of records that change. Its figures always update, but no row comes, goes or moves while
// the reader is using it, unless they ask.

/** @import {Child} from "../shared/dom.js" */

import { isInUse } from "../core/attention.js";
import { isSelected, patch } from "../core/patch.js";
import { arrange, button, el } from "../shared/dom.js";
import { NONE } from "../shared/format.js";

/**
 * @template Row
 * @typedef {object} LiveColumn
 * @property {string} title
 * @property {(row: Row) => Child} cell
 * @property {string} [style] classes, such as num
 */

/**
 * @template Row
 * @typedef {object} LiveTableSettings
 * @property {string} name
 * @property {LiveColumn<Row>[]} columns a click on a row follows its first link
 * @property {(row: Row) => string} key
 * @property {string[]} [lead] titles of the columns that join the first on a phone's top line
 * @property {(cell: HTMLElement, index: number) => void} [head] adds to a column's heading
 */

/**
 * @template Row
 * @param {LiveTableSettings<Row>} settings
 */
export function liveTable({ name, columns, key, lead = [], head }) {
  const heads = columns.map(({ title, style = null }) =>
    el("th", { scope: "col", class: style }, title),
  );
  heads.forEach((cell, index) => head?.(cell, index));
  const body = el("tbody");
  const grid = el("table", { "aria-label": name }, el("thead", {}, el("tr", {}, ...heads)), body);
  const scroller = el("div", { class: "scroll" }, grid);
  const nothing = el("div");
  const resume = button("Paused while you read. Update", () => draw(latest));
  const paused = el("div", { class: "paused", hidden: true }, resume);
  /** @type {Map<string, HTMLElement>} */
  let drawn = new Map();
  /** @type {Row[]} */
  let latest = [];
  let drawnFor = "";
  body.addEventListener("click", followRow);

  /** @param {Row} row */
  function fill(row) {
    const line = drawn.get(key(row)) ?? el("tr");
    const cells = columns.map(({ title, cell, style = null }, index) => {
      const content = cell(row);
      const label = index === 0 || lead.includes(title) ? null : title;
      return el(
        "td",
        { class: style, "data-label": label, "data-none": content === NONE },
        content,
      );
    });
    patch(line, ...cells);
    return line;
  }

  /** @param {Row[]} rows */
  function draw(rows) {
    drawn = new Map(rows.map((row) => [key(row), fill(row)]));
    arrange(body, [...drawn.values()]);
    if (resume.matches(":focus-visible")) {
      body.querySelector("a")?.focus();
    }
    scroller.hidden = rows.length === 0;
    nothing.hidden = rows.length > 0;
    paused.hidden = true;
  }

  return {
    element: el("div", { class: "live-table folding" }, scroller, nothing, paused),
    /**
     * @param {Row[]} rows
     * @param {Node} ifNone
     * @param {Row[]} [all] holds news of rows that are shown but no longer among `rows`
     */
    show(rows, ifNone, all = rows) {
      latest = rows;
      patch(nothing, ifNone);
      const isAskedFor = drawnFor !== location.search;
      drawnFor = location.search;
      if (isAskedFor || !isInUse(body)) {
        draw(rows);
      } else {
        all.filter((row) => drawn.has(key(row))).forEach(fill);
        const keys = [...drawn.keys()];
        paused.hidden = rows.length === keys.length && rows.every((row, i) => key(row) === keys[i]);
      }
    },
  };
}

/** @param {MouseEvent} click */
function followRow({ target }) {
  const line = target instanceof Element && !target.closest("a") ? target.closest("tr") : null;
  if (line && !isSelected(line)) {
    line.querySelector("a")?.click();
  }
}
