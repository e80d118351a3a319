// Reads the formulas of src/math/kernels, whose types say which loops they need.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import type { Instance } from "../../compiler/math/loops.js";
import { packageRoot } from "../../generator/package-files.js";

const KEYS: Readonly<Record<string, readonly string[]>> = {
  Numeric: ["float64", "float32", "int32", "uint8"],
  Real: ["float64", "float32"],
  Bits: ["int32", "uint8"],
  Double: ["float64"],
  Single: ["float32"],
  Int: ["int32"],
  Byte: ["uint8"],
  Word: ["uint32"],
  boolean: ["bool"],
  bigint: ["bigint"],
  unknown: ["generic"],
};

export const KERNELS = join(packageRoot, "src/math/kernels");

const statementsIn = (file: string): readonly ts.Statement[] =>
  ts.createSourceFile(file, readFileSync(join(KERNELS, file), "utf8"), ts.ScriptTarget.Latest, true).statements;

/** The declarations of a file of types, without `export`. */
export const typesIn = (file: string): string =>
  statementsIn(file)
    .map((it) => it.getText().replace(/^export /, ""))
    .join(" ");

export function functionsIn(file: string): [name: string, node: ts.FunctionLikeDeclaration, statement: ts.Statement][] {
  return statementsIn(file).flatMap((it): ReturnType<typeof functionsIn> => {
    if (ts.isFunctionDeclaration(it)) return [[it.name!.text, it, it]];
    const [{ name, initializer } = {}] = ts.isVariableStatement(it) ? it.declarationList.declarations : [];
    return initializer && ts.isArrowFunction(initializer) ? [[name!.getText(), initializer, it]] : [];
  });
}

/** The loops of each operation in a file. The parameter at `place` gives the dtypes. A formula overrides earlier ones, unless it is `skipped`. */
export function operationsIn(file: string, place: number, skipped?: RegExp): Map<string, Instance[]> {
  const operations = new Map<string, Instance[]>();
  for (const [name, node, statement] of functionsIn(file)) {
    if (skipped?.test(name)) continue;
    const parameters = node.parameters.map(({ type }) => type!.getText());
    const [operation, keys] = [name.replace(/Of[A-Z].*/, ""), KEYS[parameters.at(place)!]];
    if (!keys) throw new Error(`${name} in ${file} has none of the types ${Object.keys(KEYS).join(", ")}`);
    const isCompiled = !/@noCompile/.test(statement.getFullText()) && !["bigint", "generic"].includes(keys[0]!);
    operations.set(operation, [
      ...(operations.get(operation) ?? []).filter(({ key }) => !keys.includes(key)),
      ...keys.map((key) => ({ name, key, parameters, result: node.type!.getText(), isCompiled })),
    ]);
  }
  return operations;
}
