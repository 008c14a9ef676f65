// Repeats one task for as long as the tab is in sight.

/**
 * Rounds never overlap, so a slow server is asked less often.
 *
 * @param {(signal: AbortSignal) => Promise<number>} round gives the wait before the next, in ms
 * @returns {() => void} drops the round in hand, and starts one now
 */
export function poll(round) {
  let inHand = new AbortController();
  let timer = 0;

  function restart() {
    clearTimeout(timer);
    inHand.abort();
    if (document.hidden) {
      return;
    }
    inHand = new AbortController();
    const { signal } = inHand;
    void round(signal).then((waitMs) => {
      if (!signal.aborted) {
        timer = setTimeout(restart, waitMs);
      }
    });
  }

  document.addEventListener("visibilitychange", restart);
  return restart;
}
