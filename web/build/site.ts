// Turns the wasm builds in a staging folder into the whole site. Trunk runs it as its post-build hook.
// `cargo xtask` runs it with `--quick FOLDER`, where the full engine stands in for the lean one too.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build, type BuildOptions } from "esbuild";
import { gatherContent } from "./content";
import { shrink } from "./shrink";

const { quick } = parseArgs({ options: { quick: { type: "string" } } }).values;
const site = quick ?? process.env.TRUNK_STAGING_DIR ?? "";
if (!site) throw new Error("Run this through `cargo xtask dist`.");

if (quick) {
  for (const ending of [".js", "_bg.wasm"])
    cpSync(join(site, `full-engine${ending}`), join(site, `lean-engine${ending}`));
} else {
  await Promise.all([
    shrink(join(site, "cellwright-page_bg.wasm"), ["-Oz"]),
    shrink(join(site, "lean-engine_bg.wasm"), ["-Oz"]),
    shrink(join(site, "full-engine_bg.wasm"), []),
  ]);
}

const assets = join(site, "assets");
const staged = readdirSync(site).filter((name) => name !== "index.html");

const hash = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 10);

/** Bundles one entry point into assets/, and gives the paths of what it wrote, the entry's first. */
async function bundle(entry: string, options: BuildOptions = {}): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: assets,
    entryNames: "[name]-[hash]",
    bundle: true,
    minify: true,
    // wasm-bindgen lists a module once for each thing that it imports from it.
    logOverride: { "duplicate-object-key": "silent" },
    target: ["es2022", "chrome111", "firefox115", "safari16.4"],
    loader: { ".wasm": "file", ".svg": "dataurl" },
    ...options,
    alias: {
      "cellwright:glue": resolve("web/glue/index.ts"),
      "cellwright:progress": resolve("web/glue/workers/progress.ts"),
      "cellwright:page": join(site, "cellwright-page.js"),
      "cellwright:page.wasm": join(site, "cellwright-page_bg.wasm"),
      "cellwright:lean-engine.wasm": join(site, "lean-engine_bg.wasm"),
      "cellwright:full-engine.wasm": join(site, "full-engine_bg.wasm"),
      ...options.alias,
    },
    metafile: true,
  });
  return Object.entries(metafile.outputs)
    .sort(([, a], [, b]) => Number(b.entryPoint === entry) - Number(a.entryPoint === entry))
    .map(([path]) => relative(site, path).replaceAll("\\", "/"));
}

const content = gatherContent();
const contentPath = `assets/content-${hash(JSON.stringify([...content.files]))}`;
mkdirSync(join(site, contentPath), { recursive: true });
for (const [name, text] of content.files) writeFileSync(join(site, contentPath, name), text);

async function bundleWorker(engine: string): Promise<string | undefined> {
  const [path] = await bundle("web/glue/workers/engine.ts", {
    entryNames: `${engine}-[hash]`,
    alias: { "cellwright:engine": join(site, `${engine}.js`) },
    // The bindings name their own address only as a default, and a worker is always handed its module.
    define: { "import.meta.url": '""' },
  });
  return path;
}

const [theme] = await bundle("web/glue/theme.ts");
const [styles] = await bundle("static/styles/main.css");
const [main, ...others] = await bundle("web/glue/main.ts", {
  format: "esm",
  splitting: true,
  define: {
    LEAN_WORKER_PATH: JSON.stringify(await bundleWorker("lean-engine")),
    FULL_WORKER_PATH: JSON.stringify(await bundleWorker("full-engine")),
    CONTENT_PATH: JSON.stringify(contentPath),
    CATALOG: JSON.stringify(content.catalog),
  },
});
const icon = `assets/icon-${hash(readFileSync("static/icon.svg", "utf8"))}.svg`;
cpSync("static/icon.svg", join(site, icon));
for (const name of staged) rmSync(join(site, name), { recursive: true });

const files = readdirSync(assets, { recursive: true, encoding: "utf8" })
  .filter((name) => statSync(join(assets, name)).isFile())
  .map((name) => `assets/${name.replaceAll("\\", "/")}`)
  .sort();
const template = readFileSync(join(site, "index.html"), "utf8").replace(/ *<link data-trunk.*\r?\n/g, "");
const buildId = hash(template + files.join());
await bundle("web/glue/workers/offline.ts", {
  outdir: site,
  entryNames: "sw",
  define: { BUILD: JSON.stringify(buildId), SITE_FILES: JSON.stringify(files) },
});

const preloads = others
  .filter((path) => path.endsWith(".wasm") && !path.includes("full-engine"))
  .map((path) => `<link rel="preload" href="${path}" as="fetch" crossorigin>`);
const head = [
  `<meta name="build" content="${buildId}">`,
  `<link rel="icon" href="${icon}">`,
  `<script src="${theme}"></script>`,
  `<link rel="stylesheet" href="${styles}">`,
  `<script type="module" src="${main}"></script>`,
  ...preloads,
];
writeFileSync(
  join(site, "index.html"),
  template.replace(/\s*<\/head>/, `\n    ${head.join("\n    ")}\n  </head>`),
);
