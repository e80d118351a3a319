// Under `@fastMath`, rounds each step from float32 elements to float32 elements, so that it can run in lanes of float32.
// Whatever reaches an index, the end of a loop, a result or another dtype keeps all its digits.

import { definitionsIn, jumpsOut, sourcesOf } from "../../analysis/effects.js";
import { ARITHMETIC, PASSING } from "../../analysis/float32.js";
import { op, ramp } from "../../ir/build.js";
import type { Expression, Region } from "../../ir/nodes.js";
import {
  expressionsOf,
  mapOperands,
  mapStatements,
  operandsOf,
  statementsIn,
  variablesOf,
  withBody,
} from "../../ir/rewrite.js";

const STEPS = new Set([...ARITHMETIC, ...PASSING, "larger", "smaller", "fround"]);
const TESTS = new Set(["lt", "le", "eq", "not", "both", "either"]);

export function roundToFloat32(region: Region): Region {
  if (!region.isFastMath) return region;
  const [sources, definitions] = [sourcesOf(region), definitionsIn(region.body)];
  const isStep = (node: Expression): boolean =>
    node.kind === "variable" || (node.kind === "operation" && STEPS.has(node.operator));

  const wanted = statementsIn(region.body).flatMap((it) => {
    if (it.kind === "store") return it.dtype === "float32" ? [it.position] : expressionsOf(it);
    if (!("variable" in it)) return it.kind === "if" && !jumpsOut([it]) ? [] : expressionsOf(it);
    const { value } = it;
    return !value || isStep(value) || (value.kind === "operation" && TESTS.has(value.operator)) ? [] : [value];
  });
  const doubles = new Set(wanted.flatMap(variablesOf));
  for (const it of doubles) for (const read of (sources.get(it) ?? []).flatMap(variablesOf)) doubles.add(read);

  /** The vectors that hold more than float32 elements, broadcasts and what is made of them. */
  const others = new Set<Expression>();
  const isOther = (node: Expression): boolean => {
    if (node.type !== "number" || node.kind === "ramp") return false;
    if (node.kind === "variable") return others.has(node);
    return node.kind === "load" ? node.dtype !== "float32" : !isStep(node) || operandsOf(node).some(isOther);
  };
  /** The vectors in which some float32 element has a part. */
  const data = new Set<Expression>();
  const isData = (node: Expression): boolean =>
    node.kind === "load" ? node.dtype === "float32" : data.has(node) || operandsOf(node).some(isData);
  for (let count = -1; count < others.size + data.size;) {
    count = others.size + data.size;
    for (const [it, values] of sources) {
      if (it.lanes && values.some((value) => isOther(value) || (doubles.has(it) && value.kind === "operation")))
        others.add(it);
      if (values.some(isData)) data.add(it);
    }
  }

  function rounded(operand: Expression): Expression {
    const definition = operand.kind === "variable" ? definitions.get(operand) : undefined;
    if (operand.type === "bool") return operand;
    return definition?.kind === "ramp" && definition.step === 0
      ? ramp(op("fround", definition.start), 0, operand.lanes!)
      : op("fround", operand);
  }

  const body = mapStatements(region.body, (it) => {
    if (
      !("variable" in it) ||
      !it.value?.lanes ||
      it.variable.type !== "number" ||
      others.has(it.variable) ||
      !data.has(it.variable)
    )
      return it;
    if (it.value.kind === "variable") return it.variable.isMutable ? { ...it, value: rounded(it.value) } : it;
    return it.value.kind === "operation" ? { ...it, value: op("fround", mapOperands(it.value, rounded)) } : it;
  });
  return withBody(region, body);
}
roundToFloat32.needs = ["flat", "numeric", "machine"] as const;
