// Runs the IR as it stands after any pass. It defines what the nodes mean, and is only for tests.

import { codesOf, columnOf } from "../../src/runtime/kernels/lists.js";
import type {
  Block,
  Exit,
  Expression,
  For,
  Format,
  Host,
  Label,
  Loop,
  Place,
  Region,
  Statement,
  Variable,
} from "./nodes.js";
import { evaluate, SMALL, type Operator } from "./operators.js";

type Bag = Record<PropertyKey, unknown>;
type Callable = (...values: unknown[]) => unknown;
type Storage = Float64Array;

/** A buffer after `advance`. */
interface Pointer {
  readonly storage: Storage;
  readonly bytes: number;
}

/** How a region ended. After `gave up`, a region that is for machine code may have written to its arrays. */
export type Outcome =
  { readonly how: "gave up" | "ended" } | (Pick<Exit, "how" | "label"> & { readonly value: unknown });

type Part = "entry" | "body" | "results" | "exit";

/** Is shown what a region really does. */
export interface Watcher {
  /** Gives `noalias`, as the body starts. `valueOf` serves for the rest of the run. */
  isApart(valueOf: (node: Expression) => unknown): boolean;
  /** The body gives a variable a value. */
  sets(variable: Variable, value: unknown): void;
  /** An iteration starts. `at` is the counter, or in an endless loop, the number of turns so far. */
  iterates(loop: For | Loop, at: number): void;
  /** A loop has ended, perhaps without an iteration. */
  leaves(loop: For | Loop): void;
  /** The body loads or stores, at one position for each lane. */
  touches(place: Place, storage: Storage, positions: readonly number[], isStore: boolean): void;
  acts(node: Host, operands: readonly unknown[], part: Part): void;
}

const GAVE_UP = new Error("a guard failed");

const pointerOf = (buffer: unknown): Pointer =>
  !ArrayBuffer.isView(buffer) && "bytes" in (buffer as object)
    ? (buffer as Pointer)
    : { storage: buffer as Storage, bytes: 0 };

function lanes<T>(length: number, make: (lane: number) => T): T[] {
  const made: T[] = [];
  for (let lane = 0; lane < length; lane++) made.push(make(lane));
  return made;
}

/** The formats that cannot hold every value of their type. */
const HOLDERS: Partial<Record<Format, new (values: number[]) => Iterable<number>>> = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  f32: Float32Array,
};

function heldIn({ format }: Variable, value: unknown): unknown {
  const Holder = format && HOLDERS[format];
  return Holder && value ? [...new Holder(value as number[])] : value;
}

function act({ action, names, type, spreads = [] }: Host, values: unknown[], outer: Bag, runtime: Bag): unknown {
  const [first, second, third] = values as [Bag, string, unknown];
  const name = names[0]!;
  const reach = (path: readonly string[]): unknown =>
    path.reduce<unknown>((object, key) => (object as Bag)[key], outer);
  const spread = (): unknown[] => values.flatMap((it, n) => (spreads.includes(n) ? [...(it as unknown[])] : [it]));
  switch (action) {
    case "outer":
      return reach(names);
    case "callOuter":
      return (reach(names.slice(0, -1)) as Record<string, Callable>)[names.at(-1)!]!(...spread());
    case "setOuter":
      return (outer[name] = first);
    case "runtime":
      return (runtime[`$${name}`] as Callable)(...values);
    case "member":
      return first[name];
    case "setMember":
      return (first[name] = second);
    case "element":
      return first[second];
    case "setElement":
      return (first[second] = third);
    case "call":
      return (first as unknown as Callable)(...values.slice(1));
    case "method":
      return (first[name] as Callable)(...spread().slice(1));
    case "construct":
      return Reflect.construct(first as unknown as Callable, values.slice(1));
    case "array":
      return values;
    case "object":
      return Object.fromEntries(names.map((key, n) => [key, values[n]]));
    case "template":
      return names.reduce((text, part, n) => text + String(values[n - 1]) + part);
    case "operator":
      return evaluate(name as Operator, values);
    case "proved":
      if (names.length > 0) return columnOf(values[0] as unknown[], name) ?? new Float64Array();
      return typeof values[0] === "string" && type === "buffer" ? codesOf(values[0]) : first;
    case "all":
      return values.every(Boolean);
    case "typeof":
      return typeof first;
    case "in":
      return (values[0] as string) in (values[1] as object);
    case "instanceof":
      return first instanceof (values[1] as Callable);
    case "looseEquals":
      return values[0] == values[1]; // eslint-disable-line eqeqeq -- It is what the source says.
    case "overlaps":
      return pointerOf(first).storage.buffer === pointerOf(second).storage.buffer;
  }
}

