"""The workloads of suites/math.js in NumPy. Prints a line for each: its name, milliseconds and checksum."""

import time

import numpy as np

N = 2048


def sampled(dtype, side=N):
    n = np.arange(side * side)
    return ((n * 31 + (n >> 7)) % 251).astype(dtype).reshape(side, side)


a, b, out = sampled("f8"), sampled("f8"), np.zeros((N, N))
bytes_, floats, small = sampled("u1"), np.zeros((N, N), "f4"), sampled("f8", 512)
for name, run in {
    "add": lambda: np.add(a, b, out=out),
    "addTransposed": lambda: np.add(a, b.T, out=out),
    "addRow": lambda: np.add(a[:, ::-1], b[0], out=out),
    "scale": lambda: np.multiply(bytes_, np.float32(0.5), out=floats),
    "sqrt": lambda: np.sqrt(a, out=out),
    "less": lambda: a < 100,
    "sum": lambda: a.sum(),
    "sumBytes": lambda: bytes_.sum(dtype="f8"),
    "sumDown": lambda: a.sum(axis=0),
    "sumAcross": lambda: a.sum(axis=1),
    "max": lambda: a.max(),
    "argmax": lambda: a.argmax(axis=1),
    "matmul": lambda: small @ small,
}.items():
    times = []
    for _ in range(10):
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
    values = np.ravel(result).astype("f8")
    print(name, min(times) * 1e3, float((values * (np.arange(values.size) % 13 + 1)).sum()))
