// A bar of controls, each of which sets one parameter of the address and follows it.

import { here, parameter, parameters } from "../core/links.js";
import { patch } from "../core/patch.js";
import { go } from "../core/router.js";
import { el, empty } from "../shared/dom.js";

/** @typedef {{key: string, element: HTMLElement, show: (value: string) => void}} Filter */

const TYPING_SETTLES_MS = 200;

/** @param {Filter[]} filters */
export function filterBar(filters) {
  const keys = filters.map(({ key }) => key);
  const controls = filters.map(({ element }) => element);
  return {
    element: el("div", { class: "toolbar", role: "search" }, ...controls),
    /** Sets the controls from the address, and gives its values. */
    read() {
      filters.forEach(({ key, show }) => show(parameter(key)));
      return parameters(keys);
    },
    /**
     * Stands for an empty list if a filter may be the reason, and is otherwise null.
     *
     * @param {string} things
     */
    noMatch(things) {
      const cleared = here(Object.fromEntries(keys.map((key) => [key, null])));
      const isFiltered = keys.some((key) => parameter(key) !== "");
      const clear = el("a", { href: cleared }, "Clear the filters");
      return isFiltered ? empty(`No ${things} match`, clear) : null;
    },
  };
}

/**
 * @param {string} hint
 * @returns {Filter}
 */
export function search(hint) {
  const element = el("input", { type: "search", placeholder: hint, "aria-label": hint });
  element.maxLength = 512;
  element.spellcheck = false;
  element.autocapitalize = "off";
  let settling = 0;
  element.addEventListener("input", () => {
    clearTimeout(settling);
    settling = setTimeout(() => {
      settling = 0;
      if (element.isConnected) {
        // A search is one step in the history, however many keys it takes.
        go(here({ q: element.value }), { replace: parameter("q") !== "" && element.value !== "" });
      }
    }, TYPING_SETTLES_MS);
  });
  return {
    key: "q",
    element,
    show(value) {
      if (settling === 0 && element.value !== value) {
        element.value = value;
      }
    },
  };
}

/**
 * @param {string} key
 * @param {string} label
 * @param {[value: string, text: string][]} options the first has the value ""
 * @returns {Filter}
 */
export function choice(key, label, options) {
  const items = options.map(([value, text]) => el("option", { value }, text));
  const element = el("select", { "aria-label": label }, ...items);
  // The address may hold what the list does not, such as two values or a later release's.
  const other = el("option");
  element.addEventListener("change", () => go(here({ [key]: element.value })));
  return {
    key,
    element,
    show(value) {
      if (element.value === value) {
        return;
      }
      other.remove();
      if (!options.some(([known]) => known === value)) {
        other.value = other.text = value;
        element.append(other);
      }
      element.value = value;
    },
  };
}

/**
 * A choice's options: none, then each of some values under its own name.
 *
 * @param {string} any
 * @param {string[]} values
 * @returns {[value: string, text: string][]}
 */
export function worded(any, values, prefix = "") {
  return ["", ...values].map((value) => [value, value === "" ? any : prefix + value]);
}

/**
 * A filter that links from other pages set, and that can only be taken off here.
 *
 * @param {string} key
 * @returns {Filter}
 */
export function chip(key) {
  const element = el("a", { class: "chip", title: `Show every ${key}` });
  return {
    key,
    element,
    show(value) {
      element.hidden = value === "";
      element.href = here({ [key]: null });
      patch(element, `${key} `, el("strong", { class: "name" }, value), " ×");
    },
  };
}
