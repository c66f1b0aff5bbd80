// Light or dark. The system decides until the reader chooses.

const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");
const KEY = "statebook-theme";

/** @returns {boolean} */
const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);

/**
 * Some browsers refuse storage to a page opened from a file. The choice then lasts for one page.
 * @param {(storage: Storage) => void} use
 */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // There is nothing to remember it in.
  }
}

/** Choosing what the system has anyway goes back to following the system. */
function toggle() {
  const dark = !isDark();
  if (dark === system.matches) {
    delete root.dataset.theme;
    withStorage((storage) => storage.removeItem(KEY));
  } else {
    root.dataset.theme = dark ? "dark" : "light";
    withStorage((storage) => storage.setItem(KEY, root.dataset.theme));
  }
}

root.classList.add("scripted");
withStorage((storage) => {
  if (storage.getItem(KEY)) root.dataset.theme = storage.getItem(KEY);
});

document.addEventListener("DOMContentLoaded", () => {
  const button = document.querySelector(".switch-scheme");
  if (!button) return;
  const show = () => button.setAttribute("aria-pressed", String(isDark()));
  button.hidden = false;
  button.addEventListener("click", toggle);
  button.addEventListener("click", show);
  system.addEventListener("change", show);
  show();
});
