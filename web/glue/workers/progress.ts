import type { FromWorker } from "../messages";

const INTERVAL_MS = 100;
let lastReport = 0;

export function restartProgress(): void {
  lastReport = performance.now();
}

/** The engine calls this about every millisecond. */
export function isReportDue(): boolean {
  return performance.now() - lastReport >= INTERVAL_MS;
}

export function reportProgress(states: number, moves: number, bounds: string | undefined): void {
  postMessage({ progress: [states, moves, bounds] } satisfies FromWorker);
  restartProgress();
}

export function reportInterim(interim: string): void {
  postMessage({ interim } satisfies FromWorker);
}

export function now(): number {
  return performance.now();
}
