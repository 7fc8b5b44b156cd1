import { readFileSync } from "node:fs";
import { linkToText, TINY } from "./support/models";
import { expect, Playground, test } from "./support/playground";
import { brokenStorage } from "./support/storage";

test("a draft survives a reload, a link, its example and a lesson", async ({ app, page }) => {
  await app.open("#/example/cell", "realizable");
  await app.append("// mine");
  await expect(page.getByText("Draft saved")).toBeVisible();
  await page.reload();
  await expect(app.editor).toContainText("// mine");

  for (const address of [linkToText(TINY), "#/tutorial/facts"]) {
    await app.open(address);
    await app.append("// another");
    await expect(page.getByText("Draft saved")).toBeVisible();
  }
  await app.open("#/example/cell", "realizable");
  await app.editor.press("ControlOrMeta+End");
  await expect(app.editor).not.toContainText("// mine");
  await page.getByRole("link", { name: "Open your draft" }).click();
  await expect(app.editor).toContainText("// mine");
  await app.visit("Examples");
  await expect(app.region("Your drafts").getByRole("listitem")).toHaveCount(3);
});

test("two tabs on one draft do not overwrite each other", async ({ app, page, context, site }) => {
  await app.open(linkToText(TINY), "realizable");
  await app.append("// both");
  await expect(page).toHaveURL(/#\/draft\//);
  const second = new Playground(await context.newPage(), site);
  await second.page.goto(page.url());
  await second.append(" second");
  await second.expectVerdict("realizable");

  await page.bringToFront();
  await app.append(" first");
  await expect(app.notices).toContainText("Another tab");
  await page.reload();
  await second.page.reload();
  await expect(app.editor).toContainText("// both first");
  await expect(second.editor).toContainText("// both second");
});

test("reset and deleting a draft can be undone", async ({ app }) => {
  await app.open("#/new", "realizable");
  await app.append("// mine");
  await expect(app.editor).toContainText("// mine");
  await app.press("Reset");
  await expect(app.editor).not.toContainText("// mine");
  await app.press("Undo");
  await expect(app.editor).toContainText("// mine");

  await app.visit("Examples");
  await app.press(/^Delete the draft/);
  await expect(app.region("Your drafts").getByRole("link")).toHaveCount(0);
  await app.press("Undo");
  await app.region("Your drafts").getByRole("link").click();
  await expect(app.editor).toContainText("// mine");
});

for (const [how, breakStorage] of Object.entries(brokenStorage)) {
  test(`when storage is ${how} the page says so and goes on`, async ({ app, page }) => {
    await page.addInitScript(breakStorage);
    await app.open(linkToText(TINY), "realizable");
    await app.append("invariant false");
    await expect(app.notices).toContainText("full or switched off");
    await expect(page.getByText("Draft not saved")).toBeVisible();
    await app.expectVerdict("unrealizable");
    await page.goBack();
    await app.expectVerdict("realizable");
    await page.goForward();
    await expect(app.editor).toContainText("invariant false");
  });

  test(`when storage is ${how} a reload asks first, and the work can be downloaded`, async ({
    app,
    page,
  }) => {
    await page.addInitScript(breakStorage);
    await app.open(linkToText(TINY, { title: "Mill" }), "realizable");
    await app.press("Switch between light and dark");
    expect(await app.isAskedBeforeReload()).toBe(false);

    await app.append("// mine");
    await app.press("Dismiss");
    await app.visit("Examples");
    await expect(app.region("Your drafts")).toContainText("Not saved");
    expect(await app.isAskedBeforeReload()).toBe(true);
    const { name, text } = await app.download("Download my work");
    expect(name).toBe("Mill.cw");
    expect(text).toContain(`${TINY}// mine`);
  });
}

test("the first draft asks for storage that lasts, and a reload then asks nothing", async ({ app, page }) => {
  await page.addInitScript(() => {
    // The blank page that a test starts on has no storage manager.
    if (!isSecureContext) return;
    navigator.storage.persist = () => {
      document.body.dataset.asked = `${document.body.dataset.asked ?? ""}once`;
      return Promise.resolve(false);
    };
  });
  await app.open(linkToText(TINY), "realizable");
  await expect(page.locator("body")).not.toHaveAttribute("data-asked");
  await app.append("invariant ");
  await app.append("false");
  await app.expectVerdict("unrealizable");
  await expect(page.locator("body")).toHaveAttribute("data-asked", "once");
  expect(await app.isAskedBeforeReload()).toBe(false);
  await app.visit("Examples");
  await expect(app.region("Your drafts")).toContainText("Safari does after a week");
});

test("a draft of format 1 still opens, and one of a later format is left alone", async ({ app, page }) => {
  const kept = readFileSync("tests/browser/stored/draft-1.json", "utf8");
  const later = JSON.stringify({ ...(JSON.parse(kept) as object), version: 2 });
  await app.open("#/examples");
  await page.evaluate((drafts) => Object.keys(Object.assign(localStorage, drafts)), {
    "cellwright/draft/a1": kept,
    "cellwright/draft/b2": later,
  });
  await app.open("#/draft/a1", "realizable");
  await expect(app.editor).toContainText("// kept sample");
  await expect(page.getByLabel("Objective").locator(":checked")).toHaveText("Least cost");
  await app.press("Reset");
  await expect(page).toHaveURL(/#\/example\/hinge$/);

  await app.open("#/draft/b2");
  await expect(page.getByRole("alert")).toContainText("newer version");
  expect(await page.evaluate(() => localStorage.getItem("cellwright/draft/b2"))).toBe(later);
});
