import { link, source } from "./support/models";
import { expect, test } from "./support/playground";

function linkToFaults(name: string, view: object = {}): string {
  return link({ files: [source(`tests/models/faults/${name}.cw`)], ...view });
}

const LESSON = link({ files: [source("examples/tutorial/16-faults/solution.cw")], tab: "factory" });

test("a yes says how many faults it is proved for, and folds each recovery away", async ({ app, page }) => {
  await app.open(linkToFaults("a-spare-machine", { tab: "verdict" }), "realizable");
  await expect(app.verdict).toContainText("proved for up to 1 fault");
  const recovery = page.locator(".recovery", { hasText: "breakdown(fast)" }).first();
  await expect(recovery.getByText("mill(slow)")).toBeHidden();
  await recovery.locator("summary").click();
  await expect(recovery.locator("li")).toHaveText(/mill\(slow\)/);
  await expect(recovery.locator("li")).toBeVisible();
  await recovery.getByRole("button", { name: /then stage/ }).click();
  await expect(page.locator(".stage:focus")).toContainText("mill(slow)");
});

test("a refusal's play shows the faults that beat the facility", async ({ app, page }) => {
  await app.open(linkToFaults("both-break-down", { tab: "verdict" }), "unrealizable");
  await expect(app.region("The losing play").locator(".happens")).toHaveText([/breakdown/, /breakdown/]);
  await app.press("Watch it fail");
  await expect(page.locator(".timeline .event")).toHaveCount(2);
  await expect(page.locator(".callout.failure")).toContainText("breakdown");
  await expect(app.region("Be the plant")).toHaveCount(0);
});

test("the visitor breaks a mill with a part in it, and a link holds that play", async ({
  app,
  page,
  stranger,
}) => {
  await app.open(LESSON, "realizable");
  await page.locator(".timeline .action", { hasText: "feed" }).first().click();
  const loaded = page.locator("[data-station]", { has: page.locator("[data-token=gear]") });
  const mill = await loaded.getAttribute("data-station");
  const plant = app.region("Be the plant");
  await expect(plant).toContainText("1 of 1 fault left");
  await plant.getByRole("button", { name: `breakdown(${String(mill)}) happens now` }).click();
  await expect(plant).toContainText("0 of 1 fault left");
  await expect(app.button("Pause")).toBeVisible();
  await expect(page.locator(".timeline .action", { hasText: "take_out" })).toHaveCount(1);
  await page.locator(".timeline .event").click();

  await stranger.open(await app.share(), "realizable");
  await expect(stranger.page.locator(".caption")).toContainText(`breakdown(${String(mill)}) happens`);
  await expect(stranger.page.locator("[data-struck=true]")).toHaveAttribute("data-station", String(mill));
  await stranger.press("Go to the end (End)");
  await expect(stranger.page.locator(".callout.ending")).toHaveText("The recipe is finished.");

  await plant.getByRole("button", { name: "Undo" }).click();
  await expect(page.locator(".timeline .event")).toHaveCount(0);
  await expect(plant).toContainText("1 of 1 fault left");
});

test("a part is dropped at its next chance, and picked up again", async ({ app, page }) => {
  await app.open(LESSON, "realizable");
  await app
    .region("Be the plant")
    .getByRole("button", { name: /feed\(shaft.* fails with slips at step/ })
    .click();
  await page.locator(".timeline .struck", { hasText: "feed: slips" }).click();
  await expect(page.locator("[data-struck=true]")).toHaveAttribute("data-station", "robot");
  await expect(app.region("Facility facts").locator("ins")).toContainText("dropped(shaft)");
  await expect(page.locator("[data-station] [data-token=shaft]")).toHaveCount(0);
  await app.press("Step forward (→)");
  await expect(page.locator("[data-station=operator] .doing")).toHaveText("pick_up(shaft)");

  await app.showTab("Arena");
  await expect(page.locator(".move.plants.played")).toContainText("slips");
  await expect(page.locator(".arena .legend")).toContainText("the plant chooses");
});

test("the visitor can be both the customer and the plant", async ({ app, page }) => {
  await app.open(linkToFaults("the-plant-picks-the-outcome", { tab: "factory" }), "realizable");
  await app.choose("Speed", "8×");
  await app.choose("Show", "Be the customer");
  await app.press("check");
  await expect(app.button("ship")).toBeVisible();
  await page.locator(".timeline .action", { hasText: "inspect: good" }).click();
  await app.press(/turns out bad/);
  await app.press("ship");
  await expect(page.locator(".timeline .action")).toHaveText(["inspect: bad", "polish", "pack"]);
});

test("a model without faults has no controls for them", async ({ app, page }) => {
  await app.open("#/example/hinge?tab=factory", "realizable");
  await app.expectStep(0);
  await expect(app.region("Be the plant")).toHaveCount(0);
  await expect(page.locator(".results")).not.toContainText(/fault|plant/i);
});

test("the chart shows the recovery from a stroke that fails", async ({ app, page }) => {
  await app.open("#/example/production-cell-with-faults?tab=schedule", "realizable");
  const time = page.locator(".schedule-summary strong");
  const undisturbed = await time.innerText();
  const plant = app.region("Be the plant");
  await plant.getByRole("button", { name: /stroke\(Blank#1\) fails with overload at time/ }).click();
  await expect(time).not.toHaveText(undisturbed);
  await app.showTab("Factory");
  await plant.getByRole("button", { name: /^At time/ }).click();
  await expect(page.locator(".caption")).toContainText("fails with overload");
  await expect(page.locator("[data-struck=true]")).toHaveAttribute("data-station", "press");
});
