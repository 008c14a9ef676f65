// Power over time and frequency as a grid of bytes, and its rendering in colour.

/**
 * @typedef {object} Raster
 * @property {number} startMs when the first row begins, since 1970
 * @property {number} rowS
 * @property {number} lowHz the first bin's lower edge
 * @property {number} binHz
 * @property {number} bins
 * @property {Uint8Array} cells row after row; a level less `zeroDb`, or 0 where there is none
 * @property {number} zeroDb
 * @property {string} unit
 * @property {boolean} tuned false if frequencies are offsets from an unknown centre
 */

/** Lightness rises all the way, so that the order is plain without colour vision. */
// prettier-ignore
const STOPS = [[9, 14, 34], [24, 44, 108], [24, 104, 160], [36, 168, 168], [156, 220, 140], [255, 250, 205]];
const NO_DATA = [58, 62, 72];
const LEAST_RANGE_DB = 24;
const MOST_RANGE_DB = 70;

export const GRADIENT = `linear-gradient(to right, ${STOPS.map((rgb) => `rgb(${rgb})`)})`;

/**
 * The cell values that the colours should span: from the noise to the strongest signal.
 * @param {Raster} raster
 * @returns {[number, number]}
 */
export function colorRange({ cells }) {
  const counts = new Uint32Array(256);
  for (let i = 0; i < cells.length; i++) {
    counts[cells[i]]++;
  }
  /** @param {number} share */
  const quantile = (share) => {
    let left = share * (cells.length - counts[0]);
    return Math.max(
      1,
      counts.findIndex((count, value) => value > 0 && (left -= count) <= 0),
    );
  };
  const high = quantile(0.9999);
  const low = Math.max(quantile(0.4), high - MOST_RANGE_DB);
  return [low, Math.max(high, low + LEAST_RANGE_DB)];
}

/** @param {[number, number]} range */
function palette([low, high]) {
  const rgba = new Uint8ClampedArray(4 * 256).fill(255);
  for (let value = 1; value < 256; value++) {
    const at = Math.max(0, Math.min(0.9999, (value - low) / (high - low))) * (STOPS.length - 1);
    const [from, to] = STOPS.slice(Math.floor(at));
    rgba.set(
      from.map((part, i) => part + (to[i] - part) * (at % 1)),
      4 * value,
    );
  }
  rgba.set(NO_DATA);
  return new Uint32Array(rgba.buffer);
}

/**
 * The cells from `first` up to `end`, in runs of `pooled` that each become one pixel.
 * @typedef {{first: number, end: number, pooled: number, pixels: number}} Stretch
 */

/**
 * @param {number} from in cells
 * @param {number} to
 * @param {number} cells how many there are
 * @param {number} room in pixels
 * @returns {Stretch}
 */
export function stretch(from, to, cells, room) {
  const [first, end] = [Math.max(0, Math.floor(from)), Math.min(cells, Math.ceil(to))];
  const pooled = Math.max(1, Math.round((to - from) / room));
  return { first, end, pooled, pixels: Math.max(1, Math.ceil((end - first) / pooled)) };
}

/**
 * The cells that touch a view.
 * @param {Raster} raster
 * @param {number[]} timesMs
 * @param {number[]} hz
 * @returns {Raster}
 */
export function cropped(raster, timesMs, hz) {
  const { startMs, rowS, lowHz, binHz, bins } = raster;
  const [firstRow, endRow] = timesMs.map((ms) => (ms - startMs) / 1e3 / rowS);
  const [firstBin, endBin] = hz.map((each) => (each - lowHz) / binHz);
  const rows = stretch(firstRow, endRow, raster.cells.length / bins, Infinity);
  const kept = stretch(firstBin, endBin, bins, Infinity);
  const cells = new Uint8Array(rows.pixels * kept.pixels);
  for (let row = rows.first; row < rows.end; row++) {
    const line = raster.cells.subarray(row * bins + kept.first, row * bins + kept.end);
    cells.set(line, (row - rows.first) * kept.pixels);
  }
  return {
    ...raster,
    startMs: startMs + 1e3 * rows.first * rowS,
    lowHz: lowHz + kept.first * binHz,
    bins: kept.pixels,
    cells,
  };
}

/**
 * Each pixel shows its strongest cell, so that no short or narrow signal is lost.
 * @param {Raster} raster
 * @param {[number, number]} range
 * @param {Stretch} rows they run down the image
 * @param {Stretch} bins they run across it
 */
export function render(raster, range, rows, bins) {
  const peaks = new Uint8Array(rows.pixels * bins.pixels);
  for (let row = rows.first; row < rows.end; row++) {
    const line = Math.floor((row - rows.first) / rows.pooled) * bins.pixels;
    for (let bin = bins.first; bin < bins.end; bin++) {
      const pixel = line + Math.floor((bin - bins.first) / bins.pooled);
      peaks[pixel] = Math.max(peaks[pixel], raster.cells[row * raster.bins + bin]);
    }
  }
  const image = new ImageData(bins.pixels, rows.pixels);
  const [colors, pixels] = [palette(range), new Uint32Array(image.data.buffer)];
  for (let i = 0; i < peaks.length; i++) {
    pixels[i] = colors[peaks[i]];
  }
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
