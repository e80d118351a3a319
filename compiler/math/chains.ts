// Compiles a chain of elementwise calls, and the folds of its values, to one loop each. src/runtime/kernels/chains.ts runs them.
// It knows no types, so it makes the loops for float32 and for float64.

import { Project, ts } from "ts-morph";
import { HEADER } from "../backends/c/module.js";
import { unitOf } from "../backends/c/unit.js";
import { compileStandalone, moduleListOf } from "../standalone.js";
import { FORMULAS, MAPS, TYPES } from "./generated/formulas.js";
import { elementwiseLoop, reductionLoops, narrowed, type Catalogue, type Loop, type LoopInput } from "./loops.js";

/** An operand of the whole chain. One that may be an array is taken as one. */
export interface Leaf {
  readonly kind: "array" | "mask" | "number";
}

export interface Link {
  /** The name of a function of rankwise/math. */
  readonly operation: string;
  readonly operands: readonly (Link | Leaf)[];
}

export interface CallChain {
  readonly last: Link;
  /** The terms of the reduction that takes its values, and whether that may run down columns. */
  readonly terms: readonly string[];
  readonly hasAxis: boolean;
}

export interface CompiledChain {
  /** The body of the function that describes it to the runtime. */
  readonly text: string;
  /** Its file of C. */
  readonly native: string | undefined;
  /** Whether it has loops for the reduction. */
  readonly folds: boolean;
}

type Formula = Catalogue[string][number];

/** The runtime takes the first that fits. */
const DTYPES = ["float32", "float64"];

/** A fold holds its chain several times. One with more WebAssembly than this spends its time in the chain, and gains nothing. */
const MAX_BYTES = 26_000;

/** In place of the name of a file of C. */
const UNBUILT = "unbuilt";

/** What an operation does to floats, or else to booleans. */
export function formulaOf(operation: string): Formula | undefined {
  const all = Object.hasOwn(FORMULAS, operation) ? FORMULAS[operation]! : [];
  return all.find(({ key }) => key === "float64") ?? (operation.startsWith("logical") ? all[0] : undefined);
}

const givesMask = ({ operation }: Link): boolean => formulaOf(operation)!.result === "boolean";

export const partsOf = (part: Link | Leaf): (Link | Leaf)[] =>
  "kind" in part ? [part] : [part, ...part.operands.flatMap(partsOf)];

/** Arrays come before numbers. */
function leavesOf(last: Link): Leaf[] {
  const leaves = [...new Set(partsOf(last).filter((it) => "kind" in it))];
  return [...leaves.filter(({ kind }) => kind !== "number"), ...leaves.filter(({ kind }) => kind === "number")];
}

function patternOf(last: Link): string {
  const leaves = leavesOf(last);
  const own = (part: Link | Leaf): unknown =>
    "kind" in part ? leaves.indexOf(part) : [part.operation, ...part.operands.map(own)];
  return JSON.stringify(own(last));
}

function sourceOf(last: Link, key: string): LoopInput {
  const leaves = leavesOf(last);
  const nameOf = (leaf: Leaf): string => `${leaf.kind}${leaves.indexOf(leaf)}`;
  function valueOf(part: Link | Leaf, read: (run: string) => string): string {
    if ("kind" in part) return part.kind === "number" ? nameOf(part) : read(nameOf(part));
    const call = `${formulaOf(part.operation)!.name}(${part.operands.map((it) => valueOf(it, read)).join(", ")})`;
    return givesMask(part) ? call : narrowed(key, call);
  }
  const runs = leaves.filter(({ kind }) => kind !== "number");
  return {
    runs: Object.fromEntries(runs.map((it) => [nameOf(it), it.kind === "mask" ? "bool" : key])),
    numbers: leaves.slice(runs.length).map(nameOf),
    key,
    value: (read) => valueOf(last, read),
  };
}

