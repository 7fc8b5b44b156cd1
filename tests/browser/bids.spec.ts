import { anyOrder, jobShop, source, TINY } from "./support/models";
import { expect, Playground, test } from "./support/playground";
import { brokenStorage } from "./support/storage";

const KEPT = source("tests/browser/stored/bids-1.json");
const addRecipe = (app: Playground, name: string, content: string) =>
  app.upload(app.button("Add recipe files"), [{ name, content }]);

test("the example's table has a winner, and a cell opens its plan or refusal", async ({ app, page }) => {
  await app.open("#/bids");
  await app.press("Load the example");
  await expect(page.getByText(/^([1-9]\d*) of \1 bids done$/)).toBeVisible();
  const row = (name: string) => page.getByRole("row").filter({ hasText: name });
  await expect(row("recipe.cw").locator("[data-best=true]")).toHaveCount(1);

  const bid = row("recipe.cw").getByRole("button").first();
  await expect(bid).toContainText("45 cost");
  await bid.click();
  await expect(page.locator("[data-minimised=true] dd")).toHaveText("45");
  await page.goBack();
  await row("no-bit.cw")
    .getByRole("button", { name: /Cannot be made/ })
    .first()
    .click();
  await expect(app.region("Why not")).toContainText("suits");
});

test("a broken file spoils only its own cells, and the table downloads", async ({ app, page }) => {
  const facility = TINY.split("\n").slice(2).join("\n");
  await app.open("#/bids");
  await app.upload(app.button("Add task files"), [{ name: "tasks.cw", content: "task make  task polish" }]);
  for (const [index, content] of [facility, facility.replace("3", "2"), "resource {"].entries()) {
    await app.upload(app.button("Add a facility"), [{ name: "plant.cw", content }]);
    await expect(app.button(`Remove Facility ${index + 1}`)).toBeVisible();
  }
  await app.drop(app.region("Recipes").locator(".shelf"), [
    { name: "=two.cw", text: "recipe twice { make; make }  recipe shiny { polish }" },
    { name: "broken.cw", text: "recipe oops { make; " },
    { name: "binary.cw", text: "\0\0\0\u0001\u0002\0\0" },
  ]);
  await expect(page.getByText("12 of 12 bids done")).toBeVisible();
  const cells = (name: string) => page.getByRole("row").filter({ hasText: name }).getByRole("cell");
  await expect(cells(": twice")).toHaveText([
    /^Can be made6 cost2 steps$/,
    /Best bid4 cost/,
    /^Error.*plant\.cw:1/,
  ]);
  await expect(cells(": shiny")).toHaveText([/^Cannot be made.*polish/, /^Cannot be made/, /^Error/]);
  await expect(cells("broken.cw")).toHaveText([/^Error.*broken\.cw:1/, /^Error/, /^Error/]);
  await expect(cells("binary.cw")).toHaveText([/not plain text/, /^Error/, /^Error/]);

  expect((await app.download("CSV")).text).toContain("\r\n'=two.cw: twice,Facility 2,realizable,yes,4,2,");
  expect(JSON.parse((await app.download("JSON")).text)).toHaveProperty("cells.0.1.cost.worst_case", 4);

  await app.press("Remove Facility 2");
  await expect(cells(": twice")).toHaveText([/Best bid6 cost/, /^Error/]);
});

test("whatever loses a file can be undone, but no old Undo throws newer files away", async ({
  app,
  page,
}) => {
  await app.open("#/bids");
  await app.drop(app.region("Recipes").locator(".shelf"), [KEPT]);
  const price = page.getByRole("cell").first();
  await expect(price).toContainText("6 cost");
  await addRecipe(app, "twice.cw", "recipe once { make }");
  await expect(page.getByRole("row").filter({ hasText: "twice.cw" })).toContainText("3 cost");
  await app.press("Undo");
  for (const loss of ["Remove twice.cw", "Remove Kept sample", "Clear"]) {
    await expect(price).toContainText("6 cost");
    await app.press(loss);
    await expect(app.button(loss)).toBeHidden();
    await app.press("Undo");
  }

  await app.press("Clear");
  await expect(app.button("Undo")).toBeVisible();
  await addRecipe(app, "new.cw", "recipe once { make }");
  await expect(app.button("Remove new.cw")).toBeVisible();
  await expect(app.button("Undo")).toBeHidden();
});

test("the files survive a reload, and two tabs add to each other's", async ({ app, page, context, site }) => {
  await app.open("#/bids");
  const second = new Playground(await context.newPage(), site);
  await second.open("#/bids");
  await addRecipe(second, "a.cw", "recipe a { }");
  await expect(app.button("Remove a.cw")).toBeVisible();
  await second.visit("Examples");
  await addRecipe(app, "b.cw", "recipe b { }");
  await expect(page.getByText("Files saved")).toBeVisible();
  await second.visit("Bids");
  await expect(second.button("Remove b.cw")).toBeVisible();
  await addRecipe(second, "c.cw", "recipe c { }");
  await expect(second.button("Remove c.cw")).toBeVisible();

  await page.reload();
  await expect(app.region("Recipes").getByRole("listitem")).toHaveText(["a.cw", "b.cw", "c.cw"]);
});

test("stored files of format 1 still open, and those of a later format are left alone", async ({
  app,
  page,
}) => {
  const store = async (text: string) => {
    await page.evaluate((bids) => {
      localStorage.setItem("cellwright/bids", bids);
    }, text);
    await page.reload();
  };
  await app.open("#/bids");
  await store(KEPT.text);
  await expect(page.getByRole("cell")).toHaveText([/6 cost/, /not plain text/]);

  const later = KEPT.text.replace('"version": 1', '"version": 2');
  await store(later);
  await addRecipe(app, "new.cw", "recipe once { make }");
  await expect(app.button("Files not saved")).toBeVisible();
  expect(await page.evaluate(() => localStorage.getItem("cellwright/bids"))).toBe(later);
});

