// Prints statements as WebAssembly text. It does every load and store in the source's order, but in SIMD loops.

import { obstacleToSimd } from "../analyse/dependence.js";
import { remainingTest } from "../analyse/plan.js";
import { distinct } from "../analyse/streams.js";
import type { Check, Counted, Expression, Statement } from "../ir.js";
import { escapes, hasLoop, statementsIn } from "../walk.js";
import { get, i32, set, type Scalar } from "./scalar.js";
import { LANES, MAX_BYTE_STEP, NeedsScalar, Vector } from "./vector.js";

/** How a function tells what it returned. The value follows as a double. */
const RETURNED = { nothing: 0, number: 1, boolean: 2 };
export const RETURN_NOTHING = `(return ${i32(RETURNED.nothing)} (f64.const 0))`;

export class WasmStatements {
  /** The functions that were split off. */
  readonly functions: string[] = [];
  /** For each innermost counted loop, the entry that says whether its strides suit SIMD, or why it has none. */
  readonly simd = new Map<Counted, Expression | string>();
  blends = false;

  private readonly scalar: Scalar;
  private depth = 0;

  constructor(scalar: Scalar) {
    this.scalar = scalar;
  }

  print(body: readonly Statement[]): string {
    return body
      .map((statement) => this.statement(statement))
      .filter(Boolean)
      .join("\n");
  }

  private statement(statement: Statement): string {
    const { scalar } = this;
    switch (statement.kind) {
      case "declare":
      case "assign": {
        const locals = scalar.machine.localsOf(statement.variable);
        return locals
          .map(({ name, type }) => set(scalar.declare(name, type), scalar.value(type, statement.value)))
          .join("\n");
      }
      case "store":
        return scalar.store(statement.access, statement.value);
      case "check":
        return this.check(statement);
      case "if":
        return `(if ${scalar.value("flag", statement.condition)} (then\n${this.print(statement.yes)}) (else\n${this.print(statement.no)}))`;
      case "counted":
        return this.counted(statement);
      case "repeat":
        return `(loop\n${this.turn(statement.body)}\n(br 0))`;
      case "block":
        return `(block $${statement.label}\n${this.print(statement.body)})`;
      case "exit":
        return `(br $${statement.label})`;
      case "return": {
        const { value } = statement;
        if (!value) return RETURN_NOTHING;
        const number = value.type === "boolean" ? scalar.plan.build.apply("number", value) : value;
        return `(return ${i32(RETURNED[value.type])} ${scalar.value("f64", number)})`;
      }
      case "require":
      case "unrolled":
        return "";
    }
  }

  /** A failed check hands its index to the runtime, which throws the accessor's own error. */
  private check(check: Check): string {
    const { scalar } = this;
    const { plan } = scalar;
    const { array, index, from } = check;
    const test = remainingTest(plan, check);
    if (!test) return "";
    const notes = index.map((value) => `(call $note ${scalar.value("f64", value)})`).join(" ");
    const fail = `(call $fail ${i32(plan.arrays.indexOf(array))} ${i32(from)})`;
    return `(if (i32.eqz ${scalar.value("flag", test)}) (then ${notes} ${fail} (unreachable)))`;
  }

  /**
   * The body of a loop. That of an outermost one becomes a function where it can. Engines replace their
   * quick first compilation only between calls, so a kernel that is called once would never speed up.
   */
  private turn(body: readonly Statement[]): string {
    const { locals, entries, plan } = this.scalar;
    const outer = new Map(locals);
    this.depth++;
    const text = this.print(body);
    if (--this.depth > 0 || !hasLoop(body) || escapes(body)) return text;

    for (const [{ name }, type] of entries) outer.set(name, type);
    for (const name of ["apart", ...plan.arrays.map((array) => array.name)]) outer.set(name, "i32");
    const mentioned = (pattern: RegExp): string[] => [
      ...new Set(Array.from(text.matchAll(pattern), ([, name]) => name!)),
    ];
    const used = mentioned(/local\.\w+ \$(\w+)/g);
    const passed = used.filter((name) => outer.has(name));
    const changed = mentioned(/local\.set \$(\w+)/g).filter((name) => outer.has(name));
    const name = `$turn${this.functions.length}`;
    const head = [
      ...passed.map((it) => `(param $${it} ${outer.get(it)})`),
      ...changed.map((it) => `(result ${outer.get(it)})`),
      ...used.filter((it) => !outer.has(it)).map((it) => `(local $${it} ${locals.get(it)})`),
    ];
    this.functions.push(`(func ${name} ${head.join(" ")}\n${text}\n${changed.map(get).join(" ")})`);
    return [
      `(call ${name} ${passed.map(get).join(" ")})`,
      ...changed.toReversed().map((it) => `(local.set $${it})`),
    ].join(" ");
  }

