// The data that replay packed into this page.

/**
 * A waterfall, but for its cells.
 * @typedef {object} Picture
 * @property {string} sensor
 * @property {number} startMs
 * @property {number} durationS
 * @property {number} capturedS the duration, less its gaps
 * @property {number} coverage the share of the samples that it was drawn from
 * @property {number} rowS
 * @property {number} lowHz
 * @property {number} binHz
 * @property {number} bins
 * @property {number} zeroDb
 * @property {string} unit
 * @property {?number} centerHz
 * @property {[number, number][]} subBandsHz
 */

/**
 * Contents.java writes it.
 * @typedef {object} Contents
 * @property {string[]} inputs
 * @property {string[]} tallies
 * @property {string[]} assumptions
 * @property {string[]} warnings
 * @property {number} frames
 * @property {number} alerts
 * @property {number} undrawnS
 * @property {Picture[]} waterfalls
 */

/** @typedef {import("../shared/records.js").Alert & {plot_left_out?: true}} PackedAlert */

/** @param {string} id */
function unpack(id) {
  const packed = document.getElementById(`${id}-data`)?.textContent;
  if (!packed) {
    throw new Error(`its ${id} are missing`);
  }
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
}

/** @returns {Promise<Contents>} */
export function contents() {
  return new Response(unpack("contents")).json();
}

/** @param {number} index of a waterfall */
export async function cells(index) {
  return new Uint8Array(await new Response(unpack(`waterfall-${index}`)).arrayBuffer());
}

/**
 * @template Row
 * @param {"frames" | "alerts"} id
 * @returns {Promise<Row[]>}
 */
export async function records(id) {
  const reader = unpack(id).pipeThrough(new TextDecoderStream()).getReader();
  /** @type {Row[]} */
  const rows = [];
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    lines.forEach((line) => rows.push(JSON.parse(line)));
  }
  return rows;
}
