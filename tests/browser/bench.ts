// Prints a JSON line for each model named on the command line, then one with the page's own figures.
import { gzipSync } from "node:zlib";
import { type Browser, chromium, type Page } from "@playwright/test";
import { chromiumOptions } from "./support/browsers";
import { link, source } from "./support/models";
import { Site } from "./support/site";

const RUNS = 5;
/** A model that takes longer than this is not run again. */
const SLOW_MS = 2000;
const PATIENCE_MS = 300_000;

interface Measures {
  verdicts: number[];
  lastKey: number;
  tasks: { start: number; duration: number }[];
}

/** Runs in the page, before its own scripts. It is text because tsx would add helpers to a function. */
const OBSERVE = `
  const measures = (window.measures = { verdicts: [], lastKey: 0, tasks: [] });
  let shown;
  new MutationObserver(() => {
    const verdict = document.querySelector("[data-verdict]")?.dataset.verdict;
    if (verdict && verdict !== shown && verdict !== "working") measures.verdicts.push(performance.now());
    shown = verdict;
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["data-verdict"] });
  addEventListener("keydown", () => (measures.lastKey = performance.now()), true);
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) measures.tasks.push({ start: startTime, duration });
  }).observe({ type: "longtask" });`;

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? NaN;

async function afterVerdict(page: Page, count: number): Promise<Measures> {
  const read = () => page.evaluate<Measures>("window.measures");
  const deadline = Date.now() + PATIENCE_MS;
  while ((await read()).verdicts.length < count) {
    if (Date.now() > deadline) throw new Error("The page gave no verdict.");
    await page.waitForTimeout(100);
  }
  // What is drawn after the verdict belongs to the same work.
  await page.waitForTimeout(400);
  return read();
}

async function visit(browser: Browser, address: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  await page.addInitScript(OBSERVE);
  await page.goto(address);
  return page;
}

async function typeSpace(page: Page): Promise<void> {
  await page.locator(".cm-content").press("Space");
}

/** The median time in the engine, after a keystroke, and that of the first solve, which the lean engine begins. */
async function measureModel(browser: Browser, site: Site, file: string) {
  const page = await visit(browser, site.url + link({ files: [source(file)], tab: "verdict" }));
  const times: number[] = [];
  let verdict: string | null = null;
  while (times.length < RUNS && (times[1] ?? 0) < SLOW_MS) {
    if (times.length > 0) await typeSpace(page);
    await afterVerdict(page, times.length + 1);
    verdict = await page.locator("[data-verdict]").getAttribute("data-verdict");
    if (verdict === "error") break;
    times.push(Number(/([\d.]+) ms/.exec(await page.locator(".effort").innerText())?.[1]));
  }
  await page.close();
  return { file, verdict, worker_ms: median(times.slice(1)), first_ms: times[0] };
}

async function measurePage(browser: Browser, site: Site) {
  let firstLoad: string[] = [];
  const [opened, typed, tasks]: [number[], number[], number[]] = [[], [], []];
  for (let run = 0; run < RUNS; run++) {
    site.served.clear();
    const page = await visit(browser, site.url);
    opened.push((await afterVerdict(page, 1)).verdicts[0] ?? NaN);
    firstLoad = [...site.served];
    // The first key also fetches the full engine.
    await typeSpace(page);
    await afterVerdict(page, 2);
    await typeSpace(page);
    const { verdicts, lastKey, tasks: long } = await afterVerdict(page, 3);
    typed.push((verdicts[2] ?? NaN) - lastKey);
    tasks.push(
      Math.max(
        0,
        ...long.filter(({ start, duration }) => start + duration > lastKey).map(({ duration }) => duration),
      ),
    );
    await page.close();
  }
  const sizes = await Promise.all(firstLoad.map(async (name) => gzipSync(await site.read(name)).length));
  return {
    first_load_gzip_kb: Math.round(sizes.reduce((sum, size) => sum + size) / 1000),
    first_verdict_ms: Math.round(median(opened)),
    key_to_verdict_ms: Math.round(median(typed)),
    // The browser reports no task under 50 ms, so 0 means that there was none so long.
    longest_task_ms: median(tasks),
  };
}

const site = await Site.start();
const browser = await chromium.launch(chromiumOptions());
try {
  for (const file of process.argv.slice(2))
    console.log(JSON.stringify(await measureModel(browser, site, file)));
  console.log(JSON.stringify(await measurePage(browser, site)));
} finally {
  await browser.close();
  site.stop();
}
