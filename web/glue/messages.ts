// The envelopes around the JSON that web/protocol defines.

export type ToWorker = { module: WebAssembly.Module } | { request: string; file: ArrayBuffer | undefined };

export type FromWorker =
  | { progress: [states: number, moves: number, bounds: string | undefined] }
  /** JSON that comes ahead of the answer. */
  | { interim: string }
  | { answer: Answer; memory: number }
  /** The lean engine does not have what the request needs. */
  | { beyond: true };

export interface Answer {
  /** `text` is JSON when this is "done", and otherwise a sentence for the visitor. */
  outcome: "done" | "refused" | "stopped" | "crashed";
  text: string;
  /** Bulk data, which JSON would make the main thread parse. */
  numbers?: Int32Array;
  /** The time spent in the engine. */
  milliseconds?: number;
}
