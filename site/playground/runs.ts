// Builds a project, runs it, and then times it as compiled and as written.

import { Builds } from "./builds.js";
import type { Editor } from "./editor.js";
import type { Project } from "./project.js";
import type { Results } from "./results.js";
import type { Sandbox } from "./sandbox.js";

export interface Parts {
  readonly editor: Editor;
  readonly results: Results;
  readonly sandbox: Sandbox;
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly setStatus: (text: string) => void;
}

export class Runs {
  private readonly builds = new Builds();
  private readonly parts: Parts;
  private latest = 0;
  private isTiming = false;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  async run(project: Project): Promise<void> {
    const [{ editor, results, sandbox, files, setStatus }, number] = [this.parts, ++this.latest];
    sandbox.stop();
    setStatus("Compiling…");
    const built = await this.builds
      .build(project)
      .catch((error: Error) => ({ problems: [{ text: error.message }], explanation: [], generated: {} }));
    if (!built || number !== this.latest) return;
    results.reset(built);
    if (!("compiled" in built) || !built.compiled) return setStatus("Not run");
    editor.know(built.output);
    setStatus("Running…");
    const { hasFailed } = await sandbox.run(built.compiled, { files, isTimed: false }, (it) => results.add(it));
    if (!hasFailed && built.written) {
      setStatus("Timing…");
      this.isTiming = true;
      const times: number[] = [];
      for (const modules of [built.compiled, built.written]) {
        results.showTimes(...times);
        times.push(Number((await sandbox.run(modules, { files, isTimed: true }, () => undefined)).ms));
      }
      this.isTiming = false;
      if (times.every(Number.isFinite)) results.showTimes(...times);
      else results.hideTimes();
    }
    setStatus(hasFailed ? "Failed" : "Done");
  }

  stop(isFinal = false): void {
    this.latest++;
    this.builds.stop(isFinal);
    this.parts.sandbox.stop();
    if (this.isTiming) this.parts.results.hideTimes();
    this.isTiming = false;
    this.parts.setStatus("Stopped");
  }
}
