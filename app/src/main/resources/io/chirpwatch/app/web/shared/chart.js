// A uPlot that wears the theme and follows its container's width, and a pen for drawing on it.

import { el } from "./dom.js";
import { trimmed } from "./format.js";
import { color, onThemeChange } from "./theme.js";

const FAMILY = "system-ui, sans-serif";
const NARROW_PX = 560;

/**
 * @param {string} label with its unit
 * @param {uPlot.Axis} [more]
 * @returns {uPlot.Axis}
 */
export function axis(label, more = {}) {
  return {
    label,
    labelSize: 20,
    labelFont: `12px ${FAMILY}`,
    font: `12px ${FAMILY}`,
    stroke: () => color("muted"),
    grid: { stroke: () => color("line", 0.6), width: 1 },
    ticks: { stroke: () => color("line"), width: 1, size: 4 },
    gap: 3,
    values: (_, splits) => splits.map((value) => trimmed(value, 6)),
    ...more,
  };
}

/**
 * @param {HTMLElement} parent
 * @param {string} label says in words what the picture shows
 * @param {Omit<uPlot.Options, "width">} options
 * @param {uPlot.AlignedData} data
 */
export function chart(parent, label, options, data) {
  const box = parent.appendChild(el("div", { class: "chart", role: "img", "aria-label": label }));
  const size = () => {
    const width = box.clientWidth || NARROW_PX;
    return { width, height: Math.min(options.height, width < NARROW_PX ? 340 : Infinity) };
  };
  const u = new uPlot({ legend: { show: false }, ...options, ...size() }, data, box);
  let pending = 0;
  // Resizing within the observer's own call would have the browser report a loop.
  const resizes = new ResizeObserver(() => {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(() => size().width !== u.width && u.setSize(size()));
  });
  resizes.observe(box);
  const stopFollowingTheme = onThemeChange(() => u.redraw(false));
  return {
    u,
    box,
    destroy() {
      cancelAnimationFrame(pending);
      resizes.disconnect();
      stopFollowingTheme();
      u.destroy();
      box.remove();
    },
  };
}

/**
 * Draws in CSS pixels from the plot area's top left corner.
 * @typedef {object} Pen
 * @property {CanvasRenderingContext2D} ctx
 * @property {number} width
 * @property {number} height
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 * @property {(points: number[][], stroke: string, width?: number, dash?: number[]) => void} line
 * @property {(points: number[][], fill: string) => void} area
 * @property {(text: string, x: number, y: number, align: CanvasTextAlign, fill: string, halo?: string) => void} text
 */

/**
 * @param {uPlot} u
 * @param {(pen: Pen) => void} draw whatever it puts outside the plot area is clipped
 */
export function paint(u, draw) {
  const { ctx, bbox } = u;
  const ratio = uPlot.pxRatio;
  const [width, height] = [bbox.width / ratio, bbox.height / ratio];
  /** @param {number[][]} points */
  const trace = (points) => {
    ctx.beginPath();
    points.forEach(([x, y]) => ctx.lineTo(x, y));
  };
  ctx.save();
  ctx.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
  ctx.beginPath();
  ctx.rect(0, 0, width, height);
  ctx.clip();
  ctx.font = `600 12px ${FAMILY}`;
  ctx.textBaseline = "middle";
  ctx.lineJoin = "round";
  draw({
    ctx,
    width,
    height,
    x: (value) => u.valToPos(value, "x"),
    y: (value) => u.valToPos(value, "y"),
    line(points, stroke, lineWidth = 1, dash = []) {
      Object.assign(ctx, { strokeStyle: stroke, lineWidth }).setLineDash(dash);
      trace(points);
      ctx.stroke();
    },
    area(points, fill) {
      ctx.fillStyle = fill;
      trace(points);
      ctx.fill();
    },
    text(text, x, y, textAlign, fillStyle, strokeStyle = "transparent") {
      Object.assign(ctx, { textAlign, fillStyle, strokeStyle, lineWidth: 3 }).setLineDash([]);
      ctx.strokeText(text, x, y);
      ctx.fillText(text, x, y);
    },
  });
  ctx.restore();
}

/**
 * The corners of a rectangle, as a closed path.
 * @param {number} left
 * @param {number} top
 * @param {number} right
 * @param {number} bottom
 */
export function rectangle(left, top, right, bottom) {
  // prettier-ignore
  return [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
}

/**
 * @param {Pen} pen
 * @param {number} x
 * @param {number} [fromY]
 * @param {number} [toY]
 */
export function upright(pen, x, fromY = 0, toY = pen.height) {
  // prettier-ignore
  return [[x, fromY], [x, toY]];
}
