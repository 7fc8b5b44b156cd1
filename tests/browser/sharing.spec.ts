import { readFileSync } from "node:fs";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { link, linkToText, TINY } from "./support/models";
import { expect, test } from "./support/playground";

for (const [what, edit, form] of [
  ["an example", "", /^#\/example\/assembly\?/],
  ["a draft", "// mine", /^#\/m\/1\//],
] as const) {
  test(`a link to ${what} opens the same step of the same play in a fresh profile`, async ({
    app,
    page,
    stranger,
  }) => {
    await app.open("#/example/assembly", "realizable");
    if (edit) await app.append(edit);
    await app.choose("Objective", "Least cost per task");
    await app.expectVerdict("realizable");
    await app.choose("Show", "Be the customer");
    const option = page.locator(".option", { hasText: "tube" });
    await option.getByRole("textbox").first().fill("RFID-7");
    await option.getByRole("button").click();
    await expect(app.button("Take back")).toBeVisible();
    await app.press("Step back (←)");
    const address = await app.share();
    expect(address).toMatch(form);

    await stranger.open(address, "realizable");
    await expect(stranger.page.locator("[data-token=RFID-7]")).toBeVisible();
    await expect(stranger.position).toHaveText(await app.position.innerText());
    await expect(stranger.page.locator(".caption")).toHaveText(
      (await page.locator(".caption").textContent()) ?? "",
    );
    await expect(stranger.page.getByLabel("Objective").locator(":checked")).toHaveText("Least cost per task");
  });
}

test("an example that was not edited is shared by its address", async ({ app, page }) => {
  await app.open("#/example/cell", "realizable");
  await app.expectStep(0);
  expect(await app.share()).toBe("#/example/cell");
  await app.press("Step forward (→)");
  await app.choose("Objective", "Least cost");
  await app.expectVerdict("realizable");
  await app.showTab("Verdict");
  expect(await app.share()).toBe("#/example/cell?objective=cost&tab=verdict&step=1");

  await app.open("#/example/hinge?tab=nowhere", "realizable");
  await expect(app.notices).toContainText("only its files are open");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Hinge");
});

test("a new link has the published format, and is refused if its text has changed", async ({ app, page }) => {
  await app.open(linkToText(TINY), "realizable");
  const deflated = Buffer.from((await app.share()).slice("#/m/1/".length), "base64url");
  const json = inflateRawSync(deflated).toString();
  expect(JSON.parse(json)).toMatchObject({ files: [{ name: "model.cw", text: TINY }], tab: "factory" });

  // The checksum's block has a header of 5 bytes, and 23 of JSON.
  const changed = [deflated.subarray(0, 28), deflateRawSync(json.slice(23).replace("cost 3", "cost 8"))];
  await app.open(`#/m/1/${Buffer.concat(changed).toString("base64url")}`);
  await expect(page.getByRole("alert")).toContainText("damaged");
});

for (const sample of ["link-1.txt", "link-1-checksum.txt"]) {
  test(`the stored ${sample} still opens`, async ({ app }) => {
    await app.open(readFileSync(`tests/browser/stored/${sample}`, "utf8").trim(), "realizable");
    await app.expectStep(2);
    await expect(app.page.getByRole("heading", { level: 1 })).toHaveText("Kept sample");
    await expect(app.button("facility.cw")).toHaveAttribute("aria-pressed", "true");
    await expect(app.page.getByLabel("Recipe", { exact: true }).locator(":checked")).toHaveText("stream");
    await expect(app.page.locator("[data-station=mill] [data-token=A-17]")).toBeVisible();
    await expect(app.region("Watches").getByRole("listitem")).toContainText("true");
  });
}

test("back and forward move between examples, links and drafts", async ({ app, page }) => {
  await app.open("#/example/hinge", "realizable");
  await app.append("// mine");
  await page.goto(app.site.url + linkToText(TINY));
  await expect(app.editor).toContainText("recipe once");
  await page.goBack();
  await app.editor.press("ControlOrMeta+End");
  await expect(app.editor).toContainText("// mine");
  await page.goBack();
  await expect(page).toHaveURL(/#\/example\/hinge$/);
  await expect(page.getByRole("link", { name: "Open your draft" })).toBeVisible();
  await expect(app.button("Reset")).toBeHidden();
  await page.goForward();
  await expect(app.button("Reset")).toBeVisible();
});

test("a link that cannot be opened says why", async ({ app, page }) => {
  const whole = linkToText(TINY);
  const faults = [
    [whole.slice(0, -20), "cut short or damaged"],
    [whole.replace("#/m/1/", "#/m/2/"), "newer version"],
    [linkToText(" ".repeat(5_000_000)), "limit of 4 MB"],
    [link({ files: [] }), "holds no"],
    ["#/example/nothing", "no example called"],
    ["#/draft/123", "no such draft"],
  ] as const;
  for (const [address, reason] of faults) {
    await app.open(address);
    await expect(page.getByRole("alert")).toContainText(reason);
  }
});

test("a link whose view is out of range still opens its files", async ({ app }) => {
  const play = { customer: { choices: [{ option: 99 }], finish: false } };
  await app.open(linkToText(TINY, { file: 7, step: 4e9, recipe: "gone", play }), "realizable");
  await app.expectStep(0);
  await app.open(linkToText(TINY, { tab: 3 }), "realizable");
  await expect(app.notices).toContainText("only its files are open");
});

test("a long link gets a warning, and the files are offered instead", async ({ app, page }) => {
  await app.open(linkToText(TINY), "realizable");
  await app.press("Share");
  await expect(page.getByRole("dialog")).toContainText("Nothing is uploaded");
  await expect(page.getByRole("dialog")).not.toContainText("chat tools");

  await app.open("#/example/cell", "realizable");
  await app.append("// mine");
  await app.press("Share");
  await expect(page.getByRole("dialog")).toContainText("chat tools");
  const { text } = await app.download("Download the files as one");
  await app.open(linkToText(text), "realizable");
});

test("a model can be embedded in another page", async ({ app, page, site }) => {
  await app.open("#/example/hinge", "realizable");
  await app.press("Share");
  site.replaced.set("course.html", await page.getByRole("textbox", { name: "Embed in a page" }).inputValue());
  await page.route("**/favicon.ico", (route) => route.fulfill({ status: 204 }));
  await app.open("course.html");
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("[data-verdict]")).toHaveAttribute("data-verdict", "realizable");
  await expect(frame.getByRole("navigation", { name: "Site" })).toBeHidden();
  await expect(frame.getByRole("link", { name: "Open in Cellwright" })).toHaveAttribute(
    "href",
    "#/example/hinge",
  );
  await frame.getByRole("textbox", { name: "Model text" }).press("Enter");
  await expect(frame.getByRole("link", { name: "Open in Cellwright" })).toHaveAttribute("href", /^#\/m\/1\//);
  await frame.getByRole("button", { name: "Reset" }).click();
  await expect(frame.getByRole("link", { name: "Open in Cellwright" })).toHaveAttribute(
    "href",
    "#/example/hinge",
  );
  await expect(frame.getByRole("navigation", { name: "Site" })).toBeHidden();
});

test("markup in titles, file names, watches and tags stays text", async ({ app, page }) => {
  const markup = "<img src=x><b>&amp;";
  const files = [{ name: markup, text: readFileSync("examples/starter.cw", "utf8") }];
  const play = { customer: { choices: [{ option: 0, tags: [markup] }], finish: false } };
  await app.open(link({ title: markup, files, play, step: 2, watches: [markup] }), "realizable");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await expect(app.button(markup)).toBeVisible();
  await expect(page.locator(".token.part")).toHaveText([markup, markup]);
  await expect(app.region("Watches")).toContainText(markup);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  await app.append("?");
  await app.expectVerdict("error");
  await expect(app.region("Verdict")).toContainText(markup);
  await app.visit("Examples");
  await expect(app.region("Your drafts").getByRole("link")).toHaveText(markup);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("the page's policy runs no inline script", async ({ app, page, faults }) => {
  await app.open("", "realizable");
  await page.evaluate(() => {
    document.body.appendChild(document.createElement("script")).text = "document.title = 'ran'";
  });
  await expect.poll(() => faults.splice(0).join()).toContain("Content Security Policy");
  await expect(page).not.toHaveTitle("ran");
});
