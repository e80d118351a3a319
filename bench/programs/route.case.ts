import { Array2D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { randomInt, setSeed } from "./lib/random.js";
import type { Router } from "./route.js";

const DX = Int32Array.of(1, -1, 0, 0, 1, -1, 1, -1),
  DY = Int32Array.of(0, 0, 1, -1, 1, 1, -1, -1);
const LENGTH = Float64Array.from(DX, (_, k) => (k < 4 ? 1 : Math.SQRT2)),
  EFFORT = Float64Array.of(1, 2, 5, Infinity);

/** The tables of a search. Its heap has room for every move into every cell. */
const tablesOf = (cells: number) => ({
  costs: new Float64Array(cells),
  arrivedBy: new Uint8Array(cells),
  closed: new Uint8Array(cells),
  items: new Int32Array(8 * cells),
  priorities: new Float64Array(8 * cells),
});

/** The cost, the number of cells expanded, and the cells of the path. */
function flat(map: Uint8Array, h: number, w: number, tables: ReturnType<typeof tablesOf>, start: number, goal: number) {
  const { costs, arrivedBy, closed, items, priorities } = tables,
    goalX = goal % w,
    goalY = (goal / w) | 0;
  closed.fill(0);
  costs.fill(Infinity);
  costs[start] = priorities[0] = 0;
  items[0] = start;
  let size = 1,
    expanded = 0;
  while (size > 0) {
    const c = items[0],
      last = items[--size],
      lastPriority = priorities[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && priorities[child + 1] < priorities[child]) child++;
      if (lastPriority <= priorities[child]) break;
      items[hole] = items[child];
      priorities[hole] = priorities[child];
      hole = child;
    }
    items[hole] = last;
    priorities[hole] = lastPriority;

    if (closed[c]) continue;
    if (c === goal) break;
    closed[c] = 1;
    expanded++;
    const y = (c / w) | 0,
      x = c - y * w,
      here = costs[c];
    for (let k = 0; k < 8; k++) {
      const nx = x + DX[k],
        ny = y + DY[k],
        next = ny * w + nx;
      if (nx < 0 || nx >= w || ny < 0 || ny >= h || closed[next]) continue;
      const cost = here + LENGTH[k] * EFFORT[map[next]];
      if (cost >= costs[next]) continue;
      costs[next] = cost;
      arrivedBy[next] = k;
      const dx = Math.abs(nx - goalX),
        dy = Math.abs(ny - goalY);
      const priority = cost + (Math.max(dx, dy) + (Math.SQRT2 - 1) * Math.min(dx, dy));
      let at = size++;
      while (at > 0) {
        const parent = (at - 1) >> 1;
        if (priorities[parent] <= priority) break;
        items[at] = items[parent];
        priorities[at] = priorities[parent];
        at = parent;
      }
      items[at] = next;
      priorities[at] = priority;
    }
  }
  if (costs[goal] === Infinity) return [];
  const path = [goal];
  for (let c = goal; c !== start;) path.push((c -= DY[arrivedBy[c]] * w + DX[arrivedBy[c]]));
  return [costs[goal], expanded, ...path.reverse()];
}

export function make(): Case<typeof import("./route.js")> {
  const h = 360,
    w = 440,
    start = { x: 3, y: 2 },
    goal = { x: w - 4, y: h - 3 };
  setSeed(14);
  const terrain = (y: number, x: number) => (Math.sin(x / 19) * Math.sin(y / 15) < -0.6 ? 3 : randomInt(3));
  const map = Array2D.generate([h, w], terrain, { dtype: "uint8" }),
    tables = tablesOf(h * w);
  map.set(goal.y, goal.x, 0);
  let router: Router | undefined,
    found: ReturnType<Router["find"]>,
    b: number[] = [];
  return {
    run(m) {
      router ??= new m.Router(map);
      router.expanded = 0;
      found = router.find(start, goal);
    },
    flat() {
      b = flat(map.data, h, w, tables, start.y * w + start.x, goal.y * w + goal.x);
    },
    result: () => (found ? [found.cost, router!.expanded, ...found.path.map(({ x, y }) => y * w + x)] : []),
    flatResult: () => b,
  };
}
