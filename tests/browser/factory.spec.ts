import { linkToCase } from "./support/models";
import { expect, test } from "./support/playground";

test("one click runs the animation to its end", async ({ app }) => {
  await app.open("#/example/hinge", "realizable");
  await app.choose("Speed", "8×");
  await app.press("Watch it run");
  await expect(app.position).toHaveText(/^([1-9]\d*) \/ \1$/);
  await expect(app.button("Play")).toBeVisible();
  await expect(app.page.locator(".callout.ending")).toBeVisible();
});

test("parts glide between stations, which never move", async ({ app, page }) => {
  await page.addInitScript(() => {
    // eslint-disable-next-line @typescript-eslint/unbound-method
    const { animate } = Element.prototype;
    Element.prototype.animate = function (frames, timing) {
      if (frames && "translate" in frames) document.body.dataset.glided = this.textContent;
      return animate.call(this, frames, timing);
    };
  });
  await app.open("#/example/cell", "realizable");
  await app.expectStep(0);
  const stations = page.locator("[data-station]");
  await expect(stations).toHaveCount(5);
  await expect(page.locator(".floor .legend")).toContainText("flow of parts");
  const places = () =>
    stations.evaluateAll((all) => all.map((one) => JSON.stringify(one.getBoundingClientRect())));
  const before = await places();

  const frame = page.locator("[data-station=fixture] [data-token=f]");
  for (let step = 1; !(await frame.isVisible()); step++) {
    await app.press("Step forward (→)");
    await app.expectStep(step);
    expect(await places()).toEqual(before);
  }
  await expect(page.locator("body")).toHaveAttribute("data-glided", /./);
  await expect(page.locator("[data-station=fixture] .doing")).toHaveText("in(f, fixture)");
  await expect(app.region("Parts")).toContainText("material steel");
  await expect(app.region("Facility facts").locator("ins", { hasText: "at(f, fixture)" })).toBeVisible();
  await expect(app.region("Facility facts").locator("del", { hasText: "at(f, handler)" })).toBeVisible();
});

test("the timeline shows joint steps, and the editors show where the programs stand", async ({
  app,
  page,
}) => {
  await app.open("#/example/cell", "realizable");
  await page.locator(".timeline .joint", { hasText: "rivet" }).click();
  await expect(page.locator("[data-station=arm] .doing")).toContainText("rivet");
  await expect(page.locator("[data-station=fixture] .doing")).toContainText("hold_in_place");
  await expect(page.locator(".at-recipe").first()).toContainText("rivet");

  await app.press("facility.cw");
  await expect(page.locator(".at-resource", { hasText: "rivet" })).toBeVisible();
  await app.press("mappings.cw");
  await expect(page.locator(".at-mapping", { hasText: "press_flat" })).toBeVisible();
});

test("keys and the slider move through the play, and watches follow", async ({ app, page }) => {
  await app.open("#/example/cell", "realizable");
  await app.expectStep(0);
  for (const [key, step] of [
    ["ArrowRight", 1],
    ["ArrowRight", 2],
    ["ArrowLeft", 1],
    ["Home", 0],
  ] as const) {
    await page.keyboard.press(key);
    await app.expectStep(step);
  }
  await page.keyboard.press("Space");
  await expect(app.button("Pause")).toBeVisible();
  await page.getByRole("slider", { name: "Step" }).fill("0");
  await expect(app.button("Play")).toBeVisible();

  for (const formula of ["loaded(f)", "loaded(nothing)"]) {
    await page.getByRole("textbox", { name: "Formula to watch" }).fill(formula);
    await page.keyboard.press("Enter");
  }
  const watches = app.region("Watches").getByRole("listitem");
  await expect(watches.first()).toContainText("false");
  await expect(watches.last().locator(".bad")).toContainText("nothing");
  await page.getByRole("slider", { name: "Step" }).fill("1");
  await expect(watches.first()).toContainText("true");
  await app.press("Stop watching loaded(nothing)");
  await expect(watches).toHaveCount(1);
});

test("the visitor can be the customer, with tags of their own", async ({ app, page }) => {
  await app.open("#/example/assembly", "realizable");
  await app.choose("Speed", "8×");
  await app.choose("Show", "Be the customer");
  const option = (text: string) => page.locator(".option", { hasText: text });
  await option("tube").getByRole("textbox").first().fill("RFID-7");
  await option("tube").getByRole("button").click();
  await expect(option("brass")).toBeVisible();
  await expect(page.locator("[data-station] [data-token=RFID-7]")).toBeVisible();
  await expect(app.region("Parts")).toContainText("RFID-7");

  await app.press("Take back");
  await expect(option("tube")).toBeVisible();
  await option("tube").getByRole("textbox").first().fill("gate");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("gate");
  await expect(option("tube")).toBeVisible();
});

test("the visitor can be the facility, and is beaten whichever way they try", async ({ app, page }) => {
  await app.open(linkToCase("commit-before-the-choice"), "unrealizable");
  await app.press("Try it yourself, as the facility");
  await app.choose("Speed", "8×");
  const asked = new Set<string | null>();
  for (const way of [0, 1]) {
    await expect(page.locator(".option")).toHaveCount(2);
    await page.locator(".option button").nth(way).click();
    await app.press("Hand the turn back");
    await expect(page.locator(".callout.ending")).toBeVisible();
    await expect(page.locator(".option")).toHaveCount(0);
    asked.add(await page.locator(".caption .call").textContent());
    await page.getByRole("slider", { name: "Step" }).fill("1");
    await app.press("Choose again from here");
  }
  expect(asked).toEqual(new Set(["b", "c"]));
});
