// Tells whether the reader is at work in a part of the page, which must then hold still.

import { isSelected } from "./patch.js";

/** A pointer that has been still for this long is parked, as on a wall display. */
const PARKED_MS = 60_000;

let pointedAtMs = -Infinity;

for (const type of /** @type {const} */ (["pointermove", "pointerover", "pointerdown"])) {
  addEventListener(type, (event) => {
    // A finger leaves :hover behind it.
    pointedAtMs = event.pointerType === "touch" ? -Infinity : performance.now();
  });
}

/**
 * Whether they point at it, have the keyboard or a selection in it, or have scrolled into it.
 *
 * @param {Element} part
 */
export function isInUse(part) {
  return (
    (part.matches(":hover") && performance.now() - pointedAtMs < PARKED_MS) ||
    part.querySelector(":focus-visible") !== null ||
    isSelected(part) ||
    isScrolledInto(part)
  );
}

/** @param {Element} part */
function isScrolledInto(part) {
  const { top, bottom } = part.getBoundingClientRect();
  return top < 0 && bottom > 0;
}
