// Has the compiler turn loops into kernels, and collects their C.

import { join } from "node:path";
import { ts } from "ts-morph";
import { HEADER } from "../../compiler/backends/c/module.js";
import { compileStandalone } from "../../compiler/standalone.js";
import { slashed } from "../../plugin/files.js";
import { Project } from "../../plugin/project.js";
import { KERNELS } from "./formulas.js";
import type { Loop } from "./loops.js";

/** Files of C, which are compiled side by side. A kernel is in the one that its number leaves as a remainder. */
const UNITS = 4;

export const IMPORTS = (from: string): string[] => [
  `import * as formulas from "${from}/formulas.js";`,
  `import * as terms from "${from}/terms.js";`,
  `import type { Count, Short } from "${from}/types.js";`,
];

function unitOf(sources: readonly string[], unit: number): string {
  const own = [...sources.keys()].filter((n) => n % UNITS === unit);
  const nameOf = (n: number): string => /static int (\w+)\(rw_call/.exec(sources[n]!)![1]!;
  const run = `// In place of \`apart\`, the first value is the number of a kernel.
RW_EXPORT int rankwise_run(rw_call *call) {
  static int (*const kernels[])(rw_call *) = {${own.map(nameOf).join(", ")}};
  int number = (int)call->values[0];
  call->values[0] = 1;
  return kernels[number / ${UNITS}](call);
}`;
  return `${[HEADER, ...own.map((n) => sources[n]), run].join("\n\n")}\n`;
}

/** Gives the text of each loop's `Kernel`, and the files of C. */
export function compileLoops(loops: ReadonlyMap<string, Loop>): { kernels: Map<string, string>; units: string[] } {
  const text = [...IMPORTS("."), ...[...loops].map(([name, loop]) => `function ${name}${loop}`)].join("\n");
  const { checker, file } = new Project().open(slashed(join(KERNELS, "all.ts")), text)!;
  const [kernels, sources]: [Map<string, string>, string[]] = [new Map<string, string>(), []];
  for (const declaration of file.statements.filter(ts.isFunctionDeclaration)) {
    const name = declaration.name!.text;
    const { binary, source, isVectorised } = compileStandalone(checker, declaration);
    if (process.argv.includes("--explain")) console.log(`${name}: ${isVectorised ? "SIMD" : "no SIMD"}`);
    const native = source ? `native: ${sources.push(source) - 1},\n` : "";
    kernels.set(name, `{\nrun${loops.get(name)},\nbinary: "${binary}",\n${native}}`);
  }
  return { kernels, units: Array.from({ length: UNITS }, (_, unit) => unitOf(sources, unit)) };
}
