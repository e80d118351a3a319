// What to write in place of syntax that a region cannot hold.

import { ts } from "ts-morph";

const ADVICE: readonly (readonly [is: (node: ts.Node) => boolean, advice: string])[] = [
  [ts.isTryStatement, "put the `try` around the loop"],
  [ts.isAwaitExpression, "await between the loops over elements"],
  [ts.isYieldExpression, "yield between the loops over elements"],
  [ts.isForInStatement, "loop over a list of the keys"],
  [ts.isForOfStatement, "count with an index, or make a list of the items before the loop and give it a type"],
  [ts.isCallChain, "write it as `if (f) f(…)`, which costs nothing while `f` is missing"],
  [ts.isDebuggerStatement, "remove it"],
  [ts.isArrayBindingPattern, "read the items by their indices"],
  [ts.isSpreadElement, "write the items out"],
];

export const adviceOn = (node: ts.Node): string =>
  ADVICE.find(([is]) => is(node))?.[1] ?? "move it out of the loop, or into a function of its own";
