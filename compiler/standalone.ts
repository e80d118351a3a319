// Compiles a whole function, with a fixed signature, for callers that have checked everything: the library's own.
//
// Its parameters are typed arrays, and then numbers. One of the type `Count` is a small integer, and a `Short` is one from
// 0 to `MAX_SHORT`. Its indices are trusted, and so is that no store reaches what another iteration reads through another array.

import type { ts } from "ts-morph";
import { QUOTE_LENGTHS } from "../src/runtime/module-list.js";
import { declaredIn, definitionsIn } from "./analysis/effects.js";
import { printFunctions } from "./backends/c/module.js";
import { createPrinter } from "./backends/js/expressions.js";
import { braced, printBlock } from "./backends/js/statements.js";
import { signatureOf, type Signature } from "./backends/signature.js";
import { printModule } from "./backends/wasm/module.js";
import { pack } from "./backends/wasm/packing.js";
import { lower } from "./frontend/lower.js";
import { ANY_LINKS } from "./frontend/lowering.js";
import { bind, op, variable } from "./ir/build.js";
import { createNamer } from "./ir/names.js";
import { Refusal, type Expression, type Label, type Region, type Statement, type Variable } from "./ir/nodes.js";
import { isEngineFunction } from "./ir/operators.js";
import { nodesIn, substitute } from "./ir/rewrite.js";
import { forNative, NATIVE_BITS } from "./ir/target.js";
import { run, type Observer, type Stage } from "./pass-manager.js";
import { dropBoundsChecks } from "./passes/checks/drop-bounds-checks.js";
import { speculate } from "./passes/checks/speculate.js";
import { inlineExpressions } from "./passes/emit/inline-expressions.js";
import { stepPositions } from "./passes/emit/step-positions.js";
import { expandMath } from "./passes/vectors/expand-math.js";
import { CANONICAL, CHECKS, EXPAND, NATIVE, NUMBERS, REORDER, SCHEDULE, WEBASSEMBLY } from "./pipeline.js";

export interface Standalone {
  /** WebAssembly whose `run` gives nothing. */
  readonly bytes: Uint8Array;
  /** Gives a function of C with the same name, unless it calls the engine. */
  readonly sourceFor: ((isWide: boolean) => string) | undefined;
  readonly isVectorised: boolean;
}

const MAX_SHORT = 2 ** 14 - 1;

const UNCHECKED: Stage = { steps: [dropBoundsChecks], gives: ["machine"] };
const MATH: Stage = { steps: [expandMath], gives: ["machine"] };
const SCRIPT: Stage = { steps: [stepPositions, inlineExpressions], gives: ["javascript"] };

/** Gives the name of the parameter that a variable of the entry holds. */
function namesIn({ entry }: Region): (variable: Expression) => string | undefined {
  const definitions = definitionsIn(entry);
  return function nameOf(node: Expression): string | undefined {
    if (node.kind === "variable") return definitions.has(node) ? nameOf(definitions.get(node)!) : undefined;
    if (node.kind !== "host") return undefined;
    return node.action === "outer" ? node.names[0] : node.action === "proved" ? nameOf(node.operands[0]!) : undefined;
  };
}

/** The variable of each parameter that is a number. */
function numbersOf(region: Region, { parameters }: ts.FunctionDeclaration): Map<ts.ParameterDeclaration, Variable> {
  const [nameOf, numbers] = [namesIn(region), [...declaredIn(region.entry)].filter(({ type }) => type === "number")];
  return new Map(
    parameters
      .filter(({ type }) => !type!.getText().endsWith("Array"))
      .map((it) => [it, numbers.find((each) => nameOf(each) === it.name.getText()) ?? variable("unused", "number")]),
  );
}

function withIntegers(region: Region, source: ts.FunctionDeclaration): Region {
  const [head, integers]: [Statement[], Map<Variable, Variable>] = [[], new Map<Variable, Variable>()];
  const captured = declaredIn(region.entry);
  for (const [{ type }, it] of numbersOf(region, source)) {
    const value = { Count: op("small", it), Short: op("and", it, MAX_SHORT) }[type!.getText()];
    if (value && captured.has(it)) integers.set(it, bind(head, it.name, value));
  }
  return { ...region, body: [...head, ...substitute(region.body, integers)] };
}

