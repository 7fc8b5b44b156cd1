// The engine's two builds. The lean one makes the first load small; the full one is fast and complete.
import fullUrl from "cellwright:full-engine.wasm";
import leanUrl from "cellwright:lean-engine.wasm";

/** A build is compiled once and shared by all workers, so that a new one starts at once. */
export class Build {
  isCompiled = false;
  private module: Promise<WebAssembly.Module> | undefined;

  constructor(
    private readonly url: string,
    readonly workerPath: string,
  ) {}

  compile(): Promise<WebAssembly.Module> {
    this.module ??= this.load().catch((error: unknown) => {
      this.module = undefined;
      throw error;
    });
    return this.module;
  }

  prefetch(): void {
    this.compile().catch(() => {
      // The request that needs it tries again, and reports the failure where the visitor can see it.
    });
  }

  private async load(): Promise<WebAssembly.Module> {
    const response = await fetch(new URL(this.url, import.meta.url));
    const module =
      response.headers.get("content-type") === "application/wasm"
        ? await WebAssembly.compileStreaming(response)
        : await WebAssembly.compile(await response.arrayBuffer());
    this.isCompiled = true;
    return module;
  }
}

export const lean = new Build(leanUrl, LEAN_WORKER_PATH);
export const full = new Build(fullUrl, FULL_WORKER_PATH);
