// What surrounds every view: the navigation, and the state of the connection.

/** @import {Status} from "./answers.js" */

import { badge, button, el } from "../shared/dom.js";
import { count } from "../shared/format.js";
import { themeButton } from "../shared/theme.js";
import { condition } from "./condition.js";
import { patch } from "./patch.js";

/** @param {HTMLElement} parent */
export function shell(parent) {
  const main = el("main", { class: "page", tabindex: -1 });
  const openAlerts = el("span");
  const links = [
    el("a", { href: "/" }, "Fleet"),
    el("a", { href: "/alerts" }, "Alerts", openAlerts),
    el("a", { href: "/frames" }, "Frames"),
    el("a", { href: "/devices" }, "Devices"),
  ];
  const lamp = el("span", { class: "lamp", role: "status" }, badge("Connecting"));
  // At the foot of the window, where it is always in sight and its coming moves nothing.
  const banner = el("div", { class: "banner", role: "status" });
  const logo = el("img", { src: "/static/favicon.svg", alt: "", width: 24, height: 24 });
  parent.append(
    button("Skip to the content", () => main.focus(), { class: "skip" }),
    el(
      "header",
      { class: "masthead" },
      el("span", { class: "brand" }, logo, "Chirpwatch"),
      el("nav", { "aria-label": "Views" }, ...links),
      lamp,
      themeButton(),
    ),
    main,
    banner,
  );
  /** @type {?string} */
  let lastLive = null;

  return {
    main,
    /** @param {string | undefined} path */
    showSection(path) {
      links.forEach((link) => (link.ariaCurrent = link.pathname === path ? "page" : null));
    },
    /** @param {?Status} status null if the server does not answer */
    showStatus(status) {
      lastLive = status?.state === "live" ? status.now : lastLive;
      const { word, tone, notice } = condition(status, lastLive);
      patch(lamp, badge(word, tone));
      patch(banner, notice && el("p", { class: `notice ${tone}` }, notice));
      main.classList.toggle("stale", tone === "bad");
      if (status) {
        const open = status.open_alerts;
        const unit = el("span", { class: "visually-hidden" }, " open");
        patch(openAlerts, open > 0 ? el("span", { class: "badge bad" }, count(open), unit) : null);
      }
    },
  };
}
