"""Writes NumPy's and SciPy's answers for the tests of linalg, fft, image and random. Run it from the root: python tools/science-fixtures.py"""

import itertools
import random
import warnings
import warnings

import numpy as np
import scipy.linalg
from numpy import linalg
from recording import case, save
from scipy import ndimage

warnings.simplefilter("ignore")
random.seed(7)
MODES = "reflect constant nearest mirror wrap grid-mirror grid-constant grid-wrap".split()


def array(shape, dtype="float64"):
    def value():
        if dtype == "bool":
            return random.random() < 0.65
        return random.randint(-40, 40) / 4 if dtype.startswith("float") else random.randint(0 if dtype[0] == "u" else -50, 100)

    return np.array([value() for _ in range(int(np.prod(shape)))], dtype).reshape(shape)


def shape_of(rank=None):
    rank = rank or random.randint(1, 3)
    return [random.choice([1, 2, 4, 5, 7] if rank < 3 else [1, 3, 4]) for _ in range(rank)]


def pair(z):
    return {"re": z.real, "im": z.imag} if np.iscomplexobj(z) else z


for _ in range(10):
    batch, n, m = random.choice([[], [], [2], [2, 1]]), random.randint(1, 4), random.randint(1, 4)
    dtype = random.choice(["float64", "float64", "int16"])
    a, wide = array(batch + [n, n], dtype), array(batch + [n, m], dtype)
    x, w = a.astype("f8"), wide.astype("f8")
    definite = x @ x.mT + np.eye(n)
    case("linalg.det", [a], linalg.det(x))
    case("linalg.slogdet", [a], dict(zip(["sign", "logAbsDet"], linalg.slogdet(x))))
    case("linalg.inv", [a], linalg.inv(x))
    for b in [array([n]), array([n, 2]), array([3, 1, 1, n, 1])]:
        case("linalg.solve", [a, b], linalg.solve(x, b))
    power = random.randint(-2, 5)
    case("linalg.matrixPower", [a, power], linalg.matrix_power(x, power))
    for upper in [False, True]:
        case("linalg.cholesky", [definite, {"upper": upper}], linalg.cholesky(definite, upper=upper))
        case("linalg.eigvalsh", [a, {"upper": upper}], linalg.eigvalsh(x, "U" if upper else "L"))
    for mode in ["reduced", "complete"]:
        case("linalg.qr", [wide, {"mode": mode}], dict(zip("qr", linalg.qr(w, mode))))
    case("linalg.lu", [wide], dict(zip("plu", scipy.linalg.lu(w))))
    case("linalg.svdvals", [wide], linalg.svdvals(w))
    low = array(batch + [n + 1, 2]) @ array([2, m + 1])
    for it in [w, low]:
        case("linalg.pinv", [it], linalg.pinv(it, rtol=None))
        case("linalg.matrixRank", [it], linalg.matrix_rank(it), "f8")
        if not batch:
            b = array(list(it.shape[:1]) + random.choice([[], [2]]))
            solution, _, rank, values = linalg.lstsq(it, b)
            residuals = np.sum((it @ solution - b) ** 2, 0)
            case("linalg.lstsq", [it, b], dict(solution=solution, residuals=np.asarray(residuals), rank=np.float64(rank), singularValues=values))
    keep, offset = random.random() < 0.5, random.randint(-2, 2)
    for order in random.sample(["fro", "nuc", 1, -1, 2, -2, np.inf, -np.inf], 4):
        case("linalg.matrixNorm", [wide, {"ord": str(order).replace("inf", "Infinity") if order in (np.inf, -np.inf) else order, "keepDims": keep}], linalg.matrix_norm(w, ord=order, keepdims=keep))
    for order in random.sample([0, 1, 2, -1, 3, 0.5, np.inf, -np.inf], 4):
        options = random.choice([{}, {"axis": -1}, {"axis": [0, 1]}])
        axis = tuple(options["axis"]) if isinstance(options.get("axis"), list) else options.get("axis")
        named = str(order).replace("inf", "Infinity") if np.isinf(order) else order
        case("linalg.vectorNorm", [wide, {**options, "ord": named, "keepDims": keep}], linalg.vector_norm(w, axis=axis, ord=order, keepdims=keep))
    case("linalg.trace", [wide, {"offset": offset}], linalg.trace(w, offset=offset))
    case("linalg.diagonal", [wide, {"offset": offset}], linalg.diagonal(wide, offset=offset))
    u, v = array(batch + [3]), array([3])
    case("linalg.cross", [u, v], linalg.cross(u, v))