  /** The vector body of a loop, if it can have one. */
  private vectorOf(loop: Counted): Vector | undefined {
    const { scalar } = this;
    const { build, proof } = scalar.plan;
    const streams = scalar.streams!;
    try {
      const obstacle = obstacleToSimd(loop, streams, proof);
      if (obstacle) throw new NeedsScalar(obstacle);
      const vector = new Vector(scalar, loop);
      const stored = new Set(
        statementsIn(loop.body).flatMap((it) => (it.kind === "store" ? streams.get(it.access)!.pace : [])),
      );
      const suits = distinct(streams).rows.flatMap(({ array, pace }) => {
        const most = scalar.widthOf(array) === 1 && !stored.has(pace) ? MAX_BYTE_STEP : 1;
        return pace ? [build.apply("<=", 1, pace.step), build.apply("<=", pace.step, most)] : [];
      });
      this.simd.set(loop, build.all([...new Set(suits)]));
      this.blends ||= vector.blends;
      return vector;
    } catch (error) {
      if (!(error instanceof NeedsScalar)) throw error;
      this.simd.set(loop, error.message);
      return undefined;
    }
  }

  private counted(loop: Counted): string {
    const { scalar } = this;
    const { step } = loop;
    const counter = scalar.declare(loop.counter.variable.name, "i32");
    const limit = scalar.declare(`${counter}_limit`, "i32");
    const streams = scalar.plan.streams.get(loop);
    const { rows, paces } = distinct(streams ?? new Map());
    const lines = [set(counter, scalar.value("i32", loop.start)), set(limit, scalar.value("i32", loop.limit))];
    for (const row of rows) lines.push(set(scalar.declare(row.name, "i32"), scalar.addressOf(row.array, row.index)));
    for (const pace of paces) {
      const { array } = rows.find((row) => row.pace === pace)!;
      lines.push(set(scalar.declare(`${pace.name}_step`, "i32"), scalar.bytes(array, scalar.value("i32", pace.step))));
      lines.push(set(scalar.declare(pace.name, "i32"), `(i32.mul ${get(counter)} ${get(`${pace.name}_step`)})`));
    }

    const advance = (turns: number): string => {
      const add = (name: string, amount: string): string => set(name, `(i32.add ${get(name)} ${amount})`);
      const paced = paces.map(({ name }) =>
        add(name, turns === 1 ? get(`${name}_step`) : `(i32.mul ${get(`${name}_step`)} ${i32(turns)})`),
      );
      return [add(counter, i32(turns)), ...paced].join("\n");
    };
    const repeat = (body: string, turns: number, ahead: number): string => {
      const test = `(i32.${step > 0 ? "le_s" : "ge_s"} (i32.add ${get(counter)} ${i32(ahead)}) ${get(limit)})`;
      return `(if ${test} (then (loop\n${body}\n${advance(turns)}\n(br_if 0 ${test}))))`;
    };

    scalar.streams = streams;
    const vector = streams && this.vectorOf(loop);
    if (vector) {
      // Going down, four turns start three below the counter. The scalar loop finishes what is left.
      const lower = step < 0 ? LANES - 1 : 0;
      const fours = repeat(vector.lines.join("\n"), LANES * step, LANES - 1 - lower);
      const suits = `(i32.and ${get("apart")} ${scalar.value("flag", this.simd.get(loop) as Expression)})`;
      lines.push(
        `(if ${suits} (then (global.set $vectorised ${i32(1)})`,
        ...vector.before,
        advance(-lower),
        fours,
        advance(lower),
        "))",
      );
    }
    lines.push(repeat(this.turn(loop.body), step, 0));
    scalar.streams = undefined;
    return lines.join("\n");
  }
}
