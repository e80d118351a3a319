// About how many cycles one iteration of a loop takes, as written, in vectors or in jammed copies.
// The weights are those of a recent x86-64 core under V8. Only their ratios matter.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { bitsOf } from "../../ir/build.js";
import { formatOfIntegers } from "../../ir/formats.js";
import type { Block, Expression, For, Let, Operation, Statement, Variable } from "../../ir/nodes.js";
import { isEngineFunction, type Operator } from "../../ir/operators.js";
import { blocksOf, expressionsOf, operandsOf, statementsIn } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { isInnermost, type Access, type AnyLoop, type Nests, type Stride } from "../dependence/nests.js";
import { recurrencesOf } from "../dependence/recurrences.js";
import type { Jam } from "../dependence/unroll-and-jam.js";
import { isLoop } from "../effects.js";
import { float32FactsOf, type Float32Facts } from "../float32.js";
import { carriedBy } from "../varying.js";

export interface Lanes {
  readonly loop: For;
  readonly count: number;
}

// prettier-ignore
const WEIGHTS: Partial<Record<Operator, number>> = {
  div: 4.5, sqrt: 8, rem: 10, irem: 5, round: 1.5, index: 0, small: 0, toNumber: 0, select: 0.7,
};
// prettier-ignore
const LATENCIES: Partial<Record<Operator, number>> = { div: 13, sqrt: 20, rem: 25, irem: 12, fround: 6, round: 9, toInt32: 8 };
const OPERATION = 0.35;
const ENGINE_CALL = 30;
const FLOAT_EXTREME = 2;
const TO_INTEGER = 2;
const [LOAD, STORE, LANE_LOAD, GATHERED_LOAD, LANE_STORE] = [0.5, 1, 1.1, 2.2, 1.5];
/** For each cache line that an iteration is the first to touch. */
const NEW_LINE = 2;
const [LOOP, GUARD, BRANCH, STORE_TO_LOAD] = [1, 0.5, 2, 8];
/** Lanes wait for the slowest of them in a loop of unknown length. */
const DIVERGENCE = 1.4;
const SPILL = 1;
const REGISTERS = 11;

const isFar = (stride: Stride): boolean => typeof stride !== "number" || Math.abs(stride) >= 8;

function weightOf({ operator, operands, type }: Operation): number {
  const isFloat = operands.some((it) => it.type === "number");
  if (isEngineFunction(operator)) return ENGINE_CALL;
  if (isFloat && type === "int") return TO_INTEGER;
  return isFloat && (operator === "min" || operator === "max") ? FLOAT_EXTREME : (WEIGHTS[operator] ?? OPERATION);
}

function latencyOf(node: Expression): number {
  if (node.kind !== "operation") return node.kind === "load" ? 5 : 0;
  if (node.operands.every(({ type }) => type !== "number") && node.type !== "number")
    return node.operator === "irem" ? 12 : 1;
  return isEngineFunction(node.operator) ? ENGINE_CALL : (LATENCIES[node.operator] ?? 3);
}

export class Cycles {
  private readonly nests: Nests;
  /** The variables that are needed for more than a position, which costs next to nothing. */
  private readonly values = new Set<Expression>();
  private readonly latencies = new Map<AnyLoop, number>();
  private float32: Float32Facts | undefined;

  constructor(nests: Nests) {
    this.nests = nests;
    for (const it of statementsIn(nests.region.body).toReversed()) {
      if (it.kind === "let" && (it.value?.kind === "load" || !(it.variable.isMutable || this.values.has(it.variable))))
        continue;
      for (const node of it.kind === "store" ? [it.value] : expressionsOf(it))
        for (const read of [node, ...operandsOf(node)]) this.values.add(read);
    }
  }

  isValue(variable: Variable): boolean {
    return this.values.has(variable);
  }

  /** The bits of a lane that holds a value. */
  bitsOf(variable: Variable, lanes: number): number {
    if (variable.type === "number") {
      const { region, intervals } = this.nests;
      return variable.isMutable && (this.float32 ??= float32FactsOf(region, intervals)).holdsFloat32(variable)
        ? 32
        : 64;
    }
    const sized =
      variable.type === "int"
        ? [variable]
        : operandsOf(this.nests.definitions.get(variable) ?? variable).filter((it) => it.type !== "bool");
    if (sized.some(({ type }) => type === "number")) return 64;
    return bitsOf(
      formatOfIntegers(
        sized.map((it) => this.nests.intervals.of(it)),
        machineOf(this.nests.region).vectorBits / lanes,
      ),
    );
  }

