// Spells a textbook loop in Python for Numba, statement by statement, as its user would: `a[i, j]` in loops over ranges.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { cases } from "./yardstick/loops/cases.js";

export const PYTHON = process.env.NUMBA_PYTHON ?? process.env.PYTHON ?? "python3";

export const hasNumba = () => spawnSync(PYTHON, ["-c", "import numba"]).status === 0;

const OPERATORS = { "===": "==", "&&": "and", "||": "or" };
const FUNCTIONS = { min: "min", max: "max", round: "rounded" };
const indented = (lines) => lines.map((line) => `    ${line}`);

/** `singles` names the float32 arrays, whose elements JavaScript reads as doubles. */
function translate(kernel, singles) {
  const list = (nodes) => nodes.map(text).join(", ");

  function call({ expression: { expression: object, name }, arguments: args }) {
    if (object.text === "Math") return `${FUNCTIONS[name.text] ?? `math.${name.text}`}(${list(args)})`;
    if (name.text === "set") return `${text(object)}[${list(args.slice(0, -1))}] = ${text(args.at(-1))}`;
    return `${singles.includes(object.text) ? "np.float64" : ""}(${text(object)}[${list(args)}])`;
  }

  function text(node) {
    if (ts.isIdentifier(node)) return `${node.text}_`;
    if (ts.isNumericLiteral(node)) return node.text;
    if (ts.isCallExpression(node)) return call(node);
    if (ts.isParenthesizedExpression(node)) return `(${text(node.expression)})`;
    if (ts.isPrefixUnaryExpression(node)) return `-${text(node.operand)}`;
    if (ts.isPostfixUnaryExpression(node)) return `${text(node.operand)} += 1`;
    if (ts.isPropertyAccessExpression(node)) return `${text(node.expression)}.${node.name.text}`;
    if (ts.isElementAccessExpression(node)) return `${text(node.expression)}[${text(node.argumentExpression)}]`;
    if (ts.isConditionalExpression(node))
      return `(${text(node.whenTrue)} if ${text(node.condition)} else ${text(node.whenFalse)})`;
    const operator = node.operatorToken.getText();
    return `${text(node.left)} ${OPERATORS[operator] ?? operator} ${text(node.right)}`;
  }

  function lines(node) {
    if (ts.isBlock(node)) return node.statements.flatMap(lines);
    if (ts.isExpressionStatement(node)) return [text(node.expression)];
    if (ts.isIfStatement(node)) return [`if ${text(node.expression)}:`, ...indented(lines(node.thenStatement))];
    if (ts.isWhileStatement(node)) return [`while ${text(node.expression)}:`, ...indented(lines(node.statement))];
    const [{ name, initializer }] = (node.declarationList ?? node.initializer).declarations;
    if (ts.isArrayBindingPattern(name))
      return name.elements.map((it, n) => `${text(it.name)} = ${text(initializer)}[${n}]`);
    if (!ts.isForStatement(node)) return [`${text(name)} = ${text(initializer)}`];
    const ends = { "<": "", "<=": " + 1", ">=": " - 1, -1" }[node.condition.operatorToken.getText()];
    const head = `for ${text(name)} in range(${text(initializer)}, ${text(node.condition.right)}${ends}):`;
    return [head, ...indented(lines(node.statement))];
  }

  return [`def kernel(${list(kernel.parameters.map(({ name }) => name))}):`, ...indented(lines(kernel.body))];
}

/** Writes a script that reads and writes the files of a C twin, and prints the best of `rounds` calls. Gives its command. */
export function writeNumbaTwin(script, name, file, rounds) {
  const { sizes, args } = cases[name];
  const specs = Object.entries(args(sizes));
  const source = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
  const singles = specs.filter(([, { Storage }]) => Storage === Float32Array).map(([label]) => label);
  const layouts = specs.map(([, { Storage, shape = [], int }]) => [
    Storage?.name.replace("Array", "").toLowerCase() ?? (int === undefined ? "float64" : "int32"),
    shape,
  ]);
  writeFileSync(
    script,
    `import math, sys, time
import numpy as np
from numba import njit

@njit
def rounded(x):
    return math.floor(x + 0.5)

@njit(error_model="numpy")
${translate(source.statements.find(ts.isFunctionDeclaration), singles).join("\n")}

with open(sys.argv[1], "rb") as file:
    given = [file.read(int.from_bytes(file.read(8), "little")) for _ in range(${Object.keys(sizes).length + specs.length})]
sizes, given = given[:-${specs.length}], given[-${specs.length}:]
times = []
for _ in range(${rounds} + 1):
    arrays = [np.frombuffer(data, dtype).reshape(shape).copy() for data, (dtype, shape) in zip(given, ${JSON.stringify(layouts)})]
    values = [it if it.ndim else it.item() for it in arrays]
    start = time.perf_counter()
    kernel(*values)
    times.append(time.perf_counter() - start)
print(1000 * min(times))
with open(sys.argv[2], "wb") as file:
    file.write(b"".join(sizes + [it.tobytes() for it in arrays]))
`,
  );
  return { command: [PYTHON, script], repeatsItself: true };
}
