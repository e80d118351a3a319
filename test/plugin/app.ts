// A small app, which every tool builds and runs.
import { expect } from "vitest";

export const helper = (factor = 2) => `export function weigh(value: number): number {
  return value * ${factor};
}
`;

const loop = (term = "a.get(y, x)") => `  let sum = 0;
  for (let y = 0; y < rows; y++)
    for (let x = 0; x < 8; x++)
      sum += ${term};
  return sum;
}
`;

const IMPORT = 'import type { Array2D } from "rankwise";\n';
const SIGNATURE = "(a: Array2D<number, Float64Array>, rows: number): number {\n";

export const APP = {
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      jsx: "react",
      jsxFactory: "h",
      sourceMap: true,
      allowJs: true,
      rootDir: "src",
      outDir: "out",
      types: [],
    },
    include: ["src"],
  },
  "src/helper.ts": helper(),
  "src/total.ts": `${IMPORT}import { weigh } from "./helper.js";

export interface Unused {
  readonly movesTheLines: true;
}

export function total${SIGNATURE}${loop("weigh(a.get(y, x))")}`,
  "src/typed.js": `/** @import { Array2D } from "rankwise" */
/**
 * @param {Array2D<number, Float64Array>} a
 * @param {number} rows
 */
export function typed(a, rows) {\n${loop()}`,
  "src/view.tsx": `${IMPORT}
const h = (tag: string, _: unknown, child: number) => child;
declare global {
  namespace JSX {
    interface IntrinsicElements { b: object }
  }
}
export function view${SIGNATURE}${loop().replace("return sum", "return <b>{sum}</b>")}`,
  "src/plain.ts": `${IMPORT}/** @noCompile */\nexport function plain${SIGNATURE}${loop()}`,
  "src/report.ts": `import { Array2D, lastBackend } from "rankwise";
import { plain } from "./plain.js";
import { total } from "./total.js";
import { typed } from "./typed.js";
import { view } from "./view.js";

const a = Array2D.zeros([8, 8]);
a.fill(1.5);
// A call whose guard fails sets lastBackend() back.
const reset = () => { try { total(undefined as never, 8); } catch {} };

function run(sum: (array: typeof a, rows: number) => number) {
  reset();
  const value = sum(a, 8);
  return \`\${value} \${(lastBackend() ?? "source") === "source" ? "as written" : "compiled"}\`;
}

export function report() {
  const results = { total: run(total), typed: run(typed), view: run(view), plain: run(plain) };
  try {
    return { results, stack: String(total(a, 9)) };
  } catch (error) {
    return { results, stack: (error as Error).stack };
  }
}
`,
  "src/main.ts": 'import { report } from "./report.js";\nconsole.log(JSON.stringify(report()));\n',
};

export const RESULTS = { total: "192 compiled", typed: "96 compiled", view: "96 compiled", plain: "96 as written" };

/** The line of total.ts that reads the array. */
export const READING_LINE = 12;

/** Checks what main.ts printed: the results, which of them were compiled, and the stack of an index error. */
export function expectReport(output, changes = {}) {
  const { results, stack } = JSON.parse(/^\{"results".*/m.exec(output)?.[0] ?? expect.fail(output));
  expect(results).toEqual({ ...RESULTS, ...changes });
  expect(stack).toContain("RangeError");
  expect(/src\/total\.ts:(\d+)/.exec(stack)?.[1], stack).toBe(String(READING_LINE));
}
