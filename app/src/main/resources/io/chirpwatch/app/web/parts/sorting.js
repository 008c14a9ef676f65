// A list's order, which its headings set and the address keeps: sort=lag, or sort=-lag to reverse.

import { here, parameter } from "../core/links.js";
import { go } from "../core/router.js";
import { button } from "../shared/dom.js";
import { sorted } from "../shared/table.js";

/**
 * @template Row
 * @typedef {object} Sortable
 * @property {string} title
 * @property {string} key names it in the address
 * @property {(row: Row) => string | number | null} order
 * @property {boolean} [greatestFirst] at the first press
 */

/**
 * @template Row
 * @param {Sortable<Row>[]} columns
 * @param {string} usual the order of an address that has none
 */
export function sorting(columns, usual) {
  /** @type {HTMLElement[]} */
  const heads = [];

  function present() {
    const asked = [parameter("sort"), usual].map((sort) => ({
      index: columns.findIndex(({ key }) => key === sort.replace(/^-/, "")),
      descends: sort.startsWith("-"),
    }));
    return asked[0].index < 0 ? asked[1] : asked[0];
  }

  return {
    /** @type {(cell: HTMLElement, index: number) => void} */
    head(cell, index) {
      const { title, key, greatestFirst } = columns[index];
      heads[index] = cell;
      cell.replaceChildren(
        button(title, () => {
          const now = present();
          const descends = now.index === index ? !now.descends : greatestFirst;
          go(here({ sort: descends ? `-${key}` : key }));
        }),
      );
    },
    /** @param {Row[]} rows */
    apply(rows) {
      const { index, descends } = present();
      const word = descends ? "descending" : "ascending";
      heads.forEach((cell, i) => (cell.ariaSort = i === index ? word : "none"));
      return sorted(rows, columns[index].order, descends ? -1 : 1);
    },
  };
}
