import type { Page } from "@playwright/test";
import { expect, test } from "./support/playground";

test.use({ serviceWorkers: "allow" });

const build = (page: Page) => page.locator("meta[name=build]").getAttribute("content");

async function untilKept(page: Page): Promise<void> {
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
}

test("after one visit the whole site works without its server", async ({ app, page, site }) => {
  await app.open("", "realizable");
  await untilKept(page);
  site.stop();

  await page.reload();
  await app.expectVerdict("realizable");
  await app.open("#/example/cell-no-bit", "unrealizable");
  await app.visit("Tutorial");
  await expect(app.region("Exercise").locator(".prose p").first()).toBeVisible();
  await app.visit("Reference");
  await expect(page.locator(".prose h2").first()).toBeVisible();
});

test("a new version is announced, and is what a reload gets, offline too", async ({ app, page, site }) => {
  await app.open("", "realizable");
  await untilKept(page);
  await app.append("// mine");
  const old = (await build(page)) ?? "";
  for (const name of ["index.html", "sw.js"]) {
    site.replaced.set(name, String(await site.read(name)).replaceAll(old, "next"));
  }
  await page.evaluate(async () => {
    await (await navigator.serviceWorker.ready).update();
  });
  await expect(app.notices).toContainText("A new version");
  site.stop();

  await Promise.all([page.waitForEvent("load"), app.press("Reload")]);
  await app.expectVerdict("realizable");
  expect(await build(page)).toBe("next");
  await expect(app.editor).toContainText("// mine");
});