test("without storage a reload asks first, and the download brings the files back", async ({
  app,
  page,
  stranger,
}) => {
  await page.addInitScript(brokenStorage.off);
  await app.open("#/bids");
  await app.press("Load the example");
  await expect(app.notices).toContainText("full or switched off");
  expect(await app.isAskedBeforeReload()).toBe(true);
  const { name, text } = await app.download("Files not saved");

  await stranger.open("#/bids");
  await addRecipe(stranger, name, text);
  await expect(stranger.page.getByRole("columnheader")).toHaveText(["Recipe", "Robot cell", "Workshop"]);
});

/** Opens the Bids page on the recipe `make; make`, with a facility for each text. */
async function tender(app: Playground, facilities: string[]): Promise<void> {
  await app.open("#/bids");
  await app.upload(app.button("Add task files"), [{ name: "tasks.cw", content: "task make" }]);
  for (const [index, content] of facilities.entries()) {
    await app.upload(app.button("Add a facility"), [{ name: "plant.cw", content }]);
    await expect(app.button(`Remove Facility ${index + 1}`)).toBeVisible();
  }
  await addRecipe(app, "twice.cw", "recipe twice { make; make }");
}

const millAt = (cost: string) => `action cut { cost ${cost} }  resource mill { cut* }  map make { cut }`;

test("prices that differ in the last of many digits are told apart", async ({ app, page }) => {
  await tender(app, [millAt("1000.000000000000002"), millAt("1000.000000000000001")]);
  await expect(page.getByRole("cell")).toHaveText([
    "Can be made2000.000000000000004 cost2 steps",
    "Can be made★ Best bid2000.000000000000002 cost2 steps",
  ]);
  expect((await app.download("CSV")).text).toContain("Facility 2,realizable,yes,2000.000000000000002,2,");
  expect((await app.download("JSON")).text).toContain("2000.000000000000004");
});

test("a slow bid is shown at work, and makes way for the others", async ({ app, page }) => {
  const [sort, task, recipe, ...facility] = anyOrder(40).split("\n");
  await app.open("#/bids");
  await app.upload(app.button("Add task files"), [
    { name: "tasks.cw", content: `${sort ?? ""} ${task ?? ""}` },
  ]);
  await app.upload(app.button("Add a facility"), [{ name: "plant.cw", content: facility.join("\n") }]);
  await app.upload(app.button("Add recipe files"), [
    { name: "slow.cw", content: recipe ?? "" },
    { name: "quick.cw", content: "recipe one { make(j0) }" },
  ]);
  await expect(page.getByRole("cell")).toHaveText([/^Solving…[1-9][\d,]* states/, /1 cost/]);
  await app.press("Stop");
  await expect(page.getByRole("cell")).toHaveText(["Not solved", /1 cost/]);
  await app.press("Go on");
  await expect(page.getByRole("cell")).toHaveText([/^Solving/, /1 cost/]);
});

test("bids have a lead time where there are durations, and can be ranked by it", async ({ app, page }) => {
  await tender(app, [millAt("1  duration 9"), millAt("4  duration 2.5")]);
  await expect(page.getByRole("cell")).toHaveText([
    "Can be made★ Best bid2 cost18 lead time2 steps",
    "Can be made8 cost5 lead time2 steps",
  ]);
  await app.choose("Rank by", "Lead time");
  await expect(page.getByRole("cell")).toHaveText([/^Can be made2 cost/, /Best bid8 cost5 lead time/]);
  await app.press(/Best bid/);
  await expect(page.locator(".schedule-summary")).toContainText("Time 5");
});

/** Opens the Bids page, ranked by time, on a shop too large to prove and on a rival with this duration for each job. */
async function tenderShops(app: Playground, rivalsDuration: string): Promise<void> {
  const lines = jobShop(12).split("\n");
  const isFacilitys = (line: string) => /^(action|resource|map) /.test(line);
  const shop = lines.filter(isFacilitys).join("\n");
  await app.open("#/bids");
  for (const [index, duration] of ["t", rivalsDuration].entries()) {
    const content = shop.replaceAll("duration t", `duration ${duration}`);
    await app.upload(app.button("Add a facility"), [{ name: "plant.cw", content }]);
    await expect(app.button(`Remove Facility ${index + 1}`)).toBeVisible();
  }
  await addRecipe(app, "orders.cw", lines.filter((line) => !isFacilitys(line)).join("\n"));
  await app.choose("Rank by", "Lead time");
}

test("a bid that cannot win is not narrowed down", async ({ app, page }) => {
  await tenderShops(app, "0");
  await expect(page.getByRole("cell")).toHaveText([/≤ \d+ lead time/, /★ Best bid.* cost0 lead time/]);
  await expect(app.button("Stop")).toBeHidden();
});

test("a bid is only the best so far while a rival's is open, and Stop keeps both", async ({ app, page }) => {
  await tenderShops(app, "t");
  await expect(page.getByText("Proving the best bids…")).toBeVisible();
  await expect(page.getByRole("cell").first()).toContainText("Narrowing down…");
  await app.press("Stop");
  await expect(page.getByRole("cell")).toHaveText([/≤ \d+ lead time/, /≤ \d+ lead time/]);
  await expect(page.getByText("Best so far").first()).toBeVisible();
  expect((await app.download("CSV")).text).toContain(",realizable,best so far,144,");
  await expect(app.button("Go on")).toBeVisible();
});
