// Reducer numbers along some axes. Loops fold short stretches, and their results are joined here, sums with compensation,
// so that an error does not grow with the length. The stretches follow from the layout alone, so every back end gives the same bits.

import { FEW, withExecutor, type Executor } from "../../dynamic/engine/executor.js";
import { isStoredAlike, MAX_RUN, readerOf, runOf, type Reader } from "../../dynamic/engine/staging.js";
import { isIntegral } from "../../runtime/dtype-table.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import { ran } from "../../runtime/kernels/calls.js";
import type { Layout } from "../../runtime/layout.js";
import { plan } from "../../runtime/traversal.js";
import type { View } from "../../runtime/view.js";
import { hasSameLayout } from "./dense.js";
import { expressionReader, slotsOf } from "./evaluate.js";
import type { Reducer } from "./kernel.js";
import { LazyExpression, viewsOf, type Feed, type ArrayOperand } from "./lazy-expression.js";

/** The most elements of a row, and the most rows of a column, that one loop folds. */
const [STRETCH, GROUP] = [1024, 64];
/** The most results of one call. */
const PARTIALS = 4096;
/** The chains of a row. */
const CHAINS = 8;

export const STARTS = { sum: 0, product: 1, min: Infinity, max: -Infinity, argmax: -Infinity } as const;

/** A sum with its carry. Once the sum is infinite, the carry means nothing. */
export const compensated = (total: number, carry: number): number => (Number.isFinite(carry) ? total + carry : total);

/** Of the source, the results and the places, each has a position and steps. */
type Triple = readonly number[];

class Folder {
  private readonly executor: Executor;
  private readonly feed: Feed;
  private readonly joins: Reducer["join"];
  private readonly totals: Float64Array;
  private readonly carries: Float64Array | undefined;
  private readonly given: Float64Array | undefined;
  private readonly partials: Float64Array;
  private readonly centres: Float64Array[];
  private chains: AnyStorage | undefined;
  private readonly readers: Reader[];
  /** Whether the loop can read all its arrays where they lie. */
  private isNear = true;

  constructor(
    executor: Executor,
    source: ArrayOperand,
    feed: Feed,
    joins: Reducer["join"],
    totals: Float64Array,
    centres?: Float64Array,
  ) {
    const length = Math.min(source.size, executor.capacity);
    const slot = (): Float64Array => executor.slot("float64", Math.min(source.size, PARTIALS)) as Float64Array;
    this.executor = executor;
    this.feed = feed;
    this.joins = joins;
    this.totals = totals;
    this.given = centres;
    this.partials = slot();
    this.centres = centres ? [slot()] : [];
    // A new typed array of more than 64 bytes takes a microsecond.
    if (joins === "sum")
      this.carries =
        totals.length > PARTIALS
          ? new Float64Array(totals.length)
          : (executor.slot("float64", totals.length) as Float64Array).fill(0);
    this.readers = feed.takes.map((dtype, n) => {
      const it = feed.operands[n] as View;
      // The positions of a result that is lazy are those of an array in C order.
      const isView = source instanceof LazyExpression ? hasSameLayout(source, it, it.dtype) : true;
      this.isNear &&= isView && isStoredAlike(it.dtype, dtype) && executor.reaches(it.storage);
      if (!isView) return expressionReader(executor, source as LazyExpression, it, dtype, length);
      const read = readerOf(executor, it, dtype, length);
      if (it.dtype !== "bool" || dtype === "bool") return read;
      this.isNear = false;
      return (...tile) => signs(read(...tile) as Float64Array);
    });
  }

  finish(): void {
    const { totals, carries } = this;
    if (carries) for (let n = 0; n < totals.length; n++) totals[n] = compensated(totals[n]!, carries[n]!);
  }

