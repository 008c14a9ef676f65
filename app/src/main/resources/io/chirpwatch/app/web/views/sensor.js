// One sensor: its live spectrum and waterfall, how busy its channels are, its alerts and frames.

/** @import {Channel, ListedFrame, RuledBand} from "../core/answers.js" */
/** @import {Stage, View} from "../core/screen.js" */
/** @import {SubBand} from "../shared/records.js" */

import { get } from "../core/api.js";
import { pageOf } from "../core/links.js";
import { patch } from "../core/patch.js";
import { go } from "../core/router.js";
import { alertsCard } from "../parts/alert-lists.js";
import { card } from "../parts/bits.js";
import { choice, filterBar } from "../parts/filters.js";
import { framesCard, LATEST } from "../parts/frame-lists.js";
import { HEALTH, healthBadge, sensorTiles } from "../parts/health.js";
import { liveSpectrum } from "../parts/live-spectrum.js";
import { meter } from "../parts/marks.js";
import { el, empty } from "../shared/dom.js";
import { hertz, percent, trimmed } from "../shared/format.js";
import { waterfall } from "../shared/waterfall.js";

/** @type {[value: string, text: string][]} */
const SPANS = [
  ["", "Last 30 seconds"],
  ["120", "Last 2 minutes"],
  ["300", "Last 5 minutes"],
];
const [USUAL_SPAN_S, LONGEST_SPAN_S] = [30, 300];
const MOST_MARKED = 1000;
const FRAMES_A_ROUND = 30;

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function sensorView({ body, subject: name, entitle }) {
  const summary = el("div");
  const [above, below] = [el("div", { class: "live-spectrum" }), el("div")];
  const noSpectrum = empty("No spectrum yet", "One comes with each second of samples.");
  const occupancy = el("div", { class: "occupancy", tabindex: 0, role: "group" });
  occupancy.ariaLabel = "Each channel's busy share";
  const alerts = alertsCard("Alerts", { sensor: name }, 3);
  const latest = framesCard({ sensor: name }, "Sensor");
  const busy = el("span", { class: "muted" }, "Share of recent time that each channel was busy");
  const controls = filterBar([choice("span", "Waterfall's span", SPANS)]);
  body.append(
    summary,
    card("Spectrum and waterfall", controls.element, noSpectrum, above, below),
    el("div", { class: "columns" }, card("Occupancy", busy, occupancy), alerts.element),
    latest.element,
  );
  entitle(name);
  const spectrum = liveSpectrum(above);
  /** @type {?ReturnType<typeof waterfall>} */
  let fall = null;
  let [cursor, drawnSpanS] = ["", 0];
  /** @type {ListedFrame[]} newest first */
  let frames = [];

  /** @param {AbortSignal} signal */
  async function recentFrames(signal) {
    const page = await get("frames", { sensor: name, limit: FRAMES_A_ROUND }, signal);
    const joint = frames.findIndex(({ id }) => id === page.frames.at(-1)?.id);
    if (page.next === null) {
      return page.frames;
    } else if (joint >= 0) {
      return [...page.frames, ...frames.slice(joint + 1)].slice(0, MOST_MARKED);
    }
    return (await get("frames", { sensor: name, limit: MOST_MARKED }, signal)).frames;
  }

  return {
    async refresh(status, signal) {
      const spanS = Math.min(
        LONGEST_SPAN_S,
        Math.max(USUAL_SPAN_S, parseInt(controls.read().span, 10) || 0),
      );
      const after = spanS === drawnSpanS ? cursor : "";
      const sensor = await get("sensor", { name }, signal);
      const [news, heard] = await Promise.all([
        get("spectra", { sensor: name, after, limit: spanS }, signal),
        recentFrames(signal),
        alerts.refresh(status, signal, empty("None", "It has raised and heard no alert.")),
      ]);
      [cursor, drawnSpanS, frames] = [news.cursor, spanS, heard];
      entitle(name, healthBadge(sensor), HEALTH.get(sensor.health)?.meaning ?? null);
      patch(summary, sensorTiles(sensor, status.now));
      patch(occupancy, channelBars(sensor.channels));
      latest.show(frames.slice(0, LATEST), empty("No frames yet", "Each shows as it is decoded."));

      const subBands = sensor.sub_bands.map(subBand);
      noSpectrum.hidden ||= news.spectra.length > 0;
      spectrum.append(news.spectra, subBands);
      const startsAfresh = !after || (news.reset && news.spectra.length > 0);
      // Were the page shorter for an instant, the browser would scroll it.
      below.style.minHeight = startsAfresh ? `${below.offsetHeight}px` : "";
      if (startsAfresh || !fall) {
        fall?.destroy();
        fall = waterfall(below, {
          height: 400,
          spanS,
          onFrame: (frame) => go(pageOf.frame(frame)),
        });
      }
      // The spectrum names them. Here a name would lie over the newest frames.
      fall.setSubBands(subBands.map((band) => ({ ...band, name: "" })));
      fall.setFrames(frames);
      fall.append(news.spectra);
    },
    destroy() {
      spectrum.destroy();
      fall?.destroy();
    },
  };
}

/**
 * @param {RuledBand} band
 * @returns {SubBand}
 */
function subBand({ from_hz: from, to_hz: to, duty_cycle_percent: duty }) {
  const range = `${trimmed(from / 1e6, 3)}–${trimmed(to / 1e6, 3)} MHz`;
  return { name: duty === null ? range : `${range}, ${duty}% duty`, low_hz: from, high_hz: to };
}

/** @param {Channel[]} channels */
function channelBars(channels) {
  if (channels.length === 0) {
    return empty("No channels", "None of the region's channels is in view.");
  }
  const items = channels.map(({ frequency_hz: hz, bandwidth_hz: width, busy }) =>
    el(
      "li",
      {},
      el("span", {}, hertz(hz), el("small", {}, ` ${hertz(width)}`)),
      meter(busy),
      el("span", { class: "num" }, percent(busy)),
    ),
  );
  return el("ul", {}, ...items);
}
