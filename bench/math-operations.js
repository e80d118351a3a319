// The operations that the suite `math` times: in rankwise, numpy-ts and NumPy. `a` and `b` are square float64 matrices,
// `f` and `g` float32 ones, `row` a vector and `mask` a bool matrix. Where NumPy has `out`, it writes into an existing array.
const elementwise = (name, ours, theirs, python, dtype = "float64") => ({ name, ours, theirs, python, dtype });
const unary = (name, python = name) =>
  elementwise(
    name,
    (m, { a }, o) => m[name](a, o),
    (np, { a }) => np[python](a),
    `np.${python}(a, out=out)`,
  );
const binary = (name, python = name, dtype = undefined) =>
  elementwise(
    name,
    (m, { a, b }, o) => m[name](a, b, o),
    (np, { a, b }) => np[python](a, b),
    `np.${python}(a, b, out=out)`,
    dtype,
  );
const whole = (name, python = name) => ({
  name,
  ours: (m, { a }) => m[name](a),
  theirs: (np, { a }) => np[python](a),
  python: `np.${python}(a)`,
});
const along = (name, axis) => ({
  name: `${name}, axis ${axis}`,
  ours: (m, { a }) => m[name](a, { axis }),
  theirs: (np, { a }) => np[name](a, axis),
  python: `np.${name}(a, ${axis})`,
});

export const OPERATIONS = [
  ...["add", "subtract", "multiply", "divide", "maximum"].map((it) => binary(it)),
  binary("less", "less", "bool"),
  elementwise(
    "add a row",
    (m, { a, row }, o) => m.add(a, row, o),
    (np, { a, row }) => np.add(a, row),
    "np.add(a, row, out=out)",
  ),
  elementwise(
    "times a scalar",
    (m, { a }, o) => m.multiply(a, 1.5, o),
    (np, { a }) => np.multiply(a, 1.5),
    "np.multiply(a, 1.5, out=out)",
  ),
  elementwise(
    "add, float32",
    (m, { f, g }, o) => m.add(f, g, o),
    (np, { f, g }) => np.add(f, g),
    "np.add(f, g, out=out)",
    "float32",
  ),
  elementwise(
    "clamp",
    (m, { a }, o) => m.clamp(a, 1, 2, o),
    (np, { a }) => np.clip(a, 1, 2),
    "np.clip(a, 1, 2, out=out)",
  ),
  elementwise(
    "where",
    (m, { mask, a, b }, o) => m.where(mask, a, b, o),
    (np, { mask, a, b }) => np.where(mask, a, b),
    "np.where(mask, a, b)",
  ),
  ...["negative", "square", "sqrt", "floor", "exp", "log", "sin", "tanh"].map((it) => unary(it)),
  unary("abs", "absolute"),
  ...["sum", "mean", "max", "std"].map((it) => whole(it)),
  { name: "sum, float32", ours: (m, { f }) => m.sum(f), theirs: (np, { f }) => np.sum(f), python: "np.sum(f)" },
  along("sum", 0),
  along("sum", 1),
  along("max", 0),
  along("argmax", 1),
  elementwise(
    "cumsum, axis 1",
    (m, { a }, o) => m.cumsum(a, { axis: 1, ...o }),
    (np, { a }) => np.cumsum(a, 1),
    "np.cumsum(a, 1, out=out)",
  ),
  along("sort", 1),
  whole("median"),
];
