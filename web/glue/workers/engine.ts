import start, { answer, takeNumbers } from "cellwright:engine";
import type { Answer, FromWorker, ToWorker } from "../messages";
import { restartProgress } from "./progress";

let started: ReturnType<typeof start> | undefined;

function respond(request: string, file = new ArrayBuffer(0)): Answer | undefined {
  restartProgress();
  try {
    const began = performance.now();
    const text = answer(request, new Uint8Array(file));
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
    const reply = respond(data.request, data.file);
    if (reply) postMessage({ answer: reply, memory: memory?.buffer.byteLength ?? 0 } satisfies FromWorker);
    else postMessage({ beyond: true } satisfies FromWorker);
  } catch (error) {
    postMessage({ answer: { outcome: "crashed", text: String(error) }, memory: 0 } satisfies FromWorker);
  }
};
