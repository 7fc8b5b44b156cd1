import { type Build, full, lean } from "./builds";
import type { Answer, FromWorker, ToWorker } from "./messages";

/** A wasm memory never shrinks, so a worker that has grown past this is replaced. */
const BLOATED_BYTES = 200 * 2 ** 20;
/** A search that has reported this often is worth starting again on the fast build. */
const REPORTS_WHEN_SLOW = 4;

interface Pending {
  message: ToWorker;
  resolve: (answer: Answer) => void;
  onInterim: ((json: string) => void) | undefined;
}

interface Running {
  worker: Worker;
  build: Build;
  isReady: boolean;
  memory: number;
  /** Reports of progress on the current request. */
  reports: number;
}

/** One worker, which answers requests in order, and is started again whenever it is needed. */
export class Engine {
  private running: Running | undefined;
  /** The worker has been given the first of these, if it is ready. */
  private readonly queue: Pending[] = [];

  constructor(
    private readonly name: string,
    private readonly onProgress: (states: number, moves: number, bounds?: string) => void,
  ) {}

  ask(request: string, file?: ArrayBuffer, onInterim?: (json: string) => void): Promise<Answer> {
    return new Promise((resolve) => {
      this.queue.push({ message: { request, file }, resolve, onInterim });
      if (this.queue.length === 1) this.sendNext();
    });
  }

  /** Ends whatever is running or waiting. An idle worker is kept, unless a new one would be better. */
  stop(): void {
    if (this.running) {
      const isOutdone = this.running.build === lean && full.isCompiled;
      if (this.queue.length > 0 || isOutdone || this.running.memory > BLOATED_BYTES) this.restart();
    }
    for (const { resolve } of this.queue.splice(0)) resolve({ outcome: "stopped", text: "" });
  }

  /** Starts the worker ahead of its first request. */
  start(): void {
    if (!this.running) this.restart();
  }

  private restart(build = full.isCompiled ? full : lean): void {
    this.running?.worker.terminate();
    const worker = new Worker(build.workerPath, { name: this.name });
    const running = { worker, build, isReady: false, memory: 0, reports: 0 };
    this.running = running;
    const crash = (text: string) => {
      if (this.running === running) this.settle({ outcome: "crashed", text });
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (this.running === running) this.receive(running, data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message || "its script could not be loaded");
    };
    build.compile().then(
      (module) => {
        if (this.running !== running) return;
        worker.postMessage({ module } satisfies ToWorker);
        running.isReady = true;
        this.sendNext();
      },
      (error: unknown) => {
        crash(String(error));
      },
    );
  }

  private receive(running: Running, message: FromWorker): void {
    if ("answer" in message) {
      running.memory = message.memory;
      running.reports = 0;
      this.settle(message.answer);
    } else if ("interim" in message) {
      this.queue[0]?.onInterim?.(message.interim);
    } else if ("beyond" in message) {
      this.restart(full);
    } else {
      this.onProgress(...message.progress);
      if (running.build === full || ++running.reports < REPORTS_WHEN_SLOW) return;
      if (full.isCompiled) this.restart(full);
      else if (running.reports === REPORTS_WHEN_SLOW) full.prefetch();
    }
  }

  private sendNext(): void {
    const next = this.queue[0];
    if (!next) return;
    if (this.running?.isReady) this.running.worker.postMessage(next.message);
    else this.start();
  }

  private settle(answer: Answer): void {
    if (answer.outcome === "crashed") {
      this.running?.worker.terminate();
      this.running = undefined;
    }
    this.queue.shift()?.resolve(answer);
    this.sendNext();
  }
}
