// New arrays whose rank follows from an argument.

import { choiceOf, integerOf, typedView, viewOf } from "../../dynamic/arguments.js";
import { cast, checkCast, checkDtype, recast, ZEROS } from "../../dynamic/casting.js";
import { checkLeastRank, unsupported } from "../../dynamic/errors.js";
import { dtypeFor, isPrimitive } from "../../dynamic/lists.js";
import type {
  AnyList,
  DtypeIn,
  ItemIn,
  Lifted,
  Made,
  NoArray,
  NumericArray,
  Typed,
} from "../../dynamic/operand-types.js";
import { converted, create, asStrided } from "../../dynamic/results.js";
import { domainOfAnyRank, type AnyShape, type RankOfShape } from "../../dynamic/shapes.js";
import { elementType, isIntegral } from "../../runtime/dtype-table.js";
import { checkValue, type Dtype, type ElementOf, type NumberDtype, type TypedDtype } from "../../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError } from "../../runtime/errors.js";
import type { DtypeAsked, OptionIn, Or, Passed, Solid } from "../../runtime/option-types.js";
import { flagOf } from "../../runtime/options.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { adoptionOptions, checkResult, eyeOptions, gridOptions, makingOptions, triangleOptions } from "../options.js";
import type { Result } from "../result.js";
import { dtypeIn, type DtypeOption } from "./making.js";

type Filled<Shape, D> = D extends TypedDtype ? Made<RankOfShape<Shape>, ElementOf<D>, D> : never;

function filled(shape: unknown, options: unknown, usual: Dtype, valueFor?: (dtype: Dtype) => unknown): View {
  const { dtype = usual } = makingOptions(options as { dtype?: unknown } | undefined);
  checkDtype(dtype);
  if (dtype === "generic") throw unsupported("a function that makes arrays", dtype);
  checkResult(options as object | undefined, dtype);
  const value = valueFor?.(dtype);
  if (valueFor) checkValue(dtype, value);
  const result = create(undefined, dtype, domainOfAnyRank(shape));
  return valueFor ? result.fill(value) : result;
}

/**
 * Zeros in an array of as many axes as the shape has.
 * @throws RangeError unless each extent is an integer of 0 or more.
 * @example
 * zeros([1, 2]).toNested(); // [[0, 0]]
 */
