// Light and dark: the reader's choice, and the theme's colours for what is drawn on a canvas.

import { button, el } from "./dom.js";

const CHOICES = ["auto", "light", "dark"];
const STORED = "chirpwatch-theme";
const root = document.documentElement;
const changes = new EventTarget();
/** @type {Map<string, string>} */
const colors = new Map();

function announce() {
  colors.clear();
  changes.dispatchEvent(new Event("change"));
}

/**
 * Browsers may refuse storage to a file, or to any page. The choice then lasts until a reload.
 * @param {(storage: Storage) => string | null | void} use
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", announce);
root.dataset.theme = withStorage((storage) => storage.getItem(STORED)) ?? "auto";

/**
 * @param {string} name one of theme.css's variables, without the dashes
 * @param {number} [opacity]
 */
export function color(name, opacity = 1) {
  let rgb = colors.get(name);
  if (rgb === undefined) {
    const probe = root.appendChild(el("span"));
    probe.style.color = `var(--${name})`;
    rgb = getComputedStyle(probe).color;
    probe.remove();
    colors.set(name, rgb);
  }
  return opacity === 1 ? rgb : rgb.replace(")", `, ${opacity})`);
}

/**
 * @param {() => void} listener
 * @returns {() => void} stops listening
 */
export function onThemeChange(listener) {
  changes.addEventListener("change", listener);
  return () => changes.removeEventListener("change", listener);
}

/** Steps through the system's theme, light and dark. */
export function themeButton() {
  const caption = () => `Theme: ${root.dataset.theme}`;
  const control = button(caption(), () => {
    const next = CHOICES[(CHOICES.indexOf(root.dataset.theme ?? "") + 1) % CHOICES.length];
    root.dataset.theme = next;
    withStorage((storage) => storage.setItem(STORED, next));
    control.textContent = caption();
    announce();
  });
  return control;
}
