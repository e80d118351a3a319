"""Records calls with their answers, a line for each. An array is {dtype, shape, data}, with its elements as text in index order."""

import json

import numpy as np

lines = []


def encode(value):
    if isinstance(value, (np.ndarray, np.generic)):
        data = " ".join(json.dumps(item).removesuffix(".0") for item in np.ravel(value).tolist())
        return {"dtype": value.dtype.name, "shape": list(value.shape), "data": data}
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    return [encode(item) for item in value] if isinstance(value, list) else value


def case(name, args, expected, dtype=None):
    """`expected` is one answer, or a list or a dict of them."""
    result = expected if isinstance(expected, (list, dict)) else np.asarray(expected).astype(dtype or np.asarray(expected).dtype)
    lines.append(json.dumps({"name": name, "args": encode(args), "expect": encode(result)}, separators=(",", ":")))


def save(path):
    with open(path, "w") as file:
        file.write("\n".join(lines) + "\n")
