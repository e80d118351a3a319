// The JavaScript back end. It does every load and store in the source's order, so it is right for any overlap.

import { distanceOf, remainingTest, type Plan } from "../analyse/plan.js";
import { distinct, turnsAhead, type Pace, type Stream } from "../analyse/streams.js";
import { literal } from "../builder.js";
import type { Access, ArrayParameter, Counted, Entry, Expression, Statement } from "../ir.js";
import { operators } from "../operators.js";

/** Code without the parentheses that enclose all of it. Every operator that starts with one ends with its match. */
const bare = (code: string): string => (code.startsWith("(") ? code.slice(1, -1) : code);

/** Writes one kernel as JavaScript, and notes which names the text uses, so that no others are declared. */
export class JavaScript {
  private readonly used = new Set<string>();
  private readonly plan: Plan;
  /** The position of each access that has a stream, in the loop that is being written. */
  private streamed: ((access: Access) => string | undefined) | undefined;

  constructor(plan: Plan) {
    this.plan = plan;
  }

  expression(expression: Expression): string {
    switch (expression.kind) {
      case "constant":
        return literal(expression);
      case "entry":
        return this.use(expression.name);
      case "read":
        return this.use(expression.variable.name);
      case "load":
        return (expression.type === "boolean" ? "!!" : "") + this.element(expression.access);
      case "operation":
        return operators
          .get(expression.operator)!
          .code(...expression.operands.map((operand) => this.expression(operand)));
    }
  }

  /** The statements. They are written last to first, so that a constant is dropped if nothing after it reads it. */
  statements(body: readonly Statement[]): string[] {
    return body
      .toReversed()
      .map((statement) => this.statement(statement))
      .reverse()
      .flat();
  }

  /** The declarations of the entries that the text so far uses, but for those that are `declared` already. */
  entries(declared: ReadonlySet<Entry> = new Set()): Map<Entry, string> {
    const lines = this.plan.build.entries.toReversed().flatMap((entry): [Entry, string][] => {
      if (!this.used.has(entry.name) || declared.has(entry)) return [];
      return [
        [
          entry,
          `const ${entry.name} = ${"code" in entry.source ? entry.source.code : bare(this.expression(entry.source))};`,
        ],
      ];
    });
    return new Map(lines.reverse());
  }

  /** The declarations of what {@link element} uses. */
  storages(): string[] {
    return this.plan.arrays.map(
      ({ name }) => `const ${name}_data = ${name}.storage, ${name}_offset = ${name}.offset | 0;`,
    );
  }

  private use(name: string): string {
    this.used.add(name);
    return name;
  }

  private position(array: ArrayParameter, index: readonly Expression[]): string {
    const terms = index.map((value, axis) => {
      const distance = bare(this.expression(distanceOf(this.plan, array, axis, value)));
      return `Math.imul(${distance}, ${this.expression(this.plan.build.stride(array, axis))})`;
    });
    return `(${[`${array.name}_offset`, ...terms].join(" + ")}) | 0`;
  }

  private element(access: Access): string {
    return `${access.array.name}_data[${this.streamed?.(access) ?? this.position(access.array, access.index)}]`;
  }

  /** A counted loop that keeps these paces, and finds the position of a moving stream with `positionOf`. */
  private loop(loop: Counted, paces: readonly Pace[], positionOf: (stream: Stream) => string): string[] {
    const { name } = loop.counter.variable;
    const streams = this.plan.streams.get(loop);
    this.streamed = (access) => {
      const stream = streams?.get(access);
      return stream && (stream.pace ? `(${positionOf(stream)}) | 0` : stream.name);
    };
    const body = this.statements(loop.body);
    this.streamed = undefined;

    const starts = [
      `${name} = ${this.expression(loop.start)} | 0`,
      `${name}_limit = ${this.expression(loop.limit)} | 0`,
      ...paces.map((pace) => `${pace.name} = Math.imul(${name}, ${this.expression(pace.step)})`),
    ];
    const advance = (step: Expression): string =>
      this.expression(loop.step === 1 ? step : this.plan.build.apply("Math.imul", step, loop.step));
    const steps = [
      `${name} += ${loop.step}`,
      ...paces.map((pace) => `${pace.name} = (${pace.name} + ${advance(pace.step)}) | 0`),
    ];
    return [
      `for (let ${starts.join(", ")}; ${name} ${loop.step > 0 ? "<=" : ">="} ${name}_limit; ${steps.join(", ")}) {`,
      ...body,
      "}",
    ];
  }

  /** An innermost loop is written twice. Where every step is 1, the counter is the pace, and neighbours share a row, which saves registers. */
  private counted(loop: Counted): string[] {
    const { build } = this.plan;
    const { rows, paces } = distinct(this.plan.streams.get(loop) ?? new Map());
    const starts = rows.map((row) => `const ${row.name} = ${this.position(row.array, row.index)};`);
    const general = this.loop(loop, paces, (stream) => `${stream.name} + ${stream.pace!.name}`);
    if (paces.length === 0) return [...starts, ...general];
    const dense = this.loop(loop, [], (stream) => {
      const anchor = rows.find((row) => turnsAhead(stream, row) !== undefined)!;
      const ahead = turnsAhead(stream, anchor)!;
      return `${anchor.name} + ${loop.counter.variable.name}${ahead === 0 ? "" : ` ${ahead < 0 ? "-" : "+"} ${Math.abs(ahead)}`}`;
    });
    const isDense = this.expression(build.all(paces.map(({ step }) => build.apply("===", step, 1))));
    return [...starts, `if (${isDense}) {`, ...dense, "} else {", ...general, "}"];
  }

  private statement(statement: Statement): string[] {
    const text = (value: Expression): string => bare(this.expression(value));
    switch (statement.kind) {
      case "declare": {
        const { name, role } = statement.variable;
        if (role === "constant" && !this.used.has(name)) return [];
        return [`${role === "constant" ? "const" : "let"} ${name} = ${text(statement.value)};`];
      }
      case "assign":
        return [`${statement.variable.name} = ${text(statement.value)};`];
      case "store": {
        const { value } = statement;
        return [
          `${this.element(statement.access)} = ${text(value.type === "boolean" ? this.plan.build.apply("number", value) : value)};`,
        ];
      }
      case "check": {
        const { array, index, from } = statement;
        const test = remainingTest(this.plan, statement);
        if (!test) return [];
        return [
          `if (!${this.expression(test)}) throw $runtime.indexFault(${array.name}, ${from}, [${index.map(text).join(", ")}]);`,
        ];
      }
      case "if": {
        const [no, yes] = [this.statements(statement.no), this.statements(statement.yes)];
        return [`if (${text(statement.condition)}) {`, ...yes, ...(no.length > 0 ? ["} else {", ...no] : []), "}"];
      }
      case "counted":
        return this.counted(statement);
      case "repeat":
        return ["for (;;) {", ...this.statements(statement.body), "}"];
      case "block":
        return [`${statement.label}: {`, ...this.statements(statement.body), "}"];
      case "exit":
        return [`break ${statement.label};`];
      case "return":
        return [statement.value ? `return ${text(statement.value)};` : "return;"];
      case "require":
      case "unrolled":
        return [];
    }
  }
}
