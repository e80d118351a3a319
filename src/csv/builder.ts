// Collects rows that arrive one at a time.

import { integerOf } from "../dynamic/arguments.js";
import { checkDtype } from "../dynamic/casting.js";
import { classFor } from "../dynamic/classes.js";
import { cannotHold, checkShape, unsupported } from "../dynamic/errors.js";
import { isTyped } from "../dynamic/lists.js";
import type { Made } from "../dynamic/operand-types.js";
import { elementType, wrapsAround } from "../runtime/dtype-table.js";
import { checkElement, type ElementOf, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { place } from "../runtime/family.js";
import { denseLayout } from "../runtime/layout.js";
import { allocate } from "../runtime/memory/allocator.js";
import { optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, View } from "../runtime/view.js";

const builderOptions = /* @__PURE__ */ optionsReader(["dtype", "capacity"], { rows: "capacity" });

/**
 * A matrix that grows by rows, each in amortised constant time.
 * @throws RangeError for a width that is no integer of 0 or more.
 * @example
 * new RowBuilder(2).push([1, 2]).push([3, 4]).toArray().toNested(); // [[1, 2], [3, 4]]
 */
export class RowBuilder<D extends TypedDtype = "float64"> {
  /** The length of each row. */
  readonly width: number;
  readonly dtype: D;
  private storage: Float64Array;
  private count = 0;
  /** Whether the dtype would wrap or truncate what it cannot hold. */
  private readonly mustBeExact: boolean;

  constructor(
    width: number,
    options?: {
      /** The default is float64. */
      readonly dtype?: D | undefined;
      /** How many rows it has room for at first. */
      readonly capacity?: number | undefined;
    },
  ) {
    const { dtype = "float64", capacity = 0 } = builderOptions(options);
    checkDtype(dtype);
    if (elementType(dtype) === "unknown") throw unsupported("RowBuilder", dtype);
    this.width = integerOf("the width", width, 0);
    this.dtype = dtype as D;
    this.mustBeExact = wrapsAround(dtype);
    this.storage = allocate(dtype, integerOf("capacity", capacity, 0) * this.width) as Float64Array;
  }

  /** How many rows it has. */
  get length(): number {
    return this.count;
  }

  /**
   * Adds a copy of a row, and returns the builder.
   * @throws RangeError if the row has another length; TypeError if it has an element that the dtype cannot hold. Nothing is then added.
   */
  push(row: ArrayLike<ElementOf<D>> | (AnyView<ElementOf<D>> & { readonly rank: 1 })): this {
    const { width, dtype } = this;
    let values = row as ArrayLike<number>;
    if ((row as unknown) instanceof View) values = (checkView(row, 1), [...row.values()] as number[]);
    else if (!Array.isArray(row) && !isTyped(row)) throw invalidArgument("a list or a vector as the row", row);
    if (values.length !== width) checkShape("the row", [values.length], [width]);
    const [at, kind] = [this.count * width, elementType(dtype)];
    if (at + width > this.storage.length) {
      const larger = allocate(dtype, 2 * (at + width)) as Float64Array;
      larger.set(this.storage);
      this.storage = larger;
    }
    const { storage, mustBeExact } = this;
    for (let n = 0; n < width; n++) {
      const value = values[n]!;
      if (typeof value !== kind) checkElement(dtype, value, [this.count, n]);
      storage[at + n] = value;
      if (mustBeExact && storage[at + n] !== value) throw cannotHold(dtype, value);
    }
    this.count++;
    return this;
  }

  /** The rows so far, on the builder's own memory. Later rows leave the array as it is. */
  toArray(): Made<2, ElementOf<D>, D> {
    const [storage, layout] = [
      this.storage.subarray(0, this.count * this.width),
      denseLayout([this.count, this.width], "c"),
    ];
    return place(classFor(undefined, 2, this.dtype), storage, layout, [0, 0], "c") as never;
  }
}
