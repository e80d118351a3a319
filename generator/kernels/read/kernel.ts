import { ts } from "ts-morph";
import { planOf, type Plan } from "../analyse/plan.js";
import { hintOf } from "../builder.js";
import type { Kernel } from "../ir.js";
import { checkPlain, type FunctionNode } from "./calls.js";
import { bind } from "./names.js";
import { readParameter } from "./parameters.js";
import { Scope } from "./scope.js";
import { readReturn, readStatement } from "./statements.js";

/** Reads a function into the typed form, and analyses it. It throws `Unsupported` where it cannot. */
export function readKernel(checker: ts.TypeChecker, node: FunctionNode): Plan {
  const scope = new Scope(checker, node.getSourceFile());
  scope.frames.push({ node, end: undefined, loops: [] });
  checkPlain(scope, node);
  const [parameters, body] = scope.capture((): Kernel["parameters"] => {
    const read = node.parameters.map((declaration) => {
      const parameter = readParameter(scope, declaration);
      const { kind, name, type } = parameter;
      bind(
        scope,
        declaration.name,
        kind === "array"
          ? { kind, array: parameter, index: [], checks: [] }
          : scope.build.input("scalar", name, hintOf(name), type),
      );
      return parameter;
    });
    if (ts.isBlock(node.body)) readStatement(scope, node.body);
    else readReturn(scope, node.body);
    return read;
  });
  return planOf({ parameters, body }, scope.build, scope.linear);
}
