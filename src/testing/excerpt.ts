// The short grids of a failure. Unlike a printed array, they show the neighbours of one element, with every digit.

import { show } from "../runtime/errors.js";
import type { Table } from "./table.js";

const ROWS = 5;
const COLUMNS = 6;
const CELL_WIDTH = 26;

/** An element as text. */
export function elementText(value: unknown): string {
  if (typeof value !== "object" || value === null) return show(value);
  try {
    const { toAsymmetricMatcher } = value as { toAsymmetricMatcher?: () => string };
    return toAsymmetricMatcher?.call(value) ?? JSON.stringify(value) ?? show(value);
  } catch {
    return show(value); // A cycle or a bigint has no JSON.
  }
}

/** Text of at most `width` characters. */
export function clipped(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

/** At most `length` positions on an axis around `centre`. `undefined` stands for those left out on either side. */
function around(centre: number, extent: number, length: number): (number | undefined)[] {
  const start = Math.max(0, Math.min(centre - Math.floor(length / 2), extent - length));
  const shown = Array.from({ length: Math.min(length, extent) }, (_, n) => start + n);
  return [...(start > 0 ? [undefined] : []), ...shown, ...(start + length < extent ? [undefined] : [])];
}

/**
 * A heading, and a grid over the last two axes around `centre`, with the indices along its edges.
 * The elements that `differs` picks stand between angle brackets.
 */
export function excerpt(
  table: Table,
  centre: readonly number[] = table.shape.map(() => 0),
  differs: (place: readonly number[]) => boolean = () => false,
): string {
  const { heading, shape, bases } = table;
  if (shape.includes(0)) return heading;
  const outer = centre.slice(0, -2);
  const isVector = shape.length === 1;
  const rows = isVector ? [0] : around(centre.at(-2)!, shape.at(-2)!, ROWS);
  const columns = around(centre.at(-1)!, shape.at(-1)!, COLUMNS);
  const cell = (i: number, j: number): string => {
    const place = isVector ? [j] : [...outer, i, j];
    const text = clipped(elementText(table.at(place)), CELL_WIDTH);
    return differs(place) ? `>${text}<` : `${text} `;
  };
  const lines = [
    ["", ...columns.map((j) => (j === undefined ? "" : `[${j + bases.at(-1)!}] `))],
    ...rows.map((i) =>
      i === undefined
        ? ["…"]
        : [isVector ? "" : `[${i + bases.at(-2)!}]`, ...columns.map((j) => (j === undefined ? "…" : cell(i, j)))],
    ),
  ];
  const widths = lines[0]!.map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)));
  const grid = lines.map((line) =>
    `  ${line.map((text, column) => text.padStart(widths[column]!)).join(" ")}`.trimEnd(),
  );
  const plane = outer.length > 0 ? `, at [${outer.map((i, axis) => i + bases[axis]!).join(", ")}, :, :]` : "";
  return [heading + plane, ...grid].join("\n");
}
