import fc from "fast-check";
import { Array1D, Array2D } from "rankwise";
import { readCsv, writeCsv } from "rankwise/csv";
import { expect, test } from "vitest";
import { expectError, holds, upTo } from "../support/arrays.ts";

/** The names, and then the rows, as one line of text. */
function read(...given) {
  const { columns, data } = readCsv(...given);
  return [columns.join("|"), ...data.toNested().map((row) => row.join(" "))].join(" / ");
}

test.each([
  // Spaces
  ["t adc\n1 512.5\n2 498.25", "t|adc / 1 512.5 / 2 498.25"],
  ["r g b\n255 128 100", "r|g|b / 255 128 100"],
  ["1 512\n2 498", "0|1 / 1 512 / 2 498"],
  ["Run of 3 May\nt adc\n1 512\n2 498", "t|adc / 1 512 / 2 498"],
  ["sales\n1 512\n987\n12 345 678", "sales / 1512 / 987 / 12345678"],
  ["sales\n1\u00a0512\n2\u00a0498", "sales / 1512 / 2498"],
  ["a,b\n1 512,2\n2 498,3", "a|b / 1512 2 / 2498 3"],
  ["Wind speed\n1.5\n2.5", "Wind speed / 1.5 / 2.5"],
  ["Time (s) Force (N)\n1 2\n3 4", "Time (s)|Force (N) / 1 2 / 3 4"],
  ["Wind speed   Air temp\n1   2\n3   4", "Wind speed|Air temp / 1 2 / 3 4"],
  ["1,5 2,5\n3,5 4,5", "0|1 / 1.5 2.5 / 3.5 4.5"],
  ["1, 2, 3\n4, 5, 6", "0|1|2 / 1 2 3 / 4 5 6"],
  ["#yr mo\n#y  m\n2019 08", "yr|mo / 2019 8"],
  ["% Run 5\n%  x   h\n% [m] [s]\n%\n 0. 1.\n", "x|h / 0 1"],
  ["# x y z\n1,2,3", "x|y|z / 1 2 3"],
  ["   a  b\n0  5  6\n1  7  8", "|a|b / 0 5 6 / 1 7 8"],
  // Rows without values
  ['""\n1', "0 / NaN / 1"],
  ["a,b\n1,2\n,\n3,4\n,\n,\n", "a|b / 1 2 / NaN NaN / 3 4"],
  ["a;b\n;\n;\n3;4", "a|b / NaN NaN / NaN NaN / 3 4"],
  ["a\tb\n1\t2\n\t\n3\t4", "a|b / 1 2 / NaN NaN / 3 4"],
  ['a\n1\n""\n3', "a / 1 / NaN / 3"],
  ["a,b\n-,-\n1,-", "a|b / NaN NaN / 1 NaN"],
  ["a,b\nNA,NA\n1,2", "a|b / NaN NaN / 1 2"],
  ["a,b\n#N/A,1\n2,3", "a|b / NaN 1 / 2 3"],
  // Names that are numbers
  ['"2020","2021"\n1,2', "2020|2021 / 1 2"],
  [",0,1\n0,1.5,2.5\n1,3.5,4.5", "|0|1 / 0 1.5 2.5 / 1 3.5 4.5"],
  [",0\n0,7\n1,8", "|0 / 0 7 / 1 8"],
  [",2020,2021\n5,1,2", "|2020|2021 / 5 1 2"],
  ["0,1\n1.0,2.5\n3.5,4.5", "0|1 / 1 2.5 / 3.5 4.5"],
  ["2019,2020\n1.0,2.5", "2019|2020 / 1 2.5"],
  ["nm,400.5,410.5,420.5\n1,2,3,4", "nm|400.5|410.5|420.5 / 1 2 3 4"],
  ["t, 0.5, 1\n1.0, 2.0, 3.0", "t|0.5|1 / 1 2 3"],
  ["2019,2020,total\n1,2,3", "2019|2020|total / 1 2 3"],
  ['"1","2"\n"3","4"', "0|1 / 1 2 / 3 4"],
  [",2\n3,4", "0|1 / NaN 2 / 3 4"],
  ["2020,1\n2021,2", "0|1 / 2020 1 / 2021 2"],
  // Units, comments and preambles
  ["t,u\ns,V\n1,2", "t|u / 1 2"],
  ["t\ns\n1", "t / 1"],
  ["s,V\n1,2", "s|V / 1 2"],
  ["# Station 5, hourly\n1,2\n3,4", "0|1 / 1 2 / 3 4"],
  ["# made by hand\n1 2 3", "0|1|2 / 1 2 3"],
  ["# one\n# two\n# three\na;b\n1;2", "a|b / 1 2"],
  ["# time (s), force (N)\n1,2", "time (s)|force (N) / 1 2"],
  ["#1.5,2.5\n3,4", "0|1 / 3 4"],
  ["#,x\n1,2", "#|x / 1 2"],
  ["# of items,x\n1,2", "# of items|x / 1 2"],
  ["Integration time: 100 ms\nAverage: 20 scans\n>>>Begin<<<\n1\t2\n3\t4\n>>>End of data<<<", "0|1 / 1 2 / 3 4"],
  ["a | b\n--+--\n1 | 2\n(1 row)", "a|b / 1 2"],
])("%j is %s", (text, expected) => expect(read(text)).toBe(expected));

