"""Writes NumPy's answers for the tests of rankwise/math. Run it from the root: python tools/math-fixtures.py

NumPy is given float64 wherever rankwise's rules compute in it, and answers are compared by value.
"""

import random
import warnings

import numpy as np
import recording
from recording import save

warnings.simplefilter("ignore")
random.seed(5)
NUMBERS = "int8 uint8 int16 uint16 int32 uint32 float32 float64 float64 float32".split()
NUMERIC = NUMBERS + ["int64", "uint64"]
TYPED = NUMERIC + ["bool"]


WRAPPING = "add subtract multiply abs square negative floorDivide outer diff scatterAdd sum product cumsum".split()


def case(name, args, expected, dtype=None):
    """NumPy's integers wrap, which rankwise does only if it is asked to."""
    if name in WRAPPING and np.dtype(dtype or np.asarray(expected).dtype).kind in "iu":
        *args, options = args if isinstance(args[-1], dict) else [*args, {}]
        args.append({**options, "overflow": "wrap"})
    recording.case(name, args, expected, dtype)


def shape_of(least=1, most=3):
    return [random.choice([1, 2, 3, 3, 5]) for _ in range(random.randint(least, most))]


def array(dtype, shape, special=0.0):
    def value():
        if dtype == "bool":
            return random.random() < 0.5
        if dtype.startswith("float"):
            return random.choice([np.nan, np.inf, -np.inf, 0.0, 1.0, -1.0]) if random.random() < special else random.randint(-40, 40) / 4
        info = np.iinfo(dtype)
        return random.choice([info.min, info.max]) if random.random() < special else random.randint(max(info.min, -9), 9)

    return np.array([value() for _ in range(int(np.prod(shape)))], dtype).reshape(shape)


def broadcasting(shape):
    return [random.choice([extent, extent, 1]) for extent in shape[random.randint(0, len(shape) - 1) :]]


def common(*arrays):
    names = {a.dtype.name for a in arrays}
    if len(names) == 1:
        return names.pop()
    return "float32" if "float32" in names and all(a.dtype.itemsize <= 2 or a.dtype == "float32" for a in arrays) else "float64"


def operands(count, dtypes):
    first, shape = random.choice(dtypes), shape_of()
    mixes = first in NUMBERS and random.random() < 0.5
    made = [array(random.choice(NUMBERS) if mixes and n else first, broadcasting(shape) if n else shape, 0.2) for n in range(count)]
    random.shuffle(made)
    return made


def floating(dtype):
    return dtype if dtype == "float32" else "float64"


SAME = dict(add=np.add, subtract=np.subtract, multiply=np.multiply, minimum=np.minimum, maximum=np.maximum, abs=np.abs, clamp=np.clip)
FLOAT = dict(divide=np.divide, pow=np.power, sqrt=np.sqrt, exp=np.exp, log=np.log)
TESTS = dict(equal=np.equal, notEqual=np.not_equal, less=np.less, lessEqual=np.less_equal, greater=np.greater, greaterEqual=np.greater_equal)
LOGIC = dict(logicalAnd=np.logical_and, logicalOr=np.logical_or, logicalXor=np.logical_xor, logicalNot=np.logical_not)
TOTALS = dict(sum="sum", product="prod", mean="mean", variance="var", std="std", min="min", max="max")

