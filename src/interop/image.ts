import { Array3D } from "../../generated/array3d.js";
import { recast } from "../dynamic/content.js";
import { dtypeOf, type AnyStorage } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { asArray, fieldsOf } from "./arrival.js";
import { denseElements } from "./dense.js";

/** What rankwise needs of an `ImageData`. */
export interface ImageDataLike {
  readonly data: unknown;
  readonly width: number;
  readonly height: number;
}

/**
 * The pixels of an `ImageData` as height × width × 4. Nothing is copied.
 * @throws TypeError unless its data are bytes; RangeError if they are not 4 for each pixel.
 * @example
 * fromImageData(new ImageData(new Uint8ClampedArray(24), 3, 2)).shape; // [2, 3, 4]
 */
export function fromImageData(image: ImageDataLike): Array3D<number, Uint8ClampedArray<ArrayBuffer>>;
/**
 * The same as an instance of a generated class, which may be a named array of uint8 or uint8clamped.
 * @throws TypeError unless its data are bytes; RangeError if they are not 4 for each pixel.
 * @example
 * fromImageData(new ImageData(new Uint8ClampedArray(24), 3, 2)).shape; // [2, 3, 4]
 */
export function fromImageData<Kind extends InstanceKind>(
  image: ImageDataLike,
  Class: ArrayClass<Kind>,
): InstanceOf<Kind, number, Uint8ClampedArray<ArrayBuffer>>;
export function fromImageData(image: unknown, Class: unknown = Array3D): unknown {
  const { data, width, height } = fieldsOf("an ImageData", image);
  return asArray(
    { subject: "the image", storage: data as AnyStorage, dtype: dtypeOf(data), shape: [height, width, 4] },
    Class,
    "uint8clamped",
  );
}

/**
 * An `ImageData` of a view of bytes with the shape height × width × 4. It shares the elements if they are dense in C order.
 * @param ImageData The class: the browser's global, or that of a canvas library.
 * @throws TypeError for another dtype; RangeError for another shape.
 * @example
 * toImageData(Array3D.zeros([2, 3, 4], { dtype: "uint8" }), ImageData).width; // 3
 */
export function toImageData<Result>(
  view: AnyView<number> & { readonly rank: 3 },
  ImageData: new (data: Uint8ClampedArray<ArrayBuffer>, width: number, height: number) => Result,
): Result {
  checkView(view, 3);
  const [height, width, channels] = view.shape as [number, number, number];
  if (channels !== 4 || view.size === 0) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `ImageData takes height × width × 4, with at least one pixel; got shape ${show(view.shape)}`,
    );
  }
  const bytes = recast(denseElements(view, "ImageData", ["uint8", "uint8clamped"]), "uint8clamped");
  return new ImageData(bytes as Uint8ClampedArray<ArrayBuffer>, width, height);
}
