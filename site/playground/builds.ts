// Asks the builder's worker for one build at a time.

import type { Built } from "./messages.js";
import type { Project } from "./project.js";

export class Builds {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private asked = 0;
  private isBusy = false;

  /** There is no result if a later build was asked for before this one's turn. */
  build(project: Project): Promise<Built | undefined> {
    const number = ++this.asked;
    if (!this.worker)
      this.queue = this.answer(
        (this.worker = new Worker(new URL("builder.worker.js", import.meta.url), { type: "module" })),
      );
    const { worker } = this;
    const result = this.queue.then(() => {
      if (number !== this.asked) return undefined;
      worker.postMessage(project);
      return this.answer(worker);
    });
    this.queue = result;
    return result;
  }

  /** Ends a build that is under way, or with `isFinal`, also an idle worker. */
  stop(isFinal = false): void {
    this.asked++;
    if (!this.isBusy && !isFinal) return;
    this.worker?.terminate();
    [this.worker, this.isBusy] = [undefined, false];
  }

  private answer(worker: Worker): Promise<Built> {
    this.isBusy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Built>) => ((this.isBusy = false), resolve(data));
      worker.onerror = ({ message }) => (
        this.stop(true),
        reject(new Error(`The compiler could not run: ${message ?? "it did not load"}`))
      );
    });
  }
}