for _ in range(14):
    for name, function in SAME.items():
        args = operands(getattr(function, "nin", 3), NUMERIC)
        dtype = common(*args)
        case(name, args, function(*[a.astype(dtype) for a in args]))
    for name, function in FLOAT.items():
        args = operands(function.nin, NUMBERS)
        case(name, args, function(*[a.astype("float64") for a in args]), floating(common(*args)))
    for name, function in {**TESTS, **LOGIC}.items():
        args = operands(function.nin, ["bool"] if name in LOGIC else TYPED if "qual" == name[-4:] and name[0] in "en" else NUMERIC)
        case(name, args, function(*args))
    [a] = operands(1, NUMBERS)
    case("round", [a], np.round(a))
    case("subtract", [0.5, a], 0.5 - a.astype("float64"), floating(a.dtype.name))
    case("allClose", [a, 1.5, {"rtol": 3, "atol": 2}], np.allclose(a.astype("float64"), 1.5, rtol=3, atol=2))
    a, b = operands(2, TYPED)
    condition = array("bool", broadcasting(list(a.shape)))
    case("where", [condition, a, b], np.where(condition, a, b), common(a, b))

    for name, function in TOTALS.items():
        for skip in [False, True]:
            a = array(random.choice(["float32", "float64"] if skip else TYPED), shape_of(), 0.0)
            if a.dtype.kind == "f":
                a[array("bool", a.shape) & array("bool", a.shape) & (skip or random.random() < 0.3)] = np.nan
            axes = random.choice([None, random.randrange(a.ndim), random.sample(range(a.ndim), random.randint(1, a.ndim))])
            keeps = name in ("min", "max") or (a.dtype.name.endswith("int64") and name in ("sum", "product"))
            options = {"skipNaN": skip, **({} if axes is None else {"axis": axes})}
            more = {"ddof": 1} if name == "std" else {}
            answer = getattr(np, "nan" * skip + function)(a if keeps else a.astype("float64"), axis=tuple(axes) if isinstance(axes, list) else axes, **more)
            case(name, [a, {**options, **more}], answer)

    a = array(random.choice(TYPED), shape_of(), 0.1)
    axis = random.randrange(a.ndim)
    along = {"axis": axis}
    for name, function in dict(any=np.any, all=np.all).items():
        case(name, [a, along], function(a, axis=axis))
    case("count", [a, along], np.count_nonzero(a, axis=axis), "float64")
    for name in ["argmin", "argmax"]:
        case(name, [a, along], getattr(np, name)(a, axis=axis), "float64")
        case(name, [a], np.unravel_index(getattr(np, name)(a), a.shape), "float64")
    wide = a if a.dtype.name.endswith("int64") else a.astype("float64")
    case("cumsum", [a, along], np.cumsum(wide, axis=axis))
    case("cumsum", [a, {"skipNaN": True}], np.nancumsum(wide))

    for mode in ["constant", "edge", "wrap", "reflect"]:
        b = array(random.choice(TYPED), shape_of(1, 2))
        widths = [[random.randint(0, 3), random.randint(0, 7 if b.ndim == 1 else 2)] for _ in b.shape]
        case("pad", [b, widths, {"mode": mode}], np.pad(b, widths, mode))
    shift = random.randint(-7, 7)
    case("roll", [a, shift, along], np.roll(a, shift, axis))
    case("roll", [a, shift], np.roll(a, shift))
    picks = [random.randrange(a.shape[axis]) for _ in range(3)]
    case("take", [a, picks, along], np.take(a, picks, axis))
    mask = array("bool", [a.shape[axis]])
    case("compress", [a, mask, along], np.compress(mask, a, axis))
    mask = array("bool", a.shape)
    case("compress", [a, mask], a[mask])
    case("sort", [a, along], np.sort(a, axis))
    b = array(a.dtype.name, [2 if n == axis else extent for n, extent in enumerate(a.shape)])
    case("concat", [[a, b, a], along], np.concatenate([a, b, a], axis))
    b = array(random.choice(NUMBERS) if a.dtype.name in NUMBERS else a.dtype.name, a.shape)
    place = random.randint(0, a.ndim)
    case("stack", [[a, b], {"axis": place}], np.stack([a, b], place), common(a, b))
    case("insertAxis", [a, place], np.expand_dims(a, place))
    shape = random.choice([[a.size], [1, *a.shape[::-1]], [a.shape[0], a.size // a.shape[0]]])
    case("toShape", [a, shape], a.reshape(shape))
    b = array("int16", broadcasting(list(a.shape)))
    case("broadcastTo", [b, [2, *a.shape]], np.broadcast_to(b, [2, *a.shape]))
    b = array("int16", shape_of(2, 3))
    axes, offset = random.sample(range(b.ndim), 2), random.randint(-2, 2)
    case("diagonal", [b, {"axes": axes, "offset": offset}], np.diagonal(b, offset, *axes))

    for _ in range(2):
        dtype, inner = random.choice(NUMBERS + ["int64"]), random.choice([1, 3, 8, 11])
        left = random.choice([[inner], [2, inner], [2, 1, 3, inner]])
        right = random.choice([[inner], [inner, 3], [2, inner, 2]])
        a, b = array(dtype, left), array(dtype, right)
        exact = dtype if dtype == "int64" else "float64"
        case("matmul", [a, b], a.astype(exact) @ b.astype(exact), dtype if dtype == "int64" else floating(dtype))
    a, b = array(dtype, [inner]), array(dtype, [inner])
    case("dot", [a, b], np.dot(a.astype(exact), b.astype(exact)))
    case("outer", [a, b], np.outer(a, b))

    start, finish, step = random.randint(-8, 8) / 2, random.randint(-8, 8), random.choice([1, -1, 0.75, -2])
    case("arange", [start, finish, step], np.arange(start, finish, step))
    count, endpoint = random.randint(0, 6), random.random() < 0.5
    case("linspace", [start, finish, count, {"endpoint": endpoint}], np.linspace(start, finish, count, endpoint))
    case("identity", [count, {"dtype": "int8"}], np.identity(count, "int8"))

INTEGERS = [name for name in NUMERIC if "int" in name]
UNARY = dict(
    reciprocal=np.reciprocal, expm1=np.expm1, log1p=np.log1p, log2=np.log2, log10=np.log10, sin=np.sin, cos=np.cos, tan=np.tan,
    asin=np.asin, acos=np.acos, atan=np.atan, sinh=np.sinh, cosh=np.cosh, tanh=np.tanh, asinh=np.asinh, acosh=np.acosh,
    atanh=np.atanh, atan2=np.atan2, hypot=np.hypot, logAddExp=np.logaddexp, copySign=np.copysign,
)
KEEPING = dict(
    floorDivide=np.floor_divide, remainder=np.remainder, square=np.square, negative=np.negative, positive=np.positive,
    sign=np.sign, floor=np.floor, ceil=np.ceil, trunc=np.trunc,
)
BITS = dict(bitwiseAnd=np.bitwise_and, bitwiseOr=np.bitwise_or, bitwiseXor=np.bitwise_xor, bitwiseInvert=np.invert)
SHIFTS = dict(bitwiseLeftShift=np.left_shift, bitwiseRightShift=np.right_shift)


def f8(value):
    return np.asarray(value).astype("float64")


def wide(a):
    return a if a.dtype.name.endswith("int64") else f8(a)


def elementwise_cases(empty):
    def some(count, dtypes):
        return [a[..., :0] if empty else a for a in operands(count, dtypes)]

    for name, function in UNARY.items():
        args = some(function.nin, NUMBERS)
        case(name, args, function(*map(f8, args)), floating(common(*args)))
    for name, function in KEEPING.items():
        args = some(function.nin, NUMERIC)
        dtype = common(*args)
        if function.nin == 2 and "int" in dtype:
            args[1][args[1] == 0] = 1
        case(name, args, function(*[a.astype("float64" if dtype == "float32" else dtype) for a in args]), dtype)
    args = some(2, ["float32", "float64"])
    case("nextAfter", args, np.nextafter(*[a.astype(common(*args)) for a in args]))
    for name, function in dict(isNaN=np.isnan, isInf=np.isinf, isFinite=np.isfinite, signBit=np.signbit).items():
        args = some(1, NUMERIC)
        case(name, args, function(*args))
    for name, function in {**BITS, **SHIFTS}.items():
        dtype, shape = random.choice(INTEGERS + ["bool"] * (name in BITS)), shape_of() + [0] * empty
        other = random.choice([dtype, "int8", "uint8", "uint16"]) if dtype in ("int8", "uint8", "int16", "uint16", "int32") else dtype
        args = [array(dtype, shape, 0.3), array(other, broadcasting(shape), 0.1)][: function.nin]
        case(name, args, function(*args))
        if function.nin == 2 and dtype in NUMBERS:
            case(name, [args[0], 3], function(args[0], 3))


def shape_cases(a, axis):
    along, length = {"axis": axis}, a.shape[axis]
    case("flip", [a, along], np.flip(a, axis))
    case("flip", [a], np.flip(a))
    order = [n - a.ndim * random.randint(0, 1) for n in random.sample(range(a.ndim), a.ndim)]
    case("permuteDims", [a, order], np.permute_dims(a, order))
    case("moveAxis", [a, axis, order[0]], np.moveaxis(a, axis, order[0]))
    case("moveAxis", [a, order[:2], order[::-1][:2]], np.moveaxis(a, order[:2], order[::-1][:2]))
    case("roll", [a, [2, -1][: a.ndim], {"axis": order[:2]}], np.roll(a, [2, -1][: a.ndim], order[:2]))
    case("insertAxis", [a, -1], a[..., None])
    case("squeeze", [np.expand_dims(a, (0, -1)), {"axis": [0, -1]}], a)
    case("unstack", [a, along], list(np.unstack(a, axis=axis)))
    counts = [random.randint(0, 2) for _ in range(length)]
    case("repeat", [a, counts, along], np.repeat(a, np.array(counts, int), axis))
    case("repeat", [a, 2], np.repeat(a, 2))
    counts = [random.randint(1, 3) for _ in range(random.randint(1, 3))]
    case("tile", [a, counts], np.tile(a, counts))
    b = array("int8", [2, *broadcasting(list(a.shape))] if a.ndim == 1 else broadcasting(list(a.shape)))
    case("broadcastArrays", [[a, b]], list(np.broadcast_arrays(a, b)))
    case("broadcastShapes", [list(a.shape), list(b.shape)], np.broadcast_shapes(a.shape, b.shape), "float64")
    if a.size > 0:
        case("toShape", [a, [-1, length]], a.reshape(-1, length))
    m, offset = (a if a.ndim > 1 else np.stack([a, a, a])), random.randint(-2, 2)
    case("matrixTranspose", [m], np.matrix_transpose(m))
    case("tril", [m, {"offset": offset}], np.tril(m, offset))
    case("triu", [m, {"offset": offset}], np.triu(m, offset))
    case("eye", [length, 3, {"offset": offset}], np.eye(length, 3, offset))
    vectors, indexing = [array(random.choice(TYPED), [n]) for n in a.shape], random.choice(["xy", "ij"])
    case("meshGrid", [vectors, {"indexing": indexing}], list(np.meshgrid(*vectors, indexing=indexing)))
    for name, function in dict(zeros=np.zeros, ones=np.ones).items():
        case(name, [list(a.shape), {"dtype": a.dtype.name}], function(a.shape, a.dtype))
        case(name + "Like", [a], function(a.shape, a.dtype))
    case("full", [list(a.shape), 2.5], np.full(a.shape, 2.5))
    case("fullLike", [a, 2.5, {"dtype": "float32"}], np.full(a.shape, 2.5, "float32"))
    case("asArray", [b.tolist()], f8(b.tolist()))
    case("astype", [a, "bool"], a.astype(bool))
    case("astype", [b, a.dtype.name], b.astype(a.dtype))


def order_cases(a, axis):
    along, length = {"axis": axis}, a.shape[axis]
    order = np.argsort(a, axis, stable=True)
    falling = length - 1 - np.flip(np.argsort(np.flip(a, axis), axis, stable=True), axis)
    case("argsort", [a, along], order, "float64")
    case("argsort", [a, {**along, "descending": True}], falling, "float64")
    case("sort", [a, {**along, "descending": True}], np.flip(np.sort(a, axis), axis))
    case("takeAlongAxis", [a, order, along], np.take_along_axis(a, order, axis))
    for largest, chosen in [(True, falling), (False, order)]:
        k = random.randint(0, length)
        best = np.take(chosen, np.arange(k), axis)
        case("topK", [a, k, {**along, "largest": largest}], {"values": np.take_along_axis(a, best, axis), "indices": f8(best)})
    case("nonzero", [a], [f8(it) for it in np.nonzero(a)])
    b, side = array(a.dtype.name, [7], 0.2), random.choice(["left", "right"])
    case("searchSorted", [np.sort(b), a, {"side": side}], np.searchsorted(np.sort(b), a, side), "float64")
    case("searchSorted", [b, a, {"sorter": np.argsort(b)}], np.searchsorted(b, a, sorter=np.argsort(b)), "float64")
    case("isIn", [a, b, {"invert": side == "left"}], np.isin(a, b, invert=side == "left"))
    values, indices, inverse, counts = np.unique(a, True, True, True, equal_nan=False)
    indices, inverse, counts = f8(indices), f8(inverse).reshape(a.shape), f8(counts)
    case("unique", [a], np.unique(a))
    case("uniqueValues", [a], values)
    case("uniqueCounts", [a], {"values": values, "counts": counts})
    case("uniqueInverse", [a], {"values": values, "inverseIndices": inverse})
    case("uniqueAll", [a], {"values": values, "indices": indices, "inverseIndices": inverse, "counts": counts})

    mask, values, changed = array("bool", a.shape), array(a.dtype.name, random.choice([a.shape, [4]])), a.copy()
    np.putmask(changed, mask, values)
    case("putMask", [a, mask, values], changed)
    if a.dtype != bool and length > 0:
        at = np.array([random.randrange(length) for _ in range(4)], "int32")
        terms, changed = array(a.dtype.name, np.take(a, at, axis).shape), a.copy()
        np.add.at(np.moveaxis(changed, axis, 0), at, np.moveaxis(terms, axis, 0))
        case("scatterAdd", [a, at, terms, along], changed)
    case("diff", [a, {**along, "n": 2}], np.diff(a, 2, axis))
    case("diff", [a, {**along, "prepend": a, "append": a}], np.diff(a, axis=axis, prepend=a, append=a))


def statistics_cases(a, axis):
    along, length, x = {"axis": axis}, a.shape[axis], f8(a)
    keeps = random.random() < 0.5
    kept = {**along, "keepDims": keeps}
    case("sum", [a, kept], x.sum(axis, keepdims=keeps))
    case("mean", [a, {**along, "keepDims": True, "dtype": "float32"}], x.mean(axis, keepdims=True), "float32")
    case("cumulativeProd", [a, {**along, "includeInitial": keeps}], np.cumulative_prod(x, axis=axis, include_initial=keeps))
    case("cumsum", [a, {**along, "includeInitial": True, "dtype": "float32"}], np.cumulative_sum(x, axis=axis, include_initial=True), "float32")
    case("logSumExp", [a, kept], np.logaddexp.reduce(x, axis, keepdims=keeps))
    b = array(a.dtype.name, [length, 2])
    case("tensorDot", [a, b, {"axes": [[axis], [0]]}], np.tensordot(x, f8(b), ([axis], [0])), floating(a.dtype.name))
    case("tensorDot", [a, a, {"axes": 0}] if a.ndim < 3 else [a, a, {"axes": [[0, 1, 2], [0, 1, 2]]}], np.tensordot(x, x, 0 if a.ndim < 3 else 3), floating(a.dtype.name) if a.ndim < 3 else None)
    case("vecDot", [a, a, along], np.vecdot(x, x, axis=axis), floating(a.dtype.name) if a.ndim > 1 else None)
    weights, bins = array("float64", a.shape), random.choice([1, 4, 7, [-3, 0, 0.5, 9]])
    for options in [{"bins": bins, "range": [-4, 5]}, {"bins": bins, "range": [-9, 9], "weights": weights}]:
        counts, edges = np.histogram(x, **options)
        case("histogram", [a, options], {"counts": f8(counts), "edges": f8(edges)})
    whole = np.abs(array("int16", [length]))
    case("bincount", [whole, {"minLength": 3}], np.bincount(whole, minlength=3), "float64")
    case("bincount", [whole, {"weights": f8(whole) / 4}], np.bincount(whole, f8(whole) / 4), "float64")
    xs, ys = np.sort(f8(random.sample(range(-8, 8), 4))), array("float64", [4])
    case("interp", [a, xs, ys, {"left": 7}], np.interp(x, xs, ys, 7))
    if a.size == 0:
        return
    counts, edges = np.histogram(x[np.isfinite(x)], density=True)
    case("histogram", [x[np.isfinite(x)], {"density": True}], {"counts": counts, "edges": edges})
    case("median", [a, kept], np.median(x, axis, keepdims=keeps))
    case("median", [a, {"skipNaN": True}], np.nanmedian(x))
    method = random.choice(["linear", "lower", "higher", "nearest", "midpoint"])
    shares = random.sample([0, 0.125, 0.25, 0.3, 0.5, 0.75, 1], random.choice([2, 5]))
    case("quantile", [a, shares, {**kept, "method": method}], np.quantile(x, shares, axis, keepdims=keeps, method=method))
    case("quantile", [a, shares[0], {**along, "skipNaN": True}], np.nanquantile(x, shares[0], axis))
    grown = np.exp(x - x.max(axis, keepdims=True))
    case("softmax", [a, along], grown / grown.sum(axis, keepdims=True), floating(a.dtype.name))
    if length > 1:
        places = np.cumsum(np.abs(array("float64", [length])) + 1)
        case("gradient", [a, {**along, "spacing": places}], np.gradient(x, places, axis=axis), floating(a.dtype.name))
    if min(a.shape) > 1:
        slopes = np.gradient(x, 0.5)
        case("gradient", [a, {"spacing": 0.5}], slopes.astype(floating(a.dtype.name)) if a.ndim == 1 else [it.astype(floating(a.dtype.name)) for it in slopes])
    table = array(a.dtype.name, [4, 3])
    for name, function in dict(cov=np.cov, corrcoef=np.corrcoef).items():
        case(name, [table, {"rowVar": keeps}], function(f8(table), rowvar=keeps))
        case(name, [table[0], table[1]], function(f8(table[0]), f8(table[1])))
        case(name, [table[2]], function(f8(table[2])))


for turn in range(14):
    empty = turn < 2
    elementwise_cases(empty)
    shape = shape_of()
    if empty:
        shape[random.randrange(len(shape))] = 0
    axis = random.randrange(-len(shape), len(shape))
    shape_cases(array(random.choice(TYPED), shape, 0.1), axis)
    order_cases(array(random.choice(TYPED + ["float64"] * 3), shape, 0.2), axis)
    numbers = array(random.choice(NUMBERS), shape)
    if numbers.dtype.kind == "f" and turn % 2:
        numbers[array("bool", shape) & array("bool", shape) & array("bool", shape)] = np.nan
    statistics_cases(numbers, axis)

for first in sorted(set(TYPED)):
    for second in sorted(set(TYPED)):
        # NumPy calls it safe to round 64-bit integers to float64.
        case("canCast", [first, second], np.can_cast(first, second) and not (first.endswith("int64") and second == "float64"))
    for kind in ["bool", "signed integer", "unsigned integer", "integral", "real floating", "numeric"]:
        case("isDtype", [first, kind], np.isdtype(np.dtype(first), kind))
    if first in INTEGERS:
        info, kind = np.iinfo(first), first if first.endswith("64") else "float64"
        case("iinfo", [first], {"bits": f8(info.bits), "min": np.array(info.min, kind), "max": np.array(info.max, kind)})
    elif first != "bool":
        info = np.finfo(first)
        case("finfo", [first], {"bits": f8(info.bits), "eps": f8(info.eps), "min": f8(info.min), "max": f8(info.max), "smallestNormal": f8(info.smallest_normal)})

save("test/math/cases.jsonl")
