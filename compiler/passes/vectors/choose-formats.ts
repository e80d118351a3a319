// Holds each vector in lanes as narrow as its values allow, and converts it where a use needs other lanes.
// Only the removal of dead code and `fuse` may follow, since the simplifier would undo the conversions.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { definitionsIn } from "../../analysis/effects.js";
import { ARITHMETIC, EXACT, PASSING, float32FactsOf } from "../../analysis/float32.js";
import { Intervals } from "../../analysis/intervals.js";
import { bitsOf, define, isConstant, load, numberOf, op, variableFor } from "../../ir/build.js";
import { formatOfDtype, formatOfIntegers, SHIFTS } from "../../ir/formats.js";
import type { Expression, Format, Load, Operation, Region, Statement, Variable } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { mapExpressions, mapOperands, mapStatements, nodesIn, operandsOf } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";

const COMPARING = new Set<Operator>(["lt", "le", "eq", "truthy"]);

const maskLike = (format: Format): Format => `m${bitsOf(format)}` as Format;

export function chooseFormats(region: Region): Region {
  const vectors = nodesIn(region.body).filter(({ lanes }) => lanes);
  if (vectors.length === 0) return region;
  const intervals = new Intervals(region);
  const { isSingle, isRounded, holdsFloat32 } = float32FactsOf(region, intervals);
  const definitions = definitionsIn(region.body);
  /** Each vector in the formats that it has so far, its own first. */
  const versions = new Map<Expression, Variable[]>();
  /** The conversions that follow the definition of a vector, by its first version. */
  const conversions = new Map<Variable, Statement[]>();

  const own = (node: Expression): Variable => versions.get(node)![0]!;
  const definitionOf = (node: Expression): Expression | undefined => definitions.get(node as Variable);
  const broadcastIn = (node: Expression): Expression | undefined => {
    const definition = definitionOf(node);
    return definition?.kind === "ramp" && definition.step === 0 ? definition.start : undefined;
  };
  /** A broadcast can be had in any format for nothing. */
  const formatsOf = (nodes: readonly Expression[]): Format[] =>
    nodes.filter((it) => !broadcastIn(it)).map((it) => own(it).format!);
  const integerFormat = (nodes: readonly Expression[], bits = 0): Format =>
    formatOfIntegers(
      nodes.map((it) =>
        it.type === "bool" ? { low: 0, high: 1, minusZero: false } : it.type === "int" ? intervals.of(it) : undefined,
      ),
      Math.max(bits, machineOf(region).vectorBits / nodes[0]!.lanes!),
    );

  function inFormat(node: Expression, format: Format): Variable {
    const known = versions.get(node)!.find((it) => it.format === format);
    if (known) return known;
    const [definition, isFloat] = [definitionOf(node), format.startsWith("f")];
    const isDense =
      definition?.kind === "load" &&
      !!definition.step &&
      isConstant(definition.step, 1) &&
      definition.dtype !== "uint32";
    let value: Expression = broadcastIn(node) || isDense ? definition! : own(node);
    if (node.type === "bool" && !format.startsWith("m")) value = op("toNumber", own(node));
    if (node.type === "number" && !isFloat) value = op("toInt32", own(node));
    const version: Variable = { ...variableFor(own(node).name, value), format };
    versions.get(node)!.push(version);
    conversions.get(own(node))!.push(define(version, value));
    return version;
  }

  /** The format in which an operation takes its values. */
  function workingFormat(variable: Variable, node: Operation): Format {
    const { operator, type } = node;
    const values = node.operands.slice(operator === "select" ? 1 : 0, SHIFTS.has(operator) ? 1 : undefined);
    if (
      type === "bool" &&
      values.every((it) => it.type === "bool") &&
      !["lt", "le", "isSmall", "inside", "isInteger", "isFinite"].includes(operator)
    )
      return formatsOf(node.operands)[0] ?? maskLike(integerFormat(values));
    if (type === "int" || operator === "ushr") {
      const amount = SHIFTS.has(operator) ? numberOf(broadcastIn(node.operands[1]!)!) : 0;
      const isWide = amount === undefined || (amount & 31) >= 16;
      return integerFormat([node, ...values], isWide ? 32 : SHIFTS.has(operator) || operator === "imul" ? 16 : 0);
    }
    if (type === "bool" && values.every((it) => it.type !== "number"))
      return COMPARING.has(operator) ? integerFormat(values) : "i32";
    const [areSingle, hasSingle] = [values.every(isSingle), formatsOf(values).includes("f32")];
    const isNarrow = ARITHMETIC.has(operator)
      ? areSingle && isRounded(variable)
      : hasSingle &&
        ((areSingle && (EXACT.has(operator) || COMPARING.has(operator))) ||
          (PASSING.has(operator) && isRounded(variable)));
    return isNarrow ? "f32" : "f64";
  }

  function ofOperation(variable: Variable, node: Operation): [Format, Expression] {
    const { operator, operands, type } = node;
    const [first] = operands as [Expression];
    if (operator === "fround")
      return ["f32", op(operator, first.type === "bool" ? inFormat(first, "f64") : own(first))];
    if (["toNumber", "toInt32", "index", "small"].includes(operator)) {
      const isQuick = first.type === "number" && operator !== "toNumber";
      return [
        type === "int" ? integerFormat([first]) : own(first).format!,
        op(operator, isQuick ? inFormat(first, "f64") : own(first)),
      ];
    }
    const working = workingFormat(variable, node);
    const wanted = (n: number): Format =>
      operator === "select" && n === 0 ? maskLike(working) : SHIFTS.has(operator) && n === 1 ? "i32" : working;
    const value = op(operator, ...operands.map((it, n) => inFormat(it, wanted(n))));
    return [type === "bool" ? maskLike(working) : operator === "ushr" ? "f64" : working, value];
  }

  /** The format of a variable that holds values from elsewhere. */
  function formatFor(variable: Variable): Format {
    if (variable.type === "int") return integerFormat([variable]);
    if (variable.type === "bool")
      return vectors.some((it) => it.lanes === variable.lanes && it.type === "number") ? "m64" : "m32";
    return holdsFloat32(variable) ? "f32" : "f64";
  }

  function ofDefinition(variable: Variable, value: Expression): [Format, Expression] {
    if (variable.isMutable) return [formatFor(variable), inFormat(value, formatFor(variable))];
    switch (value.kind) {
      case "operation":
        return ofOperation(variable, value);
      case "variable":
        return [own(value).format!, own(value)];
      case "load":
        return ofLoad(value);
      case "ramp":
        return [formatFor(variable), value];
      case "constant":
      case "fold":
      case "advance":
      case "window":
      case "host":
        throw new Error(`a ${value.kind} is no vector`);
    }
  }

  function ofLoad(value: Load): [Format, Expression] {
    const dtype = value.dtype!;
    const format =
      value.type === "int"
        ? integerFormat([value], 8 * widthOf(dtype))
        : dtype === "uint32"
          ? "f64"
          : formatOfDtype(dtype);
    return [format, value.step ? value : load({ ...value, position: inFormat(value.position, "i32") })];
  }

  function rewrite(it: Statement): Statement {
    if (it.kind === "let" && it.variable.lanes) {
      const [format, value] = ofDefinition(it.variable, it.value!);
      const variable = { ...it.variable, format };
      versions.set(it.variable, [variable]);
      conversions.set(variable, []);
      return { ...it, variable, value };
    }
    if (it.kind === "assign" && it.variable.lanes)
      return { ...it, variable: own(it.variable), value: inFormat(it.value, own(it.variable).format!) };
    const renamed = (node: Expression): Expression =>
      node.lanes ? own(node) : operandsOf(node).some(({ lanes }) => lanes) ? mapOperands(node, own) : node;
    return mapExpressions(it, renamed);
  }

  const body = mapStatements(region.body, rewrite);
  return {
    ...region,
    body: mapStatements(body, (it) => [it, ...((it.kind === "let" && conversions.get(it.variable)) || [])]),
  };
}
chooseFormats.needs = ["flat", "numeric", "machine"] as const;
