// The line under a list: how much of it is shown, and links to the rest.

/** @import {Paged} from "../core/answers.js" */

import { here, parameter } from "../core/links.js";
import { patch } from "../core/patch.js";
import { el, empty } from "../shared/dom.js";
import { count, counted } from "../shared/format.js";

/** @param {string} noun for one row */
export function pager(noun) {
  const element = el("div", { class: "toolbar pager" });
  element.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLAnchorElement && target.href) {
      element.closest(".card")?.scrollIntoView();
    }
  });

  /** @type {(summary: string, total: number, steps: [string, ?string][]) => void} */
  function show(summary, total, steps) {
    const links = steps.map(([text, href]) => el("a", { class: "step", href }, text));
    const hasPages = steps.some(([, href]) => href !== null);
    element.hidden = total === 0 && !hasPages;
    patch(element, el("span", { class: "muted" }, summary), ...(hasPages ? links : []));
  }

  return {
    element,
    /**
     * For a list that the server pages, newest first.
     *
     * @param {number} shown
     * @param {Paged} page
     */
    showCursor(shown, { total, next }) {
      const part = shown < total ? `${count(shown)} of ` : "";
      show(part + counted(total, noun), total, [
        ["Newest", parameter("before") ? here({}) : null],
        ["Older", next === null ? null : here({ before: next })],
      ]);
    },
    /** Stands for an empty page that is not the first, and is otherwise null. */
    pastTheEnd: () => (parameter("before") ? empty(`No older ${noun}s are held`) : null),
    /**
     * For a list that is all here. Gives the page of it that the address asks for.
     *
     * @template Row
     * @param {Row[]} rows
     * @param {number} size
     */
    slice(rows, size) {
      const last = Math.max(1, Math.ceil(rows.length / size));
      const page = Math.min(last, Math.max(1, parseInt(parameter("page"), 10) || 1));
      const [from, to] = [(page - 1) * size, Math.min(rows.length, page * size)];
      const part = last > 1 ? `${count(from + 1)}–${count(to)} of ` : "";
      show(part + counted(rows.length, noun), rows.length, [
        ["Previous", page > 1 ? here({ page: page - 1 }) : null],
        ["Next", page < last ? here({ page: page + 1 }) : null],
      ]);
      return rows.slice(from, to);
    },
  };
}
