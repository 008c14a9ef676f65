// The server's status in words: whether what is shown can be believed, and what to do if not.

/** @import {Child, Tone} from "../shared/dom.js" */
/** @import {Status} from "./answers.js" */

import { el, empty } from "../shared/dom.js";
import { dateTime } from "../shared/format.js";

/**
 * @param {?Status} status null if the server does not answer
 * @param {?string} lastLive when this tab last found it live
 * @returns {{word: string, tone: Tone, notice: ?string}}
 */
export function condition(status, lastLive) {
  const age = lastLive ? `What is shown dates from ${dateTime(lastLive)} UTC. ` : "";
  if (!status) {
    const notice = `The server does not answer; check that it runs. ${age}This page keeps trying.`;
    return { word: "Disconnected", tone: "bad", notice };
  }
  const why = `${(status.problem ?? "Kafka is out of reach").replace(/\.$/, "")}.`;
  switch (status.state) {
    case "disconnected": {
      const notice = `${why} ${age}The server keeps trying.`;
      return { word: "No broker", tone: "bad", notice };
    }
    case "starting":
      return { word: "Starting", tone: "info", notice: why };
    case "catching-up":
      return { word: "Catching up", tone: "info", notice: "Reading recent history from Kafka." };
    default:
      return status.job_running === false
        ? { word: "No job", tone: "warn", notice: "Nothing new is heard until the job runs." }
        : { word: "Live", tone: "good", notice: null };
  }
}

/**
 * Stands for an empty list. It gives the advice only once start-up cannot be the reason.
 *
 * @param {Status} status
 * @param {string} title
 * @param {Child} advice
 */
export function nothingYet(status, title, advice) {
  if (status.state !== "live" || status.job_running === false) {
    return empty(title, "This fills in by itself once Kafka and the job are ready.");
  }
  const command = el("code", {}, "./chirpwatch sensor SOURCE --id NAME --kafka HOST:PORT");
  const start = el("span", {}, "Start a sensor with ", command);
  return empty(title, status.sensors === 0 ? start : advice);
}
