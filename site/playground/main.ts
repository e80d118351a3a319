// The playground's page: its tabs and buttons.

import { button, element, press } from "../dom.js";
import { open } from "./dropped.js";
import { Editor } from "./editor.js";
import { hashOf, isRunnable, MAIN, type Project } from "./project.js";
import { Results } from "./results.js";
import { Runs } from "./runs.js";
import { Sandbox } from "./sandbox.js";
import { loadProject, saveProject, startProject } from "./storage.js";
import "./style.css";

const TYPING_PAUSE_MS = 500;

async function fetched(name: string): Promise<Response> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} could not be loaded`);
  return response;
}

const styles = element("link", { rel: "stylesheet", href: new URL("playground.css", import.meta.url).href });
const isStyled = new Promise((resolve) => (styles.onload = styles.onerror = resolve));
document.head.append(styles);
const runner = fetched("runner.js").then((it) => it.text());
const [installed] = await Promise.all([
  fetched("installed.json").then((it) => it.json() as Promise<Record<string, string>>),
  isStyled,
]);

export function mount(parent: HTMLElement): () => void {
  let project = startProject();
  let pause: number | undefined;
  const [files, life] = [new Map<string, Uint8Array>(), new AbortController()];
  const [tabs, code] = [element("div", { className: "bar tabs" }), element("div", { id: "editor" })];
  const [status, notice] = [
    element("span", { id: "status", role: "status" }),
    element("div", { id: "notice", role: "alert" }),
  ];
  const picker = element("input", {
    type: "file",
    multiple: true,
    hidden: true,
    accept: ".npy,.npz,.csv,.tsv,.txt",
    onchange: () => void add([...picker.files!]),
  });
  const results = new Results((name, line) => Object.hasOwn(project.files, name) && show(name, line));
  const actions = [
    button("Run", run),
    button("Stop", () => (clearTimeout(pause), runs.stop())),
    button("Share", () => void share()),
    button("Open a file", () => picker.click()),
    button("Reset", () => confirm("Replace your files with the first example?") && (start(startProject()), save())),
  ];
  parent.replaceChildren(
    element("div", { className: "bar actions" }, ...actions, status, picker),
    notice,
    element("div", { className: "halves" }, element("section", {}, tabs, code), results.root),
  );
  const editor = new Editor(code, installed, onEdit, run);
  const runs = new Runs({
    editor,
    results,
    sandbox: new Sandbox(parent, runner),
    files,
    setStatus: (text) => status.replaceChildren(text),
  });

  function run(): void {
    clearTimeout(pause);
    void runs.run(structuredClone(project));
  }

  function save(): void {
    saveProject(project).catch(() =>
      notice.replaceChildren("This browser does not keep your code. Use Share to get a link to it."),
    );
  }

  function onEdit(name: string, text: string): void {
    if (project.files[name] === text) return;
    project.files[name] = text;
    notice.replaceChildren();
    save();
    clearTimeout(pause);
    pause = window.setTimeout(run, TYPING_PAUSE_MS);
  }

  /** A file that can run becomes the one that does. */
  function show(name: string, line?: number): void {
    const names = Object.keys(project.files);
    const buttons = names.map((it) => button(it, () => show(it)));
    const close =
      name in startProject().files
        ? []
        : [button("Close this tab", () => (delete project.files[name], start({ ...project, entry: MAIN }), save()))];
    tabs.replaceChildren(...buttons, ...close);
    press(buttons, buttons[names.indexOf(name)]);
    editor.show(name, line);
    if (line || !isRunnable(name) || name === project.entry) return;
    project.entry = name;
    save();
    run();
  }

  function start(given: Project): void {
    editor.setFiles((project = given).files);
    show(project.entry);
    run();
  }

  async function share(): Promise<void> {
    const link = new URL(await hashOf(project), location.href).href;
    const field = element("input", { value: link, readOnly: true, ariaLabel: "The link" });
    notice.replaceChildren("This link holds your code, but no dropped file: ", field);
    field.select();
    // Where the browser refuses, the link is still there to copy.
    await navigator.clipboard?.writeText(link).then(
      () => notice.append(" It is copied."),
      () => undefined,
    );
  }

  async function add(given: readonly File[]): Promise<void> {
    notice.replaceChildren();
    for (const file of given) {
      try {
        const { bytes, tab, code: text } = await open(file);
        files.set(file.name, bytes);
        start({ files: { ...project.files, [tab]: project.files[tab] ?? text }, entry: tab });
        save();
      } catch (error) {
        notice.append(`${file.name}: ${(error as Error).message}. `);
      }
    }
    picker.value = "";
  }

  async function load(): Promise<void> {
    const [loaded, problem = ""] = await loadProject();
    if (life.signal.aborted) return;
    notice.replaceChildren(problem);
    start(loaded);
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void add([...event.dataTransfer.files]);
  }

  const { signal } = life;
  for (const type of ["dragover", "drop"] as const) document.addEventListener(type, onDrag, { capture: true, signal });
  addEventListener("hashchange", () => void load(), { signal });
  void load();
  return () => {
    life.abort();
    clearTimeout(pause);
    runs.stop(true);
    editor.dispose();
  };
}
