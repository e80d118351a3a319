// Principal components and a regression, on a table: npx tsx examples/table/main.ts [FILE.csv COLUMN...]
// The last column is predicted from the others. The default is Dr. Kristen Gorman's penguins of Palmer Station.
import { readFileSync } from "node:fs";
import { Array3D, range, type ReadonlyView1D } from "rankwise";
import { readCsv } from "rankwise/csv";
import { dilate } from "rankwise/image";
import { lstsq, svd } from "rankwise/linalg";
import * as m from "rankwise/math";
import { draw } from "../draw.js";

const [given, ...names] = process.argv.slice(2);
const file = given ?? new URL(import.meta.resolve("@observablehq/sample-datasets/penguins.csv"));
const measures = ["culmen_length_mm", "culmen_depth_mm", "flipper_length_mm", "body_mass_g"];
const { columns, data } = readCsv(readFileSync(file), {
  columns: given ? (names.length > 0 ? names : undefined) : measures,
});

const table = m.compress(data, m.all(m.isFinite(data), { axis: 1 }), { axis: 0 });
const [rows, width] = table.shape;
console.log(`${rows} of ${data.shape[0]} rows are complete`);

const standard = m.divide(m.subtract(table, m.mean(table, { axis: 0 })), m.std(table, { axis: 0 }));
const { u, s } = svd(standard, { fullMatrices: false });
const shares = m.divide(m.square(s), m.sum(m.square(s)));
console.log(
  `The components explain ${shares
    .toNested()
    .map((it) => `${(100 * it).toFixed(1)}%`)
    .join(", ")}`,
);

const target = table.slice(range(), width - 1);
const design = m.concat([table.slice(range(), range(0, width - 1)), m.ones([rows, 1])], { axis: 1 });
const { solution, residuals } = lstsq(design, target);
const terms = solution.toNested().map((it, n) => `${it.toPrecision(4)}${n < width - 1 ? ` × ${columns[n]}` : ""}`);
console.log(
  `${columns.at(-1)} ≈ ${terms.join(" + ")}, R² = ${(1 - residuals / (rows * m.variance(target))).toFixed(3)}`,
);

type Vector = ReadonlyView1D<number, Float64Array>;
const SIDE = 320;
const unit = (values: Vector) => m.divide(m.subtract(values, m.min(values)), m.max(values) - m.min(values));

/** A dot for each row, from blue to red as the target rises. */
function scatter(x: Vector, y: Vector): Array3D<number, Uint8Array> {
  const [across, up, heat] = [unit(x), unit(y), unit(target)];
  const ink = Array3D.zeros([SIDE, SIDE, 4], { dtype: "uint8" });
  const pixelOf = (share: number): number => Math.round(16 + share * (SIDE - 32));
  heat.forEach((it, n) =>
    ink
      .slice(pixelOf(1 - up.get(n)), pixelOf(across.get(n)), range())
      .assign(m.asArray([225 - 200 * it, 160, 25 + 200 * it, 0])),
  );
  return m.bitwiseInvert(dilate(ink, { size: [4, 4, 1] }));
}

// On the left the first two components, and on the right the target against its prediction.
draw(
  "table",
  m.concat([scatter(u.slice(range(), 0), u.slice(range(), 1)), scatter(m.matmul(design, solution), target)], {
    axis: 1,
  }),
);
