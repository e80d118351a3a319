// `if` and `switch`.

import { ts } from "ts-morph";
import { branch, TRUE } from "../ir/build.js";
import type { Expression, Statement } from "../ir/nodes.js";
import { condition } from "./expressions.js";
import { lowerFlagged } from "./flags.js";
import { lowerStatements } from "./inline.js";
import type { Lowering } from "./lowering.js";
import { choose, realise } from "./slots.js";

/** Past this many branches, a `switch` or a chain of `else if` is lowered as a run of exits, which does not nest. */
const MAX_NESTED = 24;

/** Whether control cannot fall from some statements into the next clause. */
function isClosed(statements: readonly ts.Statement[]): boolean {
  const last = statements.at(-1);
  if (last && ts.isBlock(last)) return isClosed(last.statements);
  return !!last && (ts.isBreakOrContinueStatement(last) || ts.isReturnStatement(last) || ts.isThrowStatement(last));
}

/** The clauses that share a body, unless one with statements falls through, or `default` is not the last. */
function groupsOf(clauses: readonly ts.CaseOrDefaultClause[]): ts.CaseOrDefaultClause[][] | undefined {
  const groups: ts.CaseOrDefaultClause[][] = [[]];
  for (const clause of clauses.slice(0, -1)) {
    if (ts.isDefaultClause(clause) || (clause.statements.length > 0 && !isClosed(clause.statements))) return undefined;
    groups.at(-1)!.push(clause);
    if (clause.statements.length > 0) groups.push([]);
  }
  groups.at(-1)!.push(clauses.at(-1)!);
  return groups;
}

function lowerLongSwitch(cx: Lowering, node: ts.SwitchStatement): void {
  const groups =
    groupsOf(node.caseBlock.clauses) ??
    cx.refuse("the clauses of its long `switch` fall through", "end each with `break`, and put `default` last");
  const [exit, { jumps }] = [{ name: "switched" }, cx];
  const value = realise(cx, cx.value(node.expression));
  const matches = (clause: ts.CaseOrDefaultClause): Expression =>
    ts.isCaseClause(clause) ? cx.op("eq", value, realise(cx, cx.value(clause.expression))) : TRUE;
  cx.jumps = [{ names: [], isBreakable: true, exit, next: undefined }, ...jumps];
  const body = cx.collect(() => {
    for (const [first, ...rest] of groups) {
      const test = rest.reduce(
        (known, it) =>
          choose(
            cx,
            it,
            known,
            () => TRUE,
            () => matches(it),
          ) as Expression,
        matches(first!),
      );
      cx.emit(
        branch(
          test,
          cx.collect(() => lowerStatements(cx, (rest.at(-1) ?? first!).statements)),
        ),
      );
    }
  });
  cx.jumps = jumps;
  cx.emit({ kind: "labelled", label: exit, body });
}

export function lowerIf(cx: Lowering, node: ts.IfStatement): void {
  const nested = (inner: ts.Statement | undefined): Statement[] =>
    cx.collect(() => inner && cx.rules.statement(cx, inner));
  const testOf = ({ expression }: ts.IfStatement): Expression => cx.op("truthy", condition(cx, expression));
  const chain = [node];
  for (let it = node.elseStatement; it && ts.isIfStatement(it); it = it.elseStatement) chain.push(it);
  if (chain.length <= MAX_NESTED)
    return lowerFlagged(
      cx,
      node.expression,
      () => cx.emit(branch(testOf(node), nested(node.thenStatement), nested(node.elseStatement))),
      () => cx.block.push(...nested(node.elseStatement)),
    );
  const label = { name: "chosen" };
  const body = cx.collect(() => {
    for (const it of chain) cx.emit(branch(testOf(it), [...nested(it.thenStatement), { kind: "break", label }]));
    cx.block.push(...nested(chain.at(-1)!.elseStatement));
  });
  cx.emit({ kind: "labelled", label, body });
}

/** Each clause starts where a block ends, so that the tests break to it, and it falls through to the next. */
export function lowerSwitch(cx: Lowering, node: ts.SwitchStatement): void {
  const { clauses } = node.caseBlock;
  if (clauses.length > 3 * MAX_NESTED || (clauses.length > MAX_NESTED && groupsOf(clauses)))
    return lowerLongSwitch(cx, node);
  const exit = { name: "switched" };
  const starts = clauses.map(() => ({ name: "case" }));
  const value = realise(cx, cx.value(node.expression));
  let body: Statement[] = cx.collect(() => {
    clauses.forEach((clause, n) => {
      if (ts.isCaseClause(clause))
        cx.emit(
          branch(cx.op("eq", value, realise(cx, cx.value(clause.expression))), [{ kind: "break", label: starts[n]! }]),
        );
    });
    cx.emit({ kind: "break", label: starts[clauses.findIndex(ts.isDefaultClause)] ?? exit });
  });
  const { jumps } = cx;
  cx.jumps = [{ names: [], isBreakable: true, exit, next: undefined }, ...jumps];
  clauses.forEach((clause, n) => {
    body = [{ kind: "labelled", label: starts[n]!, body }, ...cx.collect(() => lowerStatements(cx, clause.statements))];
  });
  cx.jumps = jumps;
  cx.emit({ kind: "labelled", label: exit, body });
}
