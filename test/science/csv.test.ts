import fc from "fast-check";
import { Array1D, Array2D } from "rankwise";
import { readCsv, RowBuilder, writeCsv } from "rankwise/csv";
import { expect, test } from "vitest";
import { expectError, holds, upTo } from "../support/arrays.ts";

function read(...given) {
  const { columns, data } = readCsv(...given);
  return [columns, ...data.toNested()];
}

const CLEAN = "Größe,mass\n1.5,-20\n,3e2\n0.25,1234.5\n";
const TABLE = [
  ["Größe", "mass"],
  [1.5, -20],
  [NaN, 300],
  [0.25, 1234.5],
];
const german = CLEAN.replaceAll(",", ";").replaceAll(".", ",");

test.each(
  Object.entries({
    clean: CLEAN,
    "without a last line end": CLEAN.trim(),
    "UTF-8 with a mark": Buffer.from(`\ufeff${CLEAN}`),
    "UTF-16": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
    "UTF-16, big-endian": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
    "Windows-1252": new Uint8Array(Buffer.from(CLEAN, "latin1")).buffer,
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    semicolons: CLEAN.replaceAll(",", ";"),
    "decimal commas": german,
    "a declared delimiter": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
    "quoted decimal commas": german.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    "spaces, and spaces before quotes": CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(",", ", "),
    thousands: CLEAN.replace("1234.5", '"1,234.5"'),
    "thousands with points": german.replace("1234", "1.234"),
    "blank rows": `\n,\n${CLEAN.replaceAll("\n", "\n\n")},\n \n,\n`,
    "CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
    "the end mark of DOS": `${CLEAN}\x1a`,
    units: CLEAN.replace("\n", "\nm/s^2,deg C\n"),
    "units in brackets, and a rule": CLEAN.replace("\n", "\n[furlong],(stone)\n-----,----\n"),
    "a rule of short dashes": CLEAN.replace("\n", "\n--,--\n"),
    Markdown: CLEAN.replaceAll(",", " | ").replace(/^.+$/gm, "| $& |").replace("\n", "\n|:--|--:|\n"),
    "many comments, with commas and quotes": `${'# Station 5, "hourly\n'.repeat(20)}${"# a, b\n".repeat(300)}${CLEAN}`,
    "comments among the rows": CLEAN.replace("0.25", "# paused, twice\n#7,8\n0.25") + "# end",
    "the header of NumPy": `# Made by a logger, in 2024\n# ${CLEAN}`,
    settings: `Rate:,100\nOperator:,Bo\n${CLEAN}`,
    "a note below": `${CLEAN},\nSource: our own survey,\n`,
    "a repeated header": CLEAN.replace("0.25", "Größe,mass\n0.25"),
    "aligned with spaces": "  Größe    mass\n    1.5     -20\n    NaN     3e2\n   0.25  1234.5\n",
    "spaces and tabs, with decimal commas": "Größe\t\tmass\n1,5 \t-20\nNA 3e2\n0,25\t\t1234,5\n",
    "NumPy's defaults": "# Größe mass\n1.5e+00 -2.0e+01\nnan 3.0D+02\n2.5e-01 1.2345e+03\n",
    "a title": `Results of 2024\n\n${CLEAN}`,
    "a padded title": `Results;\nin grams;\n;\n${german}`,
    "empty columns around it": CLEAN.replace(/^.+$/gm, ",$&,,"),
    "NA and a real minus": CLEAN.replace("\n,", "\n#N/A,").replace("-", "\u2212"),
  }),
)("a file reads as the clean one does: %s", (_, file) => expect(read(file)).toEqual(TABLE));

test("columns are chosen by name or number, and the others may hold anything", () => {
  const text = 'name,x,y\n"a, ""b""\nc",1,2\nd,3,-999\n';
  expect(read(text, { columns: ["y", 1], missing: ["-999"] })).toEqual([
    ["y", "x"],
    [2, 1],
    [NaN, 3],
  ]);
  expect(read("1,2\n3,4")).toEqual([
    ["0", "1"],
    [1, 2],
    [3, 4],
  ]);
  expect(read("2020,2021\n3,4", { header: true })).toEqual([
    ["2020", "2021"],
    [3, 4],
  ]);
  expect(read("1  2\n 3 4\n", { delimiter: " " })).toEqual([
    ["0", "1"],
    [1, 2],
    [3, 4],
  ]);
  expect([readCsv("a,b\n").data.shape, readCsv("").data.shape]).toEqual([
    [0, 2],
    [0, 0],
  ]);
  expectError(() => readCsv(text, { columns: ["z"] }), "INVALID_ARGUMENT", '"name", "x", "y"');
});

