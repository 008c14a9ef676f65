// Every frame, newest first, searched by the server.

/** @import {Stage, View} from "../core/screen.js" */

import { get } from "../core/api.js";
import { nothingYet } from "../core/condition.js";
import { parameter, url } from "../core/links.js";
import { chip, choice, filterBar, search, worded } from "../parts/filters.js";
import { liveFrames } from "../parts/frame-lists.js";
import { pager } from "../parts/pager.js";
import { el } from "../shared/dom.js";
import { unspaced } from "../shared/format.js";

const PAGE_ROWS = 50;
const SPREADING_FACTORS = ["5", "6", "7", "8", "9", "10", "11", "12"];

/**
 * @param {Stage} stage
 * @returns {View}
 */
export function framesView({ body }) {
  const filters = filterBar([
    search("Search devices, sensors, payload hex"),
    choice("verdict", "Verdict", worded("Any verdict", ["fail", "inconclusive", "pass"])),
    choice("sf", "Spreading factor", worded("Any SF", SPREADING_FACTORS, "SF")),
    chip("sensor"),
    chip("device"),
  ]);
  const csv = el("a", { download: "frames.csv" }, "CSV");
  const pcap = el("a", { download: "frames.pcap" }, "pcap");
  const downloads = el("span", { class: "downloads muted" }, "Save these as ", csv, " or ", pcap);
  filters.element.append(downloads);
  const table = liveFrames();
  const pages = pager("frame");
  body.append(el("section", { class: "card" }, filters.element, table.element, pages.element));

  return {
    async refresh(status, signal) {
      const asked = filters.read();
      const query = { ...asked, q: unspaced(asked.q) };
      csv.href = url("/api/frames.csv", query);
      pcap.href = url("/api/frames.pcap", query);
      const before = parameter("before");
      const page = await get("frames", { ...query, before, limit: PAGE_ROWS }, signal);
      const advice = "Check on a sensor's page that it is tuned to a channel in use.";
      const ifNone = pages.pastTheEnd() ?? filters.noMatch("frames");
      table.show(page.frames, ifNone ?? nothingYet(status, "No frames yet", advice));
      pages.showCursor(page.frames.length, page);
      downloads.hidden = page.total === 0;
    },
  };
}
