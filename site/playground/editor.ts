// Monaco, with a model for each file, and the types of the package and of what the generator has made.

import * as monaco from "monaco-editor";
import { pathOf } from "./project.js";

/** The declaration file of each entry, within node_modules. */
declare const PATHS: Record<string, string[]>;

self.MonacoEnvironment = {
  getWorker: (_, label) =>
    new Worker(new URL(`${["typescript", "json"].includes(label) ? label : "editor"}.worker.js`, import.meta.url)),
};

const { typescriptDefaults, ModuleKind, ModuleResolutionKind, ScriptTarget } = monaco.typescript;

typescriptDefaults.setCompilerOptions({
  strict: true,
  allowNonTsExtensions: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.ESNext,
  moduleResolution: ModuleResolutionKind.NodeJs,
  moduleDetection: 3,
  baseUrl: "file:///node_modules/",
  paths: {
    ...PATHS,
    zarrita: ["zarrita/dist/src/index.d.ts"],
    "@zarrita/storage": ["@zarrita/storage/dist/src/index.d.ts"],
  },
});
typescriptDefaults.setEagerModelSync(true);

export class Editor {
  private readonly view: monaco.editor.IStandaloneCodeEditor;
  private readonly models = new Map<string, monaco.editor.ITextModel>();
  private readonly installed: Readonly<Record<string, string>>;
  private readonly onChange: (name: string, text: string) => void;
  private readonly themes: MutationObserver;
  private known: string | undefined;

  constructor(parent: HTMLElement, installed: Editor["installed"], onChange: Editor["onChange"], onRun: () => void) {
    [this.installed, this.onChange] = [installed, onChange];
    const schema = JSON.parse(installed["/node_modules/rankwise/schema.json"]) as object;
    monaco.json.jsonDefaults.setDiagnosticsOptions({
      validate: true,
      allowComments: true,
      trailingCommas: "ignore",
      schemaRequest: "ignore",
      schemas: [{ uri: "file:///node_modules/rankwise/schema.json", fileMatch: ["*.json"], schema }],
    });
    this.know({});
    this.view = monaco.editor.create(parent, {
      model: null,
      automaticLayout: true,
      fixedOverflowWidgets: true,
      minimap: { enabled: false },
      scrollBeyondLastLine: false,
      scrollbar: { alwaysConsumeMouseWheel: false },
      wordWrap: "on",
      lineNumbersMinChars: 3,
      tabSize: 2,
      fontSize: 13,
      padding: { top: 8 },
    });
    this.view.addCommand(monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter, onRun);
    const follow = (): void =>
      monaco.editor.setTheme(document.documentElement.classList.contains("dark") ? "vs-dark" : "vs");
    (this.themes = new MutationObserver(follow)).observe(document.documentElement, { attributeFilter: ["class"] });
    follow();
  }

  /** Makes these the files. One whose text changes can be undone. */
  setFiles(files: Readonly<Record<string, string>>): void {
    for (const [name, model] of this.models) if (!(name in files) && this.models.delete(name)) model.dispose();
    for (const [name, text] of Object.entries(files)) {
      const known = this.models.get(name);
      if (known && known.getValue() !== text)
        known.pushEditOperations(null, [{ range: known.getFullModelRange(), text }], () => null);
      if (known) continue;
      const model = monaco.editor.createModel(text, undefined, monaco.Uri.file(pathOf(name)));
      model.onDidChangeContent(() => this.onChange(name, model.getValue()));
      this.models.set(name, model);
    }
  }

  show(name: string, line?: number): void {
    this.view.setModel(this.models.get(name)!);
    if (!line) return;
    this.view.setPosition({ lineNumber: line, column: 1 });
    this.view.revealLineInCenter(line);
    this.view.focus();
  }

  /** Gives it the generator's output, by path. */
  know(output: Readonly<Record<string, string>>): void {
    if (this.known === (this.known = JSON.stringify(output))) return;
    const all = Object.entries({ ...this.installed, ...output }).filter(([path]) => path.endsWith(".ts"));
    typescriptDefaults.setExtraLibs(all.map(([path, content]) => ({ filePath: `file://${path}`, content })));
  }

  dispose(): void {
    this.themes.disconnect();
    this.view.dispose();
    this.setFiles({});
  }
}

/** Monaco escapes the code. */
export async function highlight(target: HTMLElement, code: string): Promise<void> {
  target.innerHTML = await monaco.editor.colorize(code, "typescript", { tabSize: 2 });
}
