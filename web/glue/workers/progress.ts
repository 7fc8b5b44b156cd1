import type { FromWorker } from "../messages";

const INTERVAL_MS = 100;
let lastReport = 0;

export function restartProgress(): void {
  lastReport = performance.now();
}

/** The engine calls this about every millisecond. */
export function reportProgress(states: number, moves: number): void {
  const now = performance.now();
  if (now - lastReport < INTERVAL_MS) return;
  lastReport = now;
  postMessage({ progress: [states, moves] } satisfies FromWorker);
}

export function now(): number {
  return performance.now();
}
