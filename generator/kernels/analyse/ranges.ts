// Every number in the source is a double. Where one is known to be a 32-bit integer, WebAssembly
// can hold it as one and get the same result, several times faster.

import type { TypedDtype } from "../../../src/runtime/dtype.js";
import type { ArrayParameter, Entry, Expression, Input, Read, Statement, Variable } from "../ir.js";
import { SMALL } from "../operators.js";
import { statementsIn } from "../walk.js";
import { ANY, exactly, FLAG, INT32, integers, isInt32, join, resultOf, UINT32, type Interval } from "./interval.js";

/** The dtype of each array, in one compiled variant of a kernel. */
export type Dtypes = ReadonlyMap<ArrayParameter, TypedDtype>;

const ELEMENTS: Partial<Record<TypedDtype, Interval>> = {
  int8: integers(-128, 127),
  uint8: integers(0, 255),
  uint8clamped: integers(0, 255),
  int16: integers(-32768, 32767),
  uint16: integers(0, 65535),
  int32: INT32,
  uint32: UINT32,
};

const INPUTS: Partial<Record<Input, Interval>> = { extent: integers(1, SMALL), stride: INT32 };

/** Cuts an interval down to what the proof requires of counters and integer entries. */
function small({ low, high }: Interval): Interval {
  const clamp = (end: number): number => Math.max(-SMALL, Math.min(SMALL, end));
  return integers(clamp(Math.floor(low)), clamp(Math.ceil(high)));
}

/** The values of the variables at one point. It is missing where control cannot get. */
type State = Map<Variable, Interval> | undefined;

function merge(a: State, b: State): State {
  if (!a || !b) return a ?? b;
  return new Map(
    [...a].flatMap(([variable, range]) => (b.has(variable) ? [[variable, join(range, b.get(variable)!)]] : [])),
  );
}

/** What is known of the values in a kernel, for calls that pass its proof. */
export class Ranges {
  private readonly entries = new Map<Entry, Interval>();
  /** All that a variable ever holds, and all that one reading of a mutable variable can see. */
  private readonly seen = new Map<Variable | Read, Interval>();
  private readonly exits = new Map<string, State>();
  private readonly dtypes: Dtypes;
  private readonly integerEntries: ReadonlySet<Entry>;

  constructor(body: readonly Statement[], dtypes: Dtypes, integerEntries: ReadonlySet<Entry>) {
    this.dtypes = dtypes;
    this.integerEntries = integerEntries;
    this.run(body, new Map());
  }

  ofVariable(variable: Variable): Interval {
    return variable.type === "boolean"
      ? FLAG
      : (this.seen.get(variable) ?? (variable.role === "counter" ? small(ANY) : ANY));
  }

  of(expression: Expression): Interval {
    return this.evaluate(expression, (read) => this.seen.get(read) ?? this.ofVariable(read.variable));
  }

  private evaluate(expression: Expression, read: (read: Read) => Interval): Interval {
    if (expression.type === "boolean") {
      if (expression.kind === "operation") for (const operand of expression.operands) this.evaluate(operand, read);
      return FLAG;
    }
    switch (expression.kind) {
      case "constant":
        return exactly(expression.value as number);
      case "entry":
        return this.ofEntry(expression);
      case "read":
        return read(expression);
      case "load":
        return ELEMENTS[this.dtypes.get(expression.access.array)!] ?? ANY;
      case "operation":
        return resultOf(
          expression.operator,
          expression.operands.map((operand) => this.evaluate(operand, read)),
        );
    }
  }

  private ofEntry(entry: Entry): Interval {
    let range = this.entries.get(entry);
    if (!range) {
      range = "input" in entry.source ? (INPUTS[entry.source.input] ?? ANY) : this.of(entry.source);
      this.entries.set(entry, (range = this.integerEntries.has(entry) ? small(range) : range));
    }
    return range;
  }

  private note(subject: Variable | Read, range: Interval): Interval {
    this.seen.set(subject, join(this.seen.get(subject) ?? range, range));
    return range;
  }

  private run(body: readonly Statement[], start: State): State {
    let state = start && new Map(start);
    for (const statement of body) {
      if (!state) break;
      const now = state;
      const value = (expression: Expression): Interval =>
        this.evaluate(expression, (read) => this.note(read, now.get(read.variable) ?? ANY));
      switch (statement.kind) {
        case "declare":
        case "assign":
          state.set(statement.variable, this.note(statement.variable, value(statement.value)));
          break;
        case "store":
          value(statement.value);
          break;
        case "if":
          value(statement.condition);
          state = merge(this.run(statement.yes, state), this.run(statement.no, state));
          break;
        case "counted": {
          const [from, to] = [value(statement.start), value(statement.limit)];
          const [low, high] = statement.step > 0 ? [from.low, to.high] : [to.low, from.high];
          const { variable } = statement.counter;
          state.set(variable, this.note(variable, small(integers(low, Math.max(low, high)))));
          state = this.repeat(statement.body, state);
          break;
        }
        case "repeat":
          this.repeat(statement.body, state);
          state = undefined;
          break;
        case "block":
          this.exits.delete(statement.label);
          state = merge(this.run(statement.body, state), this.exits.get(statement.label));
          break;
        case "exit":
          this.exits.set(statement.label, merge(state, this.exits.get(statement.label)));
          state = undefined;
          break;
        case "return":
          if (statement.value) value(statement.value);
          state = undefined;
          break;
        default:
      }
    }
    return state;
  }

  /** A state that holds before every turn of a loop. What the loop assigns stays a 32-bit integer, or else is anything. */
  private repeat(body: readonly Statement[], before: NonNullable<State>): State {
    const assigned = statementsIn(body).flatMap((it) =>
      it.kind === "assign" && before.has(it.variable) ? it.variable : [],
    );
    const head = new Map(before);
    for (const variable of assigned) head.set(variable, isInt32(before.get(variable)!) ? INT32 : ANY);
    for (;;) {
      const after = this.run(body, head);
      const grown = assigned.filter(
        (variable) => after && head.get(variable) !== ANY && !isInt32(after.get(variable)!),
      );
      if (grown.length === 0) return head;
      for (const variable of grown) head.set(variable, ANY);
    }
  }
}
