import fc from "fast-check";
import { Array2D } from "rankwise";
import { readCsv, writeCsv } from "rankwise/csv";
import { expect, test } from "vitest";
import { expectError, holds, listOf } from "../support/arrays.ts";

/** What `writeCsv` of 0.2.0 gave. Users have such files, so this never changes. */
function writeVersion1(rows, { columns, decimal = ".", delimiter = decimal === "," ? ";" : "," }) {
  const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const defused = (name) => name.replace(/(^|[,;|\t\r\n])(?=['"\s]{0,256}[=+\-@＝＋－＠]|['"\s]{257})/g, "$1'");
  const nameCell = (name) => (/["\s,;|]/.test(name) || name.includes(delimiter) ? quoted(name) : name);
  function valueCell(value, _, row) {
    const text = Object.is(value, -0) ? "-0" : String(value);
    if (decimal === "." && delimiter !== ";") return text;
    const own = (/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text).replace(".", decimal);
    return own.includes(delimiter) || (row.length === 1 && own.includes(",")) ? quoted(own) : own;
  }
  const lines = [...(columns ? [columns.map(defused).map(nameCell)] : []), ...rows.map((row) => row.map(valueCell))];
  return lines.map((cells) => `${cells.join(delimiter)}\n`).join("");
}

/** The names, and then the rows, as one line of text. */
function read(...given) {
  const { columns, data } = readCsv(...given);
  return [columns.join("|"), ...data.toNested().map((row) => row.join(" "))].join(" / ");
}

function opened(text, options) {
  const { columns, data } = readCsv(text, options);
  return [columns, ...data.toNested()];
}

// prettier-ignore
const WORDS = [
  "t", "x:", "a=", "#", "#id", "# a", "% a", "//", "!", "s", "V", "(m)", "Total", "a b", "a\nb", "a\n\nb", "# a\nb",
  "a\n1,2", "a,b", "a;b", "a\tb", 'a"b', "the end.", "=x", "-1", "---", "é",
];
const NUMBERS = ["0", "0.5", "1", "2", "1.0", "1,5", "2020", "2021", "1 512", "Infinity"];
const SLIPS = ["2.O", "12kg", "ERR", "#REF!", "#1", "1d+5", "NA"];

const dialects = fc.record(
  { delimiter: fc.constantFrom(...",;\t|  :#%/="), decimal: fc.constantFrom(".", ",") },
  { requiredKeys: [] },
);
const values = fc.oneof(
  fc.double(),
  fc.nat(999),
  fc.integer({ min: -9999, max: 9999 }).map((it) => it / 1000),
  fc.constantFrom(NaN, -0, Infinity),
);
const tablesUnder = (names) =>
  names.chain((columns) =>
    fc.tuple(fc.constant(columns), fc.array(listOf(values, columns.length), { minLength: 1, maxLength: 4 })),
  );
const namesOf = (pool, minLength) => fc.array(fc.constantFrom(...pool), { minLength, maxLength: 4 });

test("a file of version 1 whose first name is a word opens with the options that wrote it", () => {
  const names = fc
    .tuple(fc.constantFrom(...WORDS), namesOf([...WORDS, ...NUMBERS, ...SLIPS], 0))
    .map((it) => it.flat());
  holds(
    [tablesUnder(names), dialects],
    ([columns, rows], dialect) => {
      const text = writeVersion1(rows, { columns, ...dialect });
      expect(opened(text, dialect), text).toEqual([columns, ...rows]);
      if (new Set(columns).size === columns.length)
        expect(opened(text, { columns, ...dialect }), text).toEqual([columns, ...rows]);
    },
    600,
  );
});

test("with a word anywhere, it opens or is refused with the option that opens it", () => {
  const hasWord = (names) => names.some((it) => it !== "NA" && !NUMBERS.includes(it));
  holds(
    [tablesUnder(namesOf([...WORDS, ...NUMBERS, ...NUMBERS, ...SLIPS], 1).filter(hasWord)), dialects],
    ([columns, rows], dialect) => {
      const text = writeVersion1(rows, { columns, ...dialect });
      expect(opened(text, { header: true, ...dialect }), text).toEqual([columns, ...rows]);
      let outcome;
      try {
        outcome = opened(text, dialect);
      } catch (error) {
        expect(columns.filter((it) => WORDS.includes(it)).length, text).toBeLessThan(2);
        return expect(error.message, text).toMatch(/^line 1.*header: true/s);
      }
      expect(outcome, text).toEqual([columns, ...rows]);
    },
    600,
  );
});

test("a file of version 1 without names keeps each row, and today's writer gives the same text", () => {
  const tables = fc.integer({ min: 1, max: 4 }).chain((n) => fc.array(listOf(values, n), { minLength: 1 }));
  holds([tables, dialects], (rows, dialect) => {
    const text = writeVersion1(rows, dialect);
    expect(opened(text, dialect), text).toEqual([Object.keys(rows[0]), ...rows]);
    expect(writeCsv(Array2D.from(rows), dialect)).toBe(text);
  });
});

test.each([
  ["1.5,2.O,7.25", 2],
  ["1.5,abc,7.25", 2],
  ["ERR,2.5,7.25", 1],
  ["#DIV/0!,2.5,7.25", 1],
  ["1.5,2.5,<0.1", 3],
])("a first row of %s is an error at its cell", (row, column) =>
  expectError(() => readCsv(`${row}\n1,2,3\n`), "INVALID_FILE", new RegExp(`line 1, column ${column}.*header: true`)),
);

test("a lone row with a label is data, and lone words are names", () => {
  expect(read("Ada,1,2\n", { columns: [1, 2] })).toBe("1|2 / 1 2");
  expect(read("# x:\n", { delimiter: " " })).toBe("#|x:");
});

test("a title that a spreadsheet padded is no header", () => expect(read("Results,,\n1,2,3\n")).toBe("0|1|2 / 1 2 3"));

test.each([
  ["x,'=y\n1.5,NaN\nNaN,NaN\nInfinity,-Infinity\n", {}, "x|=y / 1.5 NaN / NaN NaN / Infinity -Infinity"],
  ["NaN,NaN\n1e-7,2\n", {}, "0|1 / NaN NaN / 1e-7 2"],
  ["#id,%\n1,2\n", {}, "#id|% / 1 2"],
  ["t,1,2\n1,2,3\n", {}, "t|1|2 / 1 2 3"],
  ["2020,2021\n1,2\n", { header: true }, "2020|2021 / 1 2"],
  ['"a b"\n1\n2\n', {}, "a b / 1 / 2"],
  ['"a b" c\n1 512\n', { delimiter: " " }, "a b|c / 1 512"],
  ['"1,5","2,5"\n1,2\n', {}, "0|1 / 1.5 2.5 / 1 2"],
  ['"1,5"\n2\n', {}, "0 / 1.5 / 2"],
  ["a;b\n1,2340;2\n", {}, "a|b / 1.234 2"],
  ["0,1\n0.1,0.995\n0.2,0.98\n", {}, "0|1 / 0 1 / 0.1 0.995 / 0.2 0.98"],
  ["a#b\n1#2\n", { delimiter: "#" }, "a|b / 1 2"],
  ["9223372036854775807,1\n", { dtype: "int64" }, "0|1 / 9223372036854775807 1"],
  ["t,0.5,1\n1,2,3\n", {}, "t|0.5|1 / 1 2 3"],
  ["0.5,1,total\n1,2,3\n", {}, "0.5|1|total / 1 2 3"],
  ["x:,0.5\n1,2\n", {}, "x:|0.5 / 1 2"],
  ["# x\n1 2\n", { delimiter: " " }, "#|x / 1 2"],
  ['"# a\nb" c\n1 2\n', { delimiter: " ", header: true }, "# a\nb|c / 1 2"],
  ["01.02.2020,01.03.2020\n1,2\n", {}, "01.02.2020|01.03.2020 / 1 2"],
])("version 1 of the format opens: %j", (text, options, expected) => expect(read(text, options)).toBe(expected));
