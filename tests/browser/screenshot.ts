// Takes docs/screenshot.png from the built site.
import { chromium } from "@playwright/test";
import { chromiumOptions } from "./support/browsers";
import { Site } from "./support/site";

const site = await Site.start();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 800 }, reducedMotion: "reduce" });
  await page.goto(site.url);
  await page.locator(".timeline .joint", { hasText: "rivet" }).click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/screenshot.png" });
} finally {
  await browser.close();
  site.stop();
}
