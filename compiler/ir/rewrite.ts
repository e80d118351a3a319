// Walking and rebuilding the IR. These are the only functions that list the children of each node.
// Each rewrite gives back the very node that it got if nothing in it has changed, so that a pass can be seen to have done nothing.
// They take a third of the compiler's time, so they allocate little, and treat `let`, the commonest statement, first.

import { define, fold, operation } from "./build.js";
import type { Block, Expression, Label, Let, Load, Place, Region, Statement, Variable } from "./nodes.js";
import { breaks, readsElements, setsVariable, writesElements } from "./traits.js";

export type Change<T> = (node: T) => T;

const NONE: readonly never[] = [];

const placeParts = ({ buffer, position, step }: Place): Expression[] =>
  step ? [buffer, position, step] : [buffer, position];

const isSameList = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a === b || (a.length === b.length && a.every((it, n) => it === b[n]));

/** A node with other children, or the node itself if they are the ones that it has. */
export function rebuilt<Node extends object>(node: Node, parts: Partial<Node>): Node {
  let changed: Node | undefined;
  for (const key in parts) {
    const [old, part] = [node[key], parts[key]!];
    if (old !== part && !(Array.isArray(old) && isSameList(old, part as unknown[])))
      (changed ??= { ...node })[key] = part;
  }
  return changed ?? node;
}

export const withBody = (region: Region, body: Block): Region => rebuilt(region, { body });

const mapPlace = ({ buffer, position, step }: Place, change: Change<Expression>): Partial<Place> => ({
  buffer: change(buffer),
  position: change(position),
  ...(step && { step: change(step) }),
});

export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "variable":
    case "constant":
      return NONE;
    case "operation":
      return node.operands;
    case "load":
      return placeParts(node);
    case "ramp":
      return [node.start];
    case "fold":
      return [node.vector];
    case "advance":
      return [node.buffer, node.bytes];
    case "window":
      return [node.buffer, node.rows, node.low, node.high];
    case "host":
      return node.operands;
  }
}

/** Changes the operands of a node, in the order of their evaluation. */
export function mapOperands(node: Expression, change: Change<Expression>): Expression {
  switch (node.kind) {
    case "variable":
    case "constant":
      return node;
    case "operation": {
      const { operands } = node;
      let changed: Expression[] | undefined;
      for (let n = 0; n < operands.length; n++) {
        const operand = change(operands[n]!);
        if (operand !== operands[n]) (changed ??= operands.slice())[n] = operand;
      }
      return changed ? operation(node.operator, changed) : node;
    }
    case "load":
      return rebuilt<Load>(node, mapPlace(node, change));
    case "ramp": {
      const start = change(node.start);
      return rebuilt(node, { start, type: start.type });
    }
    case "fold": {
      const vector = change(node.vector);
      return vector === node.vector ? node : fold(node.operator, vector);
    }
    case "advance":
      return rebuilt(node, { buffer: change(node.buffer), bytes: change(node.bytes) });
    case "window": {
      const [buffer, rows, low, high] = operandsOf(node).map(change);
      return rebuilt(node, { buffer: buffer!, rows: rows!, low: low!, high: high! });
    }
    case "host":
      return rebuilt(node, { operands: node.operands.map(change) });
  }
}

/** Changes every node of an expression, operands first. */
export function mapDeep(node: Expression, change: Change<Expression>): Expression {
  if (node.kind === "variable" || node.kind === "constant") return change(node);
  return change(mapOperands(node, (operand) => mapDeep(operand, change)));
}

/** An expression and all those in it. */
export function nodesOf(node: Expression, found: Expression[] = []): Expression[] {
  found.push(node);
  for (const operand of operandsOf(node)) nodesOf(operand, found);
  return found;
}

/** Whether an expression, or one in it, passes a test. */
export function hasNode(node: Expression, test: (node: Expression) => boolean): boolean {
  if (test(node)) return true;
  for (const operand of operandsOf(node)) if (hasNode(operand, test)) return true;
  return false;
}

function addVariables(node: Expression, found: Variable[]): Variable[] {
  if (node.kind === "variable") found.push(node);
  else for (const operand of operandsOf(node)) addVariables(operand, found);
  return found;
}

export const variablesOf = (node: Expression): Variable[] => addVariables(node, []);

/** The expressions of a statement, without those of its blocks. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "let":
    case "assign":
    case "perform":
    case "exit":
      return statement.value ? [statement.value] : [];
    case "store":
      return [...placeParts(statement), statement.value];
    case "check":
      return statement.fault ? [statement.test, statement.fault] : [statement.test];
    case "if":
      return [statement.test];
    case "for":
      return [statement.start, statement.end];
    case "loop":
    case "labelled":
    case "break":
      return NONE;
  }
}

export const redefined = (old: Let, variable: Variable, value: Expression | undefined): Let =>
  variable === old.variable && value === old.value ? old : define(variable, value, old.site);

/** `deferred` changes a fault or an exit's value, which must stay one expression. */
export function mapExpressions(statement: Statement, change: Change<Expression>, deferred = change): Statement {
  switch (statement.kind) {
    case "let":
      return redefined(statement, statement.variable, statement.value && change(statement.value));
    case "assign":
    case "perform":
      return rebuilt(statement, { value: change(statement.value) });
    case "exit":
      return rebuilt(statement, { value: statement.value && deferred(statement.value) });
    case "store":
      return rebuilt(statement, { ...mapPlace(statement, change), value: change(statement.value) });
    case "check":
      return rebuilt(statement, { test: change(statement.test), fault: statement.fault && deferred(statement.fault) });
    case "if":
      return rebuilt(statement, { test: change(statement.test) });
    case "for":
      return rebuilt(statement, { start: change(statement.start), end: change(statement.end) });
    case "loop":
    case "labelled":
    case "break":
      return statement;
  }
}

