// The loops of rankwise/math, and the compiler's copy of their formulas. They work on any project's arrays, so
// `rankwise generate` leaves them out.

import {
  checkedLoop,
  elementwiseLoop,
  reductionLoops,
  JOINS,
  type Instance,
  type Loop,
} from "../../compiler/math/loops.js";
import { moduleListOf } from "../../compiler/standalone.js";
import { dtypeModel } from "../../generator/classes/dtype-model.js";
import type { Draft } from "../../generator/output/assemble.js";
import { elementType } from "../../src/runtime/dtype-table.js";
import { dtypes } from "../../src/runtime/dtype.js";
import { hashOf } from "../../src/runtime/native/cache.js";
import { functionsIn, operationsIn, typesIn } from "./formulas.js";
import { compileLoops, IMPORTS, UNITS } from "./math-loops.js";
import { writeProducts } from "./output.js";

const [formulas, maps] = [operationsIn("formulas.ts", -1), operationsIn("maps.ts", 0)];
const others = functionsIn("loops.ts").map(([name, node]) => ({
  name,
  isCopied: !!node.typeParameters,
  loop: node.getText().slice(node.parameters.pos - node.getStart() - 1),
}));

/** See `Loops` in src/math/engine/kernel.ts. */
function elementwiseLoops({ name, key, parameters, result, isCompiled }: Instance): Loop[] {
  const dtypeOf = (type: string): string => (type === "boolean" ? "bool" : key);
  const counts = isCompiled && key !== "bool" && parameters.length > 1 ? [parameters.length, 1] : [parameters.length];
  return counts.map((count) => {
    const [names, numbers] = [[..."abc"].slice(0, count), [..."xyz"].slice(count, parameters.length)];
    const runs = Object.fromEntries(names.map((it, n) => [it, dtypeOf(parameters[n]!)]));
    return elementwiseLoop(
      { runs, numbers, key, value: (read) => `formulas.${name}(${[...names.map(read), ...numbers].join(", ")})` },
      dtypeOf(result),
    );
  });
}

const mapLoops = (it: Instance): Loop[] =>
  reductionLoops(
    { runs: { a: it.key }, numbers: [], key: it.key, value: (read) => read("a") },
    { ...it, name: `maps.${it.name}` },
  );

const BIGINTS: readonly string[] = dtypes.filter((it) => elementType(it) === "bigint");

function formulaFor(operation: string, key: string): Instance {
  const found = formulas.get(operation)!.find((it) => it.key === (key === "uint32" ? "int32" : key))!;
  return { ...found, name: `formulas.${found.name}` };
}

interface Checked {
  readonly operation: string;
  readonly loops: readonly { key: string; loop: Loop; name: string }[];
}

/** The loops that notice overflow, for each operation and key. See `Guard` in src/math/engine/guard.ts. */
const checkedLoops = (skipped?: RegExp): Checked[] =>
  [...operationsIn("overflows.ts", 0, skipped)].map(([operation, checks]) => {
    const loops = checks.map(
      (it) => [it.key, checkedLoop(formulaFor(operation, it.key), { ...it, name: `overflows.${it.name}` })] as const,
    );
    loops.push(
      ["int16", checkedLoop(formulaFor(operation, "int32"))],
      ...BIGINTS.map((key) => [key, checkedLoop({ ...formulaFor(operation, "bigint"), key })] as const),
    );
    return { operation, loops: loops.map(([key, loop]) => ({ key, loop, name: `${operation}_${key}_checked` })) };
  });

const loopsOf = (it: Instance): [name: string, loop: Loop][] =>
  (it.result in JOINS ? mapLoops : elementwiseLoops)(it).map((loop, n) => [`${it.name}_${it.key}_${n}`, loop]);

/** Gives the text of a `Kernel`. */
type KernelOf = (name: string, loop: Loop) => string;

function tableOf(instances: readonly Instance[], kernelOf: KernelOf): string {
  const entry = (it: Instance): string[] => loopsOf(it).map(([name, loop]) => kernelOf(name, loop));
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
      { from: "../engine/kernel.ts", types: ["Reducer", "Kernel", "Loops"] },
      { from: "../kernels/types.ts", types: ["Count", "Short"] },
      { from: "units.ts", values: Array.from({ length: UNITS }, (_, n) => `UNIT_${n}`) },
    ],
  };
}

