"""Times expressions for suites/science.js: filters.py JSON. It prints a line for each: its number, milliseconds and checksum."""

import json
import sys
import time

import numpy as np
from scipy import ndimage

shape, expressions = json.loads(sys.argv[1])
n, rank = np.arange(np.prod(shape)), len(shape)
a = (n * n % 10007 / 64).astype("f4").reshape(shape)
w = (1 + np.arange(25 if rank == 2 else 27) % 7 / 8).reshape([5 if rank == 2 else 3] * rank)
axis, i, j = np.indices([rank, 1024, 1024])
points = ((axis + 1) * i + (3 - axis) * j - 200.5) * (shape[0] / 3700)
names = dict(vars(ndimage), a=a, w=w, points=points, mask=ndimage.uniform_filter(a.astype("f8"), 4) > 78.2001)
for number, text in enumerate(expressions):
    times = []
    while len(times) < 2 or sum(times) < 0.5:
        start = time.perf_counter()
        result = eval(text, names)
        times.append(time.perf_counter() - start)
    print(number, min(times) * 1e3, float(np.sum(np.abs(result), dtype="f8")))
