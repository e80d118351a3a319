// The IR as text, for --dump-ir and the tests of passes. It leaves out only sites, and test/compiler/parse.ts reads it back.

import { createNamer } from "./names.js";
import type { Block, Expression, Place, Region, Statement, Variable } from "./nodes.js";
import { blocksOf, operandsOf } from "./rewrite.js";

/** The properties of a node that its syntax does not show, as JSON. */
function marksOf(node: object, ...shown: string[]): string {
  const marks = Object.entries(node).filter(([key, value]) => value && !["kind", "site", ...shown].includes(key));
  return marks.length > 0 ? ` ${JSON.stringify(Object.fromEntries(marks))}` : "";
}

export function printRegion({ entry, body, results, memories, target, isFastMath }: Region): string {
  const nameOf = createNamer((name, count) => (count > 0 ? `${name}.${count}` : name));
  const declared = (it: Variable): string =>
    `${nameOf(it)}: ${it.type}${it.lanes ? ` x${it.lanes}` : ""}${it.format ? ` in ${it.format}` : ""}${it.role ? ` as ${it.role}` : ""}`;
  const place = ({ buffer, position, dtype, step, lanes }: Place): string =>
    `${dtype ?? "number"} ${text(buffer)}[${text(position)}${step ? ` by ${text(step)}` : ""}${lanes ? ` x${lanes}` : ""}]`;

  function text(node: Expression): string {
    switch (node.kind) {
      case "variable":
        return nameOf(node);
      case "constant":
        if (typeof node.value === "string") return JSON.stringify(node.value);
        return Object.is(node.value, -0) ? "-0" : String(node.value);
      case "operation":
        return `${node.operator}(${node.operands.map(text).join(", ")})`;
      case "load":
        return place(node);
      case "ramp":
        return `ramp(${text(node.start)}, ${node.step}, ${node.lanes})`;
      case "fold":
        return `fold(${node.operator}, ${text(node.vector)})`;
      case "advance":
        return `advance(${text(node.buffer)}, ${text(node.bytes)})${marksOf({ scale: node.scale })}`;
      case "window":
        return `window(${operandsOf(node).map(text).join(", ")})${marksOf({ slot: node.slot, isWritten: node.isWritten })}`;
      case "host": {
        const names = node.names.map((name) => `.${JSON.stringify(name)}`);
        const unusual = {
          ...node,
          type: node.type !== "any" && node.type,
          effect: node.effect !== "reads" && node.effect,
        };
        return `@${node.action}${names.join("")}(${node.operands.map(text).join(", ")})${marksOf(unusual, "action", "names", "operands")}`;
      }
    }
  }

  /** A statement without its blocks. */
  function headOf(it: Statement): string {
    switch (it.kind) {
      case "let":
        return `${it.variable.isMutable ? "let" : "const"} ${declared(it.variable)}${it.value ? ` = ${text(it.value)}` : ""}`;
      case "assign":
        return `${nameOf(it.variable)} = ${text(it.value)}`;
      case "store":
        return `${place(it)} = ${text(it.value)}`;
      case "perform":
        return text(it.value);
      case "check":
        return it.fault ? `check ${text(it.test)} else ${text(it.fault)}` : `guard ${text(it.test)}`;
      case "if":
        return `if ${text(it.test)}${marksOf(it, "test", "then", "otherwise")}`;
      case "for": {
        const range = `${text(it.start)} ${it.isInclusive ? "through" : "to"} ${text(it.end)} by ${it.step}`;
        return `for ${declared(it.counter)} from ${range}${marksOf(it, "counter", "start", "end", "step", "isInclusive", "body")}`;
      }
      case "loop":
        return `loop${marksOf(it, "body")}`;
      case "labelled":
        return `${it.isOutlined ? "function" : "block"} ${nameOf(it.label)}${marksOf(it.label, "name")}`;
      case "break":
        return `break ${nameOf(it.label)}`;
      case "exit":
        return ["exit", it.how, it.label, it.value && text(it.value)].filter(Boolean).join(" ");
    }
  }

  const lines: string[] = [];
  function print(block: Block, indent: string): void {
    for (const it of block) {
      lines.push(indent + headOf(it));
      blocksOf(it).forEach((inner, n) => {
        if (n > 0 && inner.length > 0) lines.push(`${indent}else`);
        print(inner, `${indent}  `);
      });
    }
  }

  const given =
    target.name === "javascript"
      ? []
      : [target.vectorBits, ...[target.noalias, target.unshared, target.parts, target.work].map(nameOf)];
  lines.push(["target", target.name, ...given].join(" ") + marksOf({ isFastMath }), "entry");
  print(entry, "  ");
  const named = (_: string, value: Variable): unknown => (value?.kind === "variable" ? `%${nameOf(value)}` : value);
  lines.push("memories", ...memories.map((it) => `  ${JSON.stringify(it, named)}`));
  lines.push("body");
  print(body, "  ");
  if (results.length > 0) lines.push("results", ...results.map((it) => `  ${text(it)}`));
  return lines.join("\n");
}
