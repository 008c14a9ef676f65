// Word-sized pictures. They are SVG, whose attributes the Content-Security-Policy lets us set.

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Element} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/**
 * Bars from zero, scaled to the greatest.
 *
 * @param {number[]} values
 * @param {string} label
 */
export function sparkline(values, label) {
  const most = Math.max(1, ...values);
  const bars = values.map((value, i) => `M${i + 0.5} 1V${(1 - value / most).toFixed(2)}`);
  const box = { viewBox: `0 0 ${values.length} 1`, preserveAspectRatio: "none" };
  return svg(
    "svg",
    { class: "sparkline", role: "img", "aria-label": label, ...box },
    svg("path", { d: bars.join("") }),
  );
}

/**
 * A bar beside a figure that says the same. The least share above nothing still shows.
 *
 * @param {number} share of its length, which it does not exceed
 * @param {"info" | "warn" | "bad"} [tone]
 */
export function meter(share, tone = "info") {
  const width = share > 0 ? Math.min(100, Math.max(1.5, 100 * share)) : 0;
  return svg(
    "svg",
    { class: `meter ${tone}`, "aria-hidden": "true" },
    svg("rect", { width: `${width.toFixed(1)}%`, height: "100%" }),
  );
}
