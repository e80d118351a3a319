// Prints expressions as JavaScript.

import type { Expression, Host, Operation, Variable } from "../../ir/nodes.js";
import { SMALL, type Operator } from "../../ir/operators.js";

export interface Spelling {
  readonly nameOf: (variable: Variable) => string;
  /** The name under which the file imports the runtime. */
  readonly runtime: string;
}

/** Text, and whether it can be an operand without parentheses. */
type Printed = readonly [text: string, isTight: boolean];

// prettier-ignore
const INFIX: Partial<Record<Operator, string>> = {
  add: "+", sub: "-", mul: "*", div: "/", rem: "%", and: "&", or: "|", xor: "^", shl: "<<", shr: ">>", ushr: ">>>",
  lt: "<", le: "<=", eq: "===", both: "&&", either: "||",
};

const isSum = (node: Expression): node is Operation =>
  node.kind === "operation" && (node.operator === "iadd" || node.operator === "isub");

/** A string must not end the script element that it may stand in. */
export const quoted = (text: string): string => JSON.stringify(text).replace(/<(?=[/!])/g, "\\x3c");

function printConstant(value: unknown): Printed {
  if (typeof value === "string") return [quoted(value), true];
  if (typeof value === "number")
    return [Object.is(value, -0) ? "-0" : String(value), !(value < 0 || Object.is(value, -0))];
  return [String(value), true];
}

