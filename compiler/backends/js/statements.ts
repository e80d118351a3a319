// Prints statements as lines of JavaScript, each with the place in the source that it came from.

import { goesOn, op } from "../../ir/build.js";
import type { Block, Exit, Expression, For, Label, Site, Statement, Variable } from "../../ir/nodes.js";

export interface Line {
  readonly text: string;
  readonly site?: Site | undefined;
}

export interface Style {
  readonly text: (node: Expression) => string;
  readonly nameOf: (thing: Variable | Label) => string;
  /** Whether the variables of the outermost block are declared elsewhere. */
  readonly isPredeclared?: boolean;
  /** The earlier variable whose name some take. */
  readonly holders?: ReadonlyMap<Variable, Variable>;
  /** What a guard does when it fails. */
  readonly giveUp?: string;
  /** What goes before a `throw`. */
  readonly beforeThrow?: readonly string[];
}

export const indented = (lines: readonly Line[]): Line[] => lines.map((line) => ({ ...line, text: `  ${line.text}` }));

export const linesOf = (...texts: string[]): Line[] => texts.map((text) => ({ text }));

export const braced = (head: string, body: readonly Line[]): Line[] => [
  { text: `${head} {` },
  ...indented(body),
  { text: "}" },
];

export function printExit({ how, label, value }: Exit, text: Style["text"]): string {
  return `${[how, label, value && text(value)].filter(Boolean).join(" ")};`;
}

export function printBlock(block: Block, style: Style, outerSite?: Site): Line[] {
  const { text, nameOf } = style;
  const reused = new Set(block.map((it) => it.kind === "let" && style.holders?.get(it.variable)));
  const negated = (test: Expression): string =>
    text(test.kind === "operation" && test.operator === "not" ? test.operands[0]! : op("not", test));

  function headOf({ counter, start, end, step, isInclusive }: For): string {
    const name = nameOf(counter);
    const test = goesOn(counter, { end, step, isInclusive });
    const next =
      Math.abs(step) === 1 ? name + (step > 0 ? "++" : "--") : `${name} ${step > 0 ? "+=" : "-="} ${Math.abs(step)}`;
    return `for (let ${name} = ${text(start)}; ${text(test)}; ${next})`;
  }

  function print(it: Statement, site: Site | undefined): Line[] {
    const nested = (inner: Block): Line[] => printBlock(inner, { ...style, isPredeclared: false }, site);
    switch (it.kind) {
      case "let":
        if (style.isPredeclared || style.holders?.has(it.variable))
          return it.value ? linesOf(`${nameOf(it.variable)} = ${text(it.value)};`) : [];
        return linesOf(
          `${it.variable.isMutable || reused.has(it.variable) ? "let" : "const"} ${nameOf(it.variable)}${it.value ? ` = ${text(it.value)}` : ""};`,
        );
      case "assign": {
        const [old, added] = it.value.kind === "operation" && it.value.operator === "add" ? it.value.operands : [];
        return linesOf(`${nameOf(it.variable)} ${old === it.variable ? `+= ${text(added!)}` : `= ${text(it.value)}`};`);
      }
      case "store":
        return linesOf(
          `(${text(it.buffer)})[${text(it.position)}] = ${text(it.value)};`.replace(/^\(([\w$]+)\)/, "$1"),
        );
      case "perform":
        return linesOf(`${text(it.value)};`);
      case "check":
        return linesOf(`if (${negated(it.test)}) ${it.fault ? `throw (${text(it.fault)});` : style.giveUp}`);
      case "if":
        if (it.then.length === 0) return braced(`if (${negated(it.test)})`, nested(it.otherwise));
        return [
          ...braced(`if (${text(it.test)})`, nested(it.then)),
          ...(it.otherwise.length > 0 ? braced("else", nested(it.otherwise)) : []),
        ];
      case "for":
        return braced(headOf(it), nested(it.body));
      case "loop":
        return braced("for (;;)", nested(it.body));
      case "labelled":
        return braced(`${nameOf(it.label)}:`, nested(it.body));
      case "break":
        return linesOf(`break ${nameOf(it.label)};`);
      case "exit":
        return linesOf(...(it.how === "throw" ? (style.beforeThrow ?? []) : []), printExit(it, text));
    }
  }

  let site = outerSite;
  return block.flatMap((it) => {
    site = it.site ?? site;
    return print(it, site).map((line) => (line.site ? line : { ...line, site }));
  });
}
