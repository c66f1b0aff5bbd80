// axe-core on every page of a site: light on a laptop, and dark on a phone.

import assert from "node:assert/strict";
import axe from "axe-core";
import { PHONE, allPages, inTab, unfold } from "./site.js";
import { withBrowser } from "./support.js";

const faults = [];

/** @param {import("playwright-core").Page} page */
async function audit(page) {
  await page.evaluate(axe.source);
  // Preloading would fetch the stylesheet, which a page opened from a file may not do.
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
  for (const { id, impact, nodes } of violations) {
    if (["serious", "critical"].includes(impact)) faults.push(`${page.url()}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  }
}

await withBrowser(async (browser) => {
  for (const options of [{ colorScheme: "light" }, { colorScheme: "dark", ...PHONE }]) {
    await inTab(browser, options, async (page) => {
      for (const url of allPages()) {
        await page.goto(url);
        await unfold(page);
        await audit(page);
      }
      await page.keyboard.press("/");
      await page.keyboard.type("state");
      await page.waitForSelector(".search mark");
      await audit(page);
    });
  }
});
assert.deepEqual(faults, []);