/** The declarations of the formulas that some code calls, and of those that they call. */
function formulasFor(code: string): string[] {
  const all = new Map(Object.values({ ...FORMULAS, ...MAPS }).flatMap((each) => each.map((it) => [it.name, it.text])));
  const texts = new Set([code]);
  for (const text of texts)
    for (const [name] of text.matchAll(/(?<![.\w])\w+(?=\()/g)) texts.add(all.get(name) ?? code);
  return [...texts].slice(1);
}

let project: Project | undefined;

function opened(text: string): { checker: ts.TypeChecker; file: ts.SourceFile } {
  const compilerOptions = { strict: true, lib: ["lib.es5.d.ts", "lib.es2015.core.d.ts"], types: [] };
  project ??= new Project({ useInMemoryFileSystem: true, compilerOptions });
  const file = project.createSourceFile("chain.ts", `${text}\nexport {};`, { overwrite: true });
  return { checker: project.getTypeChecker().compilerObject, file: file.compilerNode };
}

function build(
  { last, terms, hasAxis }: CallChain,
  idOfNative: ((source: string) => string) | undefined,
): CompiledChain {
  const loops: Loop[] = [];
  /** Gives the expression for its kernel. */
  const add = (loop: Loop): string => `kernels[${loops.includes(loop) ? loops.indexOf(loop) : loops.push(loop) - 1}]`;
  let hasFolds = false;
  const steps = DTYPES.map((dtype) => {
    const [source, gives] = [sourceOf(last, dtype), givesMask(last) ? "bool" : dtype];
    const folds = terms.flatMap((name) => {
      const find = (wanted: string): Formula | undefined => MAPS[name]!.find(({ key }) => key === wanted);
      const term = gives === "bool" ? find(gives) : (find(gives) ?? find("float64"));
      return term
        ? `${name}: [${reductionLoops(source, term)
            .slice(0, hasAxis ? 2 : 1)
            .map(add)
            .join(", ")}]`
        : [];
    });
    hasFolds ||= folds.length > 0;
    const known = JSON.stringify({ dtype, takes: Object.values(source.runs), gives }).slice(1, -1);
    return `{ ${known}, kernel: ${add(elementwiseLoop(source, gives))}, folds: { ${folds.join(", ")} } }`;
  });

  const functions = loops.map((loop, n) => `function loop${n}${loop}`);
  const code = [...formulasFor(functions.join("\n")), ...functions].join("\n");
  const { checker, file } = opened(`${TYPES}\n${code}`);
  const compiled = file.statements
    .filter(ts.isFunctionDeclaration)
    .slice(-loops.length)
    .map((it) => compileStandalone(checker, it));
  const modules = compiled.map(({ bytes }) => bytes);
  if (hasFolds && modules.reduce((sum, { length }) => sum + length, 0) > MAX_BYTES)
    return build({ last, terms: [], hasAxis }, idOfNative);
  const callsEngine = compiled.some(({ sourceFor }) => !sourceFor);
  const native =
    idOfNative && !callsEngine
      ? unitOf(
          HEADER,
          compiled.map(({ sourceFor }) => sourceFor!(false)),
        )
      : undefined;
  const unit = JSON.stringify(native ? idOfNative!(native) : UNBUILT);
  const kernels = compiled.map((_, n) => {
    const more = [
      ...(callsEngine ? [] : [`unit: ${unit}`, `native: ${n}`]),
      ...(loops[n]!.includes("chains[") ? ["takesChains: true"] : []),
    ];
    return `{ ${[`run: loop${n}`, ...more, "binary", `place: ${n}`].join(", ")} },`;
  });
  const script = ts.transpile(code, { target: ts.ScriptTarget.ES2022, alwaysStrict: false }).trim();
  const text = [
    script,
    `const binary = "${moduleListOf(modules)}";`,
    "const kernels = [",
    ...kernels,
    "];",
    `return [${[patternOf(last), ...steps].join(", ")}];`,
  ];
  return { text: text.join("\n"), native, folds: hasFolds };
}

/** The same chains come again in other files, and each time that one is saved. */
const built = new Map<string, CompiledChain>();

export function compileChain(chain: CallChain, idOfNative: ((source: string) => string) | undefined): CompiledChain {
  const key = JSON.stringify([patternOf(chain.last), chain, !idOfNative]);
  if (!built.has(key)) built.set(key, build(chain, idOfNative));
  return built.get(key)!;
}
