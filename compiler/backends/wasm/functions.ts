// Prints statements as functions of WebAssembly text.

import { assignedIn, inputsOf } from "../../analysis/effects.js";
import { taskOf } from "../../analysis/tasks.js";
import { goesOn, op } from "../../ir/build.js";
import type { Block, Constant, Exit, Expression, Fold, For, Label, Statement, Variable } from "../../ir/nodes.js";
import { statementsIn } from "../../ir/rewrite.js";
import { registersOf } from "./registers.js";
import { machineType, PROMOTE, Scalars, type Frame } from "./scalars.js";
import { Vectors } from "./vectors.js";

/** What the functions of a module share. */
export interface Shared {
  readonly functions: string[];
  readonly needs: Set<string>;
  /** The import by which each task is shared out. */
  readonly forks: string[];
  /** V8 would compute these again in each iteration, unless they pass through a global. */
  readonly pinned: ReadonlySet<Variable>;
  tokenOf(value: Constant["value"]): number;
  /** The statement that ends the region. Only its outermost function has exits. */
  leave(exit: Exit | undefined, scalars: Scalars): string;
}

const VECTORISED = "(global.set $vectorised (i32.const 1))";

const typeOf = ({ lanes, type }: Variable): string => (lanes ? "v128" : machineType(type));

export class FunctionPrinter implements Frame {
  readonly scalars: Scalars = new Scalars(this);
  private readonly lines: string[] = [];
  private readonly vectors = new Vectors(this, this.scalars, this.lines);
  private readonly names = new Map<Variable | Label, string>();
  private readonly locals = new Map<string, string>();
  /** The constants that hold a float32, each with the line that sets it, or once it is wanted, a local that keeps the f32. */
  private readonly float32s = new Map<Expression, number | string>();
  private readonly shared: Shared;

  constructor(shared: Shared) {
    this.shared = shared;
  }

  local(variable: Variable, part = 0): string {
    const name = `${this.nameOf(variable)}_${part}`;
    this.locals.set(name, typeOf(variable));
    return name;
  }

  scratch(type: string): string {
    const name = `$s${this.locals.size}`;
    this.locals.set(name, type);
    return name;
  }

