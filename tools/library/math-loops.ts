// Has the compiler turn loops into kernels, and collects their C.

import { join } from "node:path";
import { ts } from "ts-morph";
import { HEADER, headerOf } from "../../compiler/backends/c/module.js";
import { unitOf } from "../../compiler/backends/c/unit.js";
import type { Loop } from "../../compiler/math/loops.js";
import { compileStandalone } from "../../compiler/standalone.js";
import { slashed } from "../../plugin/files.js";
import { Project } from "../../plugin/typescript/project.js";
import { KERNELS } from "./formulas.js";

/**
 * Files of C, which are compiled side by side. The last has the matrix products, which alone gain from registers of 512 bits.
 */
export const UNITS = 5;

export const IMPORTS = (from: string): string[] => [
  `import * as formulas from "${from}/formulas.js";`,
  `import * as overflows from "${from}/overflows.js";`,
  `import * as maps from "${from}/maps.js";`,
  `import type { Count, Short } from "${from}/types.js";`,
];

export interface Compiled {
  readonly bytes: Uint8Array;
  /** The text of the members that its `Kernel` has besides the JavaScript and the WebAssembly. */
  readonly members: string;
}

/** Gives each loop compiled, and the files of C. */
export function compileLoops(loops: ReadonlyMap<string, Loop>): { kernels: Map<string, Compiled>; units: string[] } {
  const text = [...IMPORTS("."), ...[...loops].map(([name, loop]) => `function ${name}${loop}`)].join("\n");
  const { checker, file } = new Project().open(slashed(join(KERNELS, "all.ts")), text)!;
  const [kernels, sources] = [new Map<string, Compiled>(), Array.from({ length: UNITS }, (): string[] => [])];
  const wide: string[] = [];
  let count = 0;
  for (const declaration of file.statements.filter(ts.isFunctionDeclaration)) {
    const name = declaration.name!.text;
    const { bytes, sourceFor, isVectorised } = compileStandalone(checker, declaration);
    if (process.argv.includes("--explain")) console.log(`${name}: ${isVectorised ? "SIMD" : "no SIMD"}`);
    let native = "";
    if (sourceFor) {
      const isProduct = /^add\w*Product$/.test(name);
      const unit = isProduct ? UNITS - 1 : count++ % (UNITS - 1);
      native = `unit: UNIT_${unit},\nnative: ${sources[unit]!.push(sourceFor(false)) - 1},\n`;
      if (isProduct) wide.push(sourceFor(true));
    }
    const chains = declaration.parameters.some((it) => it.name.getText() === "chains") ? "takesChains: true,\n" : "";
    kernels.set(name, { bytes, members: native + chains });
  }
  const units = sources.map((it) => unitOf(HEADER, it));
  units.push(`#ifdef __AVX512F__\n${unitOf(headerOf("wide.h"), wide)}#else\n${units.pop()}#endif\n`);
  return { kernels, units };
}
