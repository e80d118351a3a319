/* global DECLARATIONS */
import * as monaco from "monaco-editor";
import { showResult } from "./result.js";
import start from "./start.txt";

const TIME_LIMIT_MS = 3000;
const TYPING_PAUSE_MS = 300;
const PACKAGE = "file:///rankwise/";

self.MonacoEnvironment = {
  getWorker: (_, label) => new Worker(label === "typescript" ? "ts.worker.js" : "editor.worker.js"),
};

const { typescriptDefaults, getTypeScriptWorker, ModuleKind, ModuleResolutionKind, ScriptTarget } = monaco.typescript;
const entries = {
  rankwise: "generated/index",
  "rankwise/math": "src/math/index",
  "rankwise/runtime/v1": "src/runtime/v1",
};
typescriptDefaults.setCompilerOptions({
  strict: true,
  allowNonTsExtensions: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.CommonJS,
  moduleResolution: ModuleResolutionKind.NodeJs,
  baseUrl: PACKAGE,
  paths: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, [`${path}.d.ts`]])),
});
typescriptDefaults.setExtraLibs(
  Object.entries(DECLARATIONS).map(([path, content]) => ({ filePath: PACKAGE + path, content })),
);

const model = monaco.editor.createModel(start, "typescript", monaco.Uri.parse("file:///main.ts"));
monaco.editor.create(document.querySelector("#editor"), {
  model,
  automaticLayout: true,
  fixedOverflowWidgets: true,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  wordWrap: "on",
  lineNumbersMinChars: 2,
});

let stop = () => {};

/** Runs the code in a worker of its own, which cannot reach the page, and is ended if it takes too long. */
async function run() {
  const version = model.getVersionId();
  const service = await (await getTypeScriptWorker())(model.uri);
  const { outputFiles } = await service.getEmitOutput(model.uri.toString());
  if (version !== model.getVersionId()) return;
  stop();
  const runner = JSON.stringify(new URL("runner.js", location.href).href);
  const script = `importScripts(${runner}); runModule(async (require, exports) => {\n${outputFiles[0].text}\n});`;
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(url);
  const finish = (result) => {
    stop();
    showResult(result);
  };
  const timer = setTimeout(() => finish({ error: `Stopped after ${TIME_LIMIT_MS / 1000} seconds.` }), TIME_LIMIT_MS);
  stop = () => {
    clearTimeout(timer);
    worker.terminate();
    URL.revokeObjectURL(url);
  };
  worker.onmessage = ({ data }) => finish(data);
  worker.onerror = (event) => {
    event.preventDefault();
    finish({ error: event.message });
  };
}

let pause;
model.onDidChangeContent(() => {
  clearTimeout(pause);
  pause = setTimeout(run, TYPING_PAUSE_MS);
});
// The language service starts in the background, and is not there at once.
(function begin() {
  run().catch(() => setTimeout(begin, TYPING_PAUSE_MS));
})();