export function blocksOf(statement: Statement): readonly Block[] {
  switch (statement.kind) {
    case "let":
    case "assign":
    case "store":
    case "perform":
    case "check":
    case "break":
    case "exit":
      return NONE;
    case "if":
      return [statement.then, statement.otherwise];
    case "for":
    case "loop":
    case "labelled":
      return [statement.body];
  }
}

export function mapBlocks(statement: Statement, change: Change<Block>): Statement {
  switch (statement.kind) {
    case "let":
    case "assign":
    case "store":
    case "perform":
    case "check":
    case "break":
    case "exit":
      return statement;
    case "if":
      return rebuilt(statement, { then: change(statement.then), otherwise: change(statement.otherwise) });
    case "for":
    case "loop":
    case "labelled":
      return rebuilt(statement, { body: change(statement.body) });
  }
}

/** Replaces every statement, inner ones first. */
export function mapStatements(block: Block, change: (statement: Statement) => Statement | Block): Block {
  const changed: Statement[] = [];
  const descend = (inner: Block): Block => mapStatements(inner, change);
  for (const statement of block) {
    const result = change(mapBlocks(statement, descend));
    if (Array.isArray(result)) for (const it of result as Block) changed.push(it);
    else changed.push(result as Statement);
  }
  return isSameList(block, changed) ? block : changed;
}

/** The statements of a block and of all blocks in it, in the order of the text. */
export function statementsIn(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block) {
    found.push(statement);
    if (statement.kind !== "let") for (const inner of blocksOf(statement)) statementsIn(inner, found);
  }
  return found;
}

/** Every node of every expression in a block. */
export function nodesIn(block: Block): Expression[] {
  const found: Expression[] = [];
  for (const statement of statementsIn(block)) for (const it of expressionsOf(statement)) nodesOf(it, found);
  return found;
}

/** What a simplified statement stores to, or loads from. */
export const placeOf = (it: Statement): Place | undefined =>
  writesElements(it) ? it : it.kind === "let" && it.value && readsElements(it.value) ? it.value : undefined;

/** The variable that a statement declares. */
export function declaredBy(statement: Statement): Variable | undefined {
  switch (statement.kind) {
    case "let":
      return statement.variable;
    case "for":
      return statement.counter;
    case "assign":
    case "store":
    case "perform":
    case "check":
    case "if":
    case "loop":
    case "labelled":
    case "break":
    case "exit":
      return undefined;
  }
}

/** The variable, declared elsewhere, that a statement changes. */
export function assignedBy(statement: Statement): Variable | undefined {
  return setsVariable(statement) && statement.kind !== "let" ? statement.variable : undefined;
}

export function replaceVariables(node: Expression, map: ReadonlyMap<Variable, Expression>): Expression {
  return mapDeep(node, (it) => (it.kind === "variable" && map.get(it)) || it);
}

/** Replaces variables where they are read. One that is declared or assigned in the block must map to a variable. */
export function substitute(block: Block, map: ReadonlyMap<Variable, Expression>): Block {
  const renamed = (old: Variable): Variable => (map.get(old) ?? old) as Variable;
  const replaced = (node: Expression): Expression =>
    node.kind === "variable" ? (map.get(node) ?? node) : mapOperands(node, replaced);
  return mapStatements(block, (old) => {
    if (old.kind === "let") return redefined(old, renamed(old.variable), old.value && replaced(old.value));
    const statement = mapExpressions(old, replaced);
    if (statement.kind === "for") return rebuilt(statement, { counter: renamed(statement.counter) });
    return setsVariable(statement) ? rebuilt(statement, { variable: renamed(statement.variable) }) : statement;
  });
}

export function substituteRegion(region: Region, map: ReadonlyMap<Variable, Variable>): Region {
  const renamed = (old: Variable): Variable => map.get(old) ?? old;
  return {
    ...region,
    entry: substitute(region.entry, map),
    body: substitute(region.body, map),
    results: region.results.map((result) => replaceVariables(result, map)),
    memories: region.memories.map((it) => ({
      ...it,
      object: renamed(it.object),
      buffer: renamed(it.buffer),
      ...(it.stride && { stride: renamed(it.stride) }),
      ...(it.length && { length: renamed(it.length) }),
    })),
  };
}

/** A copy of a block with statements, variables and labels of its own. `given` replaces variables from outside it. */
export function clone(block: Block, given: Iterable<readonly [Variable, Expression]> = []): Block {
  const variables = new Map(given);
  const labels = new Map<Label, Label>();
  for (const statement of statementsIn(block)) {
    const declared = declaredBy(statement);
    if (declared) variables.set(declared, { ...declared });
    if (statement.kind === "labelled") labels.set(statement.label, { ...statement.label });
  }
  return mapStatements(substitute(block, variables), (it) =>
    it.kind === "labelled" || breaks(it)
      ? { ...it, label: labels.get(it.label) ?? it.label }
      : it.kind === "let"
        ? it
        : { ...it },
  );
}
