// Asks the server.

import { url } from "./links.js";

/** @import {Answers} from "./answers.js" */
/** @import {Query} from "./links.js" */

const PATIENCE_MS = 15_000;

/** A request that failed. */
export class ApiError extends Error {
  /**
   * @param {number | null} status HTTP's, or null if no whole answer came
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Query} query
 * @param {AbortSignal} signal
 * @returns {Promise<Answers[Route]>}
 */
export async function get(route, query, signal) {
  let response, text;
  try {
    response = await fetch(url(`/api/${route}`, query), {
      cache: "no-store",
      signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]),
    });
    text = await response.text();
  } catch {
    throw new ApiError(null, "The server does not answer.");
  }
  signal.throwIfAborted();
  if (response.status === 401) {
    location.reload(); // The server then asks for its token, at this address.
  }
  if (!response.ok) {
    throw refusal(response.status, text);
  }
  return JSON.parse(text);
}

/**
 * Gives null in place of a 404, for something that a view can do without.
 *
 * @template T
 * @param {Promise<T>} answer
 * @returns {Promise<T | null>}
 */
export async function ifHeld(answer) {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) {
      return null;
    }
    throw error;
  }
}

/**
 * @param {number} status
 * @param {string} body
 */
function refusal(status, body) {
  try {
    return new ApiError(status, String(JSON.parse(body).error));
  } catch {
    // Ours is JSON, so this is from a proxy: with a 5xx, for a server that has gone.
    return new ApiError(status < 500 ? status : null, `HTTP ${status}`);
  }
}
