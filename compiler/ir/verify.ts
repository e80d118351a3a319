// The rules that every pass must keep.

import type { Block, Expression, Label, Region, Statement, Variable } from "./nodes.js";
import { join, OPERATORS } from "./operators.js";
import { assignedBy, blocksOf, declaredBy, expressionsOf, nodesOf, statementsIn } from "./rewrite.js";
import { breaks, exits, readsElements, setsVariable, writesElements } from "./traits.js";

function demand(isTrue: boolean, fault: () => string): void {
  if (!isTrue) throw new Error(`invalid IR: ${fault()}`);
}

/** Throws if a region breaks a rule of scope or of type. */
export function verify({ entry, body, results, target, memories }: Region): void {
  const [declared, statements] = [new Set<Variable>(), new Set<Statement>()];
  const visible = new Set<Variable | Label>([
    ...(target.name === "javascript" ? [] : [target.noalias, target.unshared, target.parts, target.work]),
    ...memories.flatMap(({ blocks }) => blocks?.rows ?? []),
  ]);

  function checkExpression(root: Expression): void {
    for (const node of nodesOf(root)) {
      if (node.kind === "variable") demand(visible.has(node), () => `${node.name} is read outside its scope`);
      if (readsElements(node)) demand(node.buffer.type === "buffer", () => "a load is not from a buffer");
      if (node.kind === "ramp") demand(node.step === 0 || node.type === "int", () => "a ramp is not of ints");
      if (node.kind !== "operation") continue;
      const type = OPERATORS[node.operator].type(node.operands.map((operand) => operand.type));
      demand(node.type === type, () => `${node.operator} has the type ${node.type}, not ${type}`);
      demand(
        node.operands.every((it) => it.lanes === node.lanes),
        () => `${node.operator} mixes vectors and scalars`,
      );
    }
  }

  function checkBlock(block: Block, keepsScope = false): void {
    for (const statement of block) {
      // Analyses know a statement by its identity.
      demand(!statements.has(statement), () => `one ${statement.kind} stands in two places`);
      statements.add(statement);
      expressionsOf(statement).forEach(checkExpression);
      const fresh = declaredBy(statement);
      if (fresh) {
        demand(!declared.has(fresh), () => `${fresh.name} is declared twice`);
        declared.add(fresh);
        visible.add(fresh);
      }
      const assigned = assignedBy(statement);
      if (assigned)
        demand(assigned.isMutable && visible.has(assigned), () => `${assigned.name} cannot be assigned here`);
      if (setsVariable(statement) && statement.value) {
        const { variable, value } = statement;
        const fits = join(variable.type, value.type) === variable.type && variable.lanes === value.lanes;
        demand(fits, () => `${variable.name} of type ${variable.type} is given a ${value.type}`);
      }
      if (writesElements(statement))
        demand(statement.lanes === statement.value.lanes, () => "a store mixes vectors and scalars");
      if (breaks(statement)) demand(visible.has(statement.label), () => "a break is outside its block");
      if (statement.kind === "for" && statement.isParallel) {
        // Only its tail may assign what is outside, and that stands in no block.
        const inner = statementsIn(statement.body).filter((it) => it.kind !== "assign" || !statement.body.includes(it));
        const own = new Set(inner.map((it) => (it.kind === "labelled" ? it.label : declaredBy(it))));
        const reachesOut = (it: Statement): boolean =>
          exits(it) || (breaks(it) ? !own.has(it.label) : setsVariable(it) && !own.has(it.variable));
        demand(!inner.some(reachesOut), () => "a parallel loop changes what is outside it");
      }
      if (statement.kind === "labelled") visible.add(statement.label);
      for (const inner of blocksOf(statement)) checkBlock(inner);
      if (statement.kind === "labelled") visible.delete(statement.label);
      if (statement.kind === "for") visible.delete(statement.counter);
    }
    if (!keepsScope) for (const statement of block) if (statement.kind === "let") visible.delete(statement.variable);
  }

  checkBlock(entry, true);
  checkBlock(body);
  results.forEach(checkExpression);
}
