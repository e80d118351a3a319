import { Array1D, Array2D, Array3D, type ReadonlyView2D, type View1D } from "rankwise";
import { readCsv, RowBuilder, writeCsv } from "rankwise/csv";
import { fft, fftFreq, fftShift, ifftn, irfft, rfftn } from "rankwise/fft";
import * as im from "rankwise/image";
import * as la from "rankwise/linalg";
import { readNpyComplex, writeNpy } from "rankwise/npy";
import { createRandom } from "rankwise/random";
import { expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
type F32 = Float32Array<ArrayBuffer>;
type U8 = Uint8Array<ArrayBuffer>;
type Vector = Array1D<number, F64>;
type Matrix = Array2D<number, F64>;

const a = Array2D.zeros([3, 3]);
const singles = Array3D.zeros([2, 3, 3], { dtype: "float32" });
const bytes = Array2D.zeros([3, 3], { dtype: "uint8" });
const mask = Array2D.zeros([3, 3], { dtype: "bool" });
declare const frozen: ReadonlyView2D<number, Float64Array>;

// Linear algebra
expectType<Vector>(la.solve(a, [1, 2, 3]));
expectType<Array3D<number, F64>>(la.solve(singles, a));
expectType<Array3D<number, F32>>(la.inv(singles));
expectType<Matrix>(la.pinv(bytes));
expectType<Matrix>(la.cholesky(frozen));
expectType<number>(la.det(a));
expectType<Array1D<number, F32>>(la.slogdet(singles).sign);
expectType<Array2D<number, F32>>(la.svd(singles).s);
expectType<Vector>(la.eigh(a).eigenvalues);
expectType<Matrix>(la.eig(a).eigenvectors.im);
expectType<number>(la.lstsq(a, [1, 2, 3]).residuals);
expectType<Vector>(la.lstsq(a, a).residuals);
expectType<number>(la.lstsq(a, a).rank);
expectType<number>(la.vectorNorm(singles));
expectType<Array1D<number, F32>>(la.vectorNorm(singles, { axis: [0, -1] }));
expectType<Matrix>(la.matrixNorm(a, { keepDims: true }));
expectType<View1D<number, U8>>(la.diagonal(bytes));
expectType<Matrix>(la.cross(a, [1, 2, 3]));
// @ts-expect-error: a vector is no matrix
la.inv(Array1D.zeros([3]));
// @ts-expect-error: booleans
la.det(mask);
// @ts-expect-error: a matrix has no axis 2
la.vectorNorm(a, { axis: 2 });

// Fourier transforms
expectType<Vector>(fft([1, 2]).re);
expectType<Array3D<number, F32>>(ifftn(rfftn(singles)).im);
expectType<Matrix>(irfft({ re: a, im: bytes }, { axis: 0, n: 5 }));
expectType<Matrix>(fftShift(fft(a)).re);
expectType<Array2D<boolean, U8>>(fftShift(mask));
expectType<Vector>(fftFreq(4));
expectType<Array2D<number, F32>>(readNpyComplex(writeNpy(fft(a)), Array2D, "float32").re);
// @ts-expect-error: the parts differ in rank
fft({ re: a, im: singles });
// @ts-expect-error: it takes real numbers
rfftn(fft(a));
// @ts-expect-error: a matrix has no axis 2
fft(a, { axis: 2 });

// Random numbers
const random = createRandom(1);
expectType<number>(random.normal({ std: 2 }));
expectType<Array3D<number, F32>>(random.uniform([1, 2, 3], { dtype: "float32" }));
expectType<Matrix>(random.normal(a.shape));
expectType<Array1D<number, U8>>(random.integers(0, 9, [4], { dtype: "uint8" }));
expectType<string>(random.choice(["a", "b"]));
expectType<Matrix>(random.choice(5, [2, 2]));
expectType<typeof bytes>(random.shuffle(bytes));
expectType<typeof bytes>(random.permutation(bytes, { axis: 1 }));
// @ts-expect-error: it is read-only
random.shuffle(frozen);

// Images
expectType<typeof bytes>(im.gaussianFilter(bytes, [1, 0]));
expectType<Matrix>(im.sobel(bytes));
expectType<Matrix>(im.gaussianFilter(bytes, 1, { order: [0, 1] }));
expectType<typeof bytes>(im.gaussianFilter(bytes, 1, { order: 0 }));
expectType<typeof bytes | Matrix>(im.gaussianFilter(bytes, 1, { order: a.size }));
expectType<Array2D<number, F32>>(im.sobel(bytes, { dtype: "float32" }));
expectType<typeof singles>(im.convolve(singles, singles));
expectType<typeof mask>(im.dilate(mask, { footprint: [[1, 1]] }));
expectType<typeof mask>(im.medianFilter(mask, 3));
expectType<Array2D<number, Int32Array<ArrayBuffer>>>(im.label(mask).labels);
expectType<Matrix>(im.distanceTransform(mask));
expectType<typeof bytes>(im.resample(bytes, [4, 5]));
expectType<number>(im.sampleLinear(a, [0.5, 0.5]));
expectType<Vector>(im.sampleLinear(a, a));
expectType<boolean>(im.getWrapped(mask, -1, 0));
// @ts-expect-error: one sigma too many
im.gaussianFilter(a, [1, 1, 1]);
// @ts-expect-error: weights of another rank
im.convolve(a, singles);
// @ts-expect-error: one index too few
im.getClamped(a, 0);

// Tables
expectType<Matrix>(readCsv("").data);
expectType<bigint>(readCsv("", { dtype: "int64" }).data.get(0, 0));
expectType<Array2D<number, F32>>(readCsv(new Uint8Array(), { dtype: "float32" }).data);
expectType<Array2D<number, U8>>(new RowBuilder(2, { dtype: "uint8" }).push([1, 2]).toArray());
// @ts-expect-error: three axes
writeCsv(singles);
// @ts-expect-error: a footprint is an option
im.erode(mask, mask);
// @ts-expect-error: an array is no options
ifftn(a, a);
