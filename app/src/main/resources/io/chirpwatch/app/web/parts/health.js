// A sensor's health and headline figures, in words.

/** @import {Sensor} from "../core/answers.js" */
/** @import {Tone} from "../shared/dom.js" */

import { badge, tiles } from "../shared/dom.js";
import { count, fixed, hertz, level, NONE, seconds } from "../shared/format.js";
import { ago } from "./bits.js";

/** @type {Map<string, {tone: Tone, meaning: string}>} worst first */
export const HEALTH = new Map([
  ["silent", { tone: "bad", meaning: "It stopped sending without ending its stream." }],
  ["faulty", { tone: "bad", meaning: "It lost or spoiled samples in the last five minutes." }],
  ["wrong-clock", { tone: "warn", meaning: "Its clock is wrong, or it sends an old recording." }],
  ["lagging", { tone: "warn", meaning: "Its results come over 10 s late." }],
  ["idle", { tone: "plain", meaning: "Nothing has come for 30 s, as after a file's end." }],
  ["ok", { tone: "good", meaning: "" }],
]);

/** @param {Sensor} sensor */
export function healthBadge({ health }) {
  const known = HEALTH.get(health);
  const mark = badge(health, known?.tone);
  mark.title = known?.meaning ?? "";
  return mark;
}

/**
 * What to add to a level in dBFS/Hz, and the unit that it then has.
 *
 * @param {{full_scale_dbm: ?number}} sensor
 */
export function calibration({ full_scale_dbm: dbm }) {
  return { addDb: dbm ?? 0, unit: dbm === null ? "dBFS/Hz" : "dBm/Hz" };
}

/** @param {Sensor} sensor */
export function noiseLevel(sensor) {
  const noise = sensor.noise_dbfs_per_hz;
  return noise === null ? null : noise + calibration(sensor).addDb;
}

/** @param {Sensor} sensor */
export function noiseFloor(sensor) {
  return level(noiseLevel(sensor), calibration(sensor).unit);
}

/** @param {?number} lagS negative from a clock that is ahead */
export function lag(lagS) {
  if (lagS === null) {
    return NONE;
  }
  const size = Math.abs(lagS);
  return size < 10 ? `${fixed(lagS, 1)} s` : `${lagS < 0 ? "−" : ""}${seconds(Math.round(size))}`;
}

/**
 * @param {Sensor} sensor
 * @param {string} now
 */
export function sensorTiles(sensor, now) {
  const noise = noiseLevel(sensor);
  const width = sensor.rate_hz === null ? null : `${hertz(sensor.rate_hz)} wide`;
  return tiles([
    ["Tuned to", hertz(sensor.center_hz), [width, sensor.region].filter(Boolean).join(", ")],
    ["Traffic", count(sensor.frames_per_minute), "frames a minute"],
    ["Noise floor", noise === null ? NONE : fixed(noise, 1), calibration(sensor).unit],
    ["Last heard", ago(sensor.last_heard, now), `with a lag of ${lag(sensor.lag_s)}`],
  ]);
}
