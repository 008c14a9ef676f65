// One view on the page: its heading, and what stands in for it while it loads or if it fails.

/** @import {Status} from "./answers.js" */

import { el, empty } from "../shared/dom.js";
import { ApiError } from "./api.js";
import { patch } from "./patch.js";

/**
 * @typedef {object} Stage
 * @property {HTMLElement} body where the view puts its parts
 * @property {string} subject the name or id of what it is about, or ""
 * @property {(title: string, ...beside: (Node | string | null)[]) => void} entitle
 */

/**
 * @typedef {object} View
 * @property {(status: Status, signal: AbortSignal) => Promise<void>} refresh reads its filters from
 *     the address each time
 * @property {() => void} [destroy]
 */

/**
 * @typedef {object} Route
 * @property {string} title
 * @property {string} list the path of the section that it belongs to
 * @property {string} [key] the parameter that names its subject
 * @property {number} everyMs
 * @property {(stage: Stage) => View} view
 */

/**
 * @param {HTMLElement} main
 * @param {Route | undefined} route
 * @param {string} subject
 */
export function screen(main, route, subject) {
  const heading = el("h1", { tabindex: -1 });
  const remarks = el("div", { class: "remarks" });
  const kicker = route?.key ? el("p", { class: "kicker" }, route.title) : "";
  const standIn = el("div", { class: "card stand-in" });
  const body = el("div", { class: "view loading" });
  const noun = route?.title.toLowerCase();

  /** @type {Stage["entitle"]} */
  function entitle(title, ...beside) {
    document.title = `${title} · Chirpwatch`;
    patch(heading, title);
    patch(remarks, ...beside);
  }

  /** @type {(title: string, hint: string, address?: string, action?: string) => void} */
  function say(title, hint, address, action = "") {
    const link = address ? el("a", { href: address }, action) : null;
    patch(standIn, empty(title, el("span", {}, `${hint} `, link)));
    standIn.hidden = false;
  }

  main.replaceChildren(el("header", { class: "heading" }, kicker, heading, remarks), standIn, body);
  entitle(route?.title ?? "Not found");
  const view = route?.view({ body, subject, entitle });
  if (view) {
    say("Loading…", "");
  } else {
    say("There is no such page", "Check the address, or", "/", "start from the fleet.");
  }

  return {
    route,
    subject,
    focus: () => heading.focus({ preventScroll: true }),
    destroy: () => view?.destroy?.(),
    /** @type {View["refresh"]} */
    async refresh(status, signal) {
      if (view) {
        await view.refresh(status, signal);
        body.classList.remove("loading");
        standIn.hidden = true;
      }
    },
    /** @param {unknown} error why a refresh failed */
    fail(error) {
      const isBlank = body.classList.contains("loading");
      if (!route) {
        return;
      } else if (!(error instanceof ApiError)) {
        say("This page cannot be shown", "Reload it, as the server may have been upgraded.");
        reportError(error);
      } else if (error.status === null) {
        if (isBlank) {
          say("Nothing can be loaded", "This page fills in once the server answers.");
        }
      } else if (error.status === 404) {
        const title = isBlank ? `No such ${noun} is held` : `This ${noun} is no longer held`;
        const why = "The dashboard keeps recent history only, and takes a moment to read it.";
        say(title, why, route.list, `See the ${noun}s that it has.`);
      } else {
        body.classList.add("loading");
        say(
          "The server refused this address",
          `It says: ${error.message}`,
          route.list,
          "Start afresh.",
        );
      }
    },
  };
}
