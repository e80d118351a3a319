// Seeded random nests whose scalars are carried through more iterations than a narrow lane can count.
import { NUMBER_DTYPES } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";
import { HEAD } from "./harness.ts";

const INTEGERS = NUMBER_DTYPES.filter((it) => !it.startsWith("float"));

/** Values at the edges of the integer dtypes. */
const FILLS = [
  "() => 1",
  "(n) => n",
  "() => 255",
  "(n) => -n",
  "(n) => (n % 3 ? 127 : -128)",
  "(n) => n * 40503",
  "() => 65535",
  "(n) => (n % 7 ? 2 ** 31 - 1 : 0)",
];

/** A module whose `run(long, wide)` has a loop of `long` iterations inside or around one of `wide`. */
export function randomCarry(seed) {
  const { pick, chance, between } = createRandom(seed);
  const choose = (...forms) => ((form) => (typeof form === "function" ? form() : form))(pick(forms));
  const dtype = () => (chance(0.85) ? pick(INTEGERS) : pick(NUMBER_DTYPES));
  const leaf = () =>
    choose(
      "along.get(i)",
      "along.get(i)",
      "across.get(j)",
      "across.get(j)",
      "table.get(i & 7, j)",
      "table.get(3, j)",
      "i",
      "j",
      "1",
      String(pick([2, 127, 255, 256, -1])),
    );
  const term = () =>
    choose(
      leaf,
      leaf,
      () => `(${leaf()} ${pick(["+", "-", "*", "&", "|", "^"])} ${leaf()})`,
      () => `(${leaf()} ${pick([">> 1", "& 1", "& 255", "<< 7", ">>> 24"])})`,
      () => `(${test()} ? 1 : 0)`,
    );
  const test = () => choose("along.get(i)", () => `${leaf()} ${pick(["<", ">", "===", "!=="])} ${leaf()}`);
  const update = (name, other) =>
    choose(
      () => `if (${test()}) ${name}${pick(["++", "++", "--"])};`,
      `${name}++;`,
      () => `${name} ${pick(["+=", "+=", "-=", "^=", "|="])} ${term()};`,
      () => `${name} = Math.${pick(["min", "max"])}(${name}${pick(["", " + 1"])}, ${term()});`,
      () => `${name} = (${name} + ${term()}) ${pick(["& 255", "& 65535", "| 0", "% 1000", ">>> 0"])};`,
      () => `${name} = ${test()} ? ${name} + 1 : ${pick(["0", name, other])};`,
      () => `${name} += ${other} & ${pick([1, 15, 511])};`,
    );
  const start = () => choose("0", "0", "0", "1", "-1", "j & 3", "across.get(j)", "250");
  const head = (c, end) =>
    choose(
      ...Array(7).fill(`for (let ${c} = 0; ${c} < ${end}; ${c}++)`),
      `for (let ${c} = ${end} - 1; ${c} >= 0; ${c}--)`,
      `for (let ${c} = 1; ${c} <= ${end} - 1; ${c}++)`,
      `for (let ${c} = 0; ${c} < ${end}; ${c} += 2)`,
    );
  const [long, wide] = [head("i", "long"), head("j", "wide")];
  const some = (make) => Array.from({ length: between(1, 2) }, make).join("\n");
  const body = () =>
    some(() =>
      choose(
        () => update("c", "d"),
        () => update("c", "d"),
        () => update("d", "c"),
      ),
    );
  const nest = choose(
    () =>
      `${wide} {\nlet c = ${start()}, d = ${start()};\n${long} {\n${body()}\n}\nout.set(j, ${pick(["c", "c", "c + d", "c >> 4"])});\n}`,
    () =>
      `${wide} {\nlet c = ${start()}, d = 0;\n${long} {\n${body()}\n}\nout.set(j, c);\n${chance(0.5) ? "total += d;" : "if (c > total) total = c;"}\n}`,
    () => `let c = 0, d = 1;\n${long} ${wide} {\n${body()}\n}\ntotal = c + d / 2;`,
    () =>
      `let d = 0;\n${long} {\nd${pick(["++", " += 3", " += along.get(i)"])};\n${wide} {\nlet c = out.get(j);\n${update("c", "d")}\nout.set(j, c);\n}\n}\ntotal = d;`,
    () =>
      `${wide} {\nlet c = 0, d = 0, i = 0;\nwhile (i < long && c < ${pick([300, 70000])} + across.get(j) % 5) {\n${body()}\ni++;\n}\nout.set(j, i + c);\n}`,
    // The middle loop of three carries one scalar, and the innermost another.
    () =>
      `${wide} {\nlet d = ${start()};\n${long} {\nlet c = d;\nfor (let k = 0; k < ${pick(["2", "(wide & 1) + 2"])}; k++) {\n${update("c", "k")}\n}\nd = c;\n}\nout.set(j, d);\n}`,
    // An element carries it, and so wraps or clamps in each iteration.
    () =>
      `${long} ${wide} {\nlet c = out.get(${pick(["j", "0", "Math.max(j - 1, 0)"])});\n${update("c", "i")}\nout.set(j, c);\n}`,
  );
  return `${HEAD}
export function run(long: number, wide: number) {
const along = line("${dtype()}", [long], ${pick(FILLS)}), across = line("${dtype()}", [wide], ${pick(FILLS)});
const table = grid("${dtype()}", [8, wide], ${pick(FILLS)}), out = line("${pick(["int32", "int32", "float64", dtype()])}", [wide]);
let total = 0;
${nest}
return total;
}`;
}