const copiesOf = (loop: Loop): string[] =>
  dtypes.map((it) => `${it}${loop.replaceAll(/\bStorage\b/g, dtypeModel(it).storage)},\n`);

/** Of the operations of a file, those that a chain of floats may use. */
function catalogueOf(name: string, file: string, operations: ReadonlyMap<string, Instance[]>): string {
  const texts = new Map(functionsIn(file).map(([own, , it]) => [own, it.getText().replace(/^export /, "")]));
  const entries = [...operations].flatMap(([operation, all]) => {
    const usable = all
      .filter(({ key, isCompiled }) => isCompiled && /^(float|bool)/.test(key))
      .map((it) => `${JSON.stringify({ ...it, text: texts.get(it.name) })},\n`);
    return usable.length > 0 ? `${operation}: [\n${usable.join("")}],\n` : [];
  });
  return `export const ${name}: Catalogue = {\n${entries.join("")}};`;
}

export function writeMath(): void {
  const { kernels, units } = compileLoops(
    new Map([
      ...[...formulas.values(), ...maps.values()].flat().flatMap((it) => (it.isCompiled ? loopsOf(it) : [])),
      ...checkedLoops().flatMap(({ loops }) =>
        loops.filter(({ key }) => !BIGINTS.includes(key)).map(({ name, loop }) => [name, loop] as const),
      ),
      ...others.flatMap(({ name, loop, isCopied }) => (isCopied ? [] : [[name, loop] as const])),
    ]),
  );

  /** Declares an export, and before it the list of its kernels' modules. */
  function declared(own: string, type: string, valueOf: (kernelOf: KernelOf) => string): string {
    const modules: Uint8Array[] = [];
    const value = valueOf((name, loop) => {
      const it = kernels.get(name);
      const compiled = it ? `binary: ${own}Modules,\nplace: ${modules.push(it.bytes) - 1},\n${it.members}` : "";
      return `{\nrun${loop},\n${compiled}}`;
    });
    const list = modules.length > 0 ? `const ${own}Modules = "${moduleListOf(modules)}";\n\n` : "";
    return `${list}export const ${own}: ${type} = ${value};`;
  }

  const drafts = [
    {
      path: "units.ts",
      source: '"../kernels"',
      body: units.map((it, n) => `export const UNIT_${n} = "${hashOf(it)}";`).join("\n"),
    },
    draftOf(
      "elementwise.ts",
      "formulas.ts",
      [...formulas].map(([name, all]) => declared(name, "Loops", (kernelOf) => tableOf(all, kernelOf))),
    ),
    draftOf(
      "checked.ts",
      "overflows.ts",
      checkedLoops(/InLanes$/).map(({ operation, loops }) =>
        declared(operation, "Loops", (kernelOf) => {
          const entries = loops.map(({ key, name, loop }) => `${key}: [${kernelOf(name, loop)}],\n`);
          return `{\n${entries.join("")}}`;
        }),
      ),
    ),
    draftOf(
      "reducers.ts",
      "maps.ts",
      [...maps].map(([name, all]) => {
        const head = `name: "${name}",\njoin: "${JOINS[all[0]!.result]!.name}"`;
        return declared(name, "Reducer", (kernelOf) => `{\n${head},\nloops: ${tableOf(all, kernelOf)},\n}`);
      }),
    ),
    draftOf("loops.ts", "loops.ts", [
      ...others.map(({ name, loop, isCopied }) =>
        isCopied
          ? `export const ${name} = {\n${copiesOf(loop).join("")}};`
          : declared(name, "Kernel", (kernelOf) => kernelOf(name, loop)),
      ),
    ]),
  ];

  writeProducts("src/math", drafts, units);

  const catalogue = {
    path: "formulas.ts",
    source: '"../../../src/math/kernels"',
    body: [
      `export const TYPES = ${JSON.stringify(typesIn("types.ts"))};`,
      catalogueOf("FORMULAS", "formulas.ts", formulas),
      catalogueOf("MAPS", "maps.ts", maps),
    ].join("\n\n"),
    imports: [{ from: "../loops.ts", types: ["Catalogue"] }],
  };
  writeProducts("compiler/math", [catalogue]);
}