test.each([
  ["t,v\n1,-999.0\n2,-9.99e2\n3,-999.5", { missing: ["-999"] }, "t|v / 1 NaN / 2 NaN / 3 -999.5"],
  ["t;v\n1;-99,90\n2;0,5", { missing: [-99.9] }, "t|v / 1 NaN / 2 0.5"],
  ["v\n9.96921E+36\n1", { missing: ["9.96921e36"], dtype: "float32" }, "v / NaN / 1"],
  ["T,t,RAIN\n1,2,3", { columns: ["t", "rain"] }, "t|RAIN / 2 3"],
  [",a,b\n,1,2", { columns: [1] }, "a / 1"],
  [",1,2\n,3,4", { columns: [0, 2] }, "0|2 / NaN 2 / NaN 4"],
  ["land,2019,2020\nPeru,1,2\nChad,3,4", { columns: [1, 2] }, "2019|2020 / 1 2 / 3 4"],
  ["hue,r\n#ff0000,255\n#000000,0", { columns: [1] }, "r / 255 / 0"],
  ["what,n\ncars,1\n# vans,2\n# counted by hand\nbikes,3", { columns: [1] }, "n / 1 / 2 / 3"],
  ["day,n\n2020-01-01,1\n#2020-01-02,2\n2020-01-03,3", { columns: [1] }, "n / 1 / 3"],
  ["2020-01-01,\n2020-01-02,5", { columns: [1] }, "1 / NaN / 5"],
  ["Item 1,5\nItem 2,7", { columns: [1] }, "1 / 5 / 7"],
  ["when,v\n5 Jan 2020 10,3\n6 Jan 2020 11,4", { columns: [1] }, "v / 3 / 4"],
  ['"x" "y"\n"a" 1 2\n"b" 3 4', { columns: ["y"] }, "y / 2 / 4"],
  ["Lat,39.7,\nLon,-105,\nday,a,b\n2020-01-01,1,2", { columns: [1, 2] }, "a|b / 1 2"],
  [
    '"TOA5","hill","CR6"\n"TIME","REC","T"\n"TS","RN","Deg C"\n"","","Avg"\n"2020-01-01",0,"NAN"\n"2020-01-02",1,5',
    { columns: [1, 2] },
    "REC|T / 0 NaN / 1 5",
  ],
  ["id\n9007199254740993\n-5", { dtype: "int64" }, "id / 9007199254740993 / -5"],
  ["id\n18446744073709551615", { dtype: "uint64" }, "id / 18446744073709551615"],
  ["a,b\n1,2\n,\n3,4", { blankRows: "skip" }, "a|b / 1 2 / 3 4"],
])("%j with %j is %s", (text, options, expected) => expect(read(text, options)).toBe(expected));