  /** Each row goes to one result. */
  across(at: Triple, down: Triple, step: Triple, rows: number, columns: number): void {
    if (columns > STRETCH) {
      const [whole, along] = [Math.floor(columns / STRETCH), step.map((it) => it * STRETCH)];
      // Either way, each result gets its stretches in order. This takes the way with fewer calls.
      if (rows > whole && down[1] !== 0 && this.isInPlace(down, step))
        for (let n = 0; n < whole; n++) this.across(moved(at, along, n), down, step, rows, STRETCH);
      else for (let row = 0; row < rows; row++) this.across(moved(at, down, row), along, step, whole, STRETCH);
      if (columns % STRETCH > 0) this.across(moved(at, along, whole), down, step, rows, columns % STRETCH);
      return;
    }
    const most = Math.min(columns < 2 * CHAINS ? PARTIALS : PARTIALS / CHAINS, this.mostRows(down, step, columns));
    for (let row = 0; row < rows; row += most) {
      const [start, count] = [moved(at, down, row), Math.min(most, rows - row)];
      this.centre(start[1]!, down[1]!, count);
      this.call(start, down, step, count, columns, [count], step[2]!);
      if (this.joins === "argmax") for (let n = 0; n < count; n++) this.centres[0]![n]! += n * down[2]!;
      this.join(0, count, start[1]!, down[1]!);
    }
  }

  /** Each column goes to one result. */
  down(at: Triple, down: Triple, step: Triple, rows: number, width: number): void {
    const widest = Math.min(PARTIALS, this.executor.capacity);
    for (let column = 0; column < width; column += widest) {
      const [corner, columns] = [moved(at, step, column), Math.min(widest, width - column)];
      const most = this.mostRows(down, step, columns);
      this.centre(corner[1]!, step[1]!, columns);
      for (let row = 0; row < rows;) {
        const length = Math.min(GROUP, rows - row);
        const groups = Math.floor(Math.min((rows - row) / GROUP, most / GROUP, PARTIALS / columns)) || 1;
        this.partials.fill(STARTS[this.joins], 0, groups * columns);
        if (this.joins === "argmax") this.centres[0]!.fill(Infinity, 0, groups * columns);
        for (let done = 0; done < length; done += most) {
          const [start, count] = [moved(corner, down, row + done), Math.min(most, length - done)];
          this.call(start, down, step, groups * count, columns, [groups, count], down[2]!);
        }
        for (let group = 0; group < groups; group++) this.join(group * columns, columns, corner[1]!, step[1]!);
        row += groups * length;
      }
    }
  }

  private isInPlace([down]: Triple, [step]: Triple): boolean {
    return this.isNear && step === 1 && down! >= 0 && down! < MAX_RUN;
  }

  private mostRows(down: Triple, step: Triple, columns: number): number {
    return Math.floor(this.isInPlace(down, step) ? MAX_RUN / Math.max(down[0]!, 1) : this.executor.capacity / columns);
  }

  private centre(at: number, step: number, count: number): void {
    const [{ given }, [centres]] = [this, this.centres];
    if (given) for (let n = 0; n < count; n++) centres![n] = given[at + n * step]!;
  }

  /** `onward` is the step from one place to the next. */
  private call(
    at: Triple,
    down: Triple,
    step: Triple,
    rows: number,
    columns: number,
    sizes: number[],
    onward: number,
  ): void {
    const [{ kernel, operands, takes }, isInPlace] = [this.feed, this.isInPlace(down, step)];
    const runs = this.readers.map((read, n) =>
      isInPlace
        ? runOf((operands[n] as View).storage, takes[n]!, at[0]!, (rows - 1) * down[0]! + columns)
        : read(at[0]!, down[0]!, step[0]!, rows, columns),
    );
    const numbers = [...(operands.slice(takes.length) as number[]), ...sizes, columns, isInPlace ? down[0]! : columns];
    const arrays = [this.partials, ...runs, ...this.centres];
    if (this.joins === "argmax") numbers.push(at[2]!, onward);
    if (kernel.takesChains) arrays.push((this.chains ??= this.executor.slot("float64", PARTIALS)));
    this.executor.call(kernel, arrays, numbers);
  }