  narrow(node: Expression): string | undefined {
    const known = this.float32s.get(node);
    if (typeof known === "number") {
      const local = this.scratch("f32");
      this.lines[known] = `${this.lines[known]!.replace(PROMOTE, `${PROMOTE}(local.tee ${local} `)})`;
      this.float32s.set(node, local);
    }
    return known === undefined ? undefined : `(local.get ${this.float32s.get(node)})`;
  }

  need(name: string): string {
    this.shared.needs.add(name);
    return `$${name}`;
  }

  tokenOf(value: Constant["value"]): number {
    return this.shared.tokenOf(value);
  }

  fold(node: Fold): string {
    return this.vectors.fold(node);
  }

  emit(text: string): void {
    this.lines.push(text);
  }

  block(block: Block): void {
    for (const it of block) this.statement(it);
  }

  /** Adds the function to the module. */
  finish(head: string, parameters: readonly Variable[], results: readonly string[]): void {
    const given = parameters.flatMap((it) => registersOf(it).map((part) => this.local(it, part)));
    const declare = (kind: string, name: string): string => `(${kind} ${name} ${this.locals.get(name)})`;
    // Locals of one type take one entry in the binary when they stand together.
    const own = [...this.locals.keys()]
      .filter((name) => !given.includes(name))
      .sort((a, b) => this.locals.get(a)!.localeCompare(this.locals.get(b)!));
    const signature = `${given.map((name) => declare("param", name)).join(" ")} (result ${results.join(" ")})`;
    this.shared.functions.push(
      `(func ${head} ${signature} ${own.map((name) => declare("local", name)).join(" ")}\n${this.lines.join("\n")})`,
    );
  }

  private nameOf(thing: Variable | Label): string {
    if (!this.names.has(thing)) this.names.set(thing, `$v${this.names.size}`);
    return this.names.get(thing)!;
  }

  private nested(head: string, body: Block): void {
    this.emit(head);
    this.block(body);
  }

  private counted({ counter, start, end, step, isInclusive, body, copy }: For): void {
    const { scalars } = this;
    const [name, again] = [this.local(counter), this.nameOf({ name: "again" })];
    const test = (): string => scalars.print(goesOn(counter, { end, step, isInclusive }));
    if (copy === "vector") this.emit(VECTORISED);
    this.emit(`(local.set ${name} ${scalars.as(counter.type, start)})`);
    this.nested(`${test()} if loop ${again}`, body);
    this.emit(
      `(local.set ${name} ${scalars.print(op(counter.type === "int" ? "iadd" : "add", counter, step))}) (br_if ${again} ${test()}) end end`,
    );
  }

  /** One part is a plain call of the task. */
  private parallel(loop: For): void {
    const { forks } = this.shared;
    const [{ counter }, { task, tail, inputs, outputs }] = [loop, taskOf(loop)];
    const [callee, number] = [new FunctionPrinter(this.shared), forks.length];
    const types = [counter, ...inputs].map(typeOf).join(" ");
    forks.push(`(import "env" "fork" (func $fork${number} (param ${types} i32 i32)))`);
    callee.block(task);
    for (const it of outputs) callee.emit(`(local.get ${callee.local(it)})`);
    callee.finish(`$task${number} (export "${number}")`, [counter, ...inputs], outputs.map(typeOf));
    // The caller may get none of the parts.
    const flag = statementsIn(task).some((it) => it.kind === "for" && it.copy === "vector") ? VECTORISED : "";
    const [count, given] = [this.scalars.int(loop.end), inputs.map((it) => `(local.get ${this.local(it)})`).join(" ")];
    const kept = outputs.toReversed().map((it) => `local.set ${this.local(it)}`);
    this.emit(`(i32.gt_s ${count} (i32.const 0)) if (i32.const 0) ${given}
      (if (param ${types}) (i32.eq ${count} (i32.const 1))
      (then (call $task${number}) ${kept.join(" ")}) (else ${flag} (i32.const ${number}) ${count} (call $fork${number})))`);
    if (tail.length > 0) {
      const [part, again] = [this.local(counter), this.nameOf({ name: "again" })];
      const taken = outputs.map((it, n) => {
        const value = `(call ${this.need("take")} (local.get ${part}) (i32.const ${n}))`;
        return `(local.set ${this.local(it)} ${typeOf(it) === "f64" ? value : `(i32.trunc_sat_f64_s ${value})`})`;
      });
      this.emit(`(local.set ${part} (i32.const 0)) loop ${again}`);
      this.nested(`(if (i32.gt_s ${count} (i32.const 1)) (then ${taken.join(" ")}))`, tail);
      this.emit(
        `(br_if ${again} (i32.lt_s (local.tee ${part} (i32.add (local.get ${part}) (i32.const 1))) ${count})) end`,
      );
    }
    this.emit("end");
  }

  private guard(test: Expression): void {
    if (test.kind === "operation" && test.operator === "both") test.operands.forEach((part) => this.guard(part));
    else this.emit(`(if (i32.eqz ${this.scalars.print(test)}) (then unreachable))`);
  }

  private outlined(body: Block): void {
    const inputs = inputsOf(body);
    const outputs = [...assignedIn(body)].filter((it) => inputs.includes(it));
    // Engines refuse a function with more than 1,000 parameters.
    if (inputs.flatMap(registersOf).length > 400) return this.block(body);
    const callee = new FunctionPrinter(this.shared);
    callee.block(body);
    const results = outputs.flatMap((it) => registersOf(it).map((part) => [it, part] as const));
    for (const [it, part] of results) callee.emit(`(local.get ${callee.local(it, part)})`);
    const name = `$nest${this.shared.functions.length}`;
    callee.finish(
      name,
      inputs,
      results.map(([it]) => typeOf(it)),
    );
    this.emit(
      `(call ${name} ${inputs.flatMap((it) => registersOf(it).map((part) => `(local.get ${this.local(it, part)})`)).join(" ")})`,
    );
    for (const [it, part] of results.toReversed()) this.emit(`local.set ${this.local(it, part)}`);
  }

  private statement(it: Statement): void {
    const { scalars, vectors } = this;
    switch (it.kind) {
      case "let":
      case "assign": {
        const { variable, value } = it;
        if (!value) return;
        if (this.shared.pinned.has(variable) && value.kind !== "variable" && value.kind !== "load") {
          const pin = `$pin_${typeOf(variable)}`;
          return this.emit(
            `(global.set ${pin} ${scalars.as(variable.type, value)}) (local.set ${this.local(variable)} (global.get ${pin}))`,
          );
        }
        if (variable.lanes) return this.emit(vectors.define(variable, value));
        const text = scalars.as(variable.type, value);
        if (!variable.isMutable && text.startsWith(PROMOTE)) this.float32s.set(variable, this.lines.length);
        return this.emit(`(local.set ${this.local(variable)} ${text})`);
      }
      case "store":
        return this.emit((it.lanes ? vectors : scalars).store(it, it.value));
      case "check":
        return this.guard(it.test);
      case "if":
        this.nested(`${scalars.print(it.test)} if`, it.then);
        if (it.otherwise.length > 0) this.nested("else", it.otherwise);
        return this.emit("end");
      case "for":
        return it.isParallel ? this.parallel(it) : this.counted(it);
      case "loop":
        this.nested("loop", it.body);
        return this.emit("br 0 end");
      case "labelled":
        if (it.isOutlined) return this.outlined(it.body);
        this.nested(`block ${this.nameOf(it.label)}`, it.body);
        return this.emit("end");
      case "break":
        return this.emit(`br ${this.nameOf(it.label)}`);
      case "exit":
        return this.emit(this.shared.leave(it, scalars));
      case "perform":
        throw new Error("WebAssembly cannot perform what only JavaScript can");
    }
  }
}
