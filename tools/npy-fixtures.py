"""Writes the project's .npy and .npz files with NumPy. Run it from the root: python tools/npy-fixtures.py"""

import json
from pathlib import Path
from unittest import mock

import numpy as np

FOLDER = Path("test/npy/fixtures")
expected = {}


def save(name, array, version=None, refused=False):
    with open(FOLDER / f"{name}.npy", "wb") as file:
        np.lib.format.write_array(file, array, version=version)
    if not refused:
        wide = array.astype("float32") if array.dtype.name == "float16" else array
        values = [str(value) if isinstance(value, int) else json.dumps(value) for value in wide.ravel().tolist()]
        expected[name] = {"dtype": wide.dtype.name, "shape": array.shape, "values": " ".join(values).replace("True", "true").replace("False", "false")}


def extremes(dtype):
    if dtype.kind == "b":
        return np.array([True, False, False, True, True, False])
    if dtype.kind == "f":
        info = np.finfo(dtype)
        return np.array([info.max, info.smallest_subnormal, -0.0, np.nan, -np.inf, 0.1], dtype)
    info = np.iinfo(dtype)
    return np.array([info.min, info.max, 0, 1, 2, info.max // 3], dtype)


for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 b1".split():
    values = extremes(np.dtype(code)).reshape(2, 3)
    save(f"{code}-little-c", values.astype("<" + code))
    save(f"{code}-big-fortran", np.asfortranarray(values.astype(">" + code)))

cube = np.arange(24, dtype="<i4").reshape(2, 3, 4)
save("version-2", cube, (2, 0))
save("version-3", cube, (3, 0))
save("vector", np.arange(5.0))
save("empty", np.zeros((5, 0, 3), "<f4"))
save("scalar", np.array(0.25))
save("rank-8-fortran", np.asfortranarray(np.arange(48, dtype="<i2").reshape(2, 1, 3, 2, 1, 2, 1, 2)))

save("refused-complex", np.zeros(2, "<c8"), refused=True)
save("refused-dates", np.zeros(2, "<M8[D]"), refused=True)
save("refused-strings", np.array(["a", "bcd"]), refused=True)
save("refused-pickle", np.array([{}, None], object), refused=True)
save("refused-records", np.zeros(2, [("it's \"é\"", "<f4", (2,)), ("b", [("c", "<U2")])]), refused=True)

lines = [f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in expected.items()]
(FOLDER / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

members = {"cube": cube, "dx": np.array(0.25), "words": np.array(["a"]), "é/../f": np.asfortranarray(cube[0] > 4), "zeros": np.zeros(5000)}
np.savez(FOLDER / "stored.npz", **{name: members[name] for name in list(members)[:4]})
np.savez_compressed(FOLDER / "deflated.npz", **members)
with mock.patch("zipfile.ZIP64_LIMIT", 0):  # So that every size and place is written in its zip64 form.
    np.savez_compressed(FOLDER / "zip64.npz", **members)

x, y, z = np.mgrid[-4:4:9j, -4:4:9j, -2:2:5j]
np.save("examples/first-look/ripple.npy", np.round(10 * np.cos(np.sqrt(x * x + y * y + z * z)), 1).astype("float32"))
