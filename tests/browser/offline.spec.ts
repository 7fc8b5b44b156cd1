import type { Page } from "@playwright/test";
import { expect, Playground, test } from "./support/playground";
import type { Site } from "./support/site";
import { brokenStorage } from "./support/storage";

test.use({ serviceWorkers: "allow" });

const build = (page: Page) => page.locator("meta[name=build]").getAttribute("content");

async function untilKept(page: Page): Promise<void> {
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
}

/** Serves the site as another version, and waits until the page's service worker is that version's. */
async function publish(page: Page, site: Site, version: string): Promise<void> {
  const old = /name="build" content="(\w+)"/.exec(String(await site.read("index.html")))?.[1] ?? "";
  for (const name of ["index.html", "sw.js"]) {
    site.replaced.set(name, String(await site.read(name)).replaceAll(old, version));
  }
  await page.evaluate(async () => {
    const announced = new Promise((resolve) => {
      navigator.serviceWorker.addEventListener("message", resolve);
    });
    await (await navigator.serviceWorker.ready).update();
    await announced;
  });
}

const keptVersions = async (page: Page) =>
  (await page.evaluate(() => caches.keys())).map((name) => name.split(" ").at(-1));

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
  await publish(page, site, "next");
  await expect(app.notices).toContainText("A new version");
  site.stop();

  await Promise.all([page.waitForEvent("load"), app.press("Reload")]);
  await app.expectVerdict("realizable");
  expect(await build(page)).toBe("next");
  await expect(app.editor).toContainText("// mine");
});

test("a new version's reload asks first where it would lose work", async ({ app, page, site }) => {
  await page.addInitScript(brokenStorage.full);
  await app.open("", "realizable");
  await untilKept(page);
  await app.append("// mine");
  await app.press("Dismiss");
  await publish(page, site, "next");
  await expect(app.notices).toContainText("a reload would lose your unsaved work");
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await Promise.all([asked, app.press("Reload")]);
  expect((await app.download("Download my work")).text).toContain("// mine");
});

test("a version is kept for as long as a tab runs it, and no longer", async ({
  app,
  page,
  context,
  site,
}) => {
  await app.open("", "realizable");
  await untilKept(page);
  const first = await build(page);
  for (const version of ["second", "third", "fourth"]) await publish(page, site, version);
  expect(await keptVersions(page)).toEqual([first, "fourth"]);

  const other = new Playground(await context.newPage(), site);
  await other.open("", "realizable");
  await page.close();
  await publish(other.page, site, "fifth");
  expect(await keptVersions(other.page)).toEqual(["fourth", "fifth"]);
});

test("the server gets the query string", async ({ app, page, site }) => {
  await app.open("", "realizable");
  await untilKept(page);
  const index = String(await site.read("index.html"));
  site.takenOver = ({ url = "" }, response) => {
    const query = new URL(url, site.url).search;
    response
      .writeHead(200, { "content-type": "text/html" })
      .end(index.replace("<html", `<html id="${query}"`));
  };
  await app.open("?course=7#/example/hinge", "realizable");
  await expect(page.locator("html")).toHaveAttribute("id", "?course=7");
});

test("the kept page is used when the server's stalls half way", async ({ app, page, site }) => {
  await app.open("", "realizable");
  await untilKept(page);
  site.takenOver = (_, response) => {
    response.writeHead(200, { "content-type": "text/html" }).write("<!doctype html><html>");
  };
  await page.reload();
  await app.expectVerdict("realizable");
});

for (const status of [200, 302, 404, 500]) {
  test(`another program on the port, which answers ${status}, has it to itself`, async ({
    app,
    page,
    site,
    faults,
  }) => {
    await app.open("", "realizable");
    await untilKept(page);
    site.takenOver = ({ url = "" }, response) => {
      const headers = { "content-type": "text/html", location: "login" };
      response.writeHead(url.endsWith("/") ? status : 200, headers).end("<h1>Another program</h1>");
    };
    await page.reload();
    await expect(page.getByRole("heading")).toHaveText("Another program");
    expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
    // The browser logs the status of a page that fails.
    expect(faults.splice(0).filter((fault) => !fault.includes(`status of ${status}`))).toEqual([]);
  });
}
