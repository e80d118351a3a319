import { show } from "./errors.js";
import { isWhole } from "./storage.js";
import type { View } from "./view.js";

function cellText(value: unknown): string {
  if (typeof value === "number") return String(Number.isInteger(value) ? value : +value.toPrecision(6));
  if (Object(value) !== value) return typeof value === "bigint" ? String(value) : show(value);
  try {
    return JSON.stringify(value).replace(/(?<=^.{29})..+/, "…");
  } catch {
    return show(value); // A function, a cycle or a bigint has no JSON.
  }
}

/** A heading, and an aligned grid that leaves out the middle of long axes. */
export function print(view: View): string {
  const { rank, shape, strides, bases } = view;
  const heading = `${view.title()} ${view.dtype} ${show(shape)}${bases.some(Boolean) ? ` from ${show(bases)}` : ""}\n`;
  if (view.size === 0) return heading + "[]";
  if (!isWhole(view)) return heading + "[transferred or shrunk]";

  let width = 0;
  const grid = (axis: number, at: number): string => {
    if (axis === rank) {
      const text = cellText(view.read(at));
      width = Math.max(width, text.length);
      return text.padStart(width);
    }
    const extent = shape[axis]!;
    // How many indices to show on each axis, counted from the last. Any further axis shows one.
    const shown = [10, 10, 4, 2][rank - 1 - axis] ?? 1;
    const edge = Math.min(3, shown / 2);
    const parts: string[] = [];
    for (let i = 0; i < extent; i++) {
      if (extent > shown && i === Math.ceil(edge)) {
        parts.push("…");
        i = extent - Math.floor(edge) - 1;
      } else parts.push(grid(axis + 1, at + i * strides[axis]!));
    }
    return `[${parts.join(axis === rank - 1 ? " " : (axis === rank - 2 ? "\n" : "\n\n") + " ".repeat(axis + 1))}]`;
  };
  grid(0, view.offset); // The first pass finds the widest cell.
  return heading + grid(0, view.offset);
}
