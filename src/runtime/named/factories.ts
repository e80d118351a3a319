import { recordBuiltIn } from "../built-in.js";
import type { AnyStorage, Dtype } from "../dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../errors.js";
import { ADOPT, arrayFactories, type ArrayFactories } from "../factories.js";
import { newOptionsOf, type NewOptions } from "../family.js";
import { isInteger } from "../integer.js";
import { denseLayout, sameList, type Order } from "../layout.js";
import { readNested } from "../nested.js";
import { checkFixed } from "../options.js";
import { range } from "../selectors/range.js";
import { checkView, View } from "../view.js";
import type { NamedAxis, NamedClass } from "./view.js";

/** An axis as the config declares it. */
export interface DeclaredAxis extends NamedAxis {
  readonly base: number;
  /** Missing where it is open. */
  readonly extent?: number;
}

/** A named array as the config declares it. */
export interface Declaration {
  readonly name: string;
  readonly order: Order;
  readonly axes: readonly DeclaredAxis[];
}

/** Makes `Image` and its like. `Class` has the declaration's constants folded into its accessors. */
export function namedFactories(Class: NamedClass<View>, { name, order, axes }: Declaration): unknown {
  const prototype = Class.prototype as View;
  const { family, dtype, rank } = prototype;
  const plain = arrayFactories(family) as ArrayFactories;
  const isFixed = axes.every((axis) => axis.extent !== undefined);
  Object.defineProperty(prototype, "typeName", { value: () => name });
  recordBuiltIn(prototype);

  /** Checks extents against the declaration, and gives them its bases. */
  function extentsOf(shape: readonly unknown[]): unknown[] {
    return axes.map(({ name: axis, base, extent: fixed }, n) => {
      const extent = shape[n];
      if (fixed !== undefined && extent !== fixed) {
        throw new RankwiseRangeError(
          "SHAPE_MISMATCH",
          `${name} has extent ${fixed} on axis ${axis}, got ${show(extent)}`,
        );
      }
      if (isInteger(extent) && extent >= 0) return range(base, base + extent);
      throw new RankwiseRangeError(
        "INVALID_SHAPE",
        `${name} needs an extent of 0 or more on axis ${axis}, got ${show(extent)}`,
      );
    });
  }

  function extentsByName(sizes: unknown): unknown[] {
    if (Object(sizes) !== sizes || Array.isArray(sizes))
      throw invalidArgument(`the extents of ${name} by axis name`, sizes);
    const given = sizes as Record<string, unknown>;
    const unknown = Object.keys(given).find((key) => !axes.some((axis) => axis.name === key));
    if (unknown !== undefined) throw new RankwiseRangeError("INVALID_AXIS", `${name} has no axis ${show(unknown)}`);
    return extentsOf(axes.map((axis) => given[axis.name] ?? axis.extent));
  }

  function declared(options: unknown): NewOptions {
    const given = newOptionsOf(options as NewOptions);
    checkFixed("dtype", given.dtype, dtype, "a named array has its declared one");
    checkFixed("order", given.order, order, "a named array has its declared one");
    return { dtype, order, allocator: given.allocator };
  }

  /** A factory that takes the open extents first. An array that has none does not take them. */
  function sized(make: (extents: unknown[], ...rest: never[]) => View): (...args: unknown[]) => View {
    return (...args) => new Class(make(extentsByName(isFixed ? {} : args.shift()), ...(args as never[])), axes);
  }

  function from(source: unknown, options?: unknown): View {
    if (source instanceof View) checkView(source, rank);
    extentsOf((source instanceof View ? source : readNested(source, rank, dtype)).shape);
    return new Class(plain.from(source, declared(options)).reindex(axes.map(({ base }) => base)), axes);
  }

  const labelled = axes.flatMap(({ name: axis, base, labels }) =>
    labels ? [[axis, Object.freeze(Object.fromEntries(labels.map((label, n) => [label, base + n])))] as const] : [],
  );
  return {
    ...Object.fromEntries(labelled),
    rank,
    dtype,
    zeros: sized((extents, options) => plain.zeros(extents, declared(options))),
    filled: sized((extents, value, options) => plain.filled(extents, value, declared(options))),
    generate: sized((extents, make, options) => plain.generate(extents, make, declared(options))),
    from,
    wrap: (data: AnyStorage, sizes: unknown = {}) =>
      new Class(plain.wrap(data, extentsByName(sizes), { dtype, order }), axes),
    [ADOPT](data: AnyStorage, shape: readonly number[], _dtype: Dtype, given: Order): View {
      const array = plain.wrap(data, extentsOf(shape), { dtype, order: given });
      const wanted = denseLayout(shape, order);
      const fits = array.offset === wanted.offset && sameList(array.strides, wanted.strides);
      return fits ? new Class(plain.wrap(data, extentsOf(shape), { dtype, order }), axes) : from(array);
    },
    [Symbol.hasInstance]: (value: unknown) => value instanceof Class,
  };
}
