// Builds elements. Strings only ever become text, so users' names and payloads are safe anywhere.

/** @typedef {Node | string | null} Child */
/** @typedef {"good" | "warn" | "bad" | "info" | "plain"} Tone */

/** @type {Map<string, Tone>} */
const TONES = new Map([
  ["pass", "good"],
  ["ok", "good"],
  ["cleared", "good"],
  ["warning", "warn"],
  ["open", "warn"],
  ["fail", "bad"],
  ["bad", "bad"],
  ["critical", "bad"],
  ["info", "info"],
]);

/**
 * An attribute that is null or false is left out, and so is a null child.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children.filter((child) => child !== null));
  return element;
}

/**
 * @param {string} text
 * @param {() => void} onClick
 * @param {Record<string, string>} [attributes]
 */
export function button(text, onClick, attributes = {}) {
  const element = el("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", onClick);
  return element;
}

/**
 * @param {string} text
 * @param {Tone} [tone] by default, the one that the word suggests
 */
export function badge(text, tone = TONES.get(text) ?? "plain") {
  return el("span", { class: `badge ${tone}` }, text);
}

/**
 * Labels and their values. Those without a value are left out.
 * @param {[string, Child][]} rows
 */
export function facts(rows) {
  const items = rows
    .filter(([, value]) => value !== null)
    .map(([label, value]) => el("div", {}, el("dt", {}, label), el("dd", {}, value)));
  return el("dl", { class: "facts" }, ...items);
}

/**
 * Headline figures.
 * @param {[label: string, value: Child, note?: Child][]} figures
 */
export function tiles(figures) {
  const items = figures.map(([label, value, note]) =>
    el(
      "div",
      {},
      el("dt", {}, label),
      el("dd", {}, value),
      note ? el("dd", { class: "note" }, note) : null,
    ),
  );
  return el("dl", { class: "tiles" }, ...items);
}

/**
 * Stands where there is nothing to show.
 * @param {string} title
 * @param {Child} [hint]
 */
export function empty(title, hint = null) {
  return el("div", { class: "empty" }, el("strong", {}, title), hint ? el("p", {}, hint) : null);
}

/**
 * Makes these the parent's children, leaving alone those already in order, so that they keep
 * their focus and selection.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function arrange(parent, children) {
  const wanted = new Set(children);
  [...parent.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
  children.forEach((child, index) => {
    if (parent.children[index] !== child) {
      parent.insertBefore(child, parent.children[index] ?? null);
    }
  });
}
