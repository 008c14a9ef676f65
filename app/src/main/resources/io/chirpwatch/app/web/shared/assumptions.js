// An alert's assumptions. Records cite a source within a sentence; here it gets a line of its own.

import { el } from "./dom.js";

/** How well a figure is sourced, as docs/rules.md defines it. */
const STATUSES = new Map([
  ["confirmed", "confirmed"],
  ["secondary", "at second hand"],
  ["derived", "derived"],
  ["memory", "from memory"],
  ["user", "set by the operator"],
]);

const CITATION = `(${[...STATUSES.keys()].join("|")}): (.*)`;
const IN_BRACKETS = new RegExp(`^(.+?) \\(${CITATION}\\)\\.$`, "s");
const OF_THE_LIMIT = new RegExp(`^The limit's source is ${CITATION}\\.$`, "s");

/**
 * Sentences in any other form stand as they are.
 * @param {string[]} sentences
 */
export function assumptionList(sentences) {
  /** @type {HTMLElement[]} */
  const items = [];
  for (const sentence of sentences) {
    const [bracketed, ofTheLimit] = [IN_BRACKETS.exec(sentence), OF_THE_LIMIT.exec(sentence)];
    const mask = items.find((item) => item.textContent?.startsWith("The mask is"));
    if (bracketed) {
      items.push(el("li", {}, `${bracketed[1]}.`, source(bracketed[2], bracketed[3])));
    } else if (ofTheLimit && mask) {
      mask.append(source(ofTheLimit[1], ofTheLimit[2]));
    } else {
      items.push(el("li", {}, sentence));
    }
  }
  return el("ul", {}, ...items);
}

/**
 * @param {string} status
 * @param {string} work
 */
function source(status, work) {
  return el("small", { class: "source" }, `Source (${STATUSES.get(status)}): ${work}.`);
}