  /** For one iteration of the source, without the loops inside. */
  of(loop: AnyLoop, lanes: Lanes | undefined, jam: Jam | undefined): number {
    const { nests } = this;
    const [wide, copied, own] = [
      lanes && nests.varyingIn(lanes.loop),
      jam && nests.varyingIn(jam.loop),
      nests.declaredIn(loop),
    ];
    const bits = machineOf(nests.region).vectorBits;
    const copiesOf = (it: Variable): number => (copied?.has(it) ? jam!.count : 1);
    const registersOf = (it: Variable): number =>
      wide?.has(it) ? Math.max(1, (lanes!.count * this.bitsOf(it, lanes!.count)) / bits) : 1;
    const accesses = new Map(nests.accessesIn(loop.body).map((it) => [it.statement, it]));
    let held = carriedBy(loop).reduce((sum, it) => sum + copiesOf(it) * registersOf(it), 0);

    const ofAccess = ({ place, isStore, statement }: Access): number => {
      const [across, between] = [lanes, jam].map((it) => (it ? nests.strideOf(place, it.loop) : 0)) as [Stride, Stride];
      const along =
        loop.kind === "for" ? nests.strideOf(place, loop) : own.has(place.position as Variable) ? "irregular" : 0;
      const copies = between === 0 ? 1 : jam!.count;
      const registers = across === 0 ? 1 : Math.max(1, (8 * lanes!.count * widthOf(place.dtype!)) / bits);
      if (along === 0 && isInnermost(loop)) return ((held += (copies * registers) / 2), 0);
      // What all copies use stays in registers meanwhile.
      if (jam && copies === 1 && !isStore) held += registersOf((statement as Let).variable);
      const isWhole = across === 0 || across === 1 || (across === -1 && !isStore);
      const each = isStore ? LANE_STORE : across === "irregular" ? GATHERED_LOAD : LANE_LOAD;
      const lines =
        along === "strided"
          ? (across !== 0 && isFar(across) ? lanes!.count : 1) * (between !== 0 && isFar(between) ? copies : 1)
          : 0;
      const conversion = place.dtype === "float64" || place.dtype === "int32" ? 0 : OPERATION * registers;
      return (
        copies * (conversion + (isWhole ? registers * (isStore ? STORE : LOAD) : lanes!.count * each)) +
        lines * NEW_LINE
      );
    };

    const ofBlock = (block: Block): number => block.reduce((sum, it) => sum + ofStatement(it), 0);
    const ofStatement = (it: Statement): number => {
      const access = accesses.get(it);
      if (access) return ofAccess(access);
      if (it.kind === "let")
        return it.value?.kind === "operation" && this.values.has(it.variable)
          ? weightOf(it.value) * copiesOf(it.variable) * registersOf(it.variable)
          : 0;
      if (it.kind === "check") return GUARD * copiesOf(it.test as Variable);
      const inner = isLoop(it) ? 0 : blocksOf(it).reduce((sum, block) => sum + ofBlock(block), 0);
      if (it.kind !== "if") return inner;
      return wide?.has(it.test as Variable)
        ? inner + OPERATION * registersOf(it.test as Variable)
        : inner / 2 + BRANCH * copiesOf(it.test as Variable);
    };

    const busy = LOOP + ofBlock(loop.body) + Math.max(0, held - REGISTERS) * SPILL;
    const cycles =
      Math.max(busy, isInnermost(loop) ? this.waitOf(loop) : 0) * (lanes && loop.kind === "loop" ? DIVERGENCE : 1);
    return cycles / ((lanes?.count ?? 1) * (jam?.count ?? 1));
  }

  /** The longest that an iteration waits for a value of the one before. */
  waitOf(loop: AnyLoop): number {
    if (!this.latencies.has(loop))
      this.latencies.set(loop, Math.max(0, ...recurrencesOf(loop, this.nests).map((it) => this.lengthOf(loop, it))));
    return this.latencies.get(loop)!;
  }

  private lengthOf(loop: AnyLoop, { from, to, isInMemory }: ReturnType<typeof recurrencesOf>[number]): number {
    const depths = new Map<Expression, number>([[from, 0]]);
    const depthOf = (node: Expression): number =>
      Math.max(-Infinity, ...[node, ...operandsOf(node)].map((it) => depths.get(it) ?? -Infinity));
    for (const it of statementsIn(loop.body)) {
      // What is stored under a position comes back from a load of that position.
      if (it.kind === "store") depths.set(it.position, depthOf(it.value));
      else if ("variable" in it && it.value && (it.variable !== from || it.kind === "assign"))
        depths.set(it.variable, depthOf(it.value) + (it.value.kind === "load" ? 0 : latencyOf(it.value)));
    }
    return depthOf(to) + (isInMemory ? STORE_TO_LOAD / 2 : 0);
  }
}
