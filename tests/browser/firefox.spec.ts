// Playwright drives only its own build of Firefox. Puppeteer drives a stock one, over WebDriver BiDi.
import { launch } from "puppeteer-core";
import { firefoxPath } from "./support/browsers";
import { expect, test } from "@playwright/test";
import { Site } from "./support/site";

test("the main path works in Firefox", async () => {
  const executablePath = firefoxPath();
  const site = await Site.start();
  const browser = await launch({ browser: "firefox", executablePath, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => {
      if (message.type() === "error") faults.push(message.text());
    });
    page.setDefaultTimeout(60_000);
    const text = (selector: string) => page.$eval(selector, (element) => element.textContent);

    await page.setViewport({ width: 1440, height: 900 });
    await page.goto(site.url);
    await page.waitForSelector("[data-verdict=realizable]");
    await page.waitForSelector(".timeline");
    await page.click("[aria-label^='Step forward']");
    await expect.poll(() => text(".caption")).toContain("load(f, steel");

    await page.click(".editor >>> .cm-line");
    await page.keyboard.press("End");
    await page.keyboard.press("Enter");
    await page.keyboard.type("invariant not loaded(b) ");
    await page.waitForSelector("[data-verdict=unrealizable]");
    await page.reload();
    await page.waitForSelector("[data-verdict=unrealizable]");
    expect(await text(".editor >>> .cm-content")).toContain("invariant not loaded(b)");

    await page.click("[role=tab]:last-child");
    await page.waitForSelector(".state.lost");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
    site.stop();
  }
});
