import ts from "typescript";

const ASSERTIONS = ["expectType", "expectAssignable", "expectNotAssignable"];

/**
 * Turns each `expectType<T>(value)` of a file for tsd into `expectType<T>()(value)`, on the same line. A call that is
 * given one type argument infers no other, so it takes a second call to learn the value's own type.
 */
export function withExactAssertions(text) {
  const cuts = [0];
  const visit = (node) => {
    if (ts.isCallExpression(node) && ASSERTIONS.includes(node.expression.text)) cuts.push(node.arguments.pos - 1);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("assertions.ts", text, ts.ScriptTarget.Latest));
  return cuts.map((cut, n) => text.slice(cut, cuts[n + 1])).join("()");
}
