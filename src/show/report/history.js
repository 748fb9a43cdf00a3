// Follows links within the page, and brings Back to the place that the reader left.

const { document, history, location } = globalThis;
export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// Each entry of the history that the page has seen gets a state. So one without is a new link,
// and one with is reached by Back or Forward. `left` is the link by which the reader left it.
/** @typedef {{left: ?{link: number, top: number}}} Entry */

/** Changes the address, and adds nothing to the history. @param {string} address */
export function setAddress(address) {
  history.replaceState({ left: null }, "", address);
}

/** Unfolds the part of the page that the address names, and goes there. */
function openTarget() {
  const target = byId(location.hash.slice(1));
  target?.dispatchEvent(new globalThis.Event("reveal", { bubbles: true }));
  for (let part = target?.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  target?.scrollIntoView();
}

/** The browser restores only a distance from the top, but the stepper may have changed its height. */
function returnTo({ link, top }) {
  const anchor = document.links[link];
  anchor.focus({ preventScroll: true });
  globalThis.scrollBy(0, anchor.getBoundingClientRect().top - top);
}

/**
 * Follows the address, now and whenever it changes.
 * @param {object} stepper
 * @param {() => void} stepper.leave Stops whatever would change the address by itself.
 * @param {() => boolean} stepper.showStep Shows the step that the address names, if it names one.
 * @param {() => void} stepper.goToStep Brings that step into view.
 */
export function followAddresses({ leave, showStep, goToStep }) {
  /** @param {?Entry} entry */
  const arrive = (entry) => {
    leave();
    const isStep = showStep();
    if (entry?.left) returnTo(entry.left);
    else if (!entry) (isStep ? goToStep : openTarget)();
    history.replaceState({ left: null }, "");
  };
  globalThis.addEventListener("hashchange", () => arrive(history.state));
  document.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[href^='#']");
    if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const left = { link: [...document.links].indexOf(anchor), top: anchor.getBoundingClientRect().top };
    // A link to the address that the page already has would make no entry to come back from.
    const address = anchor.hash === location.hash ? location.href.split("#")[0] : location.href;
    history.replaceState({ left }, "", address);
    leave();
  });
  arrive(null);
}