test.each([
  ["a,b\n1,2\n3,x", /line 3, column 2: "x" in "b" is not a number/],
  ["a,b\nx,2\n1,2\n3,4", /line 2, column 1/],
  ['a,b\n"x\ny",1\n', /line 2, column 1/],
  ["a,b\n1,0x10", /line 2, column 2/],
  ["a,b\n1,2\n3\n4,5", /line 3, column 2: the row ends/],
  ["a,b\n1,2\n3,4,5\n4,5", /line 3, column 3/],
  ['a,b\n1,2\n3,"4\n', /line 3.*never closed/],
  ["a;b\n1,234;2", /line 2, column 1.*decimals or thousands/],
  ["a;b\n1.234;2", /line 2, column 1.*decimals or thousands/],
  ["a;b\n1,5;2.5", /line 2, column 2.*decimal mark/],
  ["a\n1,5\n2,5", /line 2.*one number or two/],
  ["PK\x03\x04\0\0", /no text/],
])("%j is refused, with the place", (text, message) => expectError(() => readCsv(text), "INVALID_FILE", message));

test("a later cell settles an earlier one", () => {
  expect(read("a;b\n1.234;1\n2;0,5").slice(1)).toEqual([
    [1234, 1],
    [2, 0.5],
  ]);
  expect(read("a;b\n1,234;1\n2;0,5").slice(1)).toEqual([
    [1.234, 1],
    [2, 0.5],
  ]);
});

test("a long file reads across its pieces, counts its lines, and has a limit", () => {
  const text = `é,note,n\r\n${upTo(20_000)
    .map((n) => `${n / 8},"é\r\n${n}",${-n}\r\n`)
    .join("")}`;
  for (const input of [text, Buffer.from(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
    const { data } = readCsv(input, { columns: ["é", "n"] });
    expect(data.equals(Array2D.generate([20_000, 2], (n, k) => (k ? -n : n / 8)))).toBe(true);
  }
  expectError(() => readCsv(`${text}1,2,x`, { columns: [0, 2] }), "INVALID_FILE", "line 40002, column 3");
  expectError(() => readCsv(text, { maxBytes: 1000 }), "TOO_LARGE", "maxBytes");
  expectError(() => readCsv(`a,b\n1,"${"x".repeat(2 ** 25)}`), "TOO_LARGE", "line 2");
});

test("numbers and names come back exactly, and no name is a formula", () => {
  const name = fc
    .string({ unit: fc.constantFrom(..."ab1#=+-@'\",;\t\n é"), minLength: 1 })
    .filter((it) => it.trim() === it);
  const dialect = fc.constantFrom(
    {},
    { delimiter: "\t" },
    { delimiter: ";" },
    { decimal: "," },
    { delimiter: ",", decimal: "," },
  );
  const value = fc.oneof(
    fc.double(),
    fc.integer({ min: -9999, max: 9999 }).map((it) => it / 1000),
  );
  holds(
    [fc.array(name, { minLength: 1, maxLength: 3 }), fc.array(value, { minLength: 6, maxLength: 6 }), dialect],
    (columns, values, options) => {
      const a = Array2D.generate([2, columns.length], (i, j) => values[3 * i + j]);
      const text = writeCsv(a, { columns, ...options });
      expect(read(text, { header: true, ...options }), text).toEqual([columns, ...a.toNested()]);
      expect(read(writeCsv(a, options), options).slice(1)).toEqual(a.toNested());
      if (columns.some((it) => !it.includes(",")))
        expect(read(text, options), text).toEqual([columns, ...a.toNested()]);
      const plain = columns.map((_, n) => `c${n}`);
      expect(read(writeCsv(a, { columns: plain, ...options }))).toEqual([plain, ...a.toNested()]);
      expect(writeCsv(Array2D.zeros([0, columns.length]), { columns, ...options })).not.toMatch(
        /(^|[,;\t\n])["\s]*[=+\-@]/,
      );
    },
  );
  expect(writeCsv(Array1D.from([2n ** 60n], { dtype: "int64" }))).toBe("1152921504606846976\n");
  expectError(() => writeCsv(Array2D.zeros([1, 2]), { columns: ["a"] }), "INVALID_ARGUMENT", "2 columns");
});

test("a builder doubles, gives its own memory, and adds nothing of a wrong row", () => {
  const [builder, buffers] = [new RowBuilder(2, { dtype: "int32" }), new Set()];
  for (const n of upTo(1000)) buffers.add(builder.push(n % 2 ? [n, -n] : Array1D.from([n, -n])).toArray().data.buffer);
  const before = builder.toArray();
  expectError(() => builder.push([1]), "SHAPE_MISMATCH");
  expectError(() => builder.push([1, "2"]), "DTYPE_MISMATCH");
  for (const value of [2 ** 31, NaN, 0.5]) expectError(() => builder.push([1, value]), "DTYPE_MISMATCH", `${value}`);
  builder.push([5, 6]);
  expect(buffers.size).toBeLessThan(11);
  expect([before.shape, before.get(999, 1), builder.length, builder.toArray().get(1000, 0)]).toEqual([
    [1000, 2],
    -999,
    1001,
    5,
  ]);
});
