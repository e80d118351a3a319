import type { Access, Counted, Expression, Repeat, Statement } from "./ir.js";

/** The statements directly inside a statement. */
function childrenOf(statement: Statement): readonly Statement[] {
  if (statement.kind === "if") return [...statement.yes, ...statement.no];
  return "body" in statement ? statement.body : [];
}

/** Every statement in `body`, at any depth, in source order. */
export function statementsIn(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => [statement, ...statementsIn(childrenOf(statement))]);
}

export function isLoop(statement: Statement): statement is Counted | Repeat {
  return statement.kind === "counted" || statement.kind === "repeat";
}

export function hasLoop(body: readonly Statement[]): boolean {
  return statementsIn(body).some(isLoop);
}

/** An expression and all its parts. It enters neither entries nor the indices of loads. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...(expression.kind === "operation" ? expression.operands.flatMap(partsOf) : [])];
}

/** The values that a statement itself computes, with their parts, leaving out indices and bounds. */
export function valuesOf(statement: Statement): Expression[] {
  const value = statement.kind === "if" ? statement.condition : "value" in statement ? statement.value : undefined;
  return value ? partsOf(value) : [];
}

/** The elements that a statement itself loads or stores. */
export function accessesOf(statement: Statement): Access[] {
  const loads = valuesOf(statement).flatMap((part) => (part.kind === "load" ? part.access : []));
  return statement.kind === "store" ? [...loads, statement.access] : loads;
}

/** Whether control can leave `body` other than at its end: by a return, or an exit from a block around it. */
export function escapes(body: readonly Statement[]): boolean {
  const all = statementsIn(body);
  const labels = new Set(all.flatMap((statement) => (statement.kind === "block" ? statement.label : [])));
  return all.some(
    (statement) => statement.kind === "return" || (statement.kind === "exit" && !labels.has(statement.label)),
  );
}

/** Whether control can reach the end of `body`. A block can always end, since one is made only where something exits it. */
export function completes(body: readonly Statement[]): boolean {
  return body.every((statement) =>
    statement.kind === "if"
      ? completes(statement.yes) || completes(statement.no)
      : !["exit", "return", "repeat"].includes(statement.kind),
  );
}
