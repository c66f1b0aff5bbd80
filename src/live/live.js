// Added to each page as it is served: reloads it when it changes, and shows the build's errors.
(() => {
  const version = /** @type {HTMLElement} */ (document.currentScript).dataset.version;
  const storageKey = `statebook-live:${location.pathname}`;

  /** @typedef {{ error: boolean, text: string }} Report */
  /** @typedef {{ open: Record<string, boolean>, frames: Record<string, number>, scroll: [number, number] }} View */

  /**
   * Each match under a name that an edit elsewhere on the page leaves alone.
   * @param {string} selector
   * @returns {[string, HTMLElement][]}
   */
  function named(selector) {
    const counts = new Map();
    return [...document.querySelectorAll(selector)].map((element) => {
      const name = `${element.closest("[id]")?.id} ${element.querySelector("summary")?.textContent}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name} ${counts.get(name)}`, element];
    });
  }

  const folds = () => named("details");
  // A stepper's counter reads "3 of 7", and follows its Next button.
  const counters = () => named(".controls > .count");
  /** @param {HTMLElement} counter */
  const frameOf = (counter) => parseInt(counter.textContent) || 0;

  function reload() {
    const open = Object.fromEntries(folds().map(([name, fold]) => [name, fold.open]));
    const frames = Object.fromEntries(counters().map(([name, counter]) => [name, frameOf(counter)]));
    sessionStorage.setItem(storageKey, JSON.stringify({ open, frames, scroll: [scrollX, scrollY] }));
    history.scrollRestoration = "manual";
    location.reload();
  }

  function restore() {
    /** @type {View | null} */
    const view = JSON.parse(sessionStorage.getItem(storageKey) ?? "null");
    sessionStorage.removeItem(storageKey);
    if (!view) return;
    const apply = () => {
      for (const [name, fold] of folds()) fold.open = view.open[name] ?? fold.open;
      for (const [name, counter] of counters()) {
        for (let at = frameOf(counter); at < view.frames[name]; at++) counter.previousElementSibling.click();
      }
      scrollTo({ left: view.scroll[0], top: view.scroll[1], behavior: "instant" });
    };
    apply();
    // Scripts, images and fonts move things as they arrive.
    addEventListener("load", async () => {
      await document.fonts.ready;
      apply();
      history.scrollRestoration = "auto";
    });
  }

  const overlay = document.createElement("div");
  overlay.id = "statebook-overlay";
  const shadow = overlay.attachShadow({ mode: "open" });
  shadow.innerHTML = `
    <style>
      section { all: initial; position: fixed; z-index: 2147483647; inset: auto 1rem 1rem; max-width: 60rem;
        max-height: 60vh; margin: auto; display: flex; flex-direction: column; color: #f3f1ed; background: #24211f;
        border-top: 4px solid #ff8a7a; border-radius: 6px; box-shadow: 0 6px 30px #0007; font: 15px system-ui, sans-serif; }
      header { display: flex; gap: 1rem; justify-content: space-between; align-items: baseline; padding: .7rem 1rem; }
      button { font: inherit; color: inherit; background: none; border: 1px solid #8a847d; border-radius: 4px; cursor: pointer; }
      div { overflow: auto; padding: 0 1rem; }
      pre { margin: 0 0 1rem; font: 13px/1.45 ui-monospace, Consolas, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
      pre::first-line { color: #ffd37a; font-weight: bold; }
      pre.error::first-line { color: #ff8a7a; }
      @media print { section { display: none; } }
    </style>
    <section role="alert">
      <header><strong></strong><button type="button">Close</button></header>
      <div tabindex="0"></div>
    </section>`;
  shadow.querySelector("button").addEventListener("click", () => overlay.remove());
  addEventListener("keydown", (event) => event.key === "Escape" && overlay.remove());
  let shown = "[]";

  /** @param {Report[]} reports */
  function show(reports) {
    if (JSON.stringify(reports) === shown) return;
    shown = JSON.stringify(reports);
    const errors = reports.filter((report) => report.error).length;
    if (errors === 0) return overlay.remove();
    const count = errors === 1 ? "1 error" : `${errors} errors`;
    shadow.querySelector("strong").textContent = `${count}. Pages keep their last good version until you save a fix.`;
    const blocks = reports.map(({ error, text }) =>
      Object.assign(document.createElement("pre"), { className: error ? "error" : "", textContent: text }),
    );
    shadow.querySelector("div").replaceChildren(...blocks);
    document.documentElement.append(overlay);
  }

  /** @param {MessageEvent<string>} event */
  async function update(event) {
    show(JSON.parse(event.data));
    const page = await fetch(location.pathname, { method: "HEAD" }).catch(() => null);
    if (page && page.headers.get("statebook-version") !== version) reload();
  }

  /** @type {EventSource | undefined} */
  let events;

  // A browser allows six connections to one server, so a tab out of sight gives up its own.
  function listen() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("/.statebook/events");
    events.addEventListener("message", update);
  }

  restore();
  listen();
  document.addEventListener("visibilitychange", listen);
})();
