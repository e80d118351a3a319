// What the suite `science` times. `ours`, `theirs` and the other peers get the same operands, and give a result whose
// magnitudes add up alike. `python` is an expression for loops/filters.py.
const square = (name, ours, matrix, theirs, operand = "a") => ({
  name,
  operand,
  ours,
  "ml-matrix": matrix,
  "numpy-ts": theirs,
});

/** `a` is a general matrix, `s` a positive definite one, and `b` a vector. */
export const ALGEBRA = [
  square(
    "solve",
    (la, a, b) => la.solve(a, b),
    (ml, a, b) => ml.solve(a, b),
    (np, a, b) => np.solve(a, b),
  ),
  square(
    "inv",
    (la, a) => la.inv(a),
    (ml, a) => ml.inverse(a),
    (np, a) => np.inv(a),
  ),
  square(
    "det",
    (la, a) => la.det(a),
    (ml, a) => new ml.LuDecomposition(a).determinant,
    (np, a) => np.det(a),
  ),
  square(
    "cholesky",
    (la, a) => la.cholesky(a),
    (ml, a) => new ml.CholeskyDecomposition(a).lowerTriangularMatrix,
    (np, a) => np.cholesky(a),
    "s",
  ),
  square(
    "qr",
    (la, a) => la.qr(a),
    (ml, a) => {
      const { orthogonalMatrix: q, upperTriangularMatrix: r } = new ml.QrDecomposition(a);
      return { q, r };
    },
    (np, a) => np.qr(a),
  ),
  square(
    "eigh",
    (la, a) => la.eigh(a),
    (ml, a) => {
      const { realEigenvalues, eigenvectorMatrix } = new ml.EigenvalueDecomposition(a, { assumeSymmetric: true });
      return { realEigenvalues, eigenvectorMatrix };
    },
    (np, a) => np.eigh(a),
    "s",
  ),
  square(
    "svd",
    (la, a) => la.svd(a),
    (ml, a) => {
      const { leftSingularVectors, diagonal, rightSingularVectors } = new ml.SingularValueDecomposition(a);
      return { leftSingularVectors, diagonal, rightSingularVectors };
    },
    (np, a) => np.svd(a),
  ),
  square(
    "lstsq",
    (la, a, b) => la.lstsq(a, b).solution,
    (ml, a, b) => ml.solve(a, b, true),
    (np, a, b) => np.lstsq(a, b).x,
  ),
];

/** 10,007 is a prime. */
export const TRANSFORMS = [
  { name: "2¹⁰", shape: [2 ** 10] },
  { name: "2²⁰", shape: [2 ** 20] },
  { name: "10,007", shape: [10_007] },
  { name: "512²", shape: [512, 512] },
].flatMap((it) => [
  { ...it, name: `complex, ${it.name}` },
  { ...it, name: `real, ${it.name}`, isReal: true },
]);

/** `a` is float32, `w` has an extent of 5 for two axes and of 3 for three, `mask` is bool, and `points` are a square grid that lies aslant. */
export const FILTERS = [
  ["gaussianFilter, σ = 2", (im, { a }) => im.gaussianFilter(a, 2), "gaussian_filter(a, 2)"],
  ["uniformFilter of 5", (im, { a }) => im.uniformFilter(a, 5), "uniform_filter(a, 5)"],
  ["convolve", (im, { a, w }) => im.convolve(a, w), "convolve(a, w)"],
  ["sobel", (im, { a }) => im.sobel(a), "sobel(a)"],
  ["medianFilter of 3", (im, { a }) => im.medianFilter(a, 3), "median_filter(a, 3)"],
  ["erode, a box of 5", (im, { a }) => im.erode(a, { size: 5 }), "grey_erosion(a, 5)"],
  ["dilate a mask", (im, { mask }) => im.dilate(mask), "binary_dilation(mask)"],
  ["label", (im, { mask }) => im.label(mask).labels, "label(mask)[0]"],
  ["distanceTransform", (im, { mask }) => im.distanceTransform(mask), "distance_transform_edt(mask)"],
  [
    "resample by ¾",
    (im, { a }) =>
      im.resample(
        a,
        a.shape.map((it) => 0.75 * it),
      ),
    "zoom(a, 0.75, order=1, mode='reflect')",
  ],
  ["sampleLinear, turned", (im, { a, points }) => im.sampleLinear(a, points), "map_coordinates(a, points, order=1)"],
].map(([name, ours, python]) => ({ name, ours, python }));
