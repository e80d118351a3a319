// Runs a visitor's program, in a worker without an origin. The code of its modules follows this script, as `bodies`.

import type { Job, Remark } from "../messages.js";
import { mute, say, send, textOf } from "./console.js";
import { files, libraries } from "./libraries.js";

type Exports = Record<string, unknown>;
declare const bodies: ((require: (specifier: string) => unknown, exports: Exports) => Promise<void>)[];

/** A program is timed until it has run so often, or so long. */
const [MOST_RUNS, PATIENCE_MS] = [20, 1000];

const loaded = new Map<string, object>();

async function load(job: Job, path: string): Promise<object> {
  if (loaded.has(path)) return loaded.get(path)!;
  const at = job.modules.findIndex((it) => it.path === path);
  if (at < 0) {
    const library = libraries.get(path);
    if (!library)
      throw new Error(
        `The playground cannot import ${path}. It has your files, and ${[...libraries.keys()].join(", ")}.`,
      );
    return loaded.set(path, { __esModule: true, ...(await library()) }).get(path)!;
  }
  const [{ imports }, exports] = [job.modules[at], {}];
  loaded.set(path, exports);
  for (const it of Object.values(imports)) await load(job, it);
  await bodies[at]((specifier) => loaded.get(imports[specifier]), exports);
  return exports;
}

/** The innermost line of the visitor's own in a stack. */
function placeOf({ modules }: Job, error: unknown): Omit<Remark, "text"> {
  for (const [, number] of String((error as Error | undefined)?.stack).matchAll(/blob:\S*:(\d+):\d+/g)) {
    const { source, start = 0 } = modules.findLast((it) => it.start <= Number(number)) ?? {};
    const line = source?.lines[Number(number) - start];
    if (line) return { file: source.file, line };
  }
  return {};
}

async function show(job: Job): Promise<void> {
  const exports = (await load(job, job.modules[0].path)) as Exports;
  for (const [name, value] of Object.entries(exports)) {
    const { drawingOf, isView } = await import("./draw.js");
    const drawing = isView(value) && drawingOf(name, value, exports.default);
    if (drawing) send(drawing);
    else if (typeof value !== "function") say("log", () => `${name}: ${textOf(value)}`);
  }
}

/** The visitor's own files run anew each time. The first run also loads the libraries, and so counts only if it is long. */
async function time(job: Job): Promise<{ ms: number; runs: number }> {
  let [ms, runs] = [Infinity, 0];
  for (
    const end = performance.now() + PATIENCE_MS;
    runs < MOST_RUNS && performance.now() < end + (runs < 2 ? 2 * PATIENCE_MS : 0);
    runs++
  ) {
    for (const { path, source } of job.modules) if (source) loaded.delete(path);
    const start = performance.now();
    await load(job, job.modules[0].path);
    ms = Math.min(ms, performance.now() - start);
  }
  return { ms, runs };
}

async function run(job: Job): Promise<void> {
  const [file, fail] = [
    job.modules[0].source!.file,
    (error: unknown): void =>
      say("error", () => `Uncaught ${error instanceof Error ? String(error) : textOf(error)}`, placeOf(job, error)),
  ];
  const noted = new Set<number>();
  function note(line: number, text: string): void {
    if (!noted.has(line)) say("note", () => text, { file, line });
    noted.add(line);
  }
  Object.assign(globalThis, {
    $value: (line: number, value: unknown) =>
      value !== undefined && say("log", () => textOf("%O", value), { file, line }),
    $thrown: (line: number, error: unknown) => note(line, `As its comment says, it throws ${String(error)}`),
    $refused: (line: number) => note(line, "Left out, since its comment says that it does not compile"),
  });
  addEventListener("error", (event) => (event.preventDefault(), fail(event.error ?? event.message)));
  addEventListener("unhandledrejection", (event) => (event.preventDefault(), fail(event.reason)));
  Error.stackTraceLimit = 50;
  for (const [name, bytes] of job.files) files.set(name, bytes);
  if (job.isTimed) mute();
  try {
    send({ kind: "done", hasFailed: false, ...(job.isTimed ? await time(job) : (await show(job), {})) });
  } catch (error) {
    fail(error);
    send({ kind: "done", hasFailed: true });
  }
}

addEventListener("message", ({ data }: MessageEvent<Job>) => void run(data), { once: true });
