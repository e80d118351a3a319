// Seeded random nests with affine indices, which the optimiser may reorder, and arguments for them.
// Their accesses are near each other, so that a dependence is as often just there as just missing.
import { View1D, View2D } from "rankwise";
import { NUMBER_DTYPES, NUMBER_STORAGES } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";
import { HEAD } from "./harness.ts";

/** Counters run from here, so that a neighbour is always inside. */
const MARGIN = 2;
const ODD_VALUES = [-0, 0, NaN, Infinity, 2 ** 31 - 1, -(2 ** 31), 255, 1e-40];

export function randomNest(seed) {
  const { pick, chance, between } = createRandom(seed);
  const choose = (...forms) => ((form) => (typeof form === "function" ? form() : form))(pick(forms));
  const main = pick(["float64", "float64", "float64", "float32", "float32", "int32", "uint8", pick(NUMBER_DTYPES)]);
  const dtypes = { main, other: chance(0.6) ? main : pick(NUMBER_DTYPES) };
  const isWhole = !main.startsWith("float") && chance(0.8);
  const hasNeighbours = chance(0.5);
  let names = 0;

  const index = (c) =>
    hasNeighbours && chance(0.35)
      ? choose(`${c} - 1`, `${c} + 1`, `${c} - 1`, `${c} - 2`, `${c} + s`, `n + 1 - ${c}`, "2")
      : c;
  function pair(counters) {
    const [p, q] = [pick(counters), pick(counters)];
    const plain = counters.slice(-2);
    return (chance(0.45) && plain.length > 1 ? plain : [p, p === q ? pick(counters) : q]).map(index);
  }
  const target = (counters) =>
    choose(...Array(5).fill(() => [pick(["A", "A", "B"]), pair(counters).join(", ")]), () => [
      pick(["u", "v"]),
      index(pick(counters)),
    ]);
  const element = ({ counters }) =>
    choose(
      ...Array(4).fill(() => `${pick(["C", "C", "D", "D", "A", "B"])}.get(${pair(counters).join(", ")})`),
      () => `${pick(["w", "w", "u", "v"])}.get(${index(pick(counters))})`,
      () => (chance(0.3) ? `w.get(order.get(${pick(counters)}))` : `C.get(${pair(counters).join(", ")})`),
    );
  const leaf = (scope) =>
    choose(
      ...Array(5).fill(() => element(scope)),
      ...scope.locals,
      pick(scope.counters),
      isWhole ? "3" : pick(["x", "0.5", "3"]),
    );
  const flag = (scope) =>
    `${leaf(scope)} ${pick(["<", "<", ">", "<=", "===", "!=="])} ${leaf(scope)}${chance(0.2) ? ` ${pick(["&&", "||"])} ${leaf(scope)} > 2` : ""}`;
  function number(scope, depth = between(0, 2)) {
    if (depth === 0) return leaf(scope);
    const sub = () => number(scope, between(0, depth - 1));
    const plain = () => `(${sub()} ${pick(["+", "-", "*", "+"])} ${sub()})`;
    return choose(
      plain,
      plain,
      plain,
      () => `Math.${pick(["min", "max"])}(${sub()}, ${sub()})`,
      () => `(${flag(scope)} ? ${sub()} : ${sub()})`,
      () => `Math.${pick(isWhole ? ["abs", "sign"] : ["abs", "fround", "fround", "sqrt", "round", "floor"])}(${sub()})`,
      () =>
        isWhole
          ? `(${sub()} ${pick(["& 15", ">> 2", "<< 3", ">>> 1", ">> 17", ">> s", `^ ${sub()}`, `| ${sub()}`])})`
          : `(${sub()} / ${pick(["3", sub()])})`,
    );
  }

  function head(c, outer) {
    const other = outer.length > 0 && chance(0.3) ? pick(outer) : undefined;
    const [first, end] = other
      ? choose([MARGIN, other], [MARGIN, other], [MARGIN, `${other} + 1`], [`${other} + 1`, "n"], [other, "n"])
      : [MARGIN, choose("n", "n", "n", "n", "n - 1", "6")];
    return choose(
      ...Array(7).fill(`for (let ${c} = ${first}; ${c} < ${end}; ${c}++)`),
      `for (let ${c} = ${end} - 1; ${c} >= ${first}; ${c}--)`,
      () =>
        chance(0.5)
          ? `for (let ${c} = ${first}; ${c} < ${end}; ${c} += ${between(2, 3)})`
          : `for (let ${c} = ${end} - 1; ${c} >= ${first}; ${c} -= 2)`,
    );
  }
  const reduce = (name, scope) =>
    choose(
      () => `${name} ${pick(["+=", "+=", "-="])} ${number(scope)};`,
      () => `${name} ${pick(["+=", "-="])} ${element(scope)} * ${element(scope)};`,
      () => `${name} = Math.${pick(["min", "max"])}(${name}, ${number(scope)});`,
      () => `{ const it = ${number(scope)}; if (it ${pick(["<", ">"])} ${name}) ${name} = it; }`,
      () => `if (${flag(scope)}) ${name}++;`,
      () =>
        isWhole
          ? `${name} ${pick(["^=", "|=", "&="])} ${number(scope)};`
          : `${name} = 0.5 * ${name} + ${number(scope)};`,
    );
  function store(scope, counters = scope.counters) {
    const [array, at] = target(counters);
    const old = `${array}.get(${at})`;
    const value = choose(
      () => number(scope),
      () => `${old} ${pick(["+", "-"])} ${element(scope)} * ${element(scope)}`,
      () => `${old} + ${number(scope)}`,
      () => `Math.min(${old}, ${element(scope)} + ${element(scope)})`,
    );
    return `${array}.set(${at}, ${value});`;
  }
  const simple = (scope) =>
    choose(
      ...Array(5).fill(() => store(scope)),
      ...Array(scope.counters.length > 1 ? 3 : 0).fill(() => store(scope, scope.counters.slice(0, -1))),
      ...scope.locals.flatMap((name) => Array(4).fill(() => reduce(name, scope))),
      () => reduce("total", scope),
      () =>
        `if (${flag(scope)}) ${choose(
          () => store(scope),
          "continue;",
          () => `{ ${store(scope)} } else { ${store(scope)} }`,
          scope.locals.length > 0 ? "break;" : "continue;",
        )}`,
      () =>
        `flat[${pair(scope.counters)
          .join(" + ")
          .replace(
            /^(.*?) \+ (?=\D)/,
            "($1) * size + ",
          )}] ${pick(["=", "+="])} ${chance(0.5) ? `flat[${pick(scope.counters)} * size + ${index(scope.counters.at(-1))}] + ` : ""}${number(scope)};`,
    );
  function loop(outer, depth) {
    const c = `i${names++}`;
    const scope = { ...outer, counters: [...outer.counters, c] };
    const some = (share) => (chance(share) ? `${store(scope)}\n` : "");
    const withLocal = (make) => {
      const name = `sum${names++}`;
      const inner = { ...scope, locals: [...scope.locals, name] };
      const [array, at] = target(scope.counters);
      return `let ${name} = ${chance(0.6) ? "0" : element(scope)};\n${make(inner, name)}\n${array}.set(${at}, ${name});`;
    };
    const body =
      depth === 1
        ? choose(
            ...Array(6).fill(() => simple(scope)),
            () => `${simple(scope)}\n${simple(scope)}`,
            () =>
              withLocal(
                (inner, name) =>
                  `for (let turns = 0; turns < 9 && ${name} < 40; turns++) ${name} = 2 * ${name} + ${leaf(inner)};`,
              ),
          )
        : choose(
            () => loop(scope, depth - 1),
            () => `${some(0.5)}${loop(scope, depth - 1)}\n${some(0.4)}`,
            () => `${some(0.3)}${loop(scope, between(1, depth - 1))}\n${loop(scope, depth - 1)}`,
            () => withLocal((inner) => loop(inner, depth - 1)),
          );
    return `${head(c, outer.counters)} {\n${body}\n}`;
  }
  const nest = (depth = pick([1, 2, 2, 2, 3, 3])) => loop({ counters: [], locals: [] }, depth);
  const rows = () =>
    `for (let y = 2; y < n; y++) for (let z = 2; z < n; z++) ${pick(["A", "B"])}.set(y, z, ${number({ counters: ["y", "z"], locals: [] })} + A.get(${index("y")}, ${index("z")}));`;
  /** A stencil from one array to another, whose rows wrap or are clamped. */
  function stencil(from, to) {
    const near = (c) =>
      choose(
        c,
        c,
        `${c} + 1`,
        `(${c} + 1) % n`,
        `(${c} + n - 1) % n`,
        `Math.max(${c} - 2, 0)`,
        `Math.min(${c} + 1, n - 1)`,
      );
    const terms = [0, 1, 2].map(() => `${chance(0.9) ? from : pick(["C", to])}.get(${near("y")}, ${near("z")})`);
    const also = choose("", "", "", () => reduce("total", { counters: ["y", "z"], locals: [] }));
    return `for (let y = 0; y < n; y++) for (let z = 0; z < n; z++) { ${to}.set(y, z, ${terms.join(" - ")}); ${also} }`;
  }
  const swap = () => choose("[A, B] = [B, A];", "[A, B, C] = [B, C, A];", "if (t !== s) [A, B] = [B, A];", "A = B;");
  /** Something like a matrix product, in any order of its loops. */
  function product() {
    const [p, q, r] = pick([
      ["i", "j", "k"],
      ["i", "j", "k"],
      ["i", "k", "j"],
      ["j", "i", "k"],
      ["k", "i", "j"],
      ["j", "k", "i"],
    ]);
    const at = (...counters) => (chance(0.15) ? counters.toReversed() : counters).map(index).join(", ");
    const place = at("i", "j");
    const term = `${pick(["C", "C", "C", "A"])}.get(${at("i", "k")}) * ${pick(["D", "D", "D", "A"])}.get(${at("k", "j")})`;
    const around = () =>
      chance(0.6) ? choose(() => store({ counters: [p, q], locals: [] }), r === "k" ? `A.set(${place}, x);` : "") : "";
    const inner =
      r === "k" && chance(0.4)
        ? `let sum = 0;\n${head(r, [p, q])} sum += ${term};\nA.set(${place}, sum);`
        : `${around()}\n${head(r, [p, q])} A.set(${place}, A.get(${place}) - ${term});\n${around()}`;
    return `${head(p, [])} {\n${chance(0.2) ? store({ counters: [p], locals: [] }) : ""}\n${head(q, [p])} {\n${inner}\n}\n}`;
  }
  const nests = choose(
    nest,
    nest,
    nest,
    nest,
    nest,
    product,
    product,
    product,
    () => `${nest(2)}\n${nest(2)}`,
    () => `${rows()}\n${rows()}`,
    () => `for (let t = 0; t < steps; t++) {\n${nest(2)}\n[A, B] = [B, A];\n}`,
    () => `${stencil("A", "B")}\n${chance(0.5) ? stencil("B", "A") : ""}`,
    () => `for (let t = 0; t < steps; t++) {\n${stencil("A", "B")}\n${swap()}\n}`,
    () =>
      `for (let y = 2; y < n; y++) for (let z = 2; z < n; z++) ${reduce("total", { counters: ["y", "z"], locals: [] })}`,
  );

  const [first, second] = [dtypes.main, dtypes.other].map((it) => NUMBER_STORAGES[it].name);
  const code = `${HEAD}
export function run(
  A: View2D<number, ${first}>, B: View2D<number, ${first}>, C: View2D<number, ${first}>, D: View2D<number, ${second}>,
  u: View1D<number, ${first}>, v: View1D<number, ${second}>, w: View1D<number, ${second}>, order: View1D<number, Int32Array>,
  flat: ${first}, size: number, n: number, s: number, x: number, total: number, steps: number,
) {
${nests}
return total;
}`;
  return { code, dtypes, isDeep: nests.match(/for \(/g).length > 2 && !nests.includes("let y") };
}

/** Makes the arguments of a nest, alike on each call. `layout` is "c", "fortran" or "odd", which also has aliases and bad indices. */
export function nestScene(seed, { dtypes }, n, layout) {
  return (kit) => {
    const { pick, chance, between, next } = createRandom(seed);
    const size = n + MARGIN + 1;
    const [isWhole, oddShare] = [chance(0.3), pick([0, 0, 0.002, 0.05])];
    const value = () =>
      chance(oddShare) ? pick(ODD_VALUES) : isWhole ? between(-2, 9) : next() * (chance(0.9) ? 2 : 300) - 1;
    const isOdd = layout === "odd";
    const made = [];
    function grid(dtype) {
      const twin = isOdd && chance(0.15) && made.find((it) => it.dtype === dtype);
      const strides =
        isOdd && chance(0.3)
          ? pick([
              [1, size],
              [1, 1],
              [0, 1],
              [size - 3, 1],
            ])
          : layout === "fortran"
            ? [1, size]
            : [size + between(0, 1), 1];
      made.push(
        View2D.wrap(twin ? twin.storage : kit.typed(dtype, size * (size + 1), value), {
          shape: [size, size],
          strides,
          offset: 0,
        }),
      );
      return made.at(-1);
    }
    const line = (dtype, at = value) =>
      View1D.wrap(kit.typed(dtype, size, at), { shape: [size], strides: [1], offset: 0 });
    const { main, other } = dtypes;
    const arrays = [grid(main), grid(main), grid(main), grid(other), line(main), line(other), line(other)];
    const order = line("int32", () => between(0, size - (isOdd && chance(0.1) ? 0 : 1)));
    return [
      ...arrays,
      order,
      kit.typed(main, size * size, value),
      size,
      n + Number(isOdd && chance(0.2)) * 3,
      between(-2, 2),
      value(),
      pick([0, 0, -0, 0.5, 7]),
      2,
    ];
  };
}
