// Runs wasm-opt. Trunk can too, but on every build, and it takes a minute even when nothing has changed.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";

const WASM_OPT = "node_modules/binaryen/bin/wasm-opt";
const CACHE = "node_modules/.cache/wasm-opt";
const ALWAYS = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--strip-debug"];

/** Rewrites a wasm file in place. The last result for each file name is kept. */
export async function shrink(file: string, passes: string[]): Promise<void> {
  const flags = [...ALWAYS, ...passes];
  const folder = join(CACHE, basename(file));
  const kept = join(
    folder,
    createHash("sha256").update(flags.join()).update(readFileSync(file)).digest("hex"),
  );
  if (!existsSync(kept)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await promisify(execFile)(process.execPath, [WASM_OPT, ...flags, file, "-o", `${kept}.part`]);
    renameSync(`${kept}.part`, kept);
  }
  copyFileSync(kept, file);
}
