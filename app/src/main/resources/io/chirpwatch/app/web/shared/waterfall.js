// A live waterfall of one sensor's spectra: frequency across, and the newest on top.

/** @import {Raster} from "./raster.js" */
/** @import {Frame, Spectrum, SubBand} from "./records.js" */

import { axis } from "./chart.js";
import { clock, epochMs } from "./format.js";
import { extent, spectrogram } from "./spectrogram.js";

const ZERO_DBFS_PER_HZ = -200;

/**
 * @param {HTMLElement} parent
 * @param {{height?: number, spanS?: number, onFrame?: (frame: Frame) => void}} [settings]
 */
export function waterfall(parent, { height = 360, spanS = 120, onFrame } = {}) {
  /** @type {Spectrum[]} */
  let kept = [];
  /** @type {Frame[]} */
  let frames = [];
  /** @type {SubBand[]} */
  let subBands = [];
  /** @type {?ReturnType<typeof spectrogram>} */
  let picture = null;

  function clear() {
    picture?.destroy();
    [picture, kept] = [null, []];
  }

  /** @param {Raster} raster */
  function start(raster) {
    const timeAxis = axis("Time (UTC)", {
      incrs: [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600],
      values: (_, splits) => splits.map((timeS) => clock(1e3 * timeS)),
    });
    const label = "Waterfall of the strongest power at each frequency, with the newest on top";
    const timeValue = (/** @type {number} */ timeS) => clock(1e3 * timeS);
    const settings = {
      label,
      height,
      timeAcross: false,
      originMs: 0,
      timeAxis,
      timeValue,
      onFrame,
    };
    const started = spectrogram(parent, settings, raster);
    started.setFrames(frames);
    started.setSubBands(subBands);
    return started;
  }

  return {
    /** @param {Spectrum[]} spectra oldest first; a retune or a step back in time starts afresh */
    append(spectra) {
      for (const spectrum of spectra) {
        if (kept.length > 0 && !follows(spectrum, kept[kept.length - 1])) {
          clear();
        }
        kept.push(spectrum);
      }
      if (spectra.length > 0) {
        // A stream's first and last windows may be short, so there can be more than one a second.
        kept = kept.slice(-2 * spanS);
        const raster = rasterOf(kept, spanS);
        picture ??= start(raster);
        picture.show(extent(raster, 0), raster);
      }
    },
    /** @param {Frame[]} all */
    setFrames(all) {
      frames = all;
      picture?.setFrames(all);
    },
    /** @param {SubBand[]} all */
    setSubBands(all) {
      subBands = all;
      picture?.setSubBands(all);
    },
    destroy: clear,
  };
}

/**
 * @param {Spectrum} next
 * @param {Spectrum} last
 */
function follows(next, last) {
  return (
    next.time >= last.time &&
    next.first_bin_hz === last.first_bin_hz &&
    next.bin_width_hz === last.bin_width_hz &&
    next.peak_dbfs_per_hz.length === last.peak_dbfs_per_hz.length
  );
}

/**
 * A row for each second, up to the end of the last spectrum.
 * @param {Spectrum[]} spectra
 * @param {number} spanS
 * @returns {Raster}
 */
function rasterOf(spectra, spanS) {
  const last = spectra[spectra.length - 1];
  const bins = last.peak_dbfs_per_hz.length;
  const startMs = epochMs(last.time) + 1e3 * (Math.max(1, last.duration_s) - spanS);
  const cells = new Uint8ClampedArray(spanS * bins);
  for (const spectrum of spectra) {
    const fromS = (epochMs(spectrum.time) - startMs) / 1e3;
    const first = Math.round(fromS);
    const end = Math.min(spanS, Math.max(first + 1, Math.round(fromS + spectrum.duration_s)));
    for (let row = Math.max(0, first); row < end; row++) {
      spectrum.peak_dbfs_per_hz.forEach((level, bin) => {
        const at = row * bins + bin;
        cells[at] = Math.max(1, cells[at], (level ?? -Infinity) - ZERO_DBFS_PER_HZ);
      });
    }
  }
  return {
    startMs,
    rowS: 1,
    lowHz: last.first_bin_hz - last.bin_width_hz / 2,
    binHz: last.bin_width_hz,
    bins,
    cells: new Uint8Array(cells.buffer),
    zeroDb: ZERO_DBFS_PER_HZ + (last.full_scale_dbm ?? 0),
    unit: last.full_scale_dbm === null ? "dBFS/Hz" : "dBm/Hz",
    tuned: last.center_hz !== null,
  };
}
