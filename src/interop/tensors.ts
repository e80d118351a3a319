import { recast } from "../dynamic/content.js";
import {
  dtypes,
  type AnyStorage,
  type Dtype,
  type ElementOf,
  type StorageOf,
  type TypedDtype,
  type NpyDtype,
} from "../runtime/dtype.js";
import { RankwiseTypeError, show } from "../runtime/errors.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { Asserted, DtypeArgument } from "../runtime/option-types.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { asArray, fieldsOf } from "./arrival.js";
import { denseElements } from "./dense.js";

/** What rankwise needs of a tensor of ONNX Runtime. */
export interface OnnxTensorLike {
  readonly type: string;
  readonly data: unknown;
  readonly dims: readonly number[];
}

/** What rankwise needs of a tensor of TensorFlow.js. */
export interface TfjsTensorLike {
  readonly dtype: string;
  readonly shape: readonly number[];
  data(): Promise<unknown>;
}

type TfjsDtype = "float32" | "int32" | "bool";
const TFJS_DTYPES: readonly Dtype[] = ["float32", "int32", "bool"];
const typedDtypes = (): Dtype[] => dtypes.filter((dtype) => dtype !== "generic");

/** Both libraries name their types as rankwise does. */
function dtypeNamed(name: unknown, allowed: readonly Dtype[]): Dtype {
  if (allowed.includes(name as Dtype)) return name as Dtype;
  throw new RankwiseTypeError(
    "UNSUPPORTED_DTYPE",
    `the tensor holds ${show(name)}; expected one of ${allowed.join(", ")}`,
  );
}

/**
 * A tensor of ONNX Runtime. It shares the elements if they are dense in C order and fill their buffer. The runtime's
 * proxy mode transfers that buffer, which leaves the view unusable.
 * @param Tensor The runtime's class.
 * @throws TypeError for dtype generic.
 * @example
 * const input: ort.Tensor = toOnnx(Array2D.zeros([2, 3], { dtype: "float32" }), ort.Tensor);
 * input.dims; // [2, 3]
 */
export function toOnnx<Result>(
  view: AnyView<number | bigint | boolean>,
  Tensor: { new (...args: never[]): Result },
): Result {
  checkView(view);
  const type = view.dtype === "uint8clamped" ? "uint8" : view.dtype;
  const data = recast(denseElements(view, "ONNX Runtime", typedDtypes(), true), type);
  return new (Tensor as new (...args: unknown[]) => Result)(type, data, [...view.shape]);
}

/**
 * The elements of an ONNX Runtime tensor on the CPU, as an instance of `Class`. Nothing is copied.
 * @param dtype Asserts the dtype, and never converts.
 * @throws TypeError if the rank or the dtype differs.
 * @example
 * fromOnnx(new ort.Tensor("float32", [1, 2], [1, 2]), Array2D, "float32").get(0, 1); // 2
 */
export function fromOnnx<Kind extends InstanceKind, D extends TypedDtype = NpyDtype, const Named = never>(
  tensor: OnnxTensorLike,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<InstanceOf<Kind, ElementOf<Asserted<Named, D, NpyDtype>>, StorageOf<Asserted<Named, D, NpyDtype>>>>;
export function fromOnnx(tensor: unknown, Class: unknown, asked?: Dtype): unknown {
  const { type, data, dims } = fieldsOf("a tensor of ONNX Runtime", tensor);
  return asArray(
    { subject: "the tensor", storage: data as AnyStorage, dtype: dtypeNamed(type, typedDtypes()), shape: dims },
    Class,
    asked,
  );
}

/**
 * A tensor of TensorFlow.js, with a copy of the elements of a view of float32, int32 or bool.
 * @param tensor The library's function `tf.tensor`.
 * @throws TypeError for another dtype.
 * @example
 * toTfjs(Array2D.zeros([2, 3], { dtype: "float32" }), tf.tensor).shape; // [2, 3]
 */
export function toTfjs<Result>(
  view: AnyView<number | boolean>,
  tensor: (values: Float32Array | Int32Array | Uint8Array, shape: number[], dtype: TfjsDtype) => Result,
): Result {
  checkView(view);
  const elements = denseElements(view, "TensorFlow.js", TFJS_DTYPES) as Float32Array;
  // The library takes a tensor to be constant, and keeps the array that it is given.
  return tensor(
    elements.buffer === (view.storage as Float32Array).buffer ? elements.slice() : elements,
    [...view.shape],
    view.dtype as TfjsDtype,
  );
}

/**
 * A copy of the elements of a TensorFlow.js tensor, as an instance of `Class`.
 * @param dtype Asserts the dtype, and never converts.
 * @throws TypeError if the rank or the dtype differs.
 * @example
 * (await fromTfjs(tf.tensor([[1, 2]]), Array2D, "float32")).get(0, 1); // 2
 */
export function fromTfjs<Kind extends InstanceKind, D extends TfjsDtype = TfjsDtype, const Named = never>(
  tensor: TfjsTensorLike,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): Promise<
  NoInfer<InstanceOf<Kind, ElementOf<Asserted<Named, D, TfjsDtype>>, StorageOf<Asserted<Named, D, TfjsDtype>>>>
>;
export async function fromTfjs(tensor: TfjsTensorLike, Class: unknown, asked?: Dtype): Promise<unknown> {
  const { dtype: name, shape } = fieldsOf("a tensor of TensorFlow.js", tensor);
  const dtype = dtypeNamed(name, TFJS_DTYPES);
  // Tensors share what `data` gives, and after a cast it may still be of the old type.
  const values = (await tensor.data()) as Float32Array;
  const storage = allocate(dtype, values.length) as Float32Array;
  storage.set(values);
  return asArray({ subject: "the tensor", storage, dtype, shape }, Class, asked);
}
