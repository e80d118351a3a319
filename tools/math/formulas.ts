// Reads the formulas of src/math/kernels, whose types say which loops they need.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { packageRoot } from "../../generator/package-files.js";

/** One loop to make of a formula. */
export interface Instance {
  /** The formula's own name. */
  readonly name: string;
  /** Its key in the operation's table. */
  readonly key: string;
  /** The types of its parameters and of its result, as they are written. */
  readonly parameters: readonly string[];
  readonly result: string;
  readonly isCompiled: boolean;
}

const KEYS: Readonly<Record<string, readonly string[]>> = {
  Numeric: ["float64", "float32", "int32", "uint8"],
  Real: ["float64", "float32"],
  Bits: ["int32", "uint8"],
  Double: ["float64"],
  Single: ["float32"],
  Int: ["int32"],
  Byte: ["uint8"],
  boolean: ["bool"],
  bigint: ["bigint"],
  unknown: ["generic"],
};

export const STORAGES: Readonly<Record<string, string>> = {
  float64: "Float64Array",
  float32: "Float32Array",
  int32: "Int32Array",
  uint8: "Uint8Array",
  bool: "Uint8Array",
  bigint: "BigInt64Array",
  generic: "unknown[]",
};

export const KERNELS = join(packageRoot, "src/math/kernels");

export function functionsIn(file: string): [name: string, node: ts.FunctionLikeDeclaration, statement: ts.Statement][] {
  const source = ts.createSourceFile(file, readFileSync(join(KERNELS, file), "utf8"), ts.ScriptTarget.Latest, true);
  return source.statements.flatMap((it): ReturnType<typeof functionsIn> => {
    if (ts.isFunctionDeclaration(it)) return [[it.name!.text, it, it]];
    const [{ name, initializer } = {}] = ts.isVariableStatement(it) ? it.declarationList.declarations : [];
    return initializer && ts.isArrowFunction(initializer) ? [[name!.getText(), initializer, it]] : [];
  });
}

/** The loops of each operation in a file. The parameter at `place` gives the dtypes. */
export function operationsIn(file: string, place: number): Map<string, Instance[]> {
  const operations = new Map<string, Instance[]>();
  for (const [name, node, statement] of functionsIn(file)) {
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
