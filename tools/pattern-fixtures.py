"""Writes the answers of einops and NumPy for the tests of patterns. Run it from the root: python tools/pattern-fixtures.py

Each line is a call. An operand is {dtype, shape}, and the test fills it as `array` does here. A result has its elements
as text in index order. A call that einops or NumPy refuses has no result.
"""

import json
import random

import einops
import numpy as np

random.seed(12)
NUMBERS = "int8 uint8 int16 int32 uint32 float32 float32 float64 float64".split()
lines = []


def array(dtype, shape, place=0):
    counts = (np.arange(int(np.prod(shape))) * 7 + place * 5) % 23
    values = counts % 3 > 0 if dtype == "bool" else counts if dtype.startswith("u") else counts - 9
    return values.astype(dtype).reshape(shape)


def encode(value):
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.name, "shape": list(value.shape)}
    return [encode(item) for item in value] if isinstance(value, list) else value


def case(name, args, answer):
    line = {"name": name, "args": encode(args)}
    try:
        result = np.asarray(answer())
        if result.size > 100:
            return
        data = " ".join(json.dumps(item).removesuffix(".0") for item in result.ravel().tolist())
        line["expect"] = {**encode(result), "data": data}
    except (einops.EinopsError, ValueError):
        pass
    lines.append(json.dumps(line, separators=(",", ":")))


def grouped(words, alone=None):
    """Some words in groups, among which a few are empty."""
    groups = []
    for word in words:
        if groups and groups[-1] and alone not in (word, groups[-1][0]) and random.random() < 0.45:
            groups[-1].append(word)
        else:
            groups.append([word])
        if random.random() < 0.08:
            groups.append([])
    return groups


def written(groups, alone=None):
    def one(group):
        is_bare = group == [alone] or (len(group) < 2 and random.random() < 0.75)
        return (group or ["1"])[0] if is_bare else f"({' '.join(group)})"

    return " ".join(one(group) for group in groups)


def einops_case(name):
    names = random.sample("b h w c p1 p2 time x_y".split(), random.randint(1, 5))
    extents = {word: random.choice([1, 2, 2, 3, 4]) for word in names + ["r", "s"]} | {"2": 2, "3": 3}
    spread = [random.randint(1, 3) for _ in range(random.randint(0, 2))]
    left = names + ["..."] * (random.random() < 0.4)
    right = [word for word in left if name != "reduce" or random.random() < 0.6]
    if name == "reduce":
        left += random.choices("23", k=random.randint(0, 2))
    if name == "repeatAxes":
        right += random.sample("rs223", random.randint(1, 2))
    random.shuffle(left)
    random.shuffle(right)
    left, right = grouped(left, "..."), grouped(right)
    shape = [n for group in left for n in (spread if group == ["..."] else [int(np.prod([extents[it] for it in group]))])]
    given = [word for group in right for word in group if word in "rs"]
    for group in left:
        named = [word for word in group if word in names]
        given += random.sample(named, max(0, len(named) - (random.random() < 0.8)))
    given = {word: extents[word] for word in given}
    if random.random() < 0.1:
        shape = random.choice([shape + [2], shape[:-1] + [shape[-1] + 1]])
    if len(shape) > 8 or len(right) + len(spread) > 8:
        return

    pattern = f"{written(left, '...')} -> {written(right)}"
    dtype = random.choice(NUMBERS + ["int64", "bool"])
    is_list = len(shape) > 1 and shape[0] < 5 and random.random() < 0.2
    a = [array(dtype, shape[1:], n) for n in range(shape[0])] if is_list else array(dtype, shape)
    if name != "reduce":
        function = einops.rearrange if name == "rearrange" else einops.repeat
        return case(name, [a, pattern, given], lambda: function(a, pattern, **given))
    by = random.choice("sum mean min max prod any all".split())
    wide = {"min": dtype, "max": dtype, "any": "bool", "all": "bool", "mean": "float64"}.get(by, dtype if dtype == "int64" else "float64")
    # A scalar sum of bigints does not wrap, and none here is that large.
    case(name, [a, pattern, by, given], lambda: einops.reduce(np.asarray(a).astype(wide), pattern, by, **given))


def einsum_case():
    extents = {letter: random.choice([1, 2, 2, 3, 3, 4] * 4 + [0]) for letter in random.sample("ijkaBZ", random.randint(1, 5))}
    spread = [random.randint(1, 3) for _ in range(2)] if random.random() < 0.35 else None
    first = random.choice(NUMBERS + ["int64", "uint64"])
    terms, operands = [], []
    for place in range(random.choice([1, 2, 2, 2, 3, 3, 4, 5])):
        labels = random.choices(list(extents), k=random.choice([0] + [1, 2, 2, 3] * 4))
        own = {letter: random.choice([extent] * 30 + [1, 1, extent + 1]) for letter, extent in extents.items()}
        parts = [[own[letter]] for letter in labels]
        if spread and random.random() < 0.8:
            at = random.randint(0, len(labels))
            labels.insert(at, "...")
            parts.insert(at, [random.choice([extent, extent, 1]) for extent in spread[random.randint(0, 2) :]])
        dtype = random.choice([first, first, random.choice(NUMBERS)]) if first in NUMBERS else first
        terms.append("".join(labels))
        operands.append(array(dtype, sum(parts, []), place))
    pattern = random.choice([",", ", "]).join(terms)
    if random.random() < 0.7:
        output = [letter for letter in extents if letter in pattern and random.random() < 0.5]
        output += ["..."] * bool(spread and random.random() < 0.9)
        random.shuffle(output)
        pattern += random.choice(["->", " -> "]) + "".join(output)

    arrays = [a for a in operands if a.ndim > 0]
    if first in NUMBERS:
        is_single = any(a.dtype == "float32" for a in arrays) and all(a.dtype == "float32" or a.itemsize <= 2 for a in arrays)
        wide, dtype = "float64", "float32" if is_single else "float64"
    else:
        wide = dtype = first
    case("einsum", [pattern, *operands], lambda: np.einsum(pattern, *[a.astype(wide) for a in operands]).astype(dtype))


for _ in range(100):
    for name in ["rearrange", "reduce", "repeatAxes"]:
        einops_case(name)
    einsum_case()
    einsum_case()

with open("test/math/patterns.jsonl", "w") as file:
    file.write("\n".join(lines) + "\n")
