// What the passes that reorder loops ask of a simplified region: its accesses, and how they move.

import type { Block, Expression, For, Loop, Memory, Place, Region, Statement, Variable } from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { blocksOf, placeOf, variablesOf } from "../../ir/rewrite.js";
import { isLoop, writesElements } from "../../ir/traits.js";
import { integerOf, minus, single, type Form } from "../affine.js";
import { declaredIn, definitionsIn, hasLoop } from "../effects.js";
import { Intervals } from "../intervals.js";
import { createSplitter, type Term } from "../positions.js";
import { createOrigins } from "../storage.js";
import { varyingIn } from "../varying.js";
import { constantOf, splitByCounter } from "./streams.js";
import { Subscripter } from "./subscripts.js";

export type AnyLoop = For | Loop;

/** Not every `For` is one. */
export type Regular = For & { readonly isInclusive: false };

export interface Access {
  readonly place: Place;
  readonly isStore: boolean;
  readonly statement: Statement;
  /** The loops around it, outermost first. */
  readonly loops: readonly AnyLoop[];
  readonly origins: readonly Memory[];
  /** Its place in the text. */
  readonly order: number;
}

/** How far an access moves with each iteration: by a known number of elements, by a stride, or as data say. */
export type Stride = number | "strided" | "irregular";

function cached<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => (values.has(key) ? values : values.set(key, compute(key))).get(key)!;
}

export const isInnermost = ({ body }: AnyLoop): boolean => !hasLoop(body);

/** The number of iterations, if it is a constant. */
export function tripsOf(loop: AnyLoop): number | undefined {
  const [start, end] = loop.kind === "for" ? [integerOf(loop.start), integerOf(loop.end)] : [];
  return start === undefined || end === undefined ? undefined : Math.ceil((end - start) / (loop as For).step);
}

/** A pass that changes nothing leaves its analysis to the next. */
const analysed = new WeakMap<Region, Nests>();

/** Whether a pass has asked about this very region. */
export const isAnalysed = (region: Region): boolean => analysed.has(region);

export function nestsOf(region: Region): Nests {
  if (!analysed.has(region)) analysed.set(region, new Nests(region));
  return analysed.get(region)!;
}

export class Nests {
  readonly definitions: ReadonlyMap<Variable, Expression>;
  readonly intervals: Intervals;
  readonly subscripts: Subscripter;
  readonly termsOf: (position: Expression) => Term[];
  /** The variables whose values differ between two iterations of a loop that run side by side. */
  readonly varyingIn = cached(varyingIn);
  /** Its counter, and the variables of its body. */
  readonly declaredIn = cached((loop: AnyLoop): ReadonlySet<Variable> => declaredIn([loop]));
  readonly subscriptsOf = cached((position: Expression) => this.subscripts.of(position));
  readonly region: Region;
  private readonly accesses: Access[] = [];
  private readonly spans = new Map<Statement, readonly [first: number, end: number]>();

  constructor(region: Region) {
    this.region = region;
    this.definitions = definitionsIn(region.body);
    this.intervals = new Intervals(region);
    this.subscripts = new Subscripter(this.definitions, this.intervals);
    this.termsOf = createSplitter(this.definitions, this.intervals);
    const originsOf = cached(createOrigins(region));
    const visit = (block: Block, loops: readonly AnyLoop[]): void => {
      for (const statement of block) {
        const order = this.accesses.length;
        const isStore = writesElements(statement);
        const place = placeOf(statement);
        if (place) this.accesses.push({ place, isStore, statement, loops, origins: originsOf(place.buffer), order });
        for (const inner of blocksOf(statement)) visit(inner, isLoop(statement) ? [...loops, statement] : loops);
        this.spans.set(statement, [order, this.accesses.length]);
      }
    };
    visit(region.body, []);
  }

  accessesIn(block: Block): Access[] {
    return block.flatMap((it) => this.accesses.slice(...this.spans.get(it)!));
  }

  /** The terms by which a position grows when the counter grows by 1, if it does so evenly. */
  stepOf({ buffer, position }: Place, loop: For): readonly Term[] | undefined {
    const varying = this.varyingIn(loop);
    if (variablesOf(buffer).some((it) => varying.has(it))) return undefined;
    return splitByCounter(this.termsOf(position), loop.counter, varying)?.step;
  }

  strideOf(place: Place, loop: For): Stride {
    const step = this.stepOf(place, loop);
    const known = step && constantOf(step);
    return known === undefined ? (step ? "strided" : "irregular") : known * Math.abs(loop.step);
  }

  /** Whether a loop counts in integers so small that no sum of its ends overflows, and is worth copying. */
  isRegular<Given extends Statement>(loop: Given): loop is Given & Regular {
    if (loop.kind !== "for" || loop.copy || loop.isInclusive || loop.counter.type !== "int") return false;
    const isNear = (end: Expression): boolean => {
      const bounds = this.intervals.of(end);
      return end.type === "int" && Math.max(-bounds!.low, bounds!.high) < 1.5 * SMALL;
    };
    return isNear(loop.start) && isNear(loop.end) && Math.abs(loop.step) <= 64;
  }

  /** Forms that are at least 0 in every iteration. */
  readonly boundsOf = cached((loop: For) => this.limitsOf(loop));

  private limitsOf({ counter, start, end, step, isInclusive }: For): Form[] {
    if (counter.type !== "int") return [];
    const limitsOf = (node: Expression, joiner: "min" | "max"): Form[] => {
      const form = this.subscripts.formOf(node);
      const definition = node.kind === "variable" ? this.definitions.get(node) : undefined;
      const isJoined = definition?.kind === "operation" && definition.operator === joiner;
      return [...(form ? [form] : []), ...(isJoined ? definition.operands.flatMap((it) => limitsOf(it, joiner)) : [])];
    };
    const [lowGap, highGap] = isInclusive ? [0, 0] : step > 0 ? [0, 1] : [1, 0];
    return [
      ...limitsOf(step > 0 ? start : end, "max").map((low) => minus(minus(single(counter), low), lowGap)),
      ...limitsOf(step > 0 ? end : start, "min").map((high) => minus(minus(high, single(counter)), highGap)),
    ];
  }
}