/** Its arrays and inputs are in the order of the parameters. */
function signatureFor(region: Region, source: ts.FunctionDeclaration): Signature {
  const [nameOf, own, inputs] = [namesIn(region), signatureOf(region), [...numbersOf(region, source).values()]];
  const memories = source.parameters.flatMap(({ name }) =>
    region.memories.filter(({ object }) => nameOf(object) === name.getText()),
  );
  const isWhole = memories.length + inputs.length === source.parameters.length;
  if (!isWhole || own.inputs.some((it) => !inputs.includes(it)) || own.outputs.length + own.exits.length > 0)
    throw new Refusal(
      `${source.name!.text} must use all its arrays, capture nothing else, and give nothing`,
      undefined,
    );
  return { ...own, memories: new Map(memories.map((it) => [it, !!own.memories.get(it)])), inputs };
}

function lowered(checker: ts.TypeChecker, source: ts.FunctionDeclaration, observe?: Observer): Region {
  const { statements } = source.body!;
  const setting = { checker, root: statements[0]!, links: ANY_LINKS, isGeneral: false, called: undefined };
  return run([CANONICAL, EXPAND], lower(statements, setting).region, observe);
}

/** A method of TypeScript, without types. Its numbers must be integers, except those that it only stores. */
export function compileToScript(checker: ts.TypeChecker, source: ts.FunctionDeclaration, observe?: Observer): string {
  const region = run([SCRIPT], lowered(checker, source, observe), observe);
  const [parameterOf, localOf] = [namesIn(region), createNamer((name, count) => `${name}${count}`)];
  const own = declaredIn(region.entry);
  const nameOf = (it: Variable | Label): string =>
    own.has(it as Variable) ? (parameterOf(it as Variable) ?? it.name) : localOf(it);
  const print = createPrinter({ nameOf, runtime: "" });
  const text = (node: Expression): string => print(node) + (node.kind === "load" ? "!" : "");
  const head = `${source.name!.text}(${source.parameters.map(({ name }) => name.getText()).join(", ")})`;
  return braced(head, printBlock(region.body, { text, nameOf }))
    .map((line) => line.text)
    .join("\n");
}

export function compileStandalone(
  checker: ts.TypeChecker,
  source: ts.FunctionDeclaration,
  observe?: Observer,
): Standalone {
  const start = speculate(withIntegers(lowered(checker, source, observe), source), () => "float64");
  const shared = run([UNCHECKED, MATH, NUMBERS, CHECKS, REORDER, UNCHECKED], start, observe);

  const region = run([SCHEDULE, WEBASSEMBLY], shared, observe);
  const nodes = nodesIn(region.body);
  const callsEngine = nodes.some((it) => it.kind === "operation" && isEngineFunction(it.operator));
  function sourceFor(isWide: boolean): string {
    const native = run([SCHEDULE, NATIVE], forNative(shared, isWide ? 512 : NATIVE_BITS));
    return printFunctions(native, signatureFor(native, source), source.name!.text);
  }
  return {
    bytes: printModule(region, signatureFor(region, source), true).bytes,
    sourceFor: callsEngine ? undefined : sourceFor,
    isVectorised: nodes.some(({ lanes }) => lanes),
  };
}

/** gzip does better with shorter passages if they are left as they are. */
const MIN_QUOTE = 16;

/** Writes the text that src/runtime/module-list.ts describes and reads. */
export function moduleListOf(modules: readonly Uint8Array[]): string {
  const list: string[] = [];
  /** Where the list has each passage of the least length. */
  const starts = new Map<string, number[]>();
  function append(text: string): void {
    for (const char of text) {
      const start = list.push(char) - MIN_QUOTE;
      if (start < 0 || (start + 1) * QUOTE_LENGTHS > 36 ** 4) continue;
      const passage = list.slice(start).join("");
      starts.set(passage, [...(starts.get(passage) ?? []), start]);
    }
  }
  for (const text of modules.map(pack)) {
    if (list.length > 0) append(" ");
    for (let at = 0; at < text.length;) {
      const most = Math.min(QUOTE_LENGTHS - 1, text.length - at);
      let [from, longest] = [0, 1];
      for (const start of starts.get(text.slice(at, at + MIN_QUOTE)) ?? []) {
        let length = MIN_QUOTE;
        while (length < most && list[start + length] === text[at + length]) length++;
        if (length > longest) [from, longest] = [start, length];
      }
      append(longest > 1 ? `'${(from * QUOTE_LENGTHS + longest).toString(36).padStart(4, "0")}` : text[at]!);
      at += longest;
    }
  }
  return list.join("");
}
