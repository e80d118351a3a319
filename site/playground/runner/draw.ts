// Describes the arrays that a program exports, as grids and pictures.

import { ReadonlyMultiArray } from "rankwise";
import type { Cell, Report } from "../messages.js";
import { textOf } from "./console.js";

type View = ReadonlyMultiArray<unknown>;

const [MAX_CELLS, MAX_SIDE, MAX_DIGITS] = [1200, 1024, 10];

/** The colours from the least value to the greatest. NaN gets none. */
const RAMP = [
  [16, 22, 58],
  [62, 82, 170],
  [40, 160, 150],
  [170, 215, 80],
  [255, 245, 190],
];

export const isView = (value: unknown): value is View => value instanceof ReadonlyMultiArray;

const positionOf = ({ offset, strides, bases }: View, index: readonly number[]): number =>
  index.reduce((sum, it, axis) => sum + (it - bases[axis]) * strides[axis], offset);

/** Long fractions are cut, with a mark. No digit is changed. */
function cellOf(value: unknown, dtype: string): Omit<Cell, "isLit"> {
  let exact = typeof value === "string" ? value : textOf(value);
  if (dtype === "float32" && value)
    exact = String(
      Array.from({ length: 9 }, (_, n) => +(value as number).toPrecision(n + 1)).find(
        (it) => Math.fround(it) === value,
      ) ?? value,
    );
  const [, whole, fraction, exponent = ""] = /^(-?\d+\.)(\d+)(e.*)?$/.exec(exact) ?? [];
  const isLong = typeof value === "number" && fraction?.length > 4 && exact.length > MAX_DIGITS;
  return {
    text: isLong ? `${whole}${/^0*\d{0,3}/.exec(fraction)![0]}…${exponent}` : exact.slice(0, 200),
    exact: exact.slice(0, 2000),
  };
}

/** The planes of the last two axes. The cells that `part` shares are lit. */
function gridOf(title: string, view: View, part: View | undefined): Report {
  const isShared = part && part !== view && part.storage === view.storage && part.size <= MAX_CELLS;
  const lit = new Set(isShared ? Array.from(part.entries(), ([index]) => positionOf(part, index)) : []);
  const planes = new Map<string, Cell[][]>();
  for (const [index, value] of view.entries()) {
    const caption = view.rank > 2 ? `[${index.map((it, axis) => (axis < view.rank - 2 ? it : "…")).join(", ")}]` : "";
    const rows = planes.get(caption) ?? planes.set(caption, []).get(caption)!;
    if (index.at(-1) === view.bases.at(-1)) rows.push([]);
    rows.at(-1)!.push({ ...cellOf(value, view.dtype), isLit: lit.has(positionOf(view, index)) });
  }
  return { kind: "grid", title, planes: Array.from(planes, ([caption, rows]) => ({ caption, rows })) };
}

/** The last two axes, or three with colours, at the middle of the others. A vector becomes a band. */
function pictureOf(title: string, view: View): Report {
  const { rank, shape, bases } = view;
  const channels = rank > 2 && [3, 4].includes(shape.at(-1)!) ? shape.at(-1)! : 1;
  const across = rank - (channels > 1 ? 2 : 1);
  const step = Math.ceil(Math.max(shape[across], shape[across - 1] ?? 1) / MAX_SIDE);
  const [height, width] = [rank > 1 ? Math.ceil(shape[across - 1] / step) : 64, Math.ceil(shape[across] / step)];
  const middle = bases.map((base, axis) => base + (axis < across - 1 ? shape[axis] >> 1 : 0));
  const [corner, down] = [positionOf(view, middle), view.strides[across - 1] ?? 0];
  const values = new Float64Array(height * width * channels).map((_, n) => {
    const pixel = Math.floor(n / channels);
    const at =
      corner +
      step * (Math.floor(pixel / width) * down + (pixel % width) * view.strides[across]) +
      (n % channels) * view.strides[rank - 1];
    return Number(view.storage[at]);
  });
  const finite = values.filter(Number.isFinite);
  const isBytes = channels > 1 && view.dtype.startsWith("uint8");
  const [low, high] = isBytes
    ? [0, 255]
    : [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
  const pixels = new Uint8ClampedArray(4 * height * width).map((_, n) => {
    const [pixel, channel] = [n >> 2, n & 3];
    const share = Math.min(
      Math.max((values[pixel * channels + Math.min(channel, channels - 1)] - low) / (high - low || 1), 0),
      1,
    );
    if (Number.isNaN(share)) return 0;
    if (channel === 3 && channels < 4) return 255;
    const stop = Math.min(Math.floor(4 * share), 3);
    return channels > 1
      ? 255 * share
      : RAMP[stop][channel] + (4 * share - stop) * (RAMP[stop + 1][channel] - RAMP[stop][channel]);
  });
  const notes = [
    across > 1 && `at [${middle.slice(0, across - 1).join(", ")}, …]`,
    step > 1 && `one element in ${step}`,
    !isBytes && `from ${cellOf(low, view.dtype).text} to ${cellOf(high, view.dtype).text}`,
  ];
  return { kind: "picture", title: [title, ...notes.filter(Boolean)].join(", "), width, pixels };
}

export function drawingOf(name: string, view: View, part: unknown): Report | undefined {
  const title = `${name}: ${String(view).split("\n")[0]}`;
  if (view.size <= MAX_CELLS) return gridOf(title, view, isView(part) ? part : undefined);
  return view.dtype === "generic" ? undefined : pictureOf(title, view);
}
