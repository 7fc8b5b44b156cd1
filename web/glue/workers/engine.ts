import start, { answer, takeNumbers } from "cellwright:engine";
import type { Answer, FromWorker, ToWorker } from "../messages";
import { restartProgress } from "./progress";

/** More than the engine accepts, so it still refuses a larger file, which is never read whole. */
const MOST_FILE_BYTES = 32 * 2 ** 20;

let started: ReturnType<typeof start> | undefined;

async function bytesOf(file: Blob | undefined): Promise<Uint8Array | undefined> {
  try {
    return new Uint8Array(file ? await file.slice(0, MOST_FILE_BYTES).arrayBuffer() : new ArrayBuffer(0));
  } catch {
    return undefined;
  }
}

async function respond(request: string, file: Blob | undefined): Promise<Answer | undefined> {
  const bytes = await bytesOf(file);
  if (!bytes)
    return { outcome: "refused", text: "it cannot be read; if it is a folder, open the files in it" };
  restartProgress();
  try {
    const began = performance.now();
    const text = answer(request, bytes);
    if (text === undefined) return undefined;
    return { outcome: "done", text, numbers: takeNumbers(), milliseconds: performance.now() - began };
  } catch (error) {
    if (typeof error === "string") return { outcome: "refused", text: error };
    throw error;
  }
}

onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    started = start({ module_or_path: data.module });
    return;
  }
  try {
    const memory = (await started)?.memory;
    const reply = await respond(data.request, data.file);
    if (reply) postMessage({ answer: reply, memory: memory?.buffer.byteLength ?? 0 } satisfies FromWorker);
    else postMessage({ beyond: true } satisfies FromWorker);
  } catch (error) {
    postMessage({ answer: { outcome: "crashed", text: String(error) }, memory: 0 } satisfies FromWorker);
  }
};
