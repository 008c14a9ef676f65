// What an alert means, in words for someone who is new to radio.

/** @import {Alert} from "./records.js" */

import { fixed, hertz, quantity, unitName } from "./format.js";

/** By kind of fault, or else by rule: a title, and why it matters. */
const WORDS = new Map(
  Object.entries({
    mask: [
      "Emission over the mask",
      "The mask is the legal limit on the power that a transmitter may spill outside its channel. This one spills more, which can drown out others on those frequencies.",
    ],
    shape: [
      "Faulty spectrum",
      "A healthy LoRa transmitter's spectrum has a shape that can be calculated exactly. This one sends power that the shape does not explain.",
    ],
    spur: [
      "Spurious tone",
      "Beside its signal, this transmitter sends a steady tone that a healthy one would not. The tone can jam whoever uses that frequency.",
    ],
    "carrier-leak": [
      "Carrier leak",
      "A LoRa signal sweeps evenly across its channel. This one also holds a steady tone in the middle, which carries no data and wastes power.",
    ],
    skirts: [
      "Raised skirts",
      "A healthy transmitter's power falls away steeply on both sides of its channel. This one spreads noise into the channels next to it.",
    ],
    copy: [
      "Spurious copy of the signal",
      "This transmitter sends a faint copy of its signal on another frequency, where it can jam others.",
    ],
    band: [
      "Outside the permitted band",
      "99% of a transmitter's power must stay inside a permitted sub-band. This signal reaches past the edge, into frequencies that it may not use.",
    ],
    "duty-cycle": [
      "Too much airtime",
      "So that everyone gets a turn, a device may send for only a share of each hour.",
    ],
    dwell: ["Frame too long", "A transmitter may stay on one frequency for only so long."],
    overload: [
      "Sensor overloaded",
      "The signal is too strong for the sensor, which distorts it. No transmitter is blamed.",
    ],
    silent: ["Sensor silent", "The sensor has stopped sending, so its area is not being watched."],
    gap: ["Samples lost", "The sensor was deaf for this time. No transmitter is blamed."],
    "bad-input": ["Unusable input", "Some data could not be read. No transmitter is blamed."],
  }),
);

/** @param {Alert} alert */
function words(alert) {
  const kind = alert.curves?.fault?.kind ?? alert.fault_kind ?? "";
  return WORDS.get(kind) ?? WORDS.get(alert.rule) ?? [alert.rule, ""];
}

/** @param {Alert} alert */
export function alertTitle(alert) {
  return words(alert)[0];
}

/** @param {Alert} alert */
export function meaning(alert) {
  return words(alert)[1];
}

/**
 * How far over its limit a spectrum is, by the alert's own figures.
 * @param {Alert} alert
 */
export function excess(alert) {
  const by = Math.abs(alert.measured - alert.limit);
  const [measured, limit] = [alert.measured, alert.limit].map((v) => quantity(v, alert.unit));
  return alert.unit === "Hz"
    ? {
        headline: `${hertz(by)} past the edge`,
        detail: `${measured}; the edge is ${limit.replace(/ .*/, "")}`,
      }
    : {
        headline: `${fixed(by, 1)} dB over the ${alert.rule === "mask" ? "mask" : "limit"}`,
        detail: `${measured}${isSum(alert) ? " in all" : ""}; the limit is ${fixed(alert.limit, 1)}`,
      };
}

/** @param {Alert} alert */
function isSum(alert) {
  return ["skirts", "copy"].includes(alert.curves?.fault?.kind ?? "");
}

/**
 * What a reader must know to square the plot with the figures.
 * @param {Alert} alert
 */
export function readingNotes(alert) {
  const inDbm = alert.curves?.unit.startsWith("dBm");
  const notes = [
    inDbm
      ? "Levels are those at the transmitter, if it sends at the assumed power."
      : "Levels are relative to the frame's whole power (dBc).",
    "10 dB more is ten times the power.",
  ];
  if (inDbm && alert.unit !== alert.curves?.unit) {
    const width = unitName(alert.unit).split("/")[1];
    notes.push(
      `Here the mask limits the sum over ${width}. The solid line spreads that evenly, as noise would; a lone tone may reach higher, to the short dashed line if one is drawn.`,
    );
  } else if (isSum(alert)) {
    notes.push("The limit is on the sum over both skirts, and is drawn spread evenly over them.");
  } else if (alert.curves?.fault?.kind === "carrier-leak") {
    notes.push("The figures are of the tone alone; in the plot it stands on top of the signal.");
  } else if (alert.rule === "band") {
    notes.push("The limit is the 0.5% of the power that may pass an edge, drawn spread out.");
  }
  notes.push(
    "Only the marked part is blamed: the rest is within the limit or in doubt. Grey peaks are other signals, or the sensor's own.",
  );
  return notes.join(" ");
}