for _ in range(14):
    shape = shape_of()
    shape[-1] += 1
    real = array(shape, random.choice(["float64", "float32", "uint8"]))
    z = array(shape) + 1j * array(shape)
    norm = random.choice(["backward", "ortho", "forward"])
    axis, n = random.randrange(-len(shape), len(shape)), random.randint(1, 9)
    axes = random.sample(range(len(shape)), random.randint(1, len(shape)))
    lengths = [random.randint(1, 5) for _ in axes]
    for name in ["fft", "ifft", "rfft", "irfft"]:
        a = real if name == "rfft" or random.random() < 0.3 else z
        given = a.astype("f8") if a is real else a
        narrowed = lambda it: pair(it.astype("c8" if np.iscomplexobj(it) else "f4") if a.dtype == "float32" else it)
        one, some = getattr(np.fft, name), getattr(np.fft, name + "n")
        if random.random() < 0.3:
            case(f"fft.{name}", [pair(a)], narrowed(one(given)))
            case(f"fft.{name}n", [pair(a)], narrowed(some(given)))
        else:
            case(f"fft.{name}", [pair(a), dict(n=n, axis=axis, norm=norm)], narrowed(one(given, n, axis, norm)))
            case(f"fft.{name}n", [pair(a), dict(shape=lengths, axes=axes, norm=norm)], narrowed(some(given, lengths, axes, norm)))
    case("fft.fftShift", [pair(z)], pair(np.fft.fftshift(z)))
    case("fft.ifftShift", [real, {"axes": axes}], np.fft.ifftshift(real, axes))
    case("fft.fftFreq", [n, {"spacing": 0.25}], np.fft.fftfreq(n, 0.25))
    case("fft.rfftFreq", [n], np.fft.rfftfreq(n))