/** `outer` holds the variables around the region, and `runtime` is the module rankwise/runtime. */
export function interpret(region: Region, outer: Bag, runtime: Bag, watcher: Watcher): Outcome {
  const values = new Map<Variable, unknown>();
  const { target } = region;
  if (target.name !== "javascript") values.set(target.unshared, true).set(target.parts, 3).set(target.work, 1);
  for (const { blocks } of region.memories) if (blocks) values.set(blocks.rows, SMALL);
  let part: Part = "entry";
  const numberOf = (node: Expression): number => valueOf(node) as number;

  function locate(place: Place, isStore: boolean): [Storage, number[]] {
    const { storage, bytes } = pointerOf(valueOf(place.buffer));
    const given = valueOf(place.position) as number | number[];
    const step = place.step && numberOf(place.step);
    const found =
      step === undefined
        ? Array.isArray(given)
          ? given
          : [given]
        : lanes(place.lanes!, (lane) => (given as number) + lane * step);
    const positions = bytes ? found.map((at) => (at + bytes / storage.BYTES_PER_ELEMENT) | 0) : found;
    if (positions.some((at) => !(at in storage)))
      throw new Error(`the IR reaches outside a buffer, at ${positions.join()}`);
    if (part === "body") watcher.touches(place, storage, positions, isStore);
    return [storage, positions];
  }

  function valueOf(node: Expression): unknown {
    switch (node.kind) {
      case "variable":
        return values.get(node);
      case "constant":
        return node.value;
      case "operation": {
        const operands = node.operands.map(valueOf);
        if (!node.lanes) return evaluate(node.operator, operands);
        return lanes(node.lanes, (lane) =>
          evaluate(
            node.operator,
            operands.map((vector) => (vector as unknown[])[lane]),
          ),
        );
      }
      case "load": {
        const [storage, positions] = locate(node, false);
        return node.lanes ? positions.map((at) => storage[at]) : storage[positions[0]!];
      }
      case "ramp":
        return lanes(node.lanes!, (lane) =>
          node.step === 0 ? valueOf(node.start) : numberOf(node.start) + lane * node.step,
        );
      case "fold":
        return (valueOf(node.vector) as unknown[]).reduce((a, b) => evaluate(node.operator, [a, b]));
      case "advance": {
        const { storage, bytes } = pointerOf(valueOf(node.buffer));
        return { storage, bytes: (bytes + numberOf(node.bytes) * (node.scale ?? 1)) | 0 };
      }
      case "window":
        return valueOf(node.buffer);
      case "host": {
        if (node.action === "all") return node.operands.every(valueOf);
        const operands = node.operands.map(valueOf);
        watcher.acts(node, operands, part);
        return act(node, operands, outer, runtime);
      }
    }
  }

  /** Gives the label or the exit that it jumps to, if any. */
  function step(it: Statement): Label | Exit | undefined {
    switch (it.kind) {
      case "let":
      case "assign": {
        const value = it.value && valueOf(it.value);
        if (it.value && part === "body") watcher.sets(it.variable, value);
        return void values.set(it.variable, heldIn(it.variable, value));
      }
      case "store": {
        const [storage, positions] = locate(it, true);
        const stored = (it.lanes ? valueOf(it.value) : [valueOf(it.value)]) as number[];
        return void positions.forEach((at, lane) => (storage[at] = stored[lane]!));
      }
      case "perform":
        return void valueOf(it.value);
      case "check":
        if (valueOf(it.test)) return undefined;
        if (it.fault) valueOf(it.fault);
        throw it.fault ? new Error("a check failed, and its fault did not throw") : GAVE_UP;
      case "if":
        return run(valueOf(it.test) ? it.then : it.otherwise);
      case "for":
      case "loop": {
        const jump = it.kind === "for" ? count(it) : repeat(it);
        watcher.leaves(it);
        return jump;
      }
      case "labelled": {
        const jump = run(it.body);
        return jump === it.label ? undefined : jump;
      }
      case "break":
        return it.label;
      case "exit":
        return it;
    }
  }

  function run(block: Block): Label | Exit | undefined {
    for (const statement of block) {
      const jump = step(statement);
      if (jump) return jump;
    }
    return undefined;
  }

  function iterate(loop: For | Loop, at: number): Label | Exit | undefined {
    if (loop.kind === "for") {
      values.set(loop.counter, at);
      watcher.sets(loop.counter, at);
    }
    watcher.iterates(loop, at);
    return run(loop.body);
  }

  function count(loop: For): Label | Exit | undefined {
    const { step, isInclusive } = loop;
    const end = numberOf(loop.end);
    // Backwards, so that a dependence between parts shows. Tails must run in order.
    if (loop.isParallel && !loop.body.some(({ kind }) => kind === "assign"))
      return void lanes(Math.max(0, end), (n) => iterate(loop, end - 1 - n));
    for (let at = numberOf(loop.start); (step > 0 ? at < end : at > end) || (isInclusive && at === end); at += step) {
      const jump = iterate(loop, at);
      if (jump) return jump;
    }
    return undefined;
  }

  function repeat(loop: Loop): Label | Exit {
    for (let turn = 0; ; turn++) {
      const jump = iterate(loop, turn);
      if (jump) return jump;
    }
  }

  function writeBack(): void {
    part = "results";
    region.results.forEach(valueOf);
    part = "exit";
  }

  let exit: Exit | undefined;
  try {
    run(region.entry);
  } catch {
    return { how: "gave up" };
  }
  part = "body";
  if (target.name !== "javascript") values.set(target.noalias, watcher.isApart(valueOf));
  try {
    exit = run(region.body) as Exit | undefined;
  } catch (error) {
    if (error === GAVE_UP) return { how: "gave up" };
    writeBack();
    throw error;
  }
  writeBack();
  return exit ? { how: exit.how, label: exit.label, value: exit.value && valueOf(exit.value) } : { how: "ended" };
}
