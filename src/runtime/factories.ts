import { checkConvertible, copy } from "./bulk.js";
import { checkValue, dtypeOf, type AnyStorage, type Dtype } from "./dtype.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "./errors.js";
import { blank, classOf, newOptionsOf, place, type Family, type NewOptions } from "./family.js";
import { isInteger } from "./integer.js";
import { denseLayout, domainOf, integersOf, orderOf, spanOf, type Domain, type Order } from "./layout.js";
import { readNested } from "./nested.js";
import { optionsReader } from "./options.js";
import { checkLength, checkView, View } from "./view.js";

/** Checks that a callback is one, before anything is allocated for its results. */
export function checkFunction(value: unknown): void {
  if (typeof value !== "function") throw invalidArgument("a function", value);
}

/** The key of the method through which functions of the package, such as `readNpy`, make an instance of any class. */
export const ADOPT: unique symbol = Symbol();

/** The members of `Array3D` and its like, without their public types. */
export interface ArrayFactories {
  readonly rank: number;
  /** Only a named array's class has one. */
  readonly dtype?: Dtype;
  zeros(shape: unknown, options?: NewOptions): View;
  filled(shape: unknown, value: unknown, options?: NewOptions): View;
  generate(shape: unknown, make: (...index: number[]) => unknown, options?: NewOptions): View;
  from(source: unknown, options?: NewOptions): View;
  wrap(data: AnyStorage, shape: unknown, options?: NewOptions): View;
  /** An instance on dense `data`. It copies only if the class has another order. */
  [ADOPT](data: AnyStorage, shape: readonly number[], dtype: Dtype, order: Order): View;
  [Symbol.hasInstance](value: unknown): boolean;
}

/** Checks that an argument is `Array3D` or its like. */
export function checkArrayClass(value: unknown): asserts value is ArrayFactories {
  if (!(ADOPT in Object(value))) throw invalidArgument("a class such as Array3D", value);
}

/** Makes `Array3D` and its like. */
export function arrayFactories(family: Family): unknown {
  const { rank } = family;

  /** Reads the options, lets `prepare` check the input for their dtype, and only then allocates. */
  function make(options: NewOptions | undefined, prepare: (dtype: Dtype) => Domain, usual: Dtype = "float64"): View {
    const { dtype = usual, order, allocator } = newOptionsOf(options);
    return blank(classOf(family, dtype), prepare(dtype), order, allocator);
  }

  const factories: ArrayFactories = {
    rank,
    zeros: (shape, options) =>
      make(options, (dtype) => {
        if (dtype !== "generic") return domainOf(rank, shape);
        throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "dtype generic has no zero: use filled or generate");
      }),
    filled: (shape, value, options) =>
      make(options, (dtype) => {
        checkValue(dtype, value);
        return domainOf(rank, shape);
      }).fill(value),
    generate(shape, element, options) {
      checkFunction(element);
      return make(options, () => domainOf(rank, shape)).fillWith(element);
    },
    from(source, options) {
      if (source instanceof View) {
        checkView(source, rank);
        const result = make(options, (dtype) => (checkConvertible(source, dtype), source), source.dtype);
        copy(result, source);
        return result;
      }
      let rows: ArrayLike<unknown>[];
      const result = make(options, (dtype) => {
        const nested = readNested(source, rank, dtype);
        rows = nested.rows;
        return domainOf(rank, nested.shape);
      });
      const width = result.shape[rank - 1]!;
      let n = 0;
      return result.fillWith(() => rows[Math.floor(n / width)]![n++ % width]);
    },
    wrap(data, extents, options) {
      const given = newOptionsOf(options);
      const Class = classOf(family, dtypeOf(data, given.dtype));
      const order = orderOf(rank, given.order);
      const { shape, bases } = domainOf(rank, extents);
      checkLength(shape, data.length);
      return place(Class, data, denseLayout(shape, order), bases, order);
    },
    [ADOPT]: (data, shape, dtype, order) => factories.wrap(data, shape, { dtype, order }),
    [Symbol.hasInstance]: (value) => value instanceof View && value.rank === rank && value.order !== undefined,
  };
  return factories;
}

interface WrapOptions {
  readonly shape?: unknown;
  readonly strides?: unknown;
  readonly offset?: unknown;
  readonly dtype?: Dtype | undefined;
}

const layoutOptionsOf = /* @__PURE__ */ optionsReader(
  ["shape", "strides", "offset", "dtype"],
  { storageoffset: "offset" },
  [],
  true,
);

/** Makes `View3D`, `ReadonlyView3D` and their like. */
export function viewFactories(family: Family): unknown {
  const { rank } = family;
  return {
    rank,
    wrap(storage: AnyStorage, options?: WrapOptions): View {
      const given = layoutOptionsOf(options);
      const { offset = 0 } = given;
      const Class = classOf(family, dtypeOf(storage, given.dtype));
      const { shape, bases } = domainOf(rank, given.shape);
      const strides = integersOf(rank, "strides", given.strides);
      if (!isInteger(offset)) throw new RankwiseRangeError("INVALID_SHAPE", `offset ${show(offset)} is not an integer`);
      const layout = { offset, shape, strides };
      const [low, high] = spanOf(layout);
      // An empty view touches no position, whatever its strides.
      if (!shape.includes(0) && (low < 0 || high >= storage.length)) {
        throw new RankwiseRangeError(
          "SHAPE_MISMATCH",
          `shape ${show(shape)} with strides ${show(strides)} reaches positions ${low} to ${high}, outside [0, ${storage.length})`,
        );
      }
      return place(Class, storage, layout, bases);
    },
    [Symbol.hasInstance]: (value: unknown) => value instanceof View && value.rank === rank,
  };
}
