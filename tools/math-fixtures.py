"""Writes NumPy's answers for the tests of rankwise/math. Run it from the root: python tools/math-fixtures.py

Each line is a call. An array is {dtype, shape, data}, with its elements as text in index order.
NumPy is given float64 wherever rankwise's rules compute in it, and answers are compared by value.
"""

import json
import random
import warnings

import numpy as np

warnings.simplefilter("ignore")
random.seed(5)
NUMBERS = "int8 uint8 int16 uint16 int32 uint32 float32 float64 float64 float32".split()
NUMERIC = NUMBERS + ["int64", "uint64"]
TYPED = NUMERIC + ["bool"]
lines = []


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


def encode(value):
    if isinstance(value, (np.ndarray, np.generic)):
        data = " ".join(json.dumps(item).removesuffix(".0") for item in np.ravel(value).tolist())
        return {"dtype": value.dtype.name, "shape": list(value.shape), "data": data}
    return [encode(item) for item in value] if isinstance(value, list) else value


def case(name, args, expected, dtype=None):
    result = np.asarray(expected) if dtype is None else np.asarray(expected).astype(dtype)
    lines.append(json.dumps({"name": name, "args": encode(args), "expect": encode(result)}, separators=(",", ":")))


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

with open("test/math/cases.jsonl", "w") as file:
    file.write("\n".join(lines) + "\n")
