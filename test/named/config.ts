export const HOSTILE = [
  '"; throw 1; "',
  "*/ throw 2; /*",
  "${process.exit(3)}`",
  "__proto__",
  "a\u2028b\r\n\\",
  "{{x}}",
  "",
  "0",
  "\ud800",
];

const fixed = (name, extent, base = 0) => ({ name, extent, base });

/** The config of the project that the tests of named arrays share. */
export const CONFIG = {
  out: "src/arrays",
  ranks: [1],
  dtypes: ["float64"],
  arrays: {
    Image: {
      dtype: "uint8",
      description: "A picture, row by row.",
      axes: [{ name: "y" }, { name: "x" }, { name: "channel", labels: ["r", "g", "b", "a"] }],
    },
    Chunk: { dtype: "uint16", order: "fortran", axes: [fixed("x", 18, -1), fixed("y", 256)] },
    Mixed: {
      dtype: "float64",
      order: { ordering: [1, 2, 0], ascending: [false, true, false] },
      axes: [fixed("p", 4, -2), fixed("q", 3, 1), { name: "value", base: 5 }],
    },
    Solid: {
      dtype: "bool",
      order: { ordering: [0, 1], ascending: [false, true] },
      axes: [fixed("u", 3, 2), fixed("v", 1)],
    },
    Signal: { dtype: "int64", axes: [{ name: "t", base: 1 }] },
    B: { dtype: "float64", axes: [fixed("größe", 3)] },
    T: { dtype: "generic", axes: [{ name: "from" }, fixed("to", 2)] },
    Huge: { dtype: "uint8", axes: [fixed("n", 1_000_000_000, -500)] },
    Hostile: {
      dtype: "uint8",
      description: `${HOSTILE.join("\n")}\n@internal @deprecated\n// @ts-nocheck`,
      axes: [{ name: "kind", base: -1, labels: HOSTILE }],
    },
  },
};