export function createPrinter({ nameOf, runtime }: Spelling): (node: Expression) => string {
  const text = (node: Expression): string => print(node)[0];
  const list = (nodes: readonly Expression[]): string => nodes.map(text).join(", ");

  function tight(node: Expression): string {
    const [printed, isTight] = print(node);
    return isTight ? printed : `(${printed})`;
  }

  const object = (node: Expression): string => (node.kind === "constant" ? `(${text(node)})` : tight(node));
  const int = (node: Expression): string => (node.type === "int" ? tight(node) : `(${tight(node)} | 0)`);

  /** A sum of int32s is exact in doubles, so it needs to wrap only once. */
  function sum({ operator, operands: [a, b] }: Operation): string {
    return `${isSum(a!) ? sum(a) : int(a!)} ${operator === "iadd" ? "+" : "-"} ${int(b!)}`;
  }

  function operation(node: Operation): Printed {
    const { operator, operands } = node;
    const [a, b, c] = operands as [Expression, Expression, Expression];
    if (operator === "irem" && a.kind === "variable" && b.kind === "variable") {
      // An index is most often in range already, and a division is slow.
      return [`${int(a)} >>> 0 < ${int(b)} ? ${int(a)} : (${int(a)} % ${int(b)}) | 0`, false];
    }
    if (INFIX[operator]) return [`${tight(a)} ${INFIX[operator]} ${tight(b)}`, false];
    switch (operator) {
      case "iadd":
      case "isub":
        return [`(${sum(node)}) | 0`, false];
      case "irem":
        return [`(${int(a)} % ${int(b)}) | 0`, false];
      case "iushr":
        return [`(${tight(a)} >>> ${tight(b)}) | 0`, false];
      case "toInt32":
      case "index":
        return [`${tight(a)} | 0`, false];
      case "small":
        return [a.type === "any" ? `typeof ${tight(a)} === "number" ? ${tight(a)} | 0 : 0` : `${tight(a)} | 0`, false];
      case "isSmall":
        return a.type === "int"
          ? [`(${tight(a)} + ${SMALL}) >>> 0 < ${2 * SMALL}`, false]
          : [`${runtime}.$isSmall(${text(a)})`, true];
      case "inside": {
        // In this form V8 compares int32s, even after it has seen a negative index.
        const isBelow = `${tight(a)} >>> 0 < ${tight(b)}${b.kind === "constant" ? "" : " >>> 0"}`;
        return [a.type === "int" ? isBelow : `(${tight(a)} | 0) === ${tight(a)} && ${isBelow}`, false];
      }
      case "notBigint":
        return [`typeof ${tight(a)} === "bigint" ? NaN : ${tight(a)}`, false];
      case "neg":
        return [`-${tight(a)}`, false];
      case "toNumber":
        return a.type === "bool" ? [`${tight(a)} ? 1 : 0`, false] : [`Number(${text(a)})`, true];
      case "truthy":
        return [`!!${tight(a)}`, true];
      case "not":
        return [`!${tight(a)}`, true];
      case "select":
        return [`${tight(a)} ? ${tight(b)} : ${tight(c)}`, false];
      case "isInteger":
      case "isFinite":
        return [`Number.${operator}(${text(a)})`, true];
      default:
        return [`Math.${operator}(${list(operands)})`, true];
    }
  }

  function host({ action, names, operands, spreads = [] }: Host): Printed {
    const [a, b, c] = operands as [Expression, Expression, Expression];
    const spread = (it: Expression, n: number): string => (spreads.includes(n) ? `...${text(it)}` : text(it));
    const rest = (): string => operands.map(spread).slice(1).join(", ");
    const [name] = names;
    switch (action) {
      case "outer":
        return [names.join("."), true];
      case "setOuter":
        return [`${names.join(".")} = ${text(a)}`, false];
      case "callOuter":
        return [`${names.join(".")}(${operands.map(spread).join(", ")})`, true];
      case "runtime":
        // Each place gets a test of its own, so that the engine can keep a number unboxed there.
        if (name === "primitiveOf" && a.kind === "variable")
          return [`typeof ${text(a)} === "number" ? ${text(a)} : ${runtime}.$${name}(${list(operands)})`, false];
        return [`${runtime}.$${name}(${list(operands)})`, true];
      case "member":
        return [`${object(a)}.${name}`, true];
      case "setMember":
        return [`${object(a)}.${name} = ${text(b)}`, false];
      case "element":
        return [`${object(a)}[${text(b)}]`, true];
      case "setElement":
        return [`${object(a)}[${text(b)}] = ${text(c)}`, false];
      case "call":
        return [`${object(a)}(${rest()})`, true];
      case "method":
        return [`${object(a)}.${name}(${rest()})`, true];
      case "construct":
        return [`new ${object(a)}(${rest()})`, true];
      case "array":
        return [`[${list(operands)}]`, true];
      case "object":
        return [`({ ${names.map((key, n) => `${key}: ${text(operands[n]!)}`).join(", ")} })`, true];
      case "template": {
        const parts = names.map((part) => quoted(part).slice(1, -1).replace(/[`$]/g, "\\$&"));
        return [`\`${parts.reduce((all, part, n) => `${all}\${${text(operands[n - 1]!)}}${part}`)}\``, true];
      }
      case "proved":
        return print(a);
      case "all":
        return [operands.map(tight).join(" && "), false];
      case "operator":
        return [`${tight(a)} ${INFIX[name as Operator]} ${tight(b)}`, false];
      case "typeof":
        return [`typeof ${tight(a)}`, true];
      case "in":
        return [`${name ?? tight(a)} in ${tight(operands.at(-1)!)}`, false];
      case "instanceof":
      case "looseEquals":
        return [`${tight(a)} ${action === "looseEquals" ? "==" : action} ${tight(b)}`, false];
      case "overlaps":
        return [`${runtime}.$mayShare(${list(operands)})`, true];
    }
  }

  function print(node: Expression): Printed {
    switch (node.kind) {
      case "variable":
        return [nameOf(node), true];
      case "constant":
        return printConstant(node.value);
      case "operation":
        return operation(node);
      case "load":
        return [`${tight(node.buffer)}[${text(node.position)}]`, true];
      case "host":
        return host(node);
      case "ramp":
      case "fold":
      case "advance":
      case "window":
        throw new Error(`JavaScript has no ${node.kind}`);
    }
  }

  return text;
}