test.each([
  ["1.5,2.O,7.25\n1,2,3", /line 1, column 2.*header: true/, { header: true }, "1.5|2.O|7.25 / 1 2 3"],
  ["1.5,ERR,7.25\n1,2,3", /line 1, column 2.*missing: \["ERR"\]/, { missing: ["ERR"] }, "0|1|2 / 1.5 NaN 7.25 / 1 2 3"],
  ["1,2,three\n4,5,6", /line 1, column 3.*skipLines: 1/, { skipLines: 1 }, "0|1|2 / 4 5 6"],
  ["2.O\n3.1", /line 1, column 1.*skipLines: 1/, { skipLines: 1 }, "0 / 3.1"],
  ["a,b\n1,2\n#DIV/0!,3", /line 3, column 1.*missing/, { missing: ["#DIV/0!"] }, "a|b / 1 2 / NaN 3"],
  ["a,b\nERR,ERR\n1,2", /line 2, column 1.*missing/, { missing: ["ERR"] }, "a|b / NaN NaN / 1 2"],
  ["a,b\nleft,right\n1,2", /unitRows: 1.*skipLines: 1/, { unitRows: 1 }, "a|b / 1 2"],
  ["2020,2021\n1,2", /line 1.*header: true or header: false/, { header: false }, "0|1 / 2020 2021 / 1 2"],
  ["0,1,2\n0.5,0.25,0.75", /line 1.*header: true/, { header: true }, "0|1|2 / 0.5 0.25 0.75"],
  ["sales\n1 512\n2 498", /line 2.*delimiter: ","/, { delimiter: "," }, "sales / 1512 / 2498"],
  [
    "t adc\n1 512\n2 498\n3",
    /line 2.*delimiter: " "/,
    { delimiter: " ", ragged: true },
    "t|adc / 1 512 / 2 498 / 3 NaN",
  ],
  [",\n1,2", /line 1.*blankRows/, { blankRows: "missing" }, "0|1 / NaN NaN / 1 2"],
  ["a\n1\n\n3", /line 3.*blankRows/, { blankRows: "missing" }, "a / 1 / NaN / 3"],
  ["Hill\n37.7 105.9 m\n1 2 3 4\n5 6 7 8", /line 2.*skipLines: 2/, { skipLines: 2 }, "0|1|2|3 / 1 2 3 4 / 5 6 7 8"],
  ["a,b\n1,2,3\n4,5,6", /2 names for 3 columns.*skipLines: 1/, { skipLines: 1 }, "0|1|2 / 1 2 3 / 4 5 6"],
  ["a,b\n1,2\n3,4\nTotal,6\n\n", /line 4.*skipFooter: 1/, { skipFooter: 1 }, "a|b / 1 2 / 3 4"],
  ["a,b\n1,2\npaused for lunch\n3,4", /line 3.*skipFooter: 2/, { skipFooter: 2 }, "a|b / 1 2"],
  ["a,b\n1,2\n\nc,d\n3,4", /line 4.*skipLines: 3/, { skipLines: 3 }, "c|d / 3 4"],
  ["x,,0.5\n1,2,3", /line 1, column 1.*header: true/, { header: true }, "x||0.5 / 1 2 3"],
  ["a,b,c\n1,2,3\n4,5\n6,7,8", /line 3.*ragged: true/, { ragged: true }, "a|b|c / 1 2 3 / 4 5 NaN / 6 7 8"],
  ["day,a,b\nMon,1,2\nTue,3,4", /line 2.*columns: \[1, 2\]/, { columns: [1, 2] }, "a|b / 1 2 / 3 4"],
  [
    "id\n9007199254740993",
    /line 2.*rounded to 9007199254740992.*dtype: "int64"/,
    { dtype: "int64" },
    "id / 9007199254740993",
  ],
  ["id\n-9007199254740993.0", /line 2.*dtype: "int64"/, { dtype: "int64" }, "id / -9007199254740993"],
  [Buffer.from("a\n1", "utf16le"), /encoding: "utf-16le"/, { encoding: "utf-16le" }, "a / 1"],
])("%j is refused, and the option that it names reads it", (text, message, options, expected) => {
  expectError(() => readCsv(text), "INVALID_FILE", message);
  expect(read(text, options)).toBe(expected);
});

