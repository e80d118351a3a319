// Does to a project what `rankwise generate`, `tsc` and the plug-in would.

import { disk, Project as Program, ts } from "./host.js";
import { transform } from "../../../dist/compiler/transform.js";
import { BUDGET } from "../../../dist/plugin/budget.js";
import type { Built, Remark } from "../messages.js";
import { CONFIG, isRunnable, pathOf, type Project } from "../project.js";
import { withClaims } from "./claims.js";
import { generate } from "./generate.js";
import { link, type Source } from "./link.js";

const program = new Program({
  compilerOptions: {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts", "lib.webworker.d.ts"],
    types: [],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    skipLibCheck: true,
  },
});
program.addSourceFileAtPath("/src/playground.d.ts");

let [onDisk, opened] = [[] as string[], new Map<string, string>()];

function open(texts: Map<string, string>): void {
  for (const path of opened.keys()) if (!texts.has(path)) program.getSourceFile(path)?.forget();
  for (const [path, text] of texts)
    if (opened.get(path) !== text) program.createSourceFile(path, text, { overwrite: true });
  opened = texts;
}

const nameOf = (path: string): string => path.split("/").at(-1)!;

function remarkOf({ file, start = 0, messageText }: ts.Diagnostic): Remark {
  const line = file!.getLineAndCharacterOfPosition(start).line + 1;
  return { file: nameOf(file!.fileName), line, text: ts.flattenDiagnosticMessageText(messageText, "\n") };
}

function build({ files, entry }: Project): Built {
  for (const path of onDisk) disk.deleteSync(path);
  onDisk = Object.entries(files).map(([name, text]) => (disk.writeFileSync(pathOf(name), text), pathOf(name)));
  const own = new Map(
    Object.entries(files).flatMap(([name, text]) =>
      name === CONFIG ? [] : [[pathOf(name), name === entry ? withClaims(text) : text] as const],
    ),
  );
  const output = generate(
    Object.entries(files)
      .flatMap(([name, text]) => (isRunnable(name) ? text : []))
      .join(),
  );
  open(new Map([...output.files, ...own]));

  const sources = new Map<string, Source>(
    [...opened].map(([path, text]) => [path, own.has(path) ? { text, file: nameOf(path) } : { text }]),
  );
  const written = link(pathOf(entry), sources, output.kernels);
  const reached = written
    .filter(({ source }) => source)
    .map(({ path }) => program.getSourceFileOrThrow(path).compilerNode);
  const types = program.getProgram().compilerObject;
  const faults = reached.flatMap((it) => types.getSyntacticDiagnostics(it)).map(remarkOf);
  const known = { explanation: [], generated: {}, output: Object.fromEntries(output.files) };
  if (faults.length > 0) return { ...known, problems: faults };

  const problems = reached.flatMap((it) => types.getSemanticDiagnostics(it)).map(remarkOf);
  const [explanation, kernels] = [[...output.remarks], [...output.kernels.values()]];
  const generated = Object.fromEntries(
    [...output.kernels.keys()].map((path) => [path.slice(1), output.files.get(path)!]),
  );
  for (const file of reached.filter((it) => !kernels.includes(it.fileName))) {
    const name = nameOf(file.fileName);
    const {
      output: made,
      remarks,
      errors,
    } = transform(types.getTypeChecker(), file, {
      takesLists: !isRunnable(name),
      budget: BUDGET,
      isSideFile: false,
      specifierOf: ({ fileName }) => (own.has(fileName) ? `./${nameOf(fileName)}` : undefined),
    });
    explanation.push(...remarks.map(({ line, text }) => ({ file: name, line, text })));
    problems.push(...errors.map(({ line, text }) => ({ file: name, line, text })));
    if (made) sources.set(file.fileName, { text: (generated[name] = made.code), file: name, map: made.map });
  }
  const compiled = link(pathOf(entry), sources, new Map());
  return {
    ...known,
    problems,
    explanation,
    generated,
    compiled,
    ...(Object.keys(generated).length > 0 && { written }),
  };
}

onmessage = ({ data }: MessageEvent<Project>) => {
  try {
    postMessage(build(data));
  } catch (error) {
    postMessage({
      problems: [{ text: (error as Error).message }],
      explanation: [],
      generated: {},
      output: {},
    } satisfies Built);
  }
};
postMessage("ready");
