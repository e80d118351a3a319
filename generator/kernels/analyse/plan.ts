import { constant, type Builder } from "../builder.js";
import type { Access, ArrayParameter, Check, Counted, Expression, Kernel, Statement } from "../ir.js";
import { accessesOf, escapes, hasLoop, statementsIn, valuesOf } from "../walk.js";
import { combine, type Linearizer } from "./linear.js";
import { prove, type Proof } from "./proof.js";
import { streamsOf, type Stream } from "./streams.js";

/** A kernel, with all that is known of it whatever its dtypes. Both back ends are written from this. */
export interface Plan {
  readonly kernel: Kernel;
  readonly build: Builder;
  readonly linear: Linearizer;
  readonly proof: Proof;
  readonly arrays: readonly ArrayParameter[];
  /** The streams of each innermost counted loop. */
  readonly streams: ReadonlyMap<Counted, ReadonlyMap<Access, Stream>>;
}

export function planOf(kernel: Kernel, build: Builder, linear: Linearizer): Plan {
  const proof = prove(kernel, build, linear);
  const innermost = statementsIn(kernel.body).filter((it): it is Counted => it.kind === "counted" && !hasLoop(it.body));
  const streams = new Map(innermost.map((loop) => [loop, streamsOf(loop, proof, build, linear)]));
  return { kernel, build, linear, proof, streams, arrays: kernel.parameters.filter((it) => it.kind === "array") };
}

/** How far an index is from its axis's base. */
export function distanceOf({ build }: Plan, array: ArrayParameter, axis: number, index: Expression): Expression {
  return build.apply("-", index, build.base(array, axis));
}

/** The test that a check still makes where it stands, unless the proof has made all of it on entry. */
export function remainingTest(plan: Plan, check: Check): Expression | undefined {
  const { build, proof } = plan;
  const { array, index } = check;
  const tests = proof.remaining
    .get(check)!
    .map((axis) => build.apply("inside", distanceOf(plan, array, axis, index[axis]!), build.extent(array, axis)));
  return tests.length > 0 ? build.all(tests) : undefined;
}

// Rough times of the JavaScript back end in nanoseconds, and the part of them that WebAssembly saves.
const ACCESS_NS = 0.3;
const OPERATION_NS = 0.06;
const SCALAR_SAVES = 0.4;
const SIMD_SAVES = 0.75;
/** A guess at the turns of a loop that may end at any time. It is low, so that a search does not pay for a copy. */
const UNKNOWN_TURNS = 4;

/** An entry that estimates the nanoseconds that WebAssembly would save. `simd` says when each loop would use SIMD. */
export function savingOf({ kernel, build, linear, proof }: Plan, simd: ReadonlyMap<Counted, Expression>): Expression {
  function turnsOf(loop: Counted): Expression {
    if (escapes(loop.body)) return constant(UNKNOWN_TURNS);
    const [from, to] = loop.step > 0 ? [loop.start, loop.limit] : [loop.limit, loop.start];
    const span = proof.bounds.of(combine(linear.formOf(to)!, -1, linear.formOf(from)!), 1);
    return build.apply("/", build.apply("+", span, 1), Math.abs(loop.step));
  }

  function saving(body: readonly Statement[], share: Expression): Expression {
    const own = body.reduce(
      (sum, it) =>
        sum +
        ACCESS_NS * accessesOf(it).length +
        OPERATION_NS * valuesOf(it).filter(({ kind }) => kind === "operation").length,
      0,
    );
    const inner = body.flatMap((it) => {
      if (it.kind === "if") return saving([...it.yes, ...it.no], share);
      if (it.kind === "block") return saving(it.body, share);
      if (it.kind === "repeat") return build.apply("*", saving(it.body, share), UNKNOWN_TURNS);
      if (it.kind !== "counted") return [];
      const vector = simd.get(it);
      return build.apply(
        "*",
        turnsOf(it),
        saving(it.body, vector ? build.apply("select", vector, SIMD_SAVES, SCALAR_SAVES) : share),
      );
    });
    const terms = own > 0 ? [build.apply("*", share, +own.toFixed(2)), ...inner] : inner;
    return terms.length > 0 ? terms.reduce((a, b) => build.apply("+", a, b)) : constant(0);
  }

  return saving(kernel.body, constant(SCALAR_SAVES));
}
