import { TINY } from "./support/models";
import { expect, test } from "./support/playground";

test("the example's table has a winner, and a cell opens its plan or refusal", async ({ app, page }) => {
  await app.open("#/bids");
  await app.press("Load the example");
  await expect(page.getByText(/^(\d+) of \1 bids done$/)).toBeVisible();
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
