// Prints statements as functions of C. Each gives 1, or 0 as soon as a guard fails.

import { taskOf } from "../../analysis/tasks.js";
import { goesOn, op } from "../../ir/build.js";
import type { Assign, Block, Constant, Exit, Fold, For, Label, Let, Statement, Variable } from "../../ir/nodes.js";
import { outcomeOf, tokenOf, type Signature } from "../signature.js";
import { Scalars, typeOf, type Frame } from "./scalars.js";
import { registersOf, Vectors, vectorTypeOf } from "./vectors.js";

export class FunctionPrinter implements Frame {
  readonly scalars: Scalars = new Scalars(this);
  private readonly vectors = new Vectors(this, this.scalars);
  private readonly names = new Map<Variable | Label, string>();
  private readonly signature: Signature;
  /** The finished functions of the file. */
  private readonly functions: string[];
  /** What the names of its tasks start with. */
  private readonly stem: string;

  constructor(signature: Signature, functions: string[], stem: string) {
    [this.signature, this.functions, this.stem] = [signature, functions, stem];
  }

  get registerBits(): number {
    return this.signature.registerBits;
  }

  /** Of a user's name, only some letters and digits are kept. No keyword, and no name of a header, ends as these do. */
  nameOf(thing: Variable | Label, part = 0): string {
    const stem = thing.name.replace(/^[^a-zA-Z]+|[^a-zA-Z\d]/g, "").slice(0, 24) || "t";
    if (!this.names.has(thing)) this.names.set(thing, `${stem}_${this.names.size}`);
    return this.names.get(thing)! + ("lanes" in thing ? `_${part}` : "");
  }

  tokenOf(value: Constant["value"]): number {
    return tokenOf(this.signature, value);
  }

  fold(node: Fold): string {
    return this.vectors.fold(node);
  }

  declare(variable: Variable, value: string): string {
    return `${typeOf(variable.type)} ${this.nameOf(variable)} = ${value};`;
  }

  block(block: Block): string[] {
    return block.flatMap((it) => this.statement(it));
  }

  leave(exit: Exit | undefined): string[] {
    const values = outcomeOf(this.signature, exit).map(
      (it, n) => `call->values[${n + 1}] = ${this.scalars.float(it)};`,
    );
    return [...values, "return 1;"];
  }

  private definition({ kind, variable, value }: Let | Assign): string[] {
    const { scalars, vectors } = this;
    const type = kind === "assign" ? "" : `${variable.lanes ? vectorTypeOf(variable.format!) : typeOf(variable.type)} `;
    const texts = variable.lanes
      ? vectors.print(value!, variable.format!)
      : [value ? scalars.as(variable.type, value) : "0"];
    return registersOf(variable, this.registerBits).map(
      (part) => `${type}${this.nameOf(variable, part)} = ${texts[part]};`,
    );
  }

  private counted(loop: For): string[] {
    const { counter, start, step, body } = loop;
    const { scalars } = this;
    const next = scalars.print(op(counter.type === "int" ? "iadd" : "add", counter, step));
    const head = `${this.declare(counter, scalars.as(counter.type, start))} ${scalars.print(goesOn(counter, loop))}`;
    return braced(`for (${head}; ${this.nameOf(counter)} = ${next})`, this.block(body));
  }

  /** The task gets the values that it needs in a structure, with the place for each part's outputs. */
  private parallel(loop: For): string[] {
    const [{ counter }, { task, tail, inputs, outputs }] = [loop, taskOf(loop)];
    const callee = new FunctionPrinter(this.signature, this.functions, this.stem);
    const lines = [
      ...inputs.map((it) => callee.declare(it, `given->${callee.nameOf(it)}`)),
      callee.declare(counter, "part"),
      ...callee.block(task),
      ...outputs.map((it, n) => `given->outputs[part * ${outputs.length} + ${n}] = ${callee.nameOf(it)};`),
      "return 1;",
    ];
    const name = this.stem + this.functions.length;
    const fields = inputs.map((it) => `${typeOf(it.type)} ${callee.nameOf(it)};`);
    const head = `static int ${name}(const void *inputs, int32_t part)`;
    this.functions.push(
      [
        `struct ${name} { rw_call *call; double *outputs; ${fields.join(" ")} };`,
        ...braced(head, [`const struct ${name} *given = inputs;`, "rw_call *call = given->call;", ...lines]),
      ].join("\n"),
    );
    const given = ["call", tail.length > 0 ? "outputs" : "0", ...inputs.map((it) => this.nameOf(it))];
    const count = this.scalars.int(loop.end);
    const fork = `if (!call->fork(call, ${name}, &(struct ${name}){${given.join(", ")}}, ${count})) return 0;`;
    if (tail.length === 0) return [fork];
    const part = this.nameOf(counter);
    return braced(`if (${count} > 0)`, [
      `double outputs[${count} * ${outputs.length} + 1];`,
      fork,
      ...braced(`for (${this.declare(counter, "0")} ${part} < ${count}; ${part}++)`, [
        ...outputs.map((it, n) => this.declare(it, `outputs[${part} * ${outputs.length} + ${n}]`)),
        ...this.block(tail),
      ]),
    ]);
  }

  private statement(it: Statement): string[] {
    const { scalars, vectors } = this;
    switch (it.kind) {
      case "let":
      case "assign":
        return this.definition(it);
      case "store":
        return it.lanes ? vectors.store(it, it.value) : [scalars.store(it, it.value)];
      case "check":
        return [`if (rw_fails(${scalars.print(it.test)})) return 0;`];
      case "if":
        return [
          ...braced(`if (${scalars.print(it.test)})`, this.block(it.then)),
          ...(it.otherwise.length > 0 ? braced("else", this.block(it.otherwise)) : []),
        ];
      case "for":
        return it.isParallel ? this.parallel(it) : this.counted(it);
      case "loop":
        return braced("for (;;)", this.block(it.body));
      case "labelled":
        return [...braced("", this.block(it.body)), `${this.nameOf(it.label)}:;`];
      case "break":
        return [`goto ${this.nameOf(it.label)};`];
      case "exit":
        return this.leave(it);
      case "perform":
        throw new Error("C cannot perform what only JavaScript can");
    }
  }
}

export const braced = (head: string, lines: readonly string[]): string[] => [
  `${head} {`.trim(),
  ...lines.map((line) => `  ${line}`),
  "}",
];
