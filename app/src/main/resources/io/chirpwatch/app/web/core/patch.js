// Updates what is on the page in place, so that focus, a selection or a click in progress lasts.

/** @typedef {Node | string | null} Content */

/**
 * Makes an element's children like these, and touches only what differs. Text that the reader has
 * selected waits for a later call. Listeners are not carried over, so give it none.
 *
 * @param {Element} parent
 * @param {...Content} children
 */
export function patch(parent, ...children) {
  const wanted = children
    .filter((child) => child !== null)
    .map((child) => (typeof child === "string" ? new Text(child) : child));
  const present = [...parent.childNodes];
  wanted.forEach((node, i) => {
    const old = present[i];
    if (old === undefined) {
      parent.append(node);
    } else if (!old.isEqualNode(node)) {
      patchNode(old, node);
    }
  });
  present.slice(wanted.length).forEach((old) => old.remove());
}

/**
 * Whether any of a node is selected.
 *
 * @param {Node} node
 */
export function isSelected(node) {
  const selection = getSelection();
  return selection?.type === "Range" && selection.containsNode(node, true);
}

/**
 * @param {ChildNode} old
 * @param {Node} node
 */
function patchNode(old, node) {
  if (old instanceof Element && node instanceof Element && old.tagName === node.tagName) {
    for (const name of old.getAttributeNames().filter((had) => !node.hasAttribute(had))) {
      old.removeAttribute(name);
    }
    for (const { name, value } of node.attributes) {
      old.setAttribute(name, value);
    }
    patch(old, ...node.childNodes);
  } else if (!isSelected(old)) {
    old.replaceWith(node);
  }
}
