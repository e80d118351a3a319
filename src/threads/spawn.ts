// Starts a worker, in Node or in a browser. Its program is a text, so that no bundler has to find a file.

import { nodeProcess } from "../runtime/native/node.js";
import { WORKER } from "./generated/worker.js";
import type { Notice } from "./task-queue.js";

interface AnyWorker {
  postMessage(notice: Notice): void;
  terminate(): unknown;
}

export interface Hand extends AnyWorker {
  /** Whether it is known to have ended. A thread that is busy gets no event of that. */
  hasEnded(): boolean;
}

interface NodeWorker extends AnyWorker {
  readonly performance?: { eventLoopUtilization?(): { idle: number; active: number } };
  on(event: "message" | "error" | "exit", listener: (detail: unknown) => void): void;
  unref(): void;
}

interface WebWorker extends AnyWorker {
  onmessage: () => void;
  onerror: (event: { message?: string; preventDefault(): void }) => void;
}

type Starter<Made> = new (url: URL | string, options?: object) => Made;

const nodeWorkers = (): { Worker: Starter<NodeWorker> } | undefined =>
  nodeProcess()?.getBuiltinModule("worker_threads") as { Worker: Starter<NodeWorker> } | undefined;

/** A worker runs little JavaScript. The usual limits would reserve many times the address space. */
const LIMITS = { codeRangeSizeMb: 16, maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 64 };

const handOf = (worker: AnyWorker, hasEnded: () => boolean): Hand => ({
  postMessage: (notice) => worker.postMessage(notice),
  terminate: () => worker.terminate(),
  hasEnded,
});

/** `onReady` is called once it listens, and `onEnd` if it fails or ends. It does not keep a process alive after that. */
export function spawn(onReady: () => void, onEnd: (reason: string) => void): Hand {
  const node = nodeWorkers();
  if (node) {
    // The loaders and flags of the program are of no use to it.
    const worker = new node.Worker(new URL(`data:text/javascript,${encodeURIComponent(WORKER)}`), {
      execArgv: [],
      env: {},
      resourceLimits: LIMITS,
    });
    // Node asks the thread itself for these times, and has none of one that has stopped.
    const hasTimes = (): boolean => {
      const { idle = 0, active = 0 } = worker.performance?.eventLoopUtilization?.() ?? {};
      return idle >= 0 && idle + active > 0;
    };
    let hadTimes = false;
    worker.on("message", () => (worker.unref(), (hadTimes = hasTimes()), onReady()));
    worker.on("error", (error) => onEnd(String(error)));
    worker.on("exit", () => onEnd("it was ended"));
    return handOf(worker, () => hadTimes && !hasTimes());
  }
  const url = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  const worker = new (globalThis as unknown as { Worker: Starter<WebWorker> }).Worker(url);
  worker.onmessage = () => (URL.revokeObjectURL(url), onReady());
  worker.onerror = (event) => {
    event.preventDefault();
    onEnd(event.message ?? "the page may not start a worker from a blob: URL");
  };
  // A browser ends a worker only with its page.
  return handOf(worker, () => false);
}

/** How many threads the machine runs at once. */
export function cores(): number {
  const os = nodeProcess()?.getBuiltinModule("os") as { availableParallelism(): number } | undefined;
  return (
    os?.availableParallelism() ??
    (globalThis as { navigator?: { hardwareConcurrency?: number } }).navigator?.hardwareConcurrency ??
    1
  );
}

/** Why no worker can help here. */
export function obstacle(): string | undefined {
  if (
    typeof SharedArrayBuffer === "undefined" ||
    (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated === false
  )
    return "there is no shared memory; a page must be cross-origin isolated";
  return nodeWorkers() || "Worker" in globalThis ? undefined : "there are no workers here";
}
