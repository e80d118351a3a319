// Runs programs apart from the page: in workers, inside a frame that has no origin, no storage and no network.

import { element } from "../dom.js";
import type { Job, Module, Report } from "./messages.js";

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:";

/** The frame's own script. It is sent as text, and so uses nothing from outside. */
function relay(): void {
  const workers: Worker[] = [];
  onmessage = ({ data, ports: [port], source }: MessageEvent<{ parts: Blob[]; job: Job } | "stop">) => {
    if (source !== parent) return;
    if (data === "stop") return workers.splice(0).forEach((it) => it.terminate());
    const url = URL.createObjectURL(new Blob(data.parts, { type: "text/javascript" }));
    const worker = new Worker(url);
    // The console stops well before this, so only code that posts by itself gets here.
    let left = 3000;
    function fail(text: string): void {
      worker.terminate();
      worker.onmessage = null;
      port.postMessage({ kind: "text", level: "error", text } satisfies Report);
      port.postMessage({ kind: "done", hasFailed: true } satisfies Report);
    }
    worker.onmessage = (event) => {
      URL.revokeObjectURL(url);
      if (left-- > 0) port.postMessage(event.data);
      else fail("Stopped, since it sent too many messages.");
    };
    worker.onerror = (event) => fail(event.message);
    worker.postMessage(data.job);
    workers.push(worker);
  };
}

const linesIn = (text: string): number => text.split(/\r\n?|[\n\u2028\u2029]/).length;

export class Sandbox {
  private readonly frame = element("iframe", { hidden: true, title: "Sandbox" });
  private readonly runner: Promise<[script: Blob, lines: number]>;
  private ports: MessagePort[] = [];

  constructor(parent: HTMLElement, runner: Promise<string>) {
    this.frame.setAttribute("sandbox", "allow-scripts");
    this.frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>(${relay.toString()})()</script>`;
    const isLoaded = new Promise((resolve) => this.frame.addEventListener("load", resolve));
    this.runner = Promise.all([runner, isLoaded]).then(([text]) => [new Blob([text]), linesIn(text)]);
    parent.append(this.frame);
  }

  /** It settles when the program has reached its end, and never if it is stopped first. Timers may report later. */
  async run(
    modules: readonly Module[],
    rest: Omit<Job, "modules">,
    listen: (report: Report) => void,
  ): Promise<Report & { kind: "done" }> {
    const [{ port1, port2 }, { ports }] = [new MessageChannel(), this];
    const [runner, lines] = await this.runner;
    let next = lines + 2;
    const job: Job = {
      ...rest,
      modules: modules.map(({ code, ...it }) => ({ ...it, start: (next += linesIn(code) + 1) - linesIn(code) - 1 })),
    };
    const code = `\nvar bodies = [${modules.map((it) => `async (require, exports) => {\n${it.code}\n}`).join()}];`;
    return new Promise((resolve) => {
      if (ports !== this.ports) return;
      ports.push(port1);
      port1.onmessage = ({ data }: MessageEvent<Report | undefined>) =>
        data?.kind === "done" ? resolve(data) : data && listen(data);
      this.frame.contentWindow!.postMessage({ parts: [runner, new Blob([code])], job }, "*", [port2]);
    });
  }

  stop(): void {
    for (const it of this.ports) it.close();
    this.ports = [];
    this.frame.contentWindow?.postMessage("stop", "*");
  }
}