for mode in MODES * 3:
    shape = shape_of()
    rank, value = len(shape), random.choice([0, 3])
    a = array(shape, random.choice(["float64", "float64", "float32", "uint8", "int16"]))
    mask = array(shape, "bool")
    border, theirs = dict(mode=mode, value=value), dict(mode=mode, cval=value)
    wide = ({"dtype": "float64"}, {"output": "f8"}) if a.dtype.kind != "f" else ({}, {})
    size = [random.randint(1, 4) for _ in shape]
    origin = [random.randint(-(it // 2), (it - 1) // 2) for it in size]
    weights, footprint = array(size), array(size, "bool")
    footprint.flat[random.randrange(footprint.size)] = True
    for name in ["correlate", "convolve"]:
        case(f"image.{name}", [a, weights, {**border, **wide[0], "origin": origin}], getattr(ndimage, name)(a, weights, origin=origin, **theirs, **wide[1]))
    sigma, order = [random.choice([0, 0.6, 1, 2.5]) for _ in shape], [random.choice([0, 0, 1, 2, 3]) for _ in shape]
    case("image.gaussianFilter", [a, sigma, {**border, **wide[0], "order": order}], ndimage.gaussian_filter(a, sigma, order, **theirs, **wide[1]))
    long = [random.choice([it, 11, 37]) if it > 2 else it for it in size]
    case("image.uniformFilter", [a, long, {**border, **wide[0], "origin": origin}], ndimage.uniform_filter(a, long, origin=origin, **theirs, **wide[1]))
    if a.dtype.kind != "f":
        case("image.gaussianFilter", [a, sigma, border], np.round(ndimage.gaussian_filter(a, sigma, output="f8", **theirs)), a.dtype)
        odd = [it | 1 for it in long]
        case("image.uniformFilter", [a, odd, border], np.round(ndimage.uniform_filter(a, odd, output="f8", **theirs)), a.dtype)
        case("image.resample", [a, [5] * rank], ndimage.zoom(a, np.divide(5, shape), order=1, mode="reflect"))
    axis = random.randrange(rank)
    case("image.sobel", [a, {**border, "axis": axis}], ndimage.sobel(a, axis, **theirs, **wide[1]))
    # SciPy has another way for one axis, which takes only windows that fit.
    if rank > 1 or size[0] <= shape[0]:
        case("image.medianFilter", [a, size, {**border, "origin": origin}], ndimage.median_filter(a, size, origin=origin, **theirs))
    if rank > 1:
        case("image.medianFilter", [a, {"footprint": footprint}, border], ndimage.median_filter(a, footprint=footprint, **theirs))
    for name, grey, binary in [("erode", ndimage.grey_erosion, ndimage.binary_erosion), ("dilate", ndimage.grey_dilation, ndimage.binary_dilation)]:
        case(f"image.{name}", [a, {**border, "size": long, "origin": origin}], grey(a, long, origin=origin, **theirs))
        case(f"image.{name}", [a, {**border, "footprint": footprint}], grey(a, footprint=footprint, **theirs))
        rounds = random.randint(1, 2)
        case(f"image.{name}", [mask, {"iterations": rounds}], binary(mask, iterations=rounds))
        case(f"image.{name}", [mask, dict(footprint=footprint, origin=origin, value=value > 0)], binary(mask, footprint, origin=origin, border_value=int(value > 0)))
    connectivity = random.randint(1, rank)
    sparse = mask & array(shape, "bool")
    labels, count = ndimage.label(sparse, ndimage.generate_binary_structure(rank, connectivity))
    case("image.label", [sparse, {"connectivity": connectivity}], {"labels": labels, "count": np.float64(count)})
    mask.flat[random.randrange(mask.size)] = False
    spacing = [random.choice([1, 0.5, 3]) for _ in shape]
    case("image.distanceTransform", [mask, {"spacing": spacing}], ndimage.distance_transform_edt(mask, spacing))
    # SciPy asks for the modes that start with grid- where the edges stay in place.
    target, grid, degree = [random.choice([1, 3, 5, 9]) for _ in shape], mode not in ("constant", "wrap") and random.random() < 0.5, random.choice([0, 1, 1])
    zoomed = ndimage.zoom(a, np.divide(target, shape), order=degree, grid_mode=grid, **theirs, **wide[1])
    case("image.resample", [a, target, {**border, **wide[0], "order": degree, "gridMode": grid}], zoomed)
    points = array([rank, 3, 4]) * 0.7 + 0.125
    case("image.sampleLinear", [a, points, {**border, **wide[0]}], ndimage.map_coordinates(a, points, order=1, **theirs, **wide[1]))

for seed in [0, 42, 2**32 - 1]:
    draws = {
        "uniform": ([[2, 3], {"low": -1, "high": 3}], lambda r: r.uniform(-1, 3, (2, 3))),
        "normal": ([[7], {"mean": 2, "std": 3}], lambda r: r.normal(2, 3, 7)),
        "integers": ([-5, 1000 + seed * 9, [6]], lambda r: r.randint(-5, 1000 + seed * 9, 6)),
        "permutation": ([9], lambda r: r.permutation(9)),
        "choice": ([4, [8], {"weights": np.array([1.0, 0, 2, 5])}], lambda r: r.choice(4, 8, p=[0.125, 0, 0.25, 0.625])),
        "shuffle": ([np.arange(8.0).reshape(4, 2)], lambda r: r.permutation(np.arange(8.0).reshape(4, 2))),
    }
    for name, (args, draw) in draws.items():
        case(f"random.{name}", [seed, *args], draw(np.random.RandomState(seed)), "f8")
    case("random.choice", [seed, 9, [4], {"replace": False}], np.random.RandomState(seed).choice(9, 4, False), "f8")

with warnings.catch_warnings(action="ignore"):
    for mode, degree in itertools.product(["constant", "wrap"], [0, 1]):
        a = array([3, 4])
        zoomed = ndimage.zoom(a, [7 / 3, 9 / 4], order=degree, grid_mode=True, mode=mode, cval=3)
        case("image.resample", [a, [7, 9], dict(mode=mode, value=3, order=degree, gridMode=True)], zoomed)

save("test/science/cases.jsonl")
