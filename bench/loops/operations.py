"""Times expressions for suites/math.js: operations.py JSON. It prints a line for each: its number, milliseconds and checksum."""

import json
import sys
import time

import numpy as np

side, is_transposed, operations = json.loads(sys.argv[1])


def sampled(shift, dtype):
    n = np.arange(side * side) + shift
    made = (0.25 + (n * 7919 % 10007) / 4096).astype(dtype).reshape(side, side)
    return made.T if is_transposed else made


a, b, f, g = sampled(0, "f8"), sampled(17, "f8"), sampled(0, "f4"), sampled(17, "f4")
row, mask = np.ascontiguousarray(b[0]), a < b
for number, (text, dtype) in enumerate(operations):
    out, code, times = np.zeros((side, side), dtype), compile(text, "", "eval"), []
    while len(times) < 20 and sum(times) < (0.9 if len(times) < 5 else 0.15):
        start = time.perf_counter()
        result = eval(code)
        times.append(time.perf_counter() - start)
    print(number, min(times) * 1e3, float(np.sum(result, dtype="f8")))
