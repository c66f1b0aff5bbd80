import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @returns {string} */
function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const candidates = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.STATEBOOK_BROWSER ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error("no Chromium on the PATH; install it or set STATEBOOK_BROWSER");
  return found;
}

/**
 * Runs `check` in a fresh headless Chromium.
 * @param {(browser: import("playwright-core").Browser) => Promise<void>} check
 */
export async function withBrowser(check) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  try {
    await check(browser);
  } finally {
    await browser.close();
  }
}
