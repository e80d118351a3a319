// In an innermost loop, most positions advance by a fixed step, so they need no multiplication.

import { keyOf, type Builder } from "../builder.js";
import type { Access, ArrayParameter, Counted, Expression } from "../ir.js";
import { accessesOf, partsOf, statementsIn } from "../walk.js";
import { combine, split, type Linear, type Linearizer } from "./linear.js";
import { isProved, type Proof } from "./proof.js";

/** A distance in elements that the streams of one array and direction share: `step` times the counter. */
export interface Pace {
  readonly name: string;
  readonly step: Expression;
}

/** The elements that one access visits in a loop. Its position is that of `index`, plus its pace. */
export interface Stream {
  readonly name: string;
  readonly array: ArrayParameter;
  /** The index where the counter is 0. */
  readonly index: readonly Expression[];
  readonly forms: readonly Linear[];
  /** How far each axis moves when the counter rises by 1. */
  readonly factors: readonly number[];
  /** Missing where the element is the same throughout. */
  readonly pace: Pace | undefined;
}

/** The stream of each access in an innermost loop that has one. Accesses to the same elements share it. */
export function streamsOf(loop: Counted, proof: Proof, build: Builder, linear: Linearizer): Map<Access, Stream> {
  const streams = new Map<Access, Stream>();
  const shared = new Map<string, Stream>();
  const paces = new Map<string, Pace>();
  const readsCounter = ({ atom }: { atom: Expression }): boolean =>
    partsOf(atom).some((part) => part.kind === "read" && part.variable === loop.counter.variable);

  for (const access of statementsIn(loop.body).flatMap(accessesOf)) {
    if (!isProved(proof, access)) continue;
    const { array } = access;
    const parts = access.index.map((index) => split(linear.formOf(index)!, loop.counter));
    if (parts.some(({ rest }) => [...rest.terms.values()].some(readsCounter))) continue;
    const forms = parts.map(({ rest }) => rest);
    const factors = parts.map(({ factor }) => factor);
    const index = forms.map((form) => linear.expressionOf(form));

    const direction = `${array.name} ${factors.join()}`;
    const moves = factors.flatMap((factor, axis) => {
      const stride = build.stride(array, axis);
      return factor === 0 ? [] : factor === 1 ? stride : build.apply("Math.imul", stride, factor);
    });
    if (moves.length > 0 && !paces.has(direction)) {
      paces.set(direction, {
        name: build.name("pace"),
        step: moves.reduce((a, b) => build.apply("|", build.apply("+", a, b), 0)),
      });
    }
    const key = `${direction} ${index.map(keyOf).join(" ")}`;
    if (!shared.has(key))
      shared.set(key, { name: build.name("row"), array, index, forms, factors, pace: paces.get(direction) });
    streams.set(access, shared.get(key)!);
  }
  return streams;
}

/** The distinct streams and paces of a loop. */
export function distinct(streams: ReadonlyMap<Access, Stream>): { rows: Stream[]; paces: Pace[] } {
  const rows = [...new Set(streams.values())];
  return { rows, paces: [...new Set(rows.flatMap(({ pace }) => pace ?? []))] };
}

/** How many turns `stream` is ahead of `other`, if it visits the same elements. */
export function turnsAhead(stream: Stream, other: Stream): number | undefined {
  if (!stream.pace || stream.pace !== other.pace) return undefined;
  const gaps = stream.forms.map((form, axis) => combine(form, -1, other.forms[axis]!));
  const moving = stream.factors.findIndex(Boolean);
  const turns = gaps[moving]!.constant / stream.factors[moving]!;
  const fits = gaps.every(
    ({ constant, terms }, axis) => terms.size === 0 && constant === turns * stream.factors[axis]!,
  );
  return fits && Number.isInteger(turns) ? turns : undefined;
}
