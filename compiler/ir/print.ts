// The IR as text, for --dump-ir and the snapshots of passes.

import { createNamer } from "./names.js";
import type { Block, Expression, Place, Region, Statement, Variable } from "./nodes.js";
import { blocksOf } from "./rewrite.js";

export function printRegion({ entry, body, results }: Region): string {
  const nameOf = createNamer((name, count) => (count > 0 ? `${name}.${count}` : name));
  const declared = (it: Variable): string =>
    `${nameOf(it)}: ${it.type}${it.lanes ? ` x${it.lanes}` : ""}${it.format ? ` in ${it.format}` : ""}`;
  const place = ({ buffer, position, dtype, step }: Place): string =>
    `${dtype ?? "number"} ${text(buffer)}[${text(position)}${step ? ` by ${text(step)}` : ""}]`;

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
        return node.step === 0 ? `broadcast(${text(node.start)})` : `ramp(${text(node.start)}, ${node.step})`;
      case "fold":
        return `fold(${node.operator}, ${text(node.vector)})`;
      case "advance":
        return `advance(${text(node.buffer)}, ${text(node.bytes)}${node.scale ? ` x ${node.scale}` : ""})`;
      case "window":
        return `window(${text(node.buffer)}, ${text(node.low)}, ${text(node.high)}${node.slot ? `, slot ${node.slot}` : ""})`;
      case "host":
        return `@${node.action}(${[...node.names.map((name) => JSON.stringify(name)), ...node.operands.map(text)].join(", ")})`;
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
        return `if ${it.isLikely ? "likely " : ""}${text(it.test)}`;
      case "for": {
        const range = `${text(it.start)} ${it.isInclusive ? "through" : "to"} ${text(it.end)} by ${it.step}`;
        return `for ${declared(it.counter)} from ${range}${it.copy ? ` (${it.copy})` : it.isParallel ? " (parallel)" : ""}`;
      }
      case "loop":
        return "loop";
      case "labelled":
        return `${it.isOutlined ? "function " : ""}${nameOf(it.label)}:`;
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

  lines.push("entry");
  print(entry, "  ");
  lines.push("body");
  print(body, "  ");
  if (results.length > 0) lines.push("results", ...results.map((it) => `  ${text(it)}`));
  return lines.join("\n");
}
