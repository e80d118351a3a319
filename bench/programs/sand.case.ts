import { Array2D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { chance, randomInt, setSeed } from "./lib/random.js";

const DENSITY = Uint8Array.of(0, 9, 4, 3, 2, 1);

function flat(cells: Uint8Array, moved: Uint8Array, h: number, w: number, frame: number, fading: number) {
  moved.fill(0);
  const step = frame % 2 === 0 ? 1 : -1;
  let active = 0;
  for (let y = h - 1; y >= 0; y--) {
    for (let n = 0, x = step === 1 ? 0 : w - 1; n < w; n++, x += step) {
      const c = y * w + x,
        kind = cells[c];
      if (kind < 2 || moved[c]) continue;
      if (kind === 5 && chance(fading)) {
        cells[c] = 0;
        continue;
      }
      const density = DENSITY[kind],
        ahead = kind === 5 ? c - w : c + w,
        inside = kind === 5 ? y > 0 : y < h - 1;
      let to = ahead;
      if (!inside || DENSITY[cells[ahead]] >= density) {
        const side = chance(0.5) ? 1 : -1;
        if (x + side < 0 || x + side >= w) continue;
        if (inside && DENSITY[cells[ahead + side]] < density) to = ahead + side;
        else if (kind !== 2 && DENSITY[cells[c + side]] < density) to = c + side;
        else continue;
      }
      cells[c] = cells[to];
      cells[to] = kind;
      moved[to] = 1;
      active++;
    }
  }
  return active;
}

export function make(): Case<typeof import("./sand.js")> {
  const h = 240,
    w = 320,
    frames = 30;
  setSeed(12);
  const cell = (y: number, x: number) => (y % 60 === 59 && (x + y) % 80 < 50 ? 1 : chance(0.4) ? 2 + randomInt(4) : 0);
  const level = Array2D.generate([h, w], cell, { dtype: "uint8" });
  let a: ArrayLike<number> = [],
    b: ArrayLike<number> = [],
    activeA = 0,
    activeB = 0;
  return {
    run(m) {
      const world = new m.World(level, { seed: 7 });
      for (let frame = 0; frame < frames; frame++) activeA += world.update();
      a = world.cells.data;
    },
    flat() {
      setSeed(7);
      const cells = level.data.slice(),
        moved = new Uint8Array(h * w);
      for (let frame = 0; frame < frames; frame++) activeB += flat(cells, moved, h, w, frame, 0.02);
      b = cells;
    },
    result: () => [activeA, ...Array.from(a)],
    flatResult: () => [activeB, ...Array.from(b)],
  };
}