test.each([
  ["20190101", "float32", /rounded to 20190100.*"float64"/],
  ["1e39", "float32", /too large.*"float64"/],
  ["1.5", "int64", /no int64/],
  ["NA", "int64", /no int64/],
  ["-1", "uint64", /no uint64/],
  ["9223372036854775808", "int64", /no int64/],
])("%s is refused as %s", (cell, dtype, message) =>
  expectError(() => readCsv(`a\n${cell}`, { dtype }), "INVALID_FILE", message),
);

test("rows above the names that are asked for are not dropped", () => {
  expectError(() => readCsv("1,2\n3,4\na,b\n5,6", { columns: ["a"] }), "INVALID_FILE", /line 1.*skipLines: 2/);
  expect(read("Rate,100\nBy,Bo\na,b\n5,6", { columns: ["a"] })).toBe("a / 5");
});

test("a row of totals does not pass for data", () => {
  const [text, columns] = ["who,n\nAda,1\nBo,2\nTotal,3\n", ["n"]];
  expectError(() => readCsv(text, { columns }), "INVALID_FILE", /line 4.*skipFooter: 1.*skipFooter: 0/);
  expect([0, 1].map((skipFooter) => read(text, { columns, skipFooter }))).toEqual(["n / 1 / 2 / 3", "n / 1 / 2"]);
});

test("any text is read, or refused with a code", () => {
  const part = fc.constantFrom(
    "1",
    "2.5",
    "1,5",
    "2020",
    "a",
    "s",
    "NA",
    "#",
    "# ",
    '"',
    ",",
    ";",
    " ",
    "\n",
    "\n",
    "--",
  );
  const options = fc.constantFrom({}, { header: true }, { columns: ["a"] }, { delimiter: " " }, { skipFooter: 1 });
  const outcomeOf = (text, given) => {
    try {
      const { columns, data } = readCsv(text, given);
      return columns.length === data.shape[1];
    } catch (error) {
      return error.code;
    }
  };
  holds(
    [fc.string({ unit: part, maxLength: 16, size: "max" }), options],
    (text, given) => expect([true, "INVALID_FILE", "INVALID_ARGUMENT"]).toContain(outcomeOf(text, given)),
    2000,
  );
});

test("Windows-1252 is read, wherever its first high byte is", () => {
  const bytes = Buffer.from("\x80 \x96 net,b\n1,\x96", "latin1");
  for (const options of [{}, { encoding: "windows-1252" }]) expect(read(bytes, options)).toBe("€ – net|b / 1 NaN");
  const { data } = readCsv(Buffer.from(`a,b\n${"1,2\n".repeat(20_000)}3,\x96`, "latin1"));
  expect(data.sub(20_000).toNested()).toEqual([3, NaN]);
  expect(readCsv(Buffer.from("a\x85b\n1")).columns).toEqual(["a\x85b"]);
  expectError(() => readCsv(bytes, { encoding: "ansi" }), "INVALID_ARGUMENT", "encoding");
});

test.each([[["2020", "2021"]], [["0.5", "1.5"]], [["NA", "null"]], [["# a", "b c"]], [["1.2.3", "7"]], [["x", "5"]]])(
  "the names %j come back without an option",
  (columns) => expect(read(writeCsv(Array2D.from([[1, NaN]]), { columns }))).toBe(`${columns.join("|")} / 1 NaN`),
);

test("large numbers that were written come back exactly", () => {
  const floats = Array1D.from([2 ** 53, 2 ** 60 + 256, 123456789012345680000, 1e21]);
  expect([...readCsv(writeCsv(floats)).data.values()]).toEqual(floats.toNested());
  const integers = Array1D.from([2n ** 63n - 1n, -(2n ** 63n)], { dtype: "int64" });
  expect([...readCsv(writeCsv(integers), { dtype: "int64" }).data.values()]).toEqual(integers.toNested());
});

