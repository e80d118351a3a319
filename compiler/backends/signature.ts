// What goes into the machine code of a region, and what comes out. WebAssembly and C have it in common.

import { declaredIn, givesUpLate } from "../analysis/effects.js";
import { touchedBy } from "../analysis/storage.js";
import { constant } from "../ir/build.js";
import type { Block, Constant, Exit, Expression, Memory, Region, Variable } from "../ir/nodes.js";
import { nodesIn, statementsIn, variablesOf } from "../ir/rewrite.js";
import { machineOf } from "../ir/target.js";
import { exits } from "../ir/traits.js";

export interface Signature {
  readonly registerBits: number;
  /** The arrays that it needs, and whether it writes them. */
  readonly memories: ReadonlyMap<Memory, boolean>;
  /** It stands for an array's object, or a constant such as a string, by its place in this list. */
  readonly tokens: readonly Expression[];
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  readonly results: readonly Expression[];
  readonly exits: readonly { readonly exit: Exit; readonly outputs: readonly Variable[] }[];
  /** The most values of an exit. */
  readonly width: number;
  /** Gives each variable that holds an array the one that the entry gave it. */
  readonly prologue: Block;
  /** Whether it may give up after it has written. */
  readonly givesUpLate: boolean;
  /** Whether it has loops that threads can share. */
  readonly forks: boolean;
  readonly isFastMath: boolean;
}

const unique = (nodes: readonly Expression[]): Variable[] => [...new Set(nodes.flatMap(variablesOf))];

export function signatureOf(region: Region): Signature {
  const { entry, body, results } = region;
  const [captured, nodes, statements] = [declaredIn(entry), nodesIn(body), statementsIn(body)];
  const constants = new Set(nodes.flatMap((it) => (it.kind === "constant" && it.type === "any" ? [it.value] : [])));
  const outputs = unique(results).filter((it) => it.isMutable);
  const ways = statements.filter(exits).map((exit) => ({
    exit,
    outputs: unique(exit.value ? [exit.value] : []).filter((it) => it.isMutable || !captured.has(it)),
  }));
  const used = [...new Set([...nodes.filter((it) => it.kind === "variable"), ...outputs])].filter((it) =>
    captured.has(it),
  );
  const inputs = used.filter(({ type }) => type !== "any" && type !== "buffer");
  return {
    registerBits: machineOf(region).vectorBits,
    memories: touchedBy(region),
    tokens: [...region.memories.map(({ object }) => object), ...[...constants].map(constant)],
    inputs,
    outputs,
    results,
    exits: ways,
    width: Math.max(0, ...ways.map((it) => it.outputs.length)),
    prologue: entry.filter((it) => it.kind === "assign" && used.includes(it.variable) && !inputs.includes(it.variable)),
    givesUpLate: givesUpLate(body),
    forks: statements.some((it) => it.kind === "for" && it.isParallel),
    isFastMath: !!region.isFastMath,
  };
}

/** The number that stands for a constant that is no number. */
export const tokenOf = ({ tokens }: Signature, value: Constant["value"]): number =>
  tokens.findIndex((it) => it.kind === "constant" && it.value === value);

/** What a region gives after its flag of SIMD: the number of the exit that it took or 0, the outputs, and the values of that exit. */
export function outcomeOf({ exits, outputs, width }: Signature, exit: Exit | undefined): [Constant, ...Expression[]] {
  const at = exits.findIndex((it) => it.exit === exit);
  return [
    constant(at + 1),
    ...outputs,
    ...Array.from({ length: width }, (_, n) => exits[at]?.outputs[n] ?? constant(0)),
  ];
}
