// Runs the IR as it stands after any pass. It defines what the nodes mean, and is only for tests.

import { codesOf, columnOf } from "../../src/runtime/kernels/lists.js";
import type { Block, Exit, Expression, Format, Host, Label, Place, Region, Statement, Variable } from "./nodes.js";
import { evaluate, SMALL } from "./operators.js";

type Bag = Record<PropertyKey, unknown>;
type Callable = (...values: unknown[]) => unknown;
type Storage = Float64Array;

/** A buffer after `advance`. */
interface Pointer {
  readonly storage: Storage;
  readonly bytes: number;
}

/** How a region ended. After `gave up`, a region that has an `apart` may have written to its arrays. */
export type Outcome =
  { readonly how: "gave up" | "ended" } | (Pick<Exit, "how" | "label"> & { readonly value: unknown });

const GAVE_UP = new Error("a guard failed");

const pointerOf = (buffer: unknown): Pointer =>
  "bytes" in (buffer as object) ? (buffer as Pointer) : { storage: buffer as Storage, bytes: 0 };

const lanes = <T>(length: number, make: (lane: number) => T): T[] => Array.from({ length }, (_, lane) => make(lane));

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

/** `outer` holds the variables around the region, and `runtime` is the module rankwise/runtime. `see` is shown each value that the body gives a variable. */
export function interpret(
  region: Region,
  outer: Bag,
  runtime: Bag,
  areApart = false,
  see?: (variable: Variable, value: unknown) => void,
): Outcome {
  const values = new Map<Variable, unknown>();
  if (region.apart) values.set(region.alone!, true);
  if (region.threads) values.set(region.threads.parts, 3).set(region.threads.work, 1);
  for (const { blocks } of region.memories) if (blocks) values.set(blocks.rows, SMALL);
  let isInBody = false;
  const numberOf = (node: Expression): number => valueOf(node) as number;

  function locate({ buffer, position, step, lanes: count }: Place): [Storage, number[]] {
    const { storage, bytes } = pointerOf(valueOf(buffer));
    const given = [valueOf(position)].flat() as number[];
    const positions = (step ? lanes(count!, (lane) => given[0]! + lane * numberOf(step)) : given).map((at) =>
      bytes ? (at + bytes / storage.BYTES_PER_ELEMENT) | 0 : at,
    );
    if (positions.some((at) => !(at in storage)))
      throw new Error(`the IR reaches outside a buffer, at ${positions.join()}`);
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
        const [storage, positions] = locate(node);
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
      case "host":
        if (node.action === "all") return node.operands.every(valueOf);
        return act(node, node.operands.map(valueOf), outer, runtime);
    }
  }

  /** Gives the label or the exit that it jumps to, if any. */
  function step(it: Statement): Label | Exit | undefined {
    switch (it.kind) {
      case "let":
      case "assign": {
        const value = it.value && valueOf(it.value);
        if (it.value && isInBody) see?.(it.variable, value);
        return void values.set(it.variable, heldIn(it.variable, value));
      }
      case "store": {
        const [storage, positions] = locate(it);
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
      case "for": {
        const end = numberOf(it.end);
        // Backwards, so that a dependence between parts shows. Tails must run in order.
        if (it.isParallel && !it.body.some(({ kind }) => kind === "assign"))
          return void lanes(Math.max(0, end), (n) => values.set(it.counter, end - 1 - n) && run(it.body));
        for (
          let at = numberOf(it.start);
          (it.step > 0 ? at < end : at > end) || (it.isInclusive && at === end);
          at += it.step
        ) {
          values.set(it.counter, at);
          see?.(it.counter, at);
          const jump = run(it.body);
          if (jump) return jump;
        }
        return undefined;
      }
      case "loop":
        for (;;) {
          const jump = run(it.body);
          if (jump) return jump;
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

  let exit: Exit | undefined;
  try {
    run(region.entry);
  } catch {
    return { how: "gave up" };
  }
  isInBody = true;
  // One array may be captured under two names.
  const arrays = region.memories.filter(({ kind }) => kind !== "column").map(({ object }) => values.get(object));
  if (region.apart) values.set(region.apart, areApart && new Set(arrays).size === arrays.length);
  try {
    exit = run(region.body) as Exit | undefined;
  } catch (error) {
    if (error === GAVE_UP) return { how: "gave up" };
    region.results.forEach(valueOf);
    throw error;
  }
  region.results.forEach(valueOf);
  return exit ? { how: exit.how, label: exit.label, value: exit.value && valueOf(exit.value) } : { how: "ended" };
}