export function zeros<const Shape extends AnyShape, D extends TypedDtype = "float64", const Given = never>(
  shape: Shape,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Filled<Shape, DtypeAsked<Given, D>>>;
export function zeros(shape: unknown, options?: unknown): unknown {
  return filled(shape, options, "float64");
}

/**
 * Ones in an array of as many axes as the shape has.
 * @throws RangeError unless each extent is an integer of 0 or more.
 * @example
 * ones([2], { dtype: "int64" }).toNested(); // [1n, 1n]
 */
export function ones<const Shape extends AnyShape, D extends TypedDtype = "float64", const Given = never>(
  shape: Shape,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Filled<Shape, DtypeAsked<Given, D>>>;
export function ones(shape: unknown, options?: unknown): unknown {
  return filled(shape, options, "float64", (dtype) => cast(1, dtype));
}

/**
 * One value throughout. The dtype is float64, int64 or bool, as the value asks, unless another is named.
 * @throws TypeError if the dtype cannot hold the value.
 * @example
 * full([2], true).toNested(); // [true, true]
 */
export function full<
  const Shape extends AnyShape,
  V extends number | bigint | boolean,
  D extends TypedDtype = never,
  const Given = never,
>(
  shape: Shape,
  value: V & NoInfer<[D] extends [never] ? unknown : ElementOf<D>>,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Filled<Shape, Or<OptionIn<Given, "dtype", D>, Typed<"scalar", V>>>>;
export function full(shape: unknown, value: unknown, options?: unknown): unknown {
  if (!isPrimitive(value)) throw invalidArgument("a number, a bigint or a boolean to fill with", value);
  return filled(shape, options, dtypeFor(value), () => value);
}

/** The choice of a diagonal. */
export interface OffsetOption extends NoArray {
  /** How far above the main diagonal, or if negative below it. */
  readonly offset?: number | undefined;
}

/**
 * A matrix with ones on one diagonal. It is square unless `columns` is given.
 * @throws RangeError unless each extent is an integer of 0 or more.
 * @example
 * eye(2, 3, { offset: 1 }).toNested(); // [[0, 1, 0], [0, 0, 1]]
 */
export function eye<D extends NumberDtype = "float64", const Given = never>(
  rows: number,
  ...options: Passed<Given, [options?: DtypeOption<D> & OffsetOption]>
): NoInfer<Made<2, number, DtypeAsked<Given, D>>>;
/**
 * The same with so many columns.
 * @throws RangeError unless each extent is an integer of 0 or more.
 */
export function eye<D extends NumberDtype = "float64", const Given = never>(
  rows: number,
  columns: number,
  ...options: Passed<Given, [options?: DtypeOption<D> & OffsetOption]>
): NoInfer<Made<2, number, DtypeAsked<Given, D>>>;
export function eye(rows: number, ...rest: unknown[]): unknown {
  const [columns, given] = typeof rest[0] === "number" ? rest : [rows, rest[0]];
  const options = eyeOptions(given as (DtypeOption<NumberDtype> & OffsetOption) | undefined);
  const [shape, offset] = [
    [integerOf("rows", rows, 0), integerOf("columns", columns, 0)],
    integerOf("offset", options.offset ?? 0),
  ];
  const result = create(undefined, dtypeIn("eye", options), { shape, bases: [0, 0] });
  for (let i = Math.max(0, -offset); i < rows && i + offset < shape[1]!; i++) result.set(i, i + offset, 1);
  return result;
}

/** A copy with zeros in the columns from the first to the second of what `endsOf` gives for a row's place on the diagonal. */
function triangle(
  name: string,
  a: unknown,
  options: OffsetOption | undefined,
  endsOf: (diagonal: number) => [number, number],
): View {
  const [view, offset] = [typedView(a), integerOf("offset", triangleOptions(options).offset ?? 0)];
  checkLeastRank(name, view.rank, 2);
  checkResult(options, view.dtype);
  const result = converted(view);
  const [rows, columns] = view.shape.slice(-2) as [number, number];
  const [storage, zero] = [result.storage as unknown[], ZEROS[elementType(view.dtype)]];
  for (let start = 0, row = 0; start < result.size; start += columns, row++) {
    const [from, to] = endsOf((row % rows) + offset).map((it) => start + Math.min(Math.max(it, 0), columns));
    storage.fill(zero, from, to);
  }
  return result;
}

/**
 * A copy with zeros above a diagonal of the last two axes, by position.
 * @throws TypeError for a vector.
 * @example
 * tril([[1, 2], [3, 4]]).toNested(); // [[1, 0], [3, 4]]
 */
export function tril<A extends NumericArray>(a: A, options?: OffsetOption): Result<AnyView<ItemIn<A>>, "unary", A>;
export function tril(a: unknown, options?: OffsetOption): unknown {
  return triangle("tril", a, options, (diagonal) => [diagonal + 1, Infinity]);
}

/**
 * A copy with zeros below a diagonal of the last two axes, by position.
 * @throws TypeError for a vector.
 * @example
 * triu([[1, 2], [3, 4]]).toNested(); // [[1, 2], [0, 4]]
 */
export function triu<A extends NumericArray>(a: A, options?: OffsetOption): Result<AnyView<ItemIn<A>>, "unary", A>;
export function triu(a: unknown, options?: OffsetOption): unknown {
  return triangle("triu", a, options, (diagonal) => [0, diagonal]);
}

/**
 * For some vectors, as many new arrays of that many axes, each of which holds one vector along its own axis. With the
 * indexing `"xy"`, the default, the first two axes are swapped, as for an image; with `"ij"` they are not.
 * @throws TypeError for an operand that is not a vector.
 * @example
 * meshGrid([[1, 2, 3], [4, 5]])[0].toNested(); // [[1, 2, 3], [1, 2, 3]]
 */
export function meshGrid<const Vectors extends readonly ((AnyView & { readonly rank: 1 }) | AnyList)[]>(
  vectors: Vectors,
  options?: {
    /** With `"xy"`, the default, the first two axes change places. With `"ij"`, each vector runs along the axis of its own number. */
    readonly indexing?: "xy" | "ij" | undefined;
  },
): { -readonly [K in keyof Vectors]: Made<Vectors["length"], ItemIn<Vectors[K]>, DtypeIn<Lifted<Vectors[K]>>> };
export function meshGrid(list: unknown, options?: { indexing?: unknown }): unknown {
  if (!Array.isArray(list)) throw invalidArgument("a list of vectors", list);
  const swaps = choiceOf("indexing", gridOptions(options).indexing, ["xy", "ij"]) === "xy" && list.length > 1;
  const vectors = list.map((it) => viewOf(it));
  for (const it of vectors) checkView(it, 1);
  const inOrder = swaps ? [vectors[1]!, vectors[0]!, ...vectors.slice(2)] : vectors;
  const [shape, bases] = [inOrder.map(({ size }) => size), inOrder.map((it) => it.bases[0]!)];
  return vectors.map((it, n) => {
    const strides = shape.map((_, axis) => (axis === (swaps && n < 2 ? 1 - n : n) ? it.strides[0]! : 0));
    return converted(asStrided(it, { offset: it.offset, shape, strides }, bases));
  });
}

/**
 * An array of what is given: plain lists are copied, a typed array is wrapped, and an array or a view is itself.
 * An integer `dtype` must hold what plain lists have; anything else converts as by `astype`. `copy: true` always copies, and `copy: false` refuses to.
 * @throws RangeError for lists of uneven length; TypeError for a value that the dtype cannot hold, or if it needs a copy, and `copy` is false.
 * @example
 * asArray([[1, 2], [3, 4]]).shape; // [2, 2]
 */
export function asArray<A extends AnyView | AnyList, D extends TypedDtype = never, const Given = never>(
  a: A,
  ...options: Passed<
    Given,
    [
      options?: DtypeOption<D> & {
        /** True always copies, and false never. By default it copies where it must. */
        readonly copy?: boolean | undefined;
      },
    ]
  >
): Adopted<A, Solid<OptionIn<Given, "dtype", NoInfer<D>>>>;
export function asArray(a: unknown, options?: { dtype?: unknown; copy?: unknown }): unknown {
  const given = adoptionOptions(options);
  if (given.dtype !== undefined) checkDtype(given.dtype);
  const view = viewOf(a, given.dtype);
  const { dtype = view.dtype } = given;
  // Lists of another kind than the dtype's have kept their own.
  if (Array.isArray(a) && dtype !== view.dtype && isIntegral(dtype))
    for (const it of view.values()) checkCast(it, dtype);
  const isCopy = dtype !== view.dtype || Array.isArray(a);
  if (isCopy && !flagOf("copy", given.copy, true))
    throw new RankwiseTypeError("INVALID_ARGUMENT", `asArray cannot give dtype ${dtype} of this without a copy`);
  // With a dtype, the result is an array whatever was given.
  const isLacking = given.dtype !== undefined && !view.order && given.copy !== false;
  return dtype !== view.dtype || isLacking || (!isCopy && flagOf("copy", given.copy)) ? recast(view, dtype) : view;
}

type Adopted<A, D> = D extends TypedDtype
  ? Result<AnyView<ElementOf<D>>, "cast", A, undefined, [ElementOf<D>, D]>
  : Lifted<A>;
