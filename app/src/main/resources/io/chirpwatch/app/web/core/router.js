// Changes the address without loading a page, and remembers how far each entry was scrolled.

const SCROLL_SETTLES_MS = 300;

/** @type {(scrollY: number | null) => void} */
let arrive = () => {};

/**
 * Takes over the page's own links and the browser's back and forward.
 *
 * @param {(scrollY: number | null) => void} onArrival called now and at each change of address,
 *     with where the reader left that entry, if they have been there
 */
export function startRouter(onArrival) {
  arrive = onArrival;
  history.scrollRestoration = "manual";
  let settling = 0;
  addEventListener("scroll", () => {
    clearTimeout(settling);
    settling = setTimeout(rememberScroll, SCROLL_SETTLES_MS);
  });
  const revisit = () => {
    clearTimeout(settling);
    arrive(history.state?.scrollY ?? null);
  };
  addEventListener("popstate", revisit);
  document.addEventListener("click", follow);
  revisit();
}

/**
 * @param {string} address
 * @param {{replace?: boolean}} [how] `replace` makes no new entry in the history
 */
export function go(address, { replace = false } = {}) {
  if (replace || address === location.pathname + location.search) {
    history.replaceState(null, "", address);
  } else {
    rememberScroll();
    history.pushState(null, "", address);
  }
  arrive(null);
}

function rememberScroll() {
  history.replaceState({ scrollY }, "");
}

/** @param {MouseEvent} click */
function follow(click) {
  const link = click.target instanceof Element ? click.target.closest("a[href]") : null;
  const plain = !(click.ctrlKey || click.metaKey || click.shiftKey || click.altKey);
  if (link instanceof HTMLAnchorElement && plain && !link.hasAttribute("download")) {
    click.preventDefault();
    go(link.pathname + link.search);
  }
}
