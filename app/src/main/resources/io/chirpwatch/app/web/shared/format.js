// Numbers and times as people read them: with units, a true minus sign, and times in UTC.

/** Stands for a value that is not known. */
export const NONE = "–";

/**
 * @param {number} value
 * @param {number} digits after the point
 */
export function fixed(value, digits) {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

/**
 * Without zeros at the end.
 * @param {number} value
 * @param {number} mostDigits
 */
export function trimmed(value, mostDigits) {
  return fixed(value, mostDigits).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
}

/** @param {?number} hz */
export function hertz(hz) {
  if (hz === null) {
    return NONE;
  }
  const size = Math.abs(hz);
  if (size >= 1e6) {
    return `${size >= 1e7 ? fixed(hz / 1e6, 3) : trimmed(hz / 1e6, 3)} MHz`;
  }
  return size >= 1e3 ? `${trimmed(hz / 1e3, 1)} kHz` : `${fixed(hz, 0)} Hz`;
}

/** @param {number} hz from a carrier */
export function offset(hz) {
  return (hz >= 0.5 ? "+" : "") + hertz(hz);
}

/**
 * @param {?number} value
 * @param {string} unit
 */
export function level(value, unit, digits = 1) {
  return value === null ? NONE : `${fixed(value, digits)} ${unitName(unit)}`;
}

/** @param {string} unit as records have it, such as dBm/100kHz */
export function unitName(unit) {
  return unit.replace("/1kHz", "/kHz").replace(/(\d)([kM]Hz)/, "$1 $2");
}

/** @param {?number} s */
export function seconds(s) {
  if (s === null) {
    return NONE;
  }
  if (Math.abs(s) < 0.9995 && s !== 0) {
    return `${trimmed(s * 1e3, Math.abs(s) < 0.01 ? 2 : 0)} ms`;
  }
  if (s < 120) {
    return `${trimmed(s, s < 10 ? 2 : 1)} s`;
  }
  if (s < 7200) {
    return `${trimmed(s / 60, 1)} min`;
  }
  return s < 172800 ? `${trimmed(s / 3600, 1)} h` : `${trimmed(s / 86400, 1)} days`;
}

/** @param {number} n */
export function count(n) {
  return n.toLocaleString("en-GB");
}

/**
 * @param {number} n
 * @param {string} noun whose plural ends in s
 */
export function counted(n, noun) {
  return `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {?number} share from 0 to 1 */
export function percent(share) {
  return share === null ? NONE : `${trimmed(100 * share, share < 0.01 ? 2 : 1)}%`;
}

/**
 * Keeps a record's microseconds, which `Date.parse` drops.
 * @param {string} time
 */
export function epochMs(time) {
  return Date.parse(time) + Number(/\.\d{3}(\d{3})/.exec(time)?.[1] ?? 0) / 1000;
}

/**
 * @param {string | number} time as records have it, or in milliseconds since 1970
 * @param {number} [decimals] of a second, up to 3
 */
export function clock(time, decimals = 0) {
  return new Date(time).toISOString().slice(11, decimals > 0 ? 20 + decimals : 19);
}

/**
 * @param {string | number} time as for {@link clock}
 * @param {number} [decimals]
 */
export function dateTime(time, decimals = 0) {
  return `${new Date(time).toISOString().slice(0, 10)} ${clock(time, decimals)}`;
}

/**
 * A capture with no date starts in 1970.
 * @param {string | number} time as for {@link clock}
 */
export function isDated(time) {
  return new Date(time).getUTCFullYear() > 1970;
}

/** @param {?string} payload */
export function hex(payload) {
  return payload ? payload.replace(/..(?!$)/g, "$& ") : NONE;
}

/**
 * A search for a payload as {@link hex} shows it becomes one for the payload as records have it.
 * @param {string} text
 */
export function unspaced(text) {
  return /^\s*([0-9a-f]{2}\s+)+[0-9a-f]{0,2}…?\s*$/i.test(text) ? text.replace(/[\s…]/g, "") : text;
}

/**
 * An alert's measured value or limit.
 * @param {number} value
 * @param {string} unit
 */
export function quantity(value, unit) {
  switch (unit) {
    case "Hz":
      return hertz(value);
    case "s":
      return seconds(value);
    case "fraction":
      return percent(value);
    case "records":
    case "samples":
      return counted(value, unit.slice(0, -1));
    default:
      return unit.startsWith("dB") ? level(value, unit) : `${count(value)} ${unit}`;
  }
}
