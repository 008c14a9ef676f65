// A table of records that can be searched and sorted. Only one page of it is ever in the document.

/** @import {Child} from "./dom.js" */

import { arrange, button, el, empty } from "./dom.js";
import { count, unspaced } from "./format.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Child} cell
 * @property {(row: Row) => string | number | null} order rows with null come last
 * @property {string} [style] classes, such as num
 */

/**
 * @template Row
 * @typedef {object} TableSettings
 * @property {string} name of the rows, in the plural
 * @property {Column<Row>[]} columns
 * @property {number} pageSize
 * @property {string} emptyText
 * @property {{hint: string, text: (row: Row) => string}} [search]
 * @property {(row: Row) => Node} [details] shown under a row when its first cell is pressed
 */

/**
 * Rows are kept by id, so a record must not change under its id.
 * @template {{id: string}} Row
 * @param {HTMLElement} parent
 * @param {TableSettings<Row>} settings
 */
export function table(parent, { name, columns, pageSize, emptyText, search, details }) {
  /** @type {Row[]} */
  let rows = [];
  /** @type {Row[]} */
  let listed = [];
  /** @type {WeakMap<Row, string>} */
  const texts = new WeakMap();
  /** @type {Map<string, HTMLElement>} */
  let drawn = new Map();
  let [page, sortedBy, direction] = [0, -1, 1];

  const query = el("input", { type: "search", "aria-label": `Search ${name}` });
  const heads = columns.map(({ title, style = null }, index) =>
    el(
      "th",
      { scope: "col", class: style, "aria-sort": "none" },
      button(title, () => sort(index)),
    ),
  );
  const head = el("thead", {}, el("tr", {}, ...heads));
  const grid = el("table", { "aria-label": name }, head);
  const scroller = el("div", { class: "scroll" }, grid);
  const status = el("span", { class: "muted", role: search ? "status" : null });
  const [back, on] = [button("Previous", () => turn(-1)), button("Next", () => turn(1))];
  const pager = el("div", { class: "toolbar pager" }, status, back, on);
  const nothing = el("div");
  query.placeholder = search?.hint ?? "";
  query.addEventListener("input", () => list(0));
  const searchBar = search ? [el("div", { class: "toolbar" }, query)] : [];
  parent.append(...searchBar, scroller, nothing, pager);

  /** @param {number} index */
  function sort(index) {
    [sortedBy, direction] = [index, index === sortedBy ? -direction : 1];
    const word = direction > 0 ? "ascending" : "descending";
    heads.forEach((cell, i) => cell.setAttribute("aria-sort", i === index ? word : "none"));
    list(0);
  }

  /** @param {number} by */
  function turn(by) {
    page += by;
    draw();
  }

  /** @param {Row} row */
  function textOf(row) {
    const text = texts.get(row) ?? search?.text(row).toLowerCase() ?? "";
    texts.set(row, text);
    return text;
  }

  /** @param {number} firstPage */
  function list(firstPage) {
    const words = unspaced(query.value).toLowerCase().split(/\s+/).filter(Boolean);
    const found = rows.filter((row) => words.every((word) => textOf(row).includes(word)));
    listed = sortedBy < 0 ? found : sorted(found, columns[sortedBy].order, direction);
    page = firstPage;
    draw();
  }

  function draw() {
    const lastPage = Math.max(0, Math.ceil(listed.length / pageSize) - 1);
    page = Math.max(0, Math.min(page, lastPage));
    const first = page * pageSize;
    const shown = listed.slice(first, first + pageSize);
    drawn = new Map(
      shown.map((row) => [row.id, drawn.get(row.id) ?? group(row, columns, details)]),
    );
    arrange(grid, [head, ...drawn.values()]);
    const range = `${count(first + 1)}–${count(first + shown.length)} of ${count(listed.length)}`;
    status.textContent = `${shown.length > 0 ? range : "No"} ${name}`;
    // Unlike `disabled`, this leaves the button its focus.
    back.ariaDisabled = String(page === 0);
    on.ariaDisabled = String(page === lastPage);
    back.hidden = on.hidden = lastPage === 0;
    pager.hidden = lastPage === 0 && listed.length === rows.length;
    scroller.hidden = shown.length === 0;
    searchBar.forEach((bar) => (bar.hidden = rows.length === 0));
    const why = rows.length === 0 ? emptyText : `No ${name} match this search`;
    nothing.replaceChildren(...(shown.length === 0 ? [empty(why)] : []));
  }

  return {
    /** @param {Row[]} all */
    setRows(all) {
      rows = all;
      list(page);
    },
    /** @param {string} text */
    find(text) {
      query.value = text;
      list(0);
    },
  };
}

/**
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>["order"]} order
 * @param {number} direction
 */
export function sorted(rows, order, direction) {
  return rows
    .map((row) => ({ row, key: order(row) }))
    .sort(({ key: a }, { key: b }) =>
      a === null || b === null
        ? Number(a === null) - Number(b === null)
        : direction * (Number(a > b) - Number(a < b)),
    )
    .map(({ row }) => row);
}

/**
 * A row, and under it its details while they are open.
 * @template Row
 * @param {Row} row
 * @param {Column<Row>[]} columns
 * @param {TableSettings<Row>["details"]} details
 */
function group(row, columns, details) {
  const cells = columns.map(({ cell, style = null }) => el("td", { class: style }, cell(row)));
  const body = el("tbody", {}, el("tr", {}, ...cells));
  if (details) {
    const toggle = button(
      "",
      () => {
        const open = body.rows.length === 1;
        toggle.ariaExpanded = String(open);
        if (open) {
          const cell = el("td", { colspan: columns.length }, details(row));
          body.append(el("tr", { class: "details" }, cell));
        } else {
          body.deleteRow(1);
        }
      },
      { class: "link", "aria-expanded": "false" },
    );
    toggle.append(...cells[0].childNodes);
    cells[0].append(toggle);
  }
  return body;
}