  private join(first: number, count: number, at: number, step: number): void {
    const { totals, carries, partials, joins: join, given } = this;
    for (let n = first, t = at; n < first + count; n++, t += step) {
      const old = totals[t]!;
      const value = partials[n]!;
      if (join === "sum") {
        // Knuth's two-sum gives the exact rounding error.
        const total = (totals[t] = old + value);
        const added = total - old;
        carries![t]! += old - (total - added) + (value - added);
      } else if (join === "argmax") {
        const place = this.centres[0]![n]!;
        if (
          value > old ||
          ((value === old || value !== value) && (place < given![t]! || (value !== old && old === old)))
        ) {
          totals[t] = value;
          given![t] = place;
        }
      } else
        totals[t] = join === "product" ? old * value : join === "min" ? Math.min(old, value) : Math.max(old, value);
    }
  }
}

const moved = (at: Triple, steps: Triple, count: number): Triple => at.map((it, n) => it + count * steps[n]!);

/** Any byte of a bool but 0 counts as 1. */
function signs(run: Float64Array): Float64Array {
  for (let n = 0; n < run.length; n++) run[n] = Math.sign(run[n]!);
  return run;
}

/** The fold of a whole array that is one short run, without the planning. It has the same bits. */
export function reduceShort(
  source: ArrayOperand,
  folds: Reducer,
  centres: Float64Array | undefined,
): Float64Array | undefined {
  if (source instanceof LazyExpression || source.size >= FEW || source.size === 0 || folds.join === "argmax")
    return undefined;
  const [kernels, totals] = [folds.loops[source.dtype], new Float64Array(1)];
  if (!kernels || typeof source.order !== "string") return undefined;
  const run = kernels[0].run as (...values: unknown[]) => void;
  const more = [centres, kernels[0].takesChains && new Float64Array(CHAINS)].filter(Boolean);
  run(totals, source.storage, ...more, 1, source.size, 0);
  ran("javascript");
  return totals;
}

/** `layouts` are those of a part of the source, of the totals that its elements go to, and of their places. */
export function reduceInto(
  totals: Float64Array,
  source: ArrayOperand,
  layouts: Layout[],
  folds: Reducer,
  centres?: Float64Array,
): void {
  const size = layouts[0]!.shape.reduce((a, b) => a * b);
  if (size === 0) return;
  const isShort = isIntegral(source.dtype) && source.dtype !== "uint32" && folds.loops.int32;
  const dtype = folds.loops[source.dtype] ? source.dtype : isShort ? "int32" : "float64";
  const start = layouts.map(({ offset }) => offset);
  const [inner, ...rest] = plan(layouts, start);
  const isAcross = inner!.steps[1] === 0;
  const found = isAcross ? 0 : rest.findIndex(({ steps }) => steps[1] === 0);
  const [second] = found < 0 ? [{ extent: 1, steps: [0, 0, 0] }] : rest.splice(found, 1);

  const [which, expression] = [isAcross ? 0 : 1, source instanceof LazyExpression ? source : undefined] as const;
  const own = expression?.step.folds?.[folds.name]?.[which];
  const feed = own
    ? { ...expression.step, kernel: own }
    : { kernel: folds.loops[dtype]![which], operands: [source], takes: [dtype] as const };
  const needs = {
    kernels: [feed.kernel, ...(expression?.kernels ?? [])],
    size,
    storages: viewsOf(source).map((it) => it.storage),
    slots: 9 + (expression ? slotsOf(expression) : 0),
  };
  withExecutor(needs, (executor) => {
    const folder = new Folder(executor, source, feed, folds.join, totals, centres);
    function walk(depth: number, at: Triple): void {
      const loop = rest[depth];
      if (loop) for (let n = 0; n < loop.extent; n++) walk(depth - 1, moved(at, loop.steps, n));
      else folder[isAcross ? "across" : "down"](at, second!.steps, inner!.steps, second!.extent, inner!.extent);
    }
    walk(rest.length - 1, start);
    folder.finish();
  });
}
