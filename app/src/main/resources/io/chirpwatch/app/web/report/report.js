// Puts the replay report together.

/** @import {Frame} from "../shared/records.js" */
/** @import {PackedAlert} from "./data.js" */

import { button, el } from "../shared/dom.js";
import { frameDetails } from "../shared/frame-details.js";
import { framesTable } from "../shared/frames-table.js";
import { themeButton } from "../shared/theme.js";
import { alertsSection } from "./alerts.js";
import { contents, records } from "./data.js";
import { about, summary, title } from "./summary.js";
import { waterfallsSection } from "./waterfalls.js";

/** @param {Element} page */
async function build(page) {
  const held = await contents();
  /** @type {Frame[]} */
  const frames = await records("frames");
  /** @type {PackedAlert[]} */
  const alerts = await records("alerts");
  const cards = ["waterfall", "alerts", "frames", "about"].map((id) =>
    el("section", { class: "card", id }),
  );
  const [waterfallCard, alertsCard, framesCard, aboutCard] = cards;
  document.title = `${title(held)} – Chirpwatch`;
  page.replaceChildren(...summary(held, frames, alerts), ...cards);
  aboutCard.append(...about(held));

  /** @param {Frame} frame */
  function details(frame) {
    const box = frameDetails(frame);
    box.append(button("Show in the waterfall", () => showInWaterfall(frame)));
    return box;
  }

  /** @param {Frame} frame */
  function showInTable(frame) {
    table.find(frame.id);
    framesCard
      .querySelector("tbody button[aria-expanded=false]")
      ?.dispatchEvent(new Event("click"));
    framesCard.querySelector("input")?.focus({ preventScroll: true });
    framesCard.scrollIntoView();
  }

  framesCard.append(
    el("h2", {}, "Frames"),
    el("p", { class: "muted small" }, held.tallies.map((line) => `${line}.`).join(" ")),
  );
  const table = framesTable(framesCard, {
    search: true,
    pageSize: 25,
    details,
    emptyText: "No LoRa frame was found",
  });
  table.setFrames(frames);
  alertsSection(alertsCard, alerts, frames, showInTable);
  const showInWaterfall = await waterfallsSection(
    waterfallCard,
    held.waterfalls,
    frames,
    showInTable,
  );
}

document.querySelector(".masthead")?.append(themeButton());
const page = document.getElementsByTagName("main")[0];
try {
  await build(page);
} catch (error) {
  const why = `This report could not be opened, perhaps because it was cut short: ${error}`;
  page.prepend(el("p", { class: "notice bad" }, why));
  throw error;
} finally {
  page.ariaBusy = "false";
}
