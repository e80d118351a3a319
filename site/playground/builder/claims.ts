// The docs end a line with a comment that gives its value, or says that it fails on purpose. This makes such lines run.

import { ts } from "ts-morph";

/** Every line keeps its number. */
export function withClaims(text: string): string {
  const file = ts.createSourceFile("claims.ts", text, ts.ScriptTarget.Latest, true);
  let [made, done] = ["", 0];

  function changed(node: ts.ExpressionStatement | ts.VariableStatement, comment: string): string | undefined {
    const [code, line] = [node.getText(), file.getLineAndCharacterOfPosition(node.end).line + 1];
    if (comment.startsWith("compile error")) return `$refused(${line});${code.replace(/[^\n]/g, "")}`;
    if (!ts.isExpressionStatement(node)) return undefined;
    if (comment.startsWith("throws")) return `try { ${code} } catch (error) { $thrown(${line}, error); }`;
    return node.parent === file ? `$value(${line}, (${node.expression.getText()}));` : undefined;
  }

  (function visit(node: ts.Node): void {
    const isStatement = ts.isExpressionStatement(node) || ts.isVariableStatement(node);
    const comment = isStatement ? /^ *\/\/ *(.*)/.exec(text.slice(node.end, node.end + 200))?.[1] : undefined;
    const own = isStatement && comment ? changed(node, comment) : undefined;
    if (own === undefined) return node.forEachChild(visit);
    made += text.slice(done, node.getStart()) + own;
    done = node.end;
  })(file);
  return made + text.slice(done);
}
