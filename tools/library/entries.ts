// The kernels of an entry that has a kernels.ts, whose functions work in a `Workspace`.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { HEADER } from "../../compiler/backends/c/module.js";
import { unitOf } from "../../compiler/backends/c/unit.js";
import { compileStandalone, moduleListOf } from "../../compiler/standalone.js";
import { packageRoot } from "../../generator/package-files.js";
import { slashed } from "../../plugin/files.js";
import { Project } from "../../plugin/typescript/project.js";
import { hashOf } from "../../src/runtime/native/cache.js";
import { writeProducts } from "./output.js";

const project = new Project();

const isExported = (it: ts.Statement): it is ts.FunctionDeclaration =>
  ts.isFunctionDeclaration(it) && !!(ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Export);

export function writeEntry(entry: string): void {
  const path = slashed(join(packageRoot, "src", entry, "kernels.ts"));
  const { checker, file } = project.open(path, readFileSync(path, "utf8"))!;
  const [declarations, sources]: [ts.FunctionDeclaration[], string[]] = [file.statements.filter(isExported), []];
  const names = declarations.map(({ name }) => name!.text);
  const kernels = declarations.map((it, n) => {
    const { bytes, sourceFor, isVectorised } = compileStandalone(checker, it);
    if (process.argv.includes("--explain")) console.log(`${names[n]}: ${isVectorised ? "SIMD" : "no SIMD"}`);
    const takes = it.parameters.flatMap(({ type }) => /^(\w+)Array$/.exec(type!.getText())?.[1]?.toLowerCase() ?? []);
    const native = sourceFor ? `unit: UNIT,\nnative: ${sources.push(sourceFor(false)) - 1},\n` : "";
    return `export const ${names[n]}: WorkspaceKernel = {\nrun: ${names[n]}Source,\ntakes: ${JSON.stringify(takes)},\nbinary: "${moduleListOf([bytes])}",\nplace: 0,\n${native}};`;
  });
  const unit = unitOf(HEADER, sources);
  const body = [
    `import type { WorkspaceKernel } from "../../dynamic/engine/kernel.js";`,
    `import {\n${names.map((it) => `${it} as ${it}Source,\n`).join("")}} from "../kernels.js";`,
    `const UNIT = "${hashOf(unit)}";`,
    ...kernels,
  ].join("\n\n");
  writeProducts(`src/${entry}`, [{ path: "kernels.ts", source: '"../kernels.ts"', body }], [unit]);
}
