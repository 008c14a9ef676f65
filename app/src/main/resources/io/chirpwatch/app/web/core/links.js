// Every view's address. Names go in the query, as a path cannot carry one such as "..".

/** @typedef {Record<string, string | number | null | undefined>} Query */

/**
 * A path and a query, less its empty values.
 *
 * @param {string} path
 * @param {Query} [query]
 */
export function url(path, query = {}) {
  const pairs = Object.entries(query)
    .filter(([, value]) => (value ?? "") !== "")
    .map(([key, value]) => `${encodeURIComponent(key)}=${encodeURIComponent(String(value))}`);
  return pairs.length === 0 ? path : `${path}?${pairs.join("&")}`;
}

/**
 * A value in the present address, or "".
 *
 * @param {string} key
 */
export function parameter(key) {
  return new URLSearchParams(location.search).get(key) ?? "";
}

/**
 * Some values in the present address.
 *
 * @param {string[]} keys
 * @returns {Record<string, string>}
 */
export function parameters(keys) {
  return Object.fromEntries(keys.map((key) => [key, parameter(key)]));
}

/**
 * The present address with some values changed, on the first page of its list unless they say.
 *
 * @param {Query} changes
 */
export function here(changes) {
  const present = Object.fromEntries(new URLSearchParams(location.search));
  return url(location.pathname, { ...present, page: null, before: null, ...changes });
}

/** The address of one thing's page. */
export const pageOf = {
  /** @param {string} name */
  sensor: (name) => url("/sensor", { name }),
  /** @param {string} id */
  device: (id) => url("/device", { id }),
  /** @param {{id: string}} frame */
  frame: ({ id }) => url("/frame", { id }),
  /** @param {{id: string}} alert */
  alert: ({ id }) => url("/alert", { id }),
};