test("a line of a station's codes does not pass for data, and an odd first row of data does", () => {
  const rows = upTo(30)
    .map((n) => `1\t${n + 1}\t${n % 7}\t12\t${(n / 2 - 9).toFixed(1)}\t12\n`)
    .join("");
  const text = `90210\t2018\t1000\t0\t7008\t0\n${rows}`;
  expectError(() => readCsv(text), "INVALID_FILE", /line 1.*skipLines: 1.*header: true.*header: false/);
  expect(read(text, { skipLines: 1 })).toBe(read(rows));
  expect(readCsv(text, { header: true }).columns[4]).toBe("7008");
  expect(readCsv(text, { header: false }).data.shape).toEqual([31, 6]);
  // A start from rest, a logger's sentinels, a counter that wraps, and the last day of a year
  for (const first of ["0 0 0 0 0 0", "9999 9999 9999 9999 9999 9999", "65535 0 3 12 -8.0 12", "365 2359 9 11 50.0 11"])
    expect(readCsv(`${first.replaceAll(" ", "\t")}\n${rows}`).data.shape).toEqual([31, 6]);
});

test("numbers beside the name of a column of labels are not taken for data", () => {
  const dated = "date,10,20,50\n2024-01-01,1,2,3\n2024-01-02,4,5,6\n";
  expect(readCsv(dated, { columns: [1, 2, 3] }).data.shape).toEqual([2, 3]);
  const spectra = "sample,400,450,500\nA,1.5,0.2,0.3\nB,1.6,0.3,0.2\n";
  expect(() => readCsv(spectra, { columns: [1, 2, 3] })).toThrow("pass header: true or header: false");
  expect(readCsv(spectra, { columns: [1, 2, 3], header: true }).columns).toEqual(["400", "450", "500"]);
});

test("a value that looks like the row of units is no repeated header", () => {
  const rain = "rain\nT\n0.5\n0.6\nT\n";
  expect(() => readCsv(rain)).toThrow(/line 5.*missing/);
  expect(readCsv(rain, { missing: ["T"] }).data.toNested()).toEqual([[NaN], [0.5], [0.6], [NaN]]);
  expect(readCsv("t,u\ns,V\n1,2\nt,u\ns,V\n3,4\n").data.shape).toEqual([2, 2]);
});

test("blankRows keeps the rows of empty cells at the end", () => {
  expect(readCsv("a,b\n1.0,2.0\n,\n3.0,4.0\n,\n,\n", { blankRows: "missing" }).data.shape).toEqual([5, 2]);
});

test("a first or a marked row that is data is kept, or refused", () => {
  const column = (text, options) => readCsv(text, options).data.toNested().flat();
  expect(column("date,v\n2027-01-01,1\n########,2\n2027-01-03,3\n", { columns: ["v"] })).toEqual([1, 2, 3]);
  expect(column("v\n-\n1\n-\n3\n")).toEqual([NaN, 1, NaN, 3]);
  expect(column("v\n-\n1\n3\n")).toEqual([NaN, 1, 3]);
  expect(column("u,v\n-,-\n1,2\n-,-\n3,4\n")).toEqual([NaN, NaN, 1, 2, NaN, NaN, 3, 4]);
  expect(() => column("profit\n(150)\n200\n300\n")).toThrow('"(150)"');
  for (const label of ["Avg", "Std Dev", "Mittelwert", "Max"])
    expect(() => column(`name,v\nA,1\nB,2\n\n${label},1.5\n`, { columns: ["v"] })).toThrow("skipFooter");
});

test("the missing values that pandas writes at the end of a single column are kept", () => {
  expect(readCsv('a\n1\n""\n3\n""\n""\n').data.toNested().flat()).toEqual([1, NaN, 3, NaN, NaN]);
});

test.each([
  ["a\n1\n2\n", [1, 2]],
  ["a\r\n1\r\n\r\n2\r\n", [1, NaN, 2]],
  ["a\n1\n2\n\n", [1, 2, NaN]],
  ["a\n1\n2", [1, 2]],
])("blankRows adds no row for the last line's end, in %j", (text, values) => {
  expect(readCsv(text, { blankRows: "missing" }).data.toNested().flat()).toEqual(values);
});
