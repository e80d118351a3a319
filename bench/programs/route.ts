// The cheapest way across a map of terrain, by A*.
import { Array2D, type ReadonlyView2D } from "rankwise";
import { MinHeap } from "./lib/heap.js";

export enum Terrain {
  Road,
  Grass,
  Forest,
  Water,
}

export interface Point {
  x: number;
  y: number;
}

const MOVES = [
  { dx: 1, dy: 0, length: 1 },
  { dx: -1, dy: 0, length: 1 },
  { dx: 0, dy: 1, length: 1 },
  { dx: 0, dy: -1, length: 1 },
  { dx: 1, dy: 1, length: Math.SQRT2 },
  { dx: -1, dy: 1, length: Math.SQRT2 },
  { dx: 1, dy: -1, length: Math.SQRT2 },
  { dx: -1, dy: -1, length: Math.SQRT2 },
];

function effort(terrain: Terrain): number {
  switch (terrain) {
    case Terrain.Road:
      return 1;
    case Terrain.Grass:
      return 2;
    case Terrain.Forest:
      return 5;
    default:
      return Infinity;
  }
}

/** The length of the shortest way on an empty map. */
function octile(a: Point, b: Point): number {
  const dx = Math.abs(a.x - b.x);
  const dy = Math.abs(a.y - b.y);
  return Math.max(dx, dy) + (Math.SQRT2 - 1) * Math.min(dx, dy);
}

export class Router {
  private readonly cost: Array2D<number, Float64Array>;
  private readonly arrivedBy: Array2D<number, Uint8Array>;
  private readonly closed: Array2D<boolean, Uint8Array>;
  expanded = 0;

  constructor(private readonly map: ReadonlyView2D<number, Uint8Array>) {
    this.cost = Array2D.zeros(map.shape);
    this.arrivedBy = Array2D.zeros(map.shape, { dtype: "uint8" });
    this.closed = Array2D.zeros(map.shape, { dtype: "bool" });
  }

  find(start: Point, goal: Point): { cost: number; path: Point[] } | undefined {
    const width = this.map.shape[1];
    const open = new MinHeap();
    this.closed.fill(false);
    this.cost.fill(Infinity);
    this.cost.set(start.y, start.x, 0);
    open.push(start.y * width + start.x, 0);

    while (open.size > 0) {
      const id = open.pop();
      const x = id % width;
      const y = Math.floor(id / width);
      if (this.closed.get(y, x)) continue;
      if (x === goal.x && y === goal.y) return { cost: this.cost.get(y, x), path: this.retrace(start, goal) };
      this.closed.set(y, x, true);
      this.expanded++;

      for (const [index, move] of MOVES.entries()) {
        const next = { x: x + move.dx, y: y + move.dy };
        if (!this.map.contains(next.y, next.x) || this.closed.get(next.y, next.x)) continue;
        const cost = this.cost.get(y, x) + move.length * effort(this.map.get(next.y, next.x));
        if (cost >= this.cost.get(next.y, next.x)) continue;
        this.cost.set(next.y, next.x, cost);
        this.arrivedBy.set(next.y, next.x, index);
        open.push(next.y * width + next.x, cost + octile(next, goal));
      }
    }
    return undefined;
  }

  private retrace(start: Point, goal: Point): Point[] {
    const path = [goal];
    let { x, y } = goal;
    while (x !== start.x || y !== start.y) {
      const { dx, dy } = MOVES[this.arrivedBy.get(y, x)];
      x -= dx;
      y -= dy;
      path.push({ x, y });
    }
    return path.reverse();
  }
}
