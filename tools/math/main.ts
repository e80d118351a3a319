// Writes src/math/generated/, the loops of rankwise/math. With --check, it only compares; --explain says which have SIMD.
// They are the package's own: they work on any project's arrays, so `rankwise generate` leaves them out.

import { join } from "node:path";
import { dtypeModel } from "../../generator/classes/dtype-model.js";
import { nativeFiles } from "../../generator/kernels/natives.js";
import { assemble, type Draft } from "../../generator/output/assemble.js";
import { packageRoot } from "../../generator/package-files.js";
import { dtypes } from "../../src/runtime/dtype.js";
import { hashOf } from "../../src/runtime/native/cache.js";
import { writeOrCheck } from "../output.js";
import { compileLoops, IMPORTS } from "./compile.js";
import { functionsIn, operationsIn, type Instance } from "./formulas.js";
import { elementwiseLoops, foldLoops, JOINS, type Loop } from "./loops.js";

const [formulas, terms] = [operationsIn("formulas.ts", -1), operationsIn("terms.ts", 0)];
const others = functionsIn("loops.ts").map(([name, node]) => ({
  name,
  isCopied: !!node.typeParameters,
  loop: node.getText().slice(node.parameters.pos - node.getStart() - 1),
}));

const loopsOf = (it: Instance): [name: string, loop: Loop][] =>
  (it.result in JOINS ? foldLoops : elementwiseLoops)(it).map((loop, n) => [`${it.name}_${it.key}_${n}`, loop]);

const { kernels, units } = compileLoops(
  new Map([
    ...[...formulas.values(), ...terms.values()].flat().flatMap((it) => (it.isCompiled ? loopsOf(it) : [])),
    ...others.flatMap(({ name, loop, isCopied }) => (isCopied ? [] : [[name, loop] as const])),
  ]),
);

function tableOf(instances: readonly Instance[]): string {
  const entry = (it: Instance): string[] => loopsOf(it).map(([name, loop]) => kernels.get(name) ?? `{\nrun${loop},\n}`);
  return `{\n${instances.map((it) => `${it.key}: [${entry(it).join(", ")}],\n`).join("")}}`;
}

function draftOf(path: string, from: string, parts: readonly string[]): Draft {
  const body = parts.join("\n\n");
  const imports = IMPORTS("../kernels").filter((it) => body.includes(`${/\* as (\w+)/.exec(it)?.[1]}.`));
  return {
    path,
    source: `"../kernels/${from}"`,
    body: [...imports, body].join("\n\n"),
    imports: [
      { from: "../engine/kernel.ts", types: ["Folds", "Kernel", "Loops"] },
      { from: "../kernels/types.ts", types: ["Count", "Short"] },
      { from: "units.ts", values: unitNames },
    ],
  };
}

const copiesOf = (loop: Loop): string[] =>
  dtypes.map((it) => `${it}${loop.replaceAll(/\bStorage\b/g, dtypeModel(it).storage)},\n`);

const unitNames = units.map((_, n) => `UNIT_${n}`);

const drafts = [
  {
    path: "units.ts",
    source: '"../kernels"',
    body: units.map((it, n) => `export const ${unitNames[n]} = "${hashOf(it)}";`).join("\n"),
  },
  draftOf(
    "elementwise.ts",
    "formulas.ts",
    [...formulas].map(([name, all]) => `export const ${name}: Loops = ${tableOf(all)};`),
  ),
  draftOf(
    "folds.ts",
    "terms.ts",
    [...terms].map(([name, all]) => {
      const [{ result, parameters }] = all as [Instance];
      return `export const ${name}: Folds = {\njoin: "${JOINS[result]!.name}",\narity: ${parameters.length + Number(result === "First")},\nloops: ${tableOf(all)},\n};`;
    }),
  ),
  draftOf("loops.ts", "loops.ts", [
    ...others.map(({ name, loop, isCopied }) =>
      isCopied
        ? `export const ${name} = {\n${copiesOf(loop).join("")}};`
        : `export const ${name}: Kernel = ${kernels.get(name)};`,
    ),
  ]),
];

const files = new Map([...assemble(drafts, ".js"), ...nativeFiles("kernels/math.ts", '"../../kernels"', units)]);
writeOrCheck(join(packageRoot, "src/math/generated"), files);
